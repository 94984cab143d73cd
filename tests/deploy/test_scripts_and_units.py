"""The installer, into a scratch root. Its wheel is a stand-in of a few lines, so that no network is needed."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.deploy.shipped import DEPLOY

# Stands in for `python -m venv` and pip, which take ten seconds to do what is not being tested.
QUICK_PYTHON = """#!/bin/sh
case "$1 $2" in
"-m venv") mkdir -p "$3/bin" && cp "$0" "$3/bin/python" ;;
"-m pip") for wheel; do :; done; cp "$wheel" "${0%/*}/keelwatch" && chmod +x "${0%/*}/keelwatch" ;;
*) exec PYTHON "$@" ;;
esac
"""
ACCEPTS, REFUSES = "#!/bin/sh\necho keelwatch {}\n", "#!/bin/sh\necho vessel.toml line 3: wrong; exit 2\n"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@pytest.fixture
def install(tmp_path):
    python, wheels, vessel = tmp_path / "python", tmp_path / "wheels", tmp_path / "my ship"
    python.write_text(QUICK_PYTHON.replace("PYTHON", sys.executable))
    python.chmod(0o755)
    for file in (wheels / "requirements.lock", vessel / "vessel.toml"):
        file.parent.mkdir()
        file.touch()

    def run(program, *options):
        (wheels / "keelwatch-1-py3-none-any.whl").write_text(program)
        command = ["bash", DEPLOY / "install.sh", "--root", tmp_path / "root", "--wheels", wheels, "--vessel", vessel]
        return subprocess.run([*command, *options], env=os.environ | {"PYTHON": python}, capture_output=True, text=True)

    return run


def contents(root):
    """The hashes of the passwords are salted afresh each time."""
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file() and path.suffix != ".passwd"}


def version(root):
    return subprocess.check_output([root / "usr/local/bin/keelwatch"], text=True).split()[1]


@needs("mosquitto_passwd")
def test_a_second_run_changes_nothing_and_an_upgrade_keeps_data_passwords_and_settings(install, tmp_path):
    root = tmp_path / "root"
    assert install(ACCEPTS.format(1), "--console").returncode == 0
    (root / "var/lib/keelwatch").mkdir(parents=True)
    (root / "var/lib/keelwatch/state.json").write_text("kept")
    (root / "etc/mosquitto/keelwatch.acl").write_text("edited")
    before = contents(root)
    assert install(ACCEPTS.format(1)).returncode == 0
    assert contents(root) == before

    upgrade = install(ACCEPTS.format(2))
    assert version(root) == "2"
    assert {path for path in before if contents(root)[path] != before[path]} == {root / "usr/local/bin/keelwatch"}
    password = root / "etc/keelwatch/passwords/monitor"
    assert password.stat().st_mode & 0o007 == 0
    assert password.read_text().strip() not in upgrade.stdout + (root / "etc/mosquitto/keelwatch.passwd").read_text()

    refused = install(REFUSES)
    assert (refused.returncode, version(root)) == (2, "2")
    assert "vessel.toml line 3" in refused.stderr


@needs("systemd-analyze")
def test_systemd_finds_no_fault_in_the_units(tmp_path):
    for unit in (DEPLOY / "systemd").glob("*.service"):
        (tmp_path / unit.name).write_text(
            unit.read_text().replace("/opt/keelwatch/current/bin/keelwatch", sys.executable)
        )
    result = subprocess.run(["systemd-analyze", "verify", *tmp_path.iterdir()], capture_output=True, text=True)
    assert (result.returncode, [line for line in result.stderr.splitlines() if "keelwatch" in line]) == (0, [])


@needs("shellcheck")
def test_shellcheck_finds_no_fault_in_the_scripts():
    result = subprocess.run(["shellcheck", *DEPLOY.glob("*.sh")], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")
