"""keelwatch.toml: the settings of one installation. None is needed to start."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from daemon.alarms.settings import AlarmSettings
from daemon.listening import LOOPBACK, Listen, ListenSetting
from daemon.outputs.settings import HornSettings, MetricsSettings, NmeaOutputSettings, ShoreSettings, SignalKSettings
from daemon.record.settings import RecordSettings
from sensors.errors import Fault, InputError
from sensors.mqtt.broker import BrokerSettings
from sensors.sources.settings import InstrumentSettings
from sensors.text.files import read_bytes
from sensors.text.toml import TOML_LIMIT_BYTES, Document, FormatVersion, Section

SETTINGS_FILE = "keelwatch.toml"
_PASSWORD = re.compile(r"""['"]\s*password\s*['"=:]|://[^\s/]*:[^\s/]*@""", re.IGNORECASE)

Role = Literal["sensor", "bridge", "reader"]


class BrokerUser(Section):
    """One `[[broker.user]]` of the embedded broker."""

    name: str = Field(min_length=1)
    role: Role
    password_file: Path | None = None
    password_env: str | None = None

    @field_validator("password_file")
    @classmethod
    def _beside_the_settings(cls, path: Path | None, info: ValidationInfo) -> Path | None:
        return path and BrokerSettings.model_validate({"password_file": path}, context=info.context).password_file

    @model_validator(mode="after")
    def _has_one_password(self) -> Self:
        if (self.password_file is None) == (self.password_env is None):
            raise ValueError("give one of password_file and password_env")
        return self


class SiteBroker(BrokerSettings):
    """`[broker]`. With no `url`, the daemon runs a broker of its own on `listen`."""

    listen: ListenSetting = Listen(LOOPBACK, 1883)
    user: tuple[BrokerUser, ...] = ()

    @model_validator(mode="after")
    def _embedded_broker_is_safe(self) -> Self:
        if not self.embedded and self.model_fields_set & {"listen", "user"}:
            raise ValueError("listen and [[broker.user]] set up the embedded broker, but url names another: keep one")
        if not self.listen.is_loopback and not self.user:
            raise ValueError(
                f"the embedded broker will not listen on {self.listen} without credentials, since anyone on the "
                "network could send readings and acknowledge alarms. Add a [[broker.user]], or listen on 127.0.0.1"
            )
        if len({user.name for user in self.user}) < len(self.user):
            raise ValueError("two [[broker.user]] tables have the same name")
        return self

    @property
    def embedded(self) -> bool:
        return "url" not in self.model_fields_set

    def for_client(self, url: str | None = None) -> BrokerSettings:
        """How to reach this broker, or the one at `url` with the same login."""
        url = url or (f"mqtt://{self.listen.from_here}" if self.embedded else self.url)
        named = BrokerSettings.from_url(url)
        login = {key: getattr(self, key) for key in BrokerSettings.model_fields if key != "url"}
        return named.model_copy(update=login).with_environment()


class Settings(InstrumentSettings):
    format: FormatVersion = 1
    broker: SiteBroker = SiteBroker()
    alarms: AlarmSettings = AlarmSettings()
    record: RecordSettings = RecordSettings()
    nmea_output: tuple[NmeaOutputSettings, ...] = ()
    signalk_output: SignalKSettings | None = None
    horn: HornSettings = HornSettings()
    shore: ShoreSettings = ShoreSettings()
    metrics: MetricsSettings | None = None

    @model_validator(mode="after")
    def _serial_ports_are_not_shared(self) -> Self:
        taken = [source.address.place for source in self.source if not source.on_mqtt]
        for address in (output.address for output in self.nmea_output):
            if address.scheme == "serial" and address.place in taken:
                raise ValueError(f"{address} is named twice, but an [[nmea_output]] needs a serial port of its own")
            taken.append(address.place)
        return self


def load_settings(path: str | Path) -> Settings:
    """Files that the settings name are looked for beside them."""
    return parse_settings(read_bytes(path, TOML_LIMIT_BYTES), str(path))


def parse_settings(data: bytes | str, file: str) -> Settings:
    try:
        return Document(data, file).validate(Settings, context={"folder": Path(file).parent})
    except InputError as error:
        raise InputError(*map(_without_password, error.faults)) from None


def _without_password(fault: Fault) -> Fault:
    """The message about a line that is not TOML quotes the line, and under systemd it goes to the journal."""
    if _PASSWORD.search(fault.cause):
        return replace(fault, cause="a password does not belong in this file. Use password_file or password_env.")
    return fault


def find_settings(named: Path | None, vessel_folder: Path | None) -> Settings:
    """The file that was named, or else the vessel folder's, or else the defaults."""
    if named is None and vessel_folder is not None and (vessel_folder / SETTINGS_FILE).exists():
        named = vessel_folder / SETTINGS_FILE
    return Settings() if named is None else load_settings(named)
