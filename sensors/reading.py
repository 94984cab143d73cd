"""A reading: one value from one instrument, in the project's units and signs."""

from typing import NamedTuple


class Quantity(NamedTuple):
    """Where a quantity travels under `sensor/` on MQTT, and the values that are possible at all."""

    kind: str
    key: str
    minimum: float
    maximum: float


# The first quantity of each kind is the one that a bare number means.
QUANTITIES: dict[str, Quantity] = {
    "roll_deg": Quantity("attitude", "roll_deg", -180, 180),
    "pitch_deg": Quantity("attitude", "pitch_deg", -90, 90),
    "draught_m": Quantity("draught", "draught_m", -5, 40),
    "draught_pressure_kpa": Quantity("draught", "pressure_kpa", -10, 400),
    "tank_level_m": Quantity("tank", "level_m", -5, 60),
    "tank_ullage_m": Quantity("tank", "ullage_m", -5, 60),
    "tank_percent": Quantity("tank", "percent", -25, 125),
    "tank_volume_m3": Quantity("tank", "volume_m3", -1000, 100_000),
    "tank_pressure_kpa": Quantity("tank", "pressure_kpa", -50, 1000),
    "speed_kn": Quantity("navigation", "speed_kn", -30, 100),
    "water_speed_kn": Quantity("navigation", "water_speed_kn", -30, 100),
    "heading_deg": Quantity("navigation", "heading_deg", 0, 360),
    "course_deg": Quantity("navigation", "course_deg", 0, 360),
    "rate_of_turn_deg_min": Quantity("navigation", "rate_of_turn_deg_min", -3600, 3600),
    "latitude_deg": Quantity("navigation", "latitude_deg", -90, 90),
    "longitude_deg": Quantity("navigation", "longitude_deg", -180, 180),
    "depth_m": Quantity("navigation", "depth_m", 0, 12_000),
    # Apparent wind; the angle is where it comes from, clockwise from the bow.
    "wind_speed_kn": Quantity("wind", "speed_kn", 0, 250),
    "wind_angle_deg": Quantity("wind", "angle_deg", 0, 360),
    "true_wind_speed_kn": Quantity("wind", "true_speed_kn", 0, 250),
    "true_wind_angle_deg": Quantity("wind", "true_angle_deg", 0, 360),
    "water_density_t_m3": Quantity("water", "density_t_m3", 0.99, 1.06),
    "water_temperature_c": Quantity("water", "temperature_c", -3, 45),
    "shaft_rpm": Quantity("shaft", "rpm", -10_000, 10_000),
    "shaft_power_kw": Quantity("shaft", "power_kw", -100_000, 100_000),
    "stabilisers_on": Quantity("stabilisers", "on", 0, 1),
}


class Reading(NamedTuple):
    """`source` tells redundant instruments apart; `id` names the tank or draught gauge, and is None for the rest.

    `time` is the instrument's or the logger's own time in Unix seconds, where it gave one.
    """

    time: float | None
    source: str
    quantity: str
    id: str | None
    value: float


class Rejection(NamedTuple):
    """Input that gave no reading. `sensor` is a name from `sensor_name`, where the input showed whose it was."""

    source: str
    sensor: str | None
    reason: str


class SensorPolicy(NamedTuple):
    """The site's settings for one sensor. A source of None stands for every source, and `n2k` for `n2k/27` too.

    The lowest priority number that is in good health is the one in use. A sensor with a policy is expected from
    the start, so it is missed even if it never reports. With a `quantity`, the range is for that quantity alone.
    """

    sensor: str
    source: str | None = None
    timeout_s: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    priority: int | None = None
    quantity: str | None = None


def sensor_name(quantity: str, id: str | None) -> str:
    """`attitude`, `tank/305`: the same as the topic under `sensor/`."""
    kind = QUANTITIES[quantity].kind
    return kind if id is None else f"{kind}/{id}"
