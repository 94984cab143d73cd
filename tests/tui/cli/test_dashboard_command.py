import socket

import pytest

from tests.mosquitto import free_port


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "needs a terminal"),
        (["--port", "8080"], "belong to --web"),
        (["--web", "--read-only", "--allow-commands"], "not both"),
        (["--vessel", "#"], "not a vessel's id"),
        (["--vessel", "ships/none"], "no such vessel folder"),
        (["--config", "absent.toml"], "absent.toml"),
    ],
)
def test_a_mistake_is_one_message(keelwatch, options, cause):
    result = keelwatch("dashboard", "--broker", f"mqtt://127.0.0.1:{free_port()}", *options)
    assert result.returncode == 2
    assert cause in result.stderr


def test_a_port_in_use_is_one_message(keelwatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = keelwatch("dashboard", "--broker", f"mqtt://127.0.0.1:{free_port()}", "--web", "--port", port)
    assert result.returncode == 2
    assert "Give another --host or --port" in result.stderr
