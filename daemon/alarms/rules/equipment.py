"""Alerts on tanks, sensors and the monitor itself."""

from functools import partial

from daemon.alarms.rule import Answer, Finding, Rule, some_of
from daemon.alarms.settings import AlarmSettings
from daemon.messages.alarms import Priority
from daemon.messages.state import SensorState, State, TankState

_DRY_KINDS = ("void", "bilge")
_CONSUMED_KINDS = ("fuel", "fresh-water", "oil")
_DRY_RISE_SHARE_H = 0.1
# Stability figures rest on these; the others only refine them.
_VITAL_SENSORS = ("attitude", "tank/", "draught/")


def _unexpected(state: State, limit_percent_h: float | None, ease: float) -> list[TankState]:
    moving = [tank for tank in state.tanks if tank.rate_t_h and not tank.transfer_expected]
    found = [
        tank
        for tank in moving
        if tank.kind in _DRY_KINDS and (tank.rate_t_h or 0) > _DRY_RISE_SHARE_H * tank.capacity_m3 * ease
    ]
    if not moving or limit_percent_h is None:
        return found
    displacement_t = state.loading.displacement_t if state.loading else None
    limit_t_h = (displacement_t or 10 * sum(tank.capacity_m3 for tank in state.tanks)) * limit_percent_h / 100 * ease
    for tank in moving:
        # Day tanks are topped up from bunkers as a matter of course: only what their kind gains or loses counts.
        net_t_h = sum(t.rate_t_h or 0 for t in state.tanks if t.kind == tank.kind)
        is_routine = tank.kind in _DRY_KINDS or (tank.kind in _CONSUMED_KINDS and abs(net_t_h) <= limit_t_h)
        if not is_routine and abs(tank.rate_t_h or 0) > limit_t_h:
            found.append(tank)
    return found


def _tank_change(state: State, settings: AlarmSettings, active: bool) -> Answer:
    tanks = _unexpected(state, settings.limits(state.mode).tank_change_percent_h, 0.5 if active else 1.0)
    if not tanks:
        return None
    tanks.sort(key=lambda tank: -abs(tank.rate_t_h or 0))
    moves = [
        f"{t.name} {'rising' if (t.rate_t_h or 0) > 0 else 'falling'} {abs(t.rate_t_h or 0):.1f} t/h" for t in tanks
    ]
    advice = "If no transfer was ordered, check the valves and pumps, then look for a leak."
    text = f"{some_of(moves, 3)}, with no transfer expected."
    return Finding("warning", text, advice, tanks[0].rate_t_h, None, "t/h", tuple(tank.id for tank in tanks))


def _high_level(state: State, settings: AlarmSettings, active: bool) -> Answer:
    tanks = [tank for tank in state.tanks if tank.high_level]
    if not tanks:
        return None
    text = f"High level: {some_of([f'{tank.name} at {tank.percent:.0f} %' for tank in tanks])}."
    advice = "Go and look, find where the liquid comes from, and start the pump."
    priority: Priority = "alarm" if any(tank.kind in _DRY_KINDS for tank in tanks) else "warning"
    return Finding(priority, text, advice, tanks[0].percent, None, "%", tuple(tank.id for tank in tanks))


def _titles(state: State, sensors: list[SensorState]) -> list[str]:
    tanks = {f"tank/{tank.id}": f"{tank.name} gauge" for tank in state.tanks}
    return [tanks.get(s.id) or ("roll sensor" if s.id == "attitude" else s.id.replace("/", " gauge ")) for s in sensors]


def _sensor_lost(state: State, settings: AlarmSettings, active: bool) -> Answer:
    lost = [s for s in state.sensors if s.health in ("stale", "out-of-range") and not (s.shelved_until or s.awaited)]
    if not lost:
        return None
    vital = [sensor for sensor in lost if sensor.in_use and sensor.id.startswith(_VITAL_SENSORS)]
    shown = vital or lost
    text = f"No good readings from {some_of(_titles(state, shown))}"
    text += f": {shown[0].reason}." if len(shown) == 1 and shown[0].reason else "."
    if any(sensor.id.startswith("tank/") for sensor in vital):
        text += " Tank contents there are no longer known: the last ones are kept, and count as slack."
    if any(sensor.id == "attitude" for sensor in vital):
        text += " GM is no longer measured from rolling."
    advice = "Check the power and the cable. Sound tanks by hand; shelve a sensor that cannot be mended now."
    if len(lost) > 3:
        advice = "So many at once points to the bus, its gateway or the broker. Stop transfers until it is back."
    subjects = tuple(dict.fromkeys(sensor.id for sensor in shown))
    return Finding("warning" if vital else "caution", text, advice, subjects=subjects)


def _sensor_suspect(state: State, settings: AlarmSettings, active: bool) -> Answer:
    suspect = [sensor for sensor in state.sensors if sensor.health == "suspect" and sensor.shelved_until is None]
    if not suspect:
        return None
    text = f"Doubt on {some_of(_titles(state, suspect))}: {suspect[0].reason}."
    if any(sensor.id.startswith("tank/") for sensor in suspect):
        text += " Tank contents there are no longer known, and count as slack."
    matters = any(sensor.in_use for sensor in suspect) or any(tank.health == "suspect" for tank in state.tanks)
    priority: Priority = "warning" if matters else "caution"
    advice = "Compare it with a hand sounding or the clinometer."
    return Finding(priority, text, advice, subjects=tuple(dict.fromkeys(sensor.id for sensor in suspect)))


def _draughts_disagree(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if state.measured.consistent:
        return None
    text = f"The draughts are not used, for {state.measured.reason}. Unaccounted mass would not be found."
    return Finding("warning", text, "Read the draught marks, and shelve the gauge that is wrong.")


def _system_fault(state: State, settings: AlarmSettings, active: bool) -> Answer:
    if not state.faults:
        return None
    text = some_of([f"{part}: {fault}" for part, fault in state.faults.items()], 3)
    advice = "Monitoring goes on. Check the computer's disk and its log."
    return Finding("warning", text, advice, subjects=tuple(state.faults))


_rule = partial(Rule, each_subject_is_news=True)
RULES = (
    _rule("tank-change", 40, "TANK CHANGING", _tank_change, delay_s=60, clear_s=120),
    _rule("high-level", 41, "HIGH LEVEL", _high_level, delay_s=10, clear_s=30),
    _rule("sensor-lost", 60, "SENSOR LOST", _sensor_lost, delay_s=2, clear_s=5, is_about_ship=False),
    _rule("sensor-suspect", 61, "SENSOR SUSPECT", _sensor_suspect, delay_s=5, clear_s=30, is_about_ship=False),
    _rule("system-fault", 62, "SYSTEM FAULT", _system_fault, delay_s=0, clear_s=10, is_about_ship=False),
    Rule("draughts-disagree", 63, "DRAUGHTS DIFFER", _draughts_disagree, delay_s=60, clear_s=60),
)
