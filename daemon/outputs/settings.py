"""The tables of keelwatch.toml that set up outputs."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, field_validator

from daemon.listening import ListenSetting
from sensors.text.toml import Section
from sensors.transports.address import Address, parse_address


def _publishable(topic: str) -> str:
    if (
        not topic
        or len(topic) > 500
        or topic.startswith("$")
        or "+" in topic
        or "#" in topic
        or not topic.isprintable()
    ):
        raise ValueError(f"{topic!r} cannot be published to: write one topic, without +, # or a leading $")
    return topic


Topic = Annotated[str, AfterValidator(_publishable)]
Sentence = Literal["ALF", "ALC", "HBT", "ALR", "HRM"]


class NmeaOutputSettings(Section):
    """One `[[nmea_output]]`."""

    url: str
    """tcp:// is where Keelwatch listens, udp:// is where it sends, and a path is a serial port."""
    commands_url: str | None = None
    """A udp:// address on which to hear commands, besides the replies to what is sent."""
    baud: int = Field(default=38400, ge=4800, le=4_000_000)
    sentences: tuple[Sentence, ...] = ("ALF", "ALC", "HBT", "ALR", "HRM")
    accept_commands: bool = False
    talker: str = Field(default="II", pattern=r"^[A-Z][A-Z0-9]$")
    maker: str = Field(default="XXX", pattern=r"^[A-Z0-9]{3}$")

    @field_validator("url")
    @classmethod
    def _carries_sentences(cls, url: str) -> str:
        if parse_address(url).scheme == "can":
            raise ValueError("a CAN bus does not carry NMEA 0183: give tcp://, udp:// or a serial port")
        return url

    @field_validator("commands_url")
    @classmethod
    def _is_udp(cls, url: str | None) -> str | None:
        if url is not None and parse_address(url).scheme != "udp":
            raise ValueError("this should be udp://HOST:PORT; TCP and serial ports hear commands where they talk")
        return url

    @property
    def address(self) -> Address:
        return parse_address(self.url, self.baud)

    @property
    def name(self) -> str:
        return f"NMEA output {self.address}"


class SignalKSettings(Section):
    form: Literal["delta", "paths"] = "delta"
    topic: Topic | None = None


class HornSettings(Section):
    topic: Topic | None = None
    on: str = Field(default="on", min_length=1, max_length=500)
    off: str = Field(default="off", min_length=1, max_length=500)
    warnings: bool = True


class ShoreSettings(Section):
    summary_interval_s: float = Field(default=60.0, ge=1, le=86_400)


class MetricsSettings(Section):
    listen: ListenSetting
