#!/usr/bin/env bash
# Installs or upgrades Keelwatch on Raspberry Pi OS or Debian. Safe to run again: the record, the vessel, the
# passwords and Mosquitto's settings are kept, and the running release is replaced only by one that works.
set -euo pipefail
export PATH="$PATH:/usr/sbin:/sbin"
umask 022

usage() {
    cat <<'USAGE'
Usage: install.sh [--vessel DIR] [--wheels DIR] [--console] [--root DIR]

  --vessel DIR  Check this vessel folder and put it in force. The one it replaces is kept beside it.
  --wheels DIR  Install from a folder made by gather-wheels.sh, with no internet.
  --console     Show the bridge display on the console from boot, in place of the first login prompt.
  --root DIR    Install under DIR to see what would be done. No user is made and nothing is started.

Example: sudo deploy/install.sh --vessel my-ship --console
USAGE
}

fail() {
    echo "$*" >&2
    exit 2
}

on_this_machine() { [[ -z $root ]]; }

read_options() {
    root='' wheels='' vessel='' console=''
    while (($#)); do
        case $1 in
        --root | --wheels | --vessel)
            [[ -n ${2:-} ]] || fail "$1 needs a folder."
            printf -v "${1#--}" %s "$(realpath -m -- "$2")"
            shift
            ;;
        --console) console=yes ;;
        -h | --help) usage && exit ;;
        *) fail "There is no option $1. See install.sh --help." ;;
        esac
        shift
    done
    root=${root%/}
    [[ -z $vessel || -f $vessel/vessel.toml ]] || fail "$vessel has no vessel.toml."
    [[ -z $wheels || -f $wheels/requirements.lock ]] || fail "$wheels was not made by gather-wheels.sh."
    [[ -n $wheels || -f $deploy/../pyproject.toml ]] || fail "This is not a checkout: name the folder with --wheels."
    ! on_this_machine || ((EUID == 0)) || fail "Run this with sudo, or try it out with --root DIR."
}

