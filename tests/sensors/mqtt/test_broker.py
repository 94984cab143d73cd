import pytest

from sensors.errors import InputError
from sensors.mqtt.broker import BrokerSettings


@pytest.mark.parametrize(
    ("url", "host", "port", "tls"),
    [
        ("mqtt://bridge", "bridge", 1883, False),
        ("mqtts://bridge/", "bridge", 8883, True),
        ("localhost:1884", "localhost", 1884, False),
        ("MQTT://[::1]:1885", "::1", 1885, False),
    ],
)
def test_urls_as_people_type_them(url, host, port, tls):
    settings = BrokerSettings.from_url(url)
    assert (settings.host, settings.port, settings.tls) == (host, port, tls)


@pytest.mark.parametrize(
    "url", ["", "http://bridge", "mqtt://", "mqtt://a:port", "mqtt://a:70000", "mqtt://a..b", "[:"]
)
def test_a_bad_url_shows_the_right_form(url):
    with pytest.raises(InputError, match="mqtt://HOST:PORT"):
        BrokerSettings.from_url(url)


def test_a_password_in_the_url_is_refused_without_being_repeated():
    with pytest.raises(InputError, match="KEELWATCH_MQTT_PASSWORD") as refusal:
        BrokerSettings.from_url("mqtt://mate:sesame@bridge")
    assert "sesame" not in str(refusal.value)


def test_a_password_file_is_found_beside_the_settings_and_outranks_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("KEELWATCH_MQTT_PASSWORD", "barley")
    (tmp_path / "secret").write_bytes(b"\xef\xbb\xbfsesame\r\n")
    settings = BrokerSettings.model_validate({"password_file": "secret"}, context={"folder": tmp_path})
    assert settings.with_environment().read_password() == "sesame"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"password_file": "absent"}, "absent: cannot read"),
        ({"password_env": "KEELWATCH_TEST_UNSET"}, "not set"),
        ({"url": "mqtts://bridge", "ca_file": "absent.pem"}, "absent.pem"),
        ({"url": "mqtts://bridge", "certificate_file": "absent.pem"}, "absent.pem"),
    ],
)
def test_what_cannot_be_read_is_named(keys, cause):
    with pytest.raises(InputError, match=cause):
        BrokerSettings(**keys).check()


def test_certificates_on_a_plain_url_are_refused():
    with pytest.raises(ValueError, match="mqtts://"):
        BrokerSettings(url="mqtt://bridge", ca_file="ca.pem")
