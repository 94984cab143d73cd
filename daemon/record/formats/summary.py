"""The state summary: the part of the state that is kept every few seconds."""

from typing import Any

from daemon.messages.alarms import Alarms
from daemon.messages.base import Message
from daemon.messages.state import State

VERDICTS_BEST_FIRST = ("safe", "marginal", "unknown", "unsafe")


class CriterionSummary(Message):
    title: str
    unit: str
    value: float | None = None
    limit: float | None = None
    passed: bool | None = None


class StateSummary(Message):
    """What was not known is null. Each field but `criteria` and `tanks_t` is a column of the exported CSV."""

    mode: str
    verdict: str
    gm_m: float | None = None
    gm_source: str | None = None
    gm_basis: str | None = None
    gm_required_m: float | None = None
    gm_calculated_m: float | None = None
    gm_roll_m: float | None = None
    gm_roll_low_m: float | None = None
    gm_roll_high_m: float | None = None
    free_surface_correction_m: float | None = None
    condition: str | None = None
    displacement_t: float | None = None
    kg_m: float | None = None
    draught_fwd_m: float | None = None
    draught_aft_m: float | None = None
    trim_m: float | None = None
    measured_draught_fwd_m: float | None = None
    measured_draught_aft_m: float | None = None
    measured_displacement_t: float | None = None
    draughts_reliable: bool = False
    heel_deg: float | None = None
    roll_amplitude_deg: float | None = None
    roll_period_s: float | None = None
    speed_kn: float | None = None
    heading_deg: float | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    expected_power_kw: float | None = None
    measured_power_kw: float | None = None
    expected_rpm: float | None = None
    measured_rpm: float | None = None
    added_resistance_percent: float | None = None
    power_in_range: bool | None = None
    alarms: list[str] = []  # noqa: RUF012 (pydantic copies defaults)
    sensors_not_good: list[str] = []  # noqa: RUF012
    criteria: dict[str, CriterionSummary] = {}  # noqa: RUF012
    tanks_t: dict[str, float] = {}  # noqa: RUF012
    """The tanks that are not empty."""


def summarise(state: State, alarms: Alarms) -> StateSummary:
    roll, measured = state.roll, state.measured
    figures: dict[str, Any] = {
        **_take(state, "mode", "verdict", "gm_m", "gm_source", "gm_basis", "gm_required_m"),
        **_take(state.loading, "free_surface_correction_m", "displacement_t", "kg_m"),
        **_take(state.loading, "draught_fwd_m", "draught_aft_m", "trim_m"),
        **_take(state.navigation, "speed_kn", "heading_deg"),
        **_take(state.power, "expected_power_kw", "measured_power_kw", "expected_rpm", "measured_rpm"),
        **_take(state.power, "added_resistance_percent"),
        "power_in_range": state.power.in_range if state.power else None,
        "measured_draught_fwd_m": measured.draught_fwd_m,
        "measured_draught_aft_m": measured.draught_aft_m,
        "measured_displacement_t": measured.displacement_t,
        "draughts_reliable": measured.reliable,
        "heel_deg": state.listing.heel_deg,
        "roll_amplitude_deg": state.motion.amplitude_deg,
    }
    if roll.usable:
        figures |= {"roll_period_s": roll.period_s, "gm_roll_m": roll.gm_m}
        figures |= {"gm_roll_low_m": roll.gm_low_m, "gm_roll_high_m": roll.gm_high_m}
    if state.loading:
        figures |= {"gm_calculated_m": state.loading.gm_m, "condition": state.loading.name}
        figures["criteria"] = {
            each.id: CriterionSummary(
                **_take(each, "title", "unit", "passed"), value=_rounded(each.value, 4), limit=_rounded(each.limit, 4)
            )
            for each in state.loading.criteria
        }
    return StateSummary(
        **{name: _rounded(value, 3) for name, value in figures.items()},
        latitude_deg=_rounded(state.navigation.latitude_deg, 5),
        longitude_deg=_rounded(state.navigation.longitude_deg, 5),
        alarms=[alarm.id for alarm in alarms.alarms if alarm.state != "rectified"],
        sensors_not_good=sorted({sensor.id for sensor in state.sensors if sensor.health not in ("good", "manual")}),
        tanks_t={tank.id: round(tank.mass_t, 1) for tank in state.tanks if tank.mass_t >= 0.05},
    )


def _take(part: Message | None, *names: str) -> dict[str, Any]:
    return {} if part is None else {name: getattr(part, name) for name in names}


def _rounded(value: Any, decimals: int) -> Any:
    return round(value, decimals) if isinstance(value, float) else value