install_system_packages() {
    local missing=()
    command -v mosquitto_passwd >/dev/null || missing+=(mosquitto)
    "$python" -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
    if ((${#missing[@]})); then
        if [[ -n $wheels ]] || ! on_this_machine; then
            fail "Install these while there is a network, then run this again: sudo apt-get install ${missing[*]}"
        fi
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}"
    fi
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' || fail "Keelwatch needs Python 3.11 or later."
}

# Each release has an environment of its own, named after its contents.
install_release() {
    local lock=$deploy/../requirements.lock from=() wheel
    if [[ -n $wheels ]]; then
        lock=$wheels/requirements.lock from=(--no-index --find-links "$wheels")
        wheel=("$wheels"/keelwatch-*.whl)
    else
        "$python" -m venv "$scratch/build"
        "$scratch/build/bin/pip" wheel --quiet --no-deps --wheel-dir "$scratch" "$deploy/.."
        wheel=("$scratch"/keelwatch-*.whl)
    fi
    [[ ${#wheel[@]} == 1 && -f ${wheel[0]} ]] || fail "There should be exactly one keelwatch wheel in $wheels."
    release=$opt/releases/$({ "$python" --version && cat "${wheel[0]}" "$lock"; } | sha256sum | cut -c 1-12)
    if [[ ! -e $release/installed ]]; then
        rm -rf "$release"
        "$python" -m venv "$release"
        "$release/bin/python" -m pip install --quiet --disable-pip-version-check --only-binary :all: "${from[@]}" \
            --requirement "$lock" "${wheel[0]}" || fail "The installation failed. What was running is unchanged."
        touch "$release/installed"
    fi
}

check_vessel() {
    local folder=${vessel:-$etc/vessel} said
    [[ -d $folder ]] || return 0
    said=$("$release/bin/keelwatch" check "$folder" 2>&1) ||
        fail "$said"$'\n'"This release does not accept $folder. Mend every fault above, even one that the monitor could
run with, such as under [powering]. What was running is unchanged."
}

switch_release() {
    local old before
    if [[ $(readlink "$opt/current" || true) != "releases/${release##*/}" ]]; then
        before=$(readlink "$opt/current" || true)
        sync -f "$release"
        ln -sfn "releases/${release##*/}" "$opt/current.new"
        mv -T "$opt/current.new" "$opt/current"
        for old in "$opt"/releases/*; do
            [[ $old == "$release" || $old == "$opt/$before" ]] || rm -rf "$old"
        done
    fi
    install -d "$root/usr/local/bin"
    ln -sfn ../../../opt/keelwatch/current/bin/keelwatch "$root/usr/local/bin/keelwatch"
}

give_to_group() {
    chmod 640 "$2"
    if on_this_machine; then chown "root:$1" "$2"; fi
}

install_users() {
    install -D -m 644 "$deploy/systemd/keelwatch.sysusers" "$root/etc/sysusers.d/keelwatch.conf"
    if on_this_machine; then systemd-sysusers /etc/sysusers.d/keelwatch.conf; fi
}

install_vessel() {
    [[ -n $vessel ]] || return 0
    cp -RL "$vessel" "$scratch/vessel"
    if [[ -f $etc/vessel/keelwatch.toml && ! -e $vessel/keelwatch.toml ]]; then
        cp "$etc/vessel/keelwatch.toml" "$scratch/vessel/"
    fi
    if [[ -d $etc/vessel ]]; then
        diff -r "$scratch/vessel" "$etc/vessel" >/dev/null && return
        mv -T --backup=numbered "$etc/vessel" "$etc/vessel.previous"
    fi
    chmod -R g+rX "$scratch/vessel"
    if on_this_machine; then chown -R root:keelwatch "$scratch/vessel"; fi
    install -d "$etc"
    mv -T "$scratch/vessel" "$etc/vessel"
}

# No password is ever an argument, where `ps` would show it.
install_passwords() {
    local user hashes=$root/etc/mosquitto/keelwatch.passwd
    install -d "$etc/passwords" "$root/etc/mosquitto"
    for user in monitor bridge sensor shore horn; do
        if [[ ! -s $etc/passwords/$user ]]; then
            (umask 077 && "$python" -c 'import secrets; print(secrets.token_urlsafe(18))' >"$etc/passwords/$user")
        fi
        echo "$user:$(<"$etc/passwords/$user")"
    done >"$scratch/hashes"
    mosquitto_passwd -U "$scratch/hashes"
    grep -sEv '^(monitor|bridge|sensor|shore|horn):' "$hashes" >>"$scratch/hashes" || true
    install -m 600 "$scratch/hashes" "$hashes"
    give_to_group mosquitto "$hashes"
    give_to_group keelwatch "$etc/passwords/monitor"
    give_to_group keelwatch-bridge "$etc/passwords/bridge"
}

install_unless_present() {
    if [[ ! -e $2 ]]; then
        install -D -m 644 "$1" "$2"
    elif ! cmp -s "$1" "$2"; then
        echo "Kept your $2; this release's is $1."
    fi
}

install_services() {
    local unit units=$root/etc/systemd/system enabled=()
    install -m 644 -D -t "$units" "$deploy"/systemd/*.service
    [[ ! -d $etc/vessel ]] || enabled+=(keelwatch.service)
    [[ -z $console && ! -L $units/multi-user.target.wants/keelwatch-console.service ]] ||
        enabled+=(keelwatch-console.service)
    install -d "$units/multi-user.target.wants"
    for unit in "${enabled[@]}"; do
        ln -sfn "../$unit" "$units/multi-user.target.wants/$unit"
    done
    if on_this_machine && [[ -d /run/systemd/system ]]; then
        systemctl daemon-reload
        systemctl enable --quiet mosquitto.service
        systemctl restart mosquitto.service "${enabled[@]}"
    fi
}

deploy=$(cd "$(dirname "$0")" && pwd)
python=${PYTHON:-python3}
read_options "$@"
opt=$root/opt/keelwatch etc=$root/etc/keelwatch
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_system_packages
install_release
check_vessel
switch_release
install_users
install_vessel
install_passwords
install_unless_present "$deploy/mosquitto/ship.conf" "$root/etc/mosquitto/conf.d/keelwatch.conf"
install_unless_present "$deploy/mosquitto/ship.acl" "$root/etc/mosquitto/keelwatch.acl"
install_services

echo "Installed $("$release/bin/keelwatch" --version). The passwords are in $etc/passwords."
[[ -d $etc/vessel ]] || echo "There is no vessel yet. Make one with 'keelwatch init DIR', then run this with --vessel DIR."
