import asyncio
import json

import pytest

from tests.mosquitto import free_port
from tests.sensors.peers import saying, settings_from, tcp_peer


def test_the_whole_output_is_settings_that_read_the_log(keelwatch, shared, tmp_path):
    log = shared / "logs/signalk-deltas.jsonl"
    (tmp_path / "site.toml").write_text(keelwatch("discover", log).stdout)
    decoded = keelwatch("decode", log, "--config", tmp_path / "site.toml")
    assert '"id": "fuel.0", "value": 35.0' in decoded.stdout
    assert " 0 dropped" in decoded.stderr


def test_a_signal_is_listed_with_its_rate(keelwatch, shared):
    signals = json.loads(keelwatch("discover", shared / "logs/palmer-seapath-a.log", "--json").stdout)["signals"]
    (roll,) = (signal for signal in signals if signal["quantity"] == "roll_deg")
    assert (roll["device"], roll["count"], roll["rate_hz"]) == ("PSXN", 714, 1)


async def discovered(keelwatch, url):
    for seconds in (0.2, 2, 10):  # Longer only on a loaded machine.
        if (result := await asyncio.to_thread(keelwatch, "discover", url, "--duration", seconds)).stdout:
            break
    return result.stdout


async def test_each_port_shows_its_own_protocol_and_all_fit_in_one_file(keelwatch):
    attitude = saying(b"00:29:58.627 R 0DF11913 00 FF 7F 33 00 BE FF FF\r\n")
    async with tcp_peer(attitude) as first, tcp_peer(attitude) as second:
        settings = settings_from(await discovered(keelwatch, first) + await discovered(keelwatch, second))
    assert [(source.protocol, source.url) for source in settings.source] == [("nmea2000", first), ("nmea2000", second)]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "no such port"),
        (("--gateway", "ngt2"), "ngt1"),
        (("--registers", "9-1"), "0-15"),
        (("--framing", "9"), "framing"),
    ],
)
def test_what_is_wrong_is_named(keelwatch, tmp_path, options, words):
    result = keelwatch("discover", f"serial://{tmp_path}/tty", "--baud", 4800, "--duration", 0.5, *options)
    assert (result.returncode, words in result.stderr) == (2, True)


def test_an_address_that_cannot_be_reached_is_not_blamed_on_the_wiring(keelwatch):
    address = f"127.0.0.1:{free_port()}"
    assert f"tcp://{address}, udp://" in keelwatch("discover", address).stderr
    result = keelwatch("discover", f"tcp://{address}", "--duration", 0.5)
    assert result.returncode == 2
    assert "nothing listens there" in result.stderr
    assert "--baud" not in result.stderr
