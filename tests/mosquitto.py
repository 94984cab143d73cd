"""A real Mosquitto on a free loopback port."""

import getpass
import os
import shutil
import socket
import subprocess
import time

import pytest


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Mosquitto:
    """Runs inside `with`. `config` is added after the listener, so it can give that listener certificates."""

    def __init__(self, folder, config="", anonymous=True, port=None):
        self._binary = shutil.which("mosquitto", path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))
        if self._binary is None:
            pytest.skip("mosquitto is not installed")
        self.port = port or free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.log = folder / f"mosquitto-{self.port}.log"
        self.process = None
        self._config = folder / f"mosquitto-{self.port}.conf"
        # Started as root, it would change to a user who cannot read the test's files.
        self._config.write_text(
            f"user {getpass.getuser()}\nallow_anonymous {str(anonymous).lower()}\nset_tcp_nodelay true\n"
            f"listener {self.port} 127.0.0.1\n{config}\n"
        )

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen([self._binary, "-c", self._config], stdout=log, stderr=log)
        deadline = time.monotonic() + 20
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.01)
        self.kill()
        raise RuntimeError(f"Mosquitto did not start:\n{self.log.read_text()}")

    def kill(self):
        if self.process is not None:
            self.process.kill()
            self.process.wait()
            self.process = None

    def restart(self):
        self.kill()
        self.start()
