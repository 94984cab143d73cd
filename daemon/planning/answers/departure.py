"""The departure check: what is calculated against what is measured, and a verdict."""

from collections.abc import Iterator
from typing import NamedTuple

from daemon.alarms.rule import some_of
from daemon.messages.state import State
from daemon.planning.arguments.harbour import Departure
from daemon.planning.blocks import table
from daemon.planning.figures import figures
from daemon.planning.judging import judged, worst_of
from daemon.planning.page import Block, Finding, Row, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import heel_words, number
from physics.hull.interface import Waterline
from physics.stability.assess import assess
from physics.stability.results import DECIMALS_BY_UNIT, Assessment, Verdict

EVENT = "departure-check"
# The usual tolerance of a loading computer: 5 cm, or 1 % of a deep draught.
_DRAUGHT_M, _DRAUGHT_SHARE = 0.05, 0.01
_TYPED_GM_SHARE, _GM_M = 0.1, 0.03
_ENTERED = "entered"
_MEASUREMENT_STANDS_S = 1800.0
_RESULTS: dict[bool | None, tuple[str, Status]] = {
    True: ("met", "info"),
    False: ("FAILED", "danger"),
    None: ("NOT ASSESSED", "caution"),
}
_VERDICTS = {
    "danger": ("not-ready", "NOT READY TO SAIL"),
    "caution": ("in-doubt", "IN DOUBT"),
    "ok": ("ready", "READY TO SAIL"),
}


class _Remark(NamedTuple):
    status: Status
    text: str


class _Measured(NamedTuple):
    gm_m: float
    low_m: float
    high_m: float
    source: str

    @property
    def governs_below_m(self) -> float:
        """The officer's own figure governs whenever it is the lower; a sensor's when it is surely so."""
        return self.gm_m if self.source == _ENTERED else self.high_m


def answer(start: Start, arguments: Departure) -> Finding:
    ship, state = start.ship, start.state
    declared, governing = assess(ship, start.declared), assess(ship, start.loading)
    gauged, measured = _gauged(state, arguments), _measured_gm(state, arguments)
    if measured and governing.gm_m is not None and measured.governs_below_m < governing.gm_m:
        governing = assess(ship, start.loading, kg_rise_m=governing.gm_m - measured.gm_m)
    dead, manual = (_dead_gauges(state), _manual_entries(state)) if state else ([], [])
    remarks = [
        _Remark(*judged(governing, start.settings.gm_margin_m)),
        *_on_draughts(start, declared, gauged),
        *_on_gm(declared, measured, state),
        *_on_watch(start, governing, dead),
    ]
    if all(remark.status == "ok" for remark in remarks):
        remarks += [_Remark("caution", text.rstrip(".")) for text in start.assumptions]
    status = worst_of(remark.status for remark in remarks)
    verdict, heading = _VERDICTS[status]
    telling = [remark.text for remark in remarks if remark.status == status]
    text = f"{heading}: {telling[0]}" + (f" (and {len(telling) - 1} more)" if status != "ok" and telling[1:] else "")
    compared = _comparison(declared, governing, gauged, measured, state)
    criteria = [_criterion(verdict) for verdict in governing.criteria]
    blocks: list[Block] = [
        table("<>>>", ["", "Calculated", "Measured", "Difference"], compared),
        table("<<", ["", "Findings"], (Row(cells=[_sign(r.status), r.text], status=r.status) for r in remarks)),
        table("<>><", ["Criterion", "Value", "Limit", ""], criteria),
        Text(text=f"Dead gauges: {_listed(dead, state)}", status="caution" if dead else "info"),
        Text(text=f"Manual entries: {_listed(manual, state)}"),
        Text(text=f"{heading}.", status=status),
    ]
    found = figures(
        verdict=verdict,
        condition=start.declared.name,
        findings=[f"{remark.status}: {remark.text}" for remark in remarks],
        calculated=_floating(declared.waterline) | {"gm_m": declared.gm_m},
        measured=_floating(gauged) | {"gm_m": measured and measured.gm_m, "gm_source": measured and measured.source},
        gm_m=governing.gm_m,
        gm_required_m=governing.gm_required_m,
        criteria=[{key: getattr(v, key) for key in ("id", "value", "limit", "passed")} for v in governing.criteria],
        dead_gauges=dead,
        manual_entries=manual,
    )
    return Finding(status=status, text=text, figures=found, blocks=blocks, record=EVENT)


