import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.listening import Listen, parse_listen
from daemon.settings import Settings, find_settings, parse_settings
from sensors.errors import InputError
from tests.folders import DOCS


def test_by_default_nothing_listens_beyond_loopback_or_takes_commands():
    settings = Settings()
    assert (settings.broker.embedded, settings.broker.listen.host) == (True, "127.0.0.1")
    assert (settings.metrics, settings.nmea_output, settings.signalk_output) == (None, (), None)
    output = parse_settings('[[nmea_output]]\nurl = "tcp://:10110"', "k.toml").nmea_output[0]
    assert (output.address.place, output.accept_commands) == ("127.0.0.1", False)


@pytest.mark.parametrize("listen", ["0.0.0.0:1883", "[::]:1883", "192.0.2.1:1883"])
def test_the_embedded_broker_is_refused_beyond_loopback_without_credentials(listen):
    text = f'[broker]\nlisten = "{listen}"\n'
    with pytest.raises(InputError, match=r"k\.toml line \d.*without credentials"):
        parse_settings(text, "k.toml")
    user = '[[broker.user]]\nname = "a"\nrole = "sensor"\npassword_env = "P"'
    assert str(parse_settings(text + user, "k.toml").broker.listen) == listen


@pytest.mark.parametrize(
    "text",
    [
        '[broker]\npassword = "hunter2"',
        '[broker]\nurl = "mqtt://me:hunter2@host"',
        '[[broker.user]]\nname = "a"\nrole = "sensor"\npassword = "hunter2"',
        "[broker]\npassword = hunter2",
        "[broker]\nurl = mqtt://me:hunter2@host",
        '[[source]]\nname = "a"\nprotocol = "signalk"\nurl = "mqtt://me:hunter2@host"',
    ],
)
def test_a_password_in_the_settings_is_refused_and_not_repeated(text):
    with pytest.raises(InputError) as refusal:
        parse_settings(text, "k.toml")
    assert "hunter2" not in str(refusal.value)


def test_an_output_cannot_share_a_serial_port_with_a_source():
    source = '[[source]]\nname = "mru"\nprotocol = "nmea0183"\nurl = "/dev/ttyUSB0"\n'
    assert parse_settings(source + '[[nmea_output]]\nurl = "/dev/ttyUSB1"', "k.toml").nmea_output
    with pytest.raises(InputError, match="a serial port of its own"):
        parse_settings(source + '[[nmea_output]]\nurl = "/dev/ttyUSB0"', "k.toml")


def test_settings_beside_the_vessel_are_found_and_their_files_are_beside_them(tmp_path):
    (tmp_path / "keelwatch.toml").write_text('[broker]\nurl = "mqtt://a"\nusername = "u"\npassword_file = "p"')
    broker = find_settings(None, tmp_path).broker.for_client("mqtt://b:1")
    assert (broker.url, broker.username, broker.password_file) == ("mqtt://b:1", "u", tmp_path / "p")


@given(st.ip_addresses(), st.integers(1, 65535))
def test_an_address_reads_back_as_it_is_written(address, port):
    listen = Listen(str(address), port)
    assert parse_listen(str(listen)) == listen


@pytest.mark.parametrize("page", ["outputs.md", "settings.md"])
def test_every_example_in_the_manual_is_accepted(page):
    examples = re.findall(r"```toml\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)
    assert [parse_settings(example, page) for example in examples]
