import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import gc
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from tests.folders import SHARED_DATA
from tests.mosquitto import Mosquitto

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A test run holds every module at once, and the collector would spend a tenth of the time looking through them.
gc.set_threshold(50_000)


def pytest_collection_modifyitems(items):
    """The scenarios take longest. Begun first, they do not leave one core working alone at the end."""
    items.sort(key=lambda item: item.path.parent.name != "scenarios")


@pytest.fixture(scope="session")
def shared():
    """The folder of real ships and logs, which is not part of the project."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the test data in ../shared is absent")
    return SHARED_DATA


@pytest.fixture
def mosquitto(tmp_path):
    with Mosquitto(tmp_path) as broker:
        yield broker


@pytest.fixture
def keelwatch(monkeypatch, capsys):
    """Runs a command in this process, which spares the start-up time, and returns a CompletedProcess."""
    from tui.cli.main import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["keelwatch", *map(str, arguments)])
        capsys.readouterr()
        try:
            main()
            code = 0
        except SystemExit as stop:
            code = stop.code or 0
        return subprocess.CompletedProcess(sys.argv, code, *capsys.readouterr())

    return run
