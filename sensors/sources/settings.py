"""`[[source]]` and `[[sensor]]` in keelwatch.toml."""

from difflib import get_close_matches
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from sensors.decoders.signal import source_name
from sensors.decoders.topics import VICTRON_TANK, dotted_path, json_signal
from sensors.decoders.units import unit_for
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.native import KINDS_WITH_ID, NATIVE_SOURCE
from sensors.reading import QUANTITIES, SensorPolicy, sensor_name
from sensors.text.toml import Section
from sensors.transports.address import Address, parse_address

Protocol = Literal["nmea0183", "nmea2000", "signalk", "victron", "tasmota", "json", "modbus"]

_SCHEMES = {
    "nmea0183": ("serial", "tcp", "udp"),
    "nmea2000": ("serial", "tcp", "udp", "can"),
    "signalk": ("mqtt", "serial", "tcp", "udp"),
    "victron": ("mqtt",),
    "tasmota": ("mqtt",),
    "json": ("mqtt",),
    "modbus": ("serial", "tcp"),
}
_BAUD = {"nmea0183": 4800, "modbus": 9600, "ikonvert": 230_400}
_SOURCE_KEYS = {"gateway": "nmea2000", "context": "signalk", "portal_id": "victron"} | dict.fromkeys(
    ("unit_id", "poll_s", "rtu_over_tcp"), "modbus"
)
_MODBUS_KEYS = ("register", "table", "type", "word_order", "unit_id")
_ADDRESS_KEYS = {"modbus": _MODBUS_KEYS, "json": ("topic", "path"), "tasmota": ("topic", "path")}
# Tasmota reports every 300 s unless its TelePeriod is changed; one report may be missed.
_TASMOTA_TIMEOUT_S = 630.0

_Name = Annotated[str, Field(min_length=1, max_length=200)]
_UnitId = Annotated[int, Field(ge=0, le=255)]


class SourceSettings(Section):
    """A connection. With neither `url` nor `broker`, the topics are on Keelwatch's own broker."""

    name: str = Field(pattern=r"^[\w.-]{1,32}$")
    protocol: Protocol
    url: str | None = None
    broker: BrokerSettings | None = None
    baud: int | None = Field(default=None, ge=300, le=4_000_000)
    framing: str = Field("8N1", pattern=r"^[78][NEO][12]$")
    gateway: Literal["text", "ngt1", "ikonvert", "ebyte"] = "text"
    context: str | None = None
    portal_id: Annotated[_Name, Field(pattern=r"^[\w-]+$")] | None = None
    unit_id: _UnitId = 1
    poll_s: float = Field(1.0, ge=0.02, le=3600)
    rtu_over_tcp: bool = False

    @model_validator(mode="after")
    def _suits_its_protocol(self) -> Self:
        if self.name == NATIVE_SOURCE:
            raise ValueError(f"the name {NATIVE_SOURCE!r} is kept for Keelwatch's own sensor topics; choose another")
        if self.url and self.broker:
            raise ValueError("give url or [source.broker], not both")
        scheme = "mqtt" if self.on_mqtt else self.address.scheme
        if scheme not in _SCHEMES[self.protocol]:
            raise ValueError(f"{self.protocol} needs a url of one of these kinds: {', '.join(_SCHEMES[self.protocol])}")
        if self.on_mqtt and self.url:
            BrokerSettings.from_url(self.url)
        for key, protocol in _SOURCE_KEYS.items():
            if protocol != self.protocol and getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} is for {protocol}, not {self.protocol}")
        if self.protocol == "victron" and not self.portal_id:
            raise ValueError("victron needs portal_id, which the Venus device shows under Settings, VRM")
        return self

    @property
    def on_mqtt(self) -> bool:
        return self.url is None or self.url.strip().lower().startswith("mqtt")

    @property
    def address(self) -> Address:
        baud = self.baud or _BAUD.get(self.gateway) or _BAUD.get(self.protocol, 115_200)
        return parse_address(self.url or "", baud, self.framing)

    @property
    def other_broker(self) -> BrokerSettings | None:
        """The login in the environment is for our own broker, and is never offered to this one."""
        return self.broker or (BrokerSettings(url=self.url) if self.url and self.on_mqtt else None)


