#!/usr/bin/env bash
# Makes a certificate for a broker or a client, and the first time the fleet's own authority that signs it.
set -euo pipefail

if (($# < 2)) || [[ ! $2 =~ ^[A-Za-z0-9][A-Za-z0-9._-]*$ || $2 == ca ]]; then
    cat >&2 <<'USAGE'
Usage: make-certificate.sh DIR NAME [HOST...]

Writes DIR/NAME.crt and DIR/NAME.key, signed by DIR/ca.crt, which is made if it is not there.
For a client, NAME is its user in the ACL. For a broker, add every name and address by which it is reached.

Example: make-certificate.sh certs broker bridge-pi.local 192.168.1.10
USAGE
    exit 2
fi
folder=$1 name=$2
shift 2
if [[ -e $folder/$name.key ]]; then
    echo "$folder/$name.key exists already. Remove it to make another." >&2
    exit 2
fi

umask 077
mkdir -p "$folder"
new_certificate=(openssl req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -noenc)
quietly() {
    local said
    said=$("$@" 2>&1) || { echo "$said" >&2 && return 1; }
}

if [[ ! -e $folder/ca.crt ]]; then
    quietly "${new_certificate[@]}" -days 7300 -subj "/CN=Keelwatch fleet authority" \
        -addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign,cRLSign \
        -keyout "$folder/ca.key" -out "$folder/ca.crt"
fi

purpose=(-addext extendedKeyUsage=clientAuth)
if (($#)); then
    hosts=
    for host in "$@"; do
        if [[ $host =~ ^[0-9.]+$ || $host == *:* ]]; then hosts+=,IP:$host; else hosts+=,DNS:$host; fi
    done
    purpose=(-addext extendedKeyUsage=serverAuth -addext "subjectAltName=${hosts#,}")
fi
quietly "${new_certificate[@]}" -days 3650 -subj "/CN=$name" -CA "$folder/ca.crt" -CAkey "$folder/ca.key" \
    -addext basicConstraints=critical,CA:FALSE -addext keyUsage=critical,digitalSignature "${purpose[@]}" \
    -keyout "$folder/$name.key" -out "$folder/$name.crt"
chmod 644 "$folder/ca.crt" "$folder/$name.crt"
echo "Wrote $folder/$name.crt and $folder/$name.key"