def _gauged(state: State | None, arguments: Departure) -> Waterline | None:
    fwd_m, aft_m = arguments.draught_fwd_m, arguments.draught_aft_m
    if fwd_m is None and state and state.measured.reliable:
        fwd_m, aft_m = state.measured.draught_fwd_m, state.measured.draught_aft_m
    return None if fwd_m is None or aft_m is None else Waterline((fwd_m + aft_m) / 2, fwd_m - aft_m)


def _measured_gm(state: State | None, arguments: Departure) -> _Measured | None:
    """The lowest of those that can be trusted."""
    found = []
    if gm_m := arguments.measured_gm_m:
        reach_m = max(_TYPED_GM_SHARE * gm_m, _GM_M)
        found.append(_Measured(gm_m, gm_m - reach_m, gm_m + reach_m, _ENTERED))
    if state and (roll := state.roll).usable and roll.calibrated and roll.gm_m is not None:
        found.append(_Measured(roll.gm_m, roll.gm_low_m or roll.gm_m, roll.gm_high_m or roll.gm_m, "rolling"))
    if state and (inclined := state.inclining) and inclined.age_s < _MEASUREMENT_STANDS_S:
        found.append(_Measured(inclined.gm_m, inclined.gm_low_m, inclined.gm_high_m, inclined.source))
    return min(found, default=None)


def _on_draughts(start: Start, declared: Assessment, gauged: Waterline | None) -> Iterator[_Remark]:
    state = start.state
    if gauged is None or declared.waterline is None:
        reason = f": {state.measured.reason}" if state and state.measured.reason else ""
        yield _Remark("caution", f"the draughts are not checked{reason}")
        return
    ends = (
        gauged.draught_fwd_m - declared.waterline.draught_fwd_m,
        gauged.draught_aft_m - declared.waterline.draught_aft_m,
    )
    off_m = max(map(abs, ends))
    if off_m > max(_DRAUGHT_M, _DRAUGHT_SHARE * gauged.draught_m):
        yield _Remark("caution", f"the draughts differ from the calculated ones by up to {off_m:.2f} m")
    else:
        yield _Remark("ok", f"the draughts agree within {off_m:.2f} m")
    if state and (unaccounted := state.cross_check.unaccounted) and unaccounted.significant:
        yield _Remark("caution", unaccounted.text)
    sag_m = max(state.measured.sag_m or 0.0, 0.0) if state and state.measured.reliable else 0.0
    if declared.load_line_margin_m is not None:
        over_m = gauged.draught_m + sag_m - declared.waterline.draught_m - declared.load_line_margin_m
        if over_m > start.settings.overdraught_m:
            yield _Remark("danger", f"by her draughts the load line is {over_m:.2f} m under water")


def _on_gm(declared: Assessment, measured: _Measured | None, state: State | None) -> Iterator[_Remark]:
    if measured is None or declared.gm_m is None:
        reason = ""
        if state:
            reason = ": the roll radius is uncalibrated" if state.roll.usable else f": {state.roll.reason}"
        yield _Remark("caution", f"GM is not measured{reason}")
    elif measured.low_m - _GM_M <= declared.gm_m <= measured.high_m:
        yield _Remark("ok", f"GM agrees with the measured {measured.low_m:.2f} to {measured.high_m:.2f} m")
    else:
        way = "less" if measured.gm_m < declared.gm_m else "more"
        yield _Remark("caution", f"GM measures {abs(measured.gm_m - declared.gm_m):.2f} m {way} than calculated")
    if measured and measured.gm_m < (declared.gm_required_m or 0.0):
        yield _Remark("danger", f"the measured GM of {measured.gm_m:.2f} m is under the limit")


