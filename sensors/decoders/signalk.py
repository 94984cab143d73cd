"""Signal K deltas and single values, for our own vessel only."""

import re
from collections.abc import Iterator
from typing import Any

from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable, excerpt
from sensors.decoders.values import document, number, unix_time

_PATHS = {
    "navigation.attitude.roll": ("roll_deg", "rad"),
    "navigation.attitude.pitch": ("pitch_deg", "rad"),
    "navigation.rateOfTurn": ("rate_of_turn_deg_min", "rad/s"),
    "navigation.speedOverGround": ("speed_kn", "m/s"),
    "navigation.speedThroughWater": ("water_speed_kn", "m/s"),
    "navigation.headingTrue": ("heading_deg", "rad"),
    "navigation.headingMagnetic": ("heading_deg", "rad"),
    "navigation.courseOverGroundTrue": ("course_deg", "rad"),
    "navigation.position.latitude": ("latitude_deg", "deg"),
    "navigation.position.longitude": ("longitude_deg", "deg"),
    "environment.depth.belowSurface": ("depth_m", "m"),
    "environment.water.temperature": ("water_temperature_c", "K"),
    "environment.wind.speedApparent": ("wind_speed_kn", "m/s"),
    "environment.wind.angleApparent": ("wind_angle_deg", "rad"),
    "environment.wind.speedTrue": ("true_wind_speed_kn", "m/s"),
    "environment.wind.angleTrueWater": ("true_wind_angle_deg", "rad"),
}
_TANK = re.compile(r"tanks\.(\w+\.[\w-]+)\.(currentLevel|currentVolume)")
_TANK_VALUES = {"currentLevel": ("tank_percent", "ratio"), "currentVolume": ("tank_volume_m3", "m3")}
_UNITS_BY_ENDING = {"revolutions": "Hz", "pressure": "Pa", "power": "W"}
# AIS tells none of these about another ship.
_ABOARD_ONLY = ("tanks.", "environment.", "propulsion.", "electrical.", "navigation.attitude", "navigation.magnetic")
_MAX_NAME_LENGTH = 128


class SignalK:
    """Our vessel is `context`, else the one the server's greeting names, else the first with data from aboard."""

    topics = ("vessels/self/#", "signalk/delta")

    def __init__(self, context: str | None = None) -> None:
        self.context = context and _full_context(context)
        self._context_is_set = context is not None
        self._variation_rad = 0.0
        self._has_true_heading = False

    def decode_message(self, topic: str, payload: bytes) -> list[Decoded]:
        path = topic.removeprefix("vessels/self/").replace("/", ".")
        try:
            content = document(payload)
        except BadInput as error:
            return [Unreadable(f"{excerpt(topic)}: {error}", name=path)]
        return self.decode_delta(content) if topic == "signalk/delta" else list(self._value(path, content, "", None))

    def decode_delta(self, delta: Any, time: float | None = None) -> list[Decoded]:
        if not isinstance(delta, dict):
            return [Unreadable(f"not a Signal K delta: {excerpt(delta)}")]
        if isinstance(delta.get("self"), str) and not self._context_is_set:
            self.context = _full_context(delta["self"])
        if not self._is_ours(delta):
            return []
        results: list[Decoded] = []
        for update in _objects(delta.get("updates")):
            device = _device(update)
            try:
                stamp = time if update.get("timestamp") is None else unix_time(update["timestamp"])
            except BadInput as error:
                results.append(Unreadable(str(error), device))
                continue
            for entry in _objects(update.get("values")):
                results += self._value(str(entry.get("path")), entry.get("value"), device, stamp)
        return results

    def _is_ours(self, delta: dict[str, Any]) -> bool:
        context = delta.get("context")
        if context in (None, "vessels.self"):
            return True
        if self.context is None:
            self.context = context_aboard(delta)
        return bool(context == self.context)

    def _value(self, path: str, value: Any, device: str, time: float | None) -> Iterator[Decoded]:
        if len(path) > _MAX_NAME_LENGTH or not path.isprintable():
            return
        if isinstance(value, dict):
            for key, part in value.items():
                yield from self._value(path if key == "value" else f"{path}.{key}", part, device, time)
            return
        quantity, unit, id = _meaning(path)
        try:
            signal = Signal(time, device, path, number(value), unit, quantity, id)
        except BadInput as error:
            if quantity:
                yield Unreadable(f"{path}: {error}", device, path, quantity)
            return
        if path == "navigation.magneticVariation":
            self._variation_rad = signal.value if abs(signal.value) < 4 else 0.0
        self._has_true_heading |= path == "navigation.headingTrue"
        if path != "navigation.headingMagnetic":
            yield signal
        elif not self._has_true_heading:
            yield signal._replace(value=signal.value + self._variation_rad)


def context_aboard(delta: dict[str, Any]) -> str | None:
    """The delta's vessel, if it carries something that only our own instruments could know."""
    context = delta.get("context")
    paths = (entry.get("path") for update in _objects(delta.get("updates")) for entry in _objects(update.get("values")))
    if isinstance(context, str) and context.startswith("vessels."):
        return context if any(str(path).startswith(_ABOARD_ONLY) for path in paths) else None
    return None


def _meaning(path: str) -> tuple[str | None, str | None, str | None]:
    if path in _PATHS:
        return *_PATHS[path], None
    if tank := _TANK.fullmatch(path):
        return *_TANK_VALUES[tank[2]], tank[1]
    return None, _UNITS_BY_ENDING.get(path.rpartition(".")[2]), None


def _full_context(context: str) -> str:
    return context if context.startswith("vessels.") else f"vessels.{context}"


def _objects(value: Any) -> list[dict[str, Any]]:
    return [entry for entry in value if isinstance(entry, dict)] if isinstance(value, list) else []


def _device(update: dict[str, Any]) -> str:
    source = update.get("$source") or update.get("source") or ""
    if isinstance(source, dict):
        parts = (source.get("label"), source.get("src", source.get("talker")))
        source = ".".join(f"{part:g}" if isinstance(part, float) else str(part) for part in parts if part is not None)
    return re.sub(r"[^\w.:-]", "_", str(source)[-60:])