class SensorSettings(Section):
    """One value: where it is found, how it is corrected, and what is expected of it."""

    quantity: str
    id: _Name | None = None
    source: str | None = None
    device: _Name | None = None
    signal: _Name | None = None
    topic: _Name | None = None
    path: str = ""
    register_address: int | None = Field(default=None, alias="register", ge=0, le=65_535)
    table: Literal["holding", "input"] = "holding"
    type: Literal["uint16", "int16", "uint32", "int32", "float32"] = "uint16"
    word_order: Literal["big", "little"] = "big"
    unit_id: _UnitId | None = None

    no_data: tuple[float, ...] = ()
    unit: str | None = None
    scale: float = 1.0
    calibration: tuple[tuple[float, float], ...] = ()
    sign: Literal[1, -1] = 1
    offset: float = 0.0

    timeout_s: float | None = Field(default=None, gt=0)
    minimum: float | None = None
    maximum: float | None = None
    priority: int | None = None
    ignore: bool = False

    model_config = Section.model_config | {"serialize_by_alias": True}

    @field_validator("quantity")
    @classmethod
    def _is_known(cls, quantity: str) -> str:
        if quantity not in QUANTITIES:
            nearest = get_close_matches(quantity, QUANTITIES, 3, 0.4) or QUANTITIES
            raise ValueError(f"there is no quantity {quantity!r}; did you mean {' or '.join(nearest)}?")
        return quantity

    @field_validator("calibration")
    @classmethod
    def _rises_or_falls(cls, table: tuple[tuple[float, float], ...]) -> Any:
        table = tuple(sorted(table))
        if len(table) == 1 or any(low[0] == high[0] for low, high in pairwise(table)):
            raise ValueError("calibration needs two or more [sent, true] pairs, each with a different sent value")
        values = [value for _, value in table]
        if values not in (sorted(values), sorted(values, reverse=True)):
            raise ValueError("the true values in calibration must only rise or only fall; look for a typing slip")
        return table

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        kind = QUANTITIES[self.quantity].kind
        if kind in KINDS_WITH_ID and self.id is None:
            raise ValueError(f"{self.quantity} needs id, the {kind}'s id in vessel.toml")
        if kind not in KINDS_WITH_ID and self.id is not None:
            raise ValueError(f"{self.quantity} takes no id; use device to pick one of several instruments")
        if self.unit is not None:
            unit_for(self.quantity, self.unit)
        if self.scale == 0 or (self.calibration and self.scale != 1):
            raise ValueError("scale cannot be 0, nor stand beside calibration")
        if self.minimum is not None and self.maximum is not None and self.minimum >= self.maximum:
            raise ValueError("minimum must be less than maximum")
        if self.topic and (set(self.topic) & set("+#") or not self.topic.isprintable()):
            raise ValueError("topic must be one topic, without + or #")
        return self