def _on_watch(start: Start, governing: Assessment, dead: list[str]) -> Iterator[_Remark]:
    heel_deg = governing.waterline.heel_deg if governing.waterline else 0.0
    if abs(heel_deg) > start.settings.harbour.list_deg:
        yield _Remark("caution", f"she lies {heel_words(heel_deg)}")
    if start.live is None:
        return
    state = start.live.state
    if state.verdict in ("unsafe", "unknown"):
        yield _Remark("danger" if state.verdict == "unsafe" else "caution", f"the monitor says: {state.verdict_text}")
    if dead:
        yield _Remark("caution", f"{len(dead)} of her gauges {'are' if dead[1:] else 'is'} not working")
    for alarm in start.live.alarms.alarms:
        if alarm.state != "rectified" and alarm.priority != "caution":
            yield _Remark("danger" if alarm.priority == "alarm" else "caution", f"{alarm.priority}: {alarm.title}")
    yield from (_Remark("caution", f"the monitor's {part}: {fault}") for part, fault in state.faults.items())


def _dead_gauges(state: State) -> list[str]:
    return [
        f"{sensor.id} ({'shelved' if sensor.shelved_until else sensor.health})"
        for sensor in state.sensors
        if sensor.shelved_until or sensor.health not in ("good", "manual")
    ]


def _manual_entries(state: State) -> list[str]:
    entries = [f"{tank.name} sounded at {tank.mass_t:.1f} t" for tank in state.tanks if tank.basis == "manual"]
    if ungauged := [tank.name for tank in state.tanks if tank.basis == "assumed"]:
        entries.append(f"{some_of(ungauged)} as the condition gives them")
    if state.water.basis != "live":
        entries.append(f"water density {state.water.density_t_m3:.3f} t/m³ ({state.water.basis})")
    if state.shifted_moment_tm:
        entries.append(f"weights shifted across by {state.shifted_moment_tm:+.1f} t·m")
    if state.weights:
        entries.append(f"declared weights of {sum(weight.mass_t for weight in state.weights):.1f} t in all")
    return entries


def _comparison(
    declared: Assessment,
    governing: Assessment,
    gauged: Waterline | None,
    measured: _Measured | None,
    state: State | None,
) -> Iterator[list[str]]:
    def row(label: str, calculated: float | None, seen: float | None, places: int, unit: str) -> list[str]:
        difference = None if calculated is None or seen is None else seen - calculated
        return [
            label,
            number(calculated, places, unit),
            number(seen, places, unit),
            number(difference, places, unit, "+"),
        ]

    ours, theirs = _floating(declared.waterline), _floating(gauged)
    yield row("Draught forward", ours["draught_fwd_m"], theirs["draught_fwd_m"], 2, "m")
    yield row("Draught aft", ours["draught_aft_m"], theirs["draught_aft_m"], 2, "m")
    weighed_t = state.measured.displacement_t if state and state.measured.reliable else None
    yield row("Displacement", declared.burden.displacement_t if declared.burden else None, weighed_t, 0, "t")
    heel_deg = state.listing.heel_deg if state and state.listing.source != "calculated" else None
    yield row("Heel, + to starboard", declared.waterline.heel_deg if declared.waterline else None, heel_deg, 1, "°")
    yield row("GM", declared.gm_m, measured.gm_m if measured else None, 2, "m")
    yield ["GM that governs", number(governing.gm_m, 2, "m"), "", ""]
    yield ["GM required", number(governing.gm_required_m, 2, "m"), "", ""]


def _floating(waterline: Waterline | None) -> dict[str, float | None]:
    return {key: getattr(waterline, key, None) for key in ("draught_fwd_m", "draught_aft_m")}


def _criterion(verdict: Verdict) -> Row:
    result, status = _RESULTS[verdict.passed]
    value, limit = (
        number(each, DECIMALS_BY_UNIT.get(verdict.unit, 2), verdict.unit) for each in (verdict.value, verdict.limit)
    )
    return Row(cells=[verdict.title, value, limit, result], status=status)


def _sign(status: Status) -> str:
    return {"danger": "NO", "caution": "??"}.get(status, "ok")


def _listed(items: list[str], state: State | None) -> str:
    return ("; ".join(items) or "none") + "." if state else "not known without the running monitor."
