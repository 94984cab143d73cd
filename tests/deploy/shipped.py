"""Mosquittos that run the files in deploy/mosquitto, with only their paths and ports changed."""

import re
import subprocess

from sensors.mqtt.broker import BrokerSettings
from tests.folders import ROOT
from tests.mosquitto import Mosquitto, free_port

DEPLOY = ROOT / "deploy"
USERS = ("monitor", "bridge", "sensor", "shore", "horn")


def password_of(user):
    return f"Zq7-{user}-8xK"


def make_certificates(folder, *clients):
    for arguments in (["broker", "127.0.0.1", "localhost"], *([name] for name in clients)):
        subprocess.run(["bash", DEPLOY / "make-certificate.sh", folder, *arguments], check=True, capture_output=True)


def by_certificate(certificates, name, port):
    files = {"certificate_file": certificates / f"{name}.crt", "key_file": certificates / f"{name}.key"}
    return BrokerSettings(url=f"mqtts://127.0.0.1:{port}", ca_file=certificates / "ca.crt", **files)


def by_password(folder, user, url):
    return BrokerSettings(url=url, username=user, password_file=folder / user)


def broker_from(folder, certificates, acl, *files, changes=()):
    """The first file's listener is on `port`, and any other on `second_port`."""
    folder.mkdir()
    (folder / "keelwatch.acl").write_text((DEPLOY / "mosquitto" / acl).read_text().replace("VESSEL", "barge"))
    (folder / "keelwatch.passwd").write_text("".join(f"{user}:{password_of(user)}\n" for user in USERS))
    subprocess.run(["mosquitto_passwd", "-U", folder / "keelwatch.passwd"], check=True, capture_output=True)
    for user in USERS:
        (folder / user).write_text(password_of(user) + "\n")
    text = "".join((DEPLOY / "mosquitto" / name).read_text() for name in files)
    paths = [("/etc/mosquitto/certs", str(certificates)), ("/etc/mosquitto", str(folder)), ("VESSEL", "barge")]
    for old, new in [*paths, *changes]:
        text = text.replace(old, new)
    second_port = free_port()
    text = re.sub(r"^listener .*", "", text, count=1, flags=re.MULTILINE)
    text = re.sub(r"^listener .*", f"listener {second_port} 127.0.0.1", text, flags=re.MULTILINE)
    broker = Mosquitto(folder, f"persistence_location {folder}/\n{text}")
    broker.second_port = second_port
    return broker