class InstrumentSettings(Section):
    source: tuple[SourceSettings, ...] = ()
    sensor: tuple[SensorSettings, ...] = ()

    @model_validator(mode="after")
    def _sensors_suit_their_sources(self) -> Self:
        names = [source.name for source in self.source]
        if twice := {name for name in names if names.count(name) > 1}:
            raise ValueError(f"two sources are named {min(twice)!r}; take one out, or rename it")
        ports = [s.address.place for s in self.source if not s.on_mqtt and s.address.scheme == "serial"]
        if twice := {port for port in ports if ports.count(port) > 1}:
            raise ValueError(f"two sources use {min(twice)}; keep one. On Modbus, give each [[sensor]] its unit_id")
        seen = set()
        layouts: dict[tuple[str | None, str | None], tuple[str, str]] = {}
        for count, sensor in enumerate(self.sensor, 1):
            where = f"[[sensor]] number {count} ({sensor_name(sensor.quantity, sensor.id)})"
            if sensor.source not in (None, NATIVE_SOURCE, *names):
                raise ValueError(f"{where}: there is no source {sensor.source!r}, only {[NATIVE_SOURCE, *names]}")
            source = self.source_of(sensor)
            if problem := _address_problem(sensor, source):
                raise ValueError(f"{where}: {problem}")
            key = (sensor.source, device_of(sensor, source), sensor.quantity, sensor.id)
            if key in seen:
                raise ValueError(f"{where} repeats an earlier one; join them, or tell them apart by device")
            seen.add(key)
            layout = (sensor.type, sensor.word_order)
            if layouts.setdefault((sensor.source, signal_of(sensor, source)), layout) != layout:
                raise ValueError(f"{where} reads an earlier sensor's register as another type; check its register")
        return self

    def source_of(self, sensor: SensorSettings) -> SourceSettings | None:
        return next((source for source in self.source if source.name == sensor.source), None)

    def sensors_of(self, source: SourceSettings) -> list[SensorSettings]:
        return [sensor for sensor in self.sensor if sensor.source == source.name]


def topic_of(sensor: SensorSettings, source: SourceSettings) -> str:
    topic = sensor.topic or ""
    return f"tele/{topic}/SENSOR" if source.protocol == "tasmota" and "/" not in topic else topic


def unit_id_of(sensor: SensorSettings, source: SourceSettings) -> int:
    return source.unit_id if sensor.unit_id is None else sensor.unit_id


def signal_of(sensor: SensorSettings, source: SourceSettings | None) -> str | None:
    """The name of the signal that a sensor takes, or None if it goes by what the format says a signal is."""
    if source is None or source.protocol not in _ADDRESS_KEYS:
        return sensor.signal
    if source.protocol == "modbus":
        return f"{unit_id_of(sensor, source)}.{sensor.table}.{sensor.register_address}"
    return json_signal(topic_of(sensor, source), dotted_path(sensor.path))


def device_of(sensor: SensorSettings, source: SourceSettings | None) -> str | None:
    """The device in the sensor's readings. Two named signals may be two gauges of one tank, so each is its own."""
    signal = signal_of(sensor, source)
    return f"{sensor.device}.{signal}" if sensor.device and signal else signal or sensor.device


def policies(settings: InstrumentSettings) -> list[SensorPolicy]:
    found = []
    for sensor in settings.sensor:
        source = settings.source_of(sensor)
        timeout_s = sensor.timeout_s
        if timeout_s is None and source and source.protocol == "tasmota":
            timeout_s = _TASMOTA_TIMEOUT_S
        elif timeout_s is None and source and source.poll_s > 1.5:
            timeout_s = 3 * source.poll_s + 15
        if not sensor.ignore:
            found.append(
                SensorPolicy(
                    sensor=sensor_name(sensor.quantity, sensor.id),
                    source=sensor.source and source_name(sensor.source, device_of(sensor, source) or ""),
                    timeout_s=timeout_s,
                    minimum=sensor.minimum,
                    maximum=sensor.maximum,
                    priority=sensor.priority,
                    quantity=sensor.quantity,
                )
            )
    return found


def _address_problem(sensor: SensorSettings, source: SourceSettings | None) -> str | None:
    protocol = source.protocol if source else "a sensor without a [[source]]"
    allowed = _ADDRESS_KEYS.get(protocol, ("device", "signal") if sensor.source else ())
    given = sensor.model_dump(exclude_defaults=True, by_alias=True)
    for key in ("device", "signal", "topic", "path", *_MODBUS_KEYS):
        if key in given and key not in allowed:
            return f"{key} does not apply to {protocol}" + (f", which takes {', '.join(allowed)}" if allowed else "")
    if protocol in _ADDRESS_KEYS and allowed[0] not in given:
        return f"{protocol} needs {allowed[0]}"
    if protocol == "victron" and not VICTRON_TANK.fullmatch(f"N/portal/{sensor.signal}"):
        return "victron needs signal, such as 'tank/20/Level' or 'tank/20/Remaining'"
    return None
