import pytest

from tests.deploy.shipped import make_certificates


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")
    make_certificates(folder, "monitor", "bridge", "barge", "shore", "shore-recovery")
    return folder
