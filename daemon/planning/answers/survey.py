"""One draught survey, or two and the cargo worked between them."""

import math
from dataclasses import dataclass

from daemon.planning.arguments.harbour import Gauges, Marks, Survey
from daemon.planning.blocks import table
from daemon.planning.figures import figures
from daemon.planning.page import Block, Finding, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import number, trim_words
from physics.planning.refusal import CannotPlan
from physics.planning.survey import DraughtSurvey, Mark, draught_survey, level_table
from physics.tanks.tank import TankKind

# Beyond these shares of her length a mark has more likely been misread, and the corrections are rough.
_LIKELY_SAG, _LIKELY_TRIM = 1 / 800, 0.03


@dataclass(frozen=True)
class _Weighed:
    marks: tuple[Mark, Mark, Mark]
    density_t_m3: float
    survey: DraughtSurvey
    deductibles_t: float | None

    @property
    def net_t(self) -> float | None:
        return None if self.deductibles_t is None else self.survey.displacement_t - self.deductibles_t


def answer(start: Start, arguments: Survey) -> Finding:
    if not arguments.entries:
        return Finding(status="info", text="Add the marks as read, or the gauges; add a second survey for the cargo")
    if len(arguments.entries) > 1 and arguments.earlier_net_t is not None:
        raise CannotPlan("give an earlier survey's marks or its net displacement, not both")
    *earlier, last = arguments.entries
    if earlier and (earlier[0].deductibles_t is None or earlier[0].density_t_m3 is None):
        raise CannotPlan("the first survey needs its own density_t_m3 and deductibles_t, as they were then")
    entries = [_read_gauges(start, entry) if isinstance(entry, Gauges) else entry for entry in (*earlier, last)]
    weighed = [_weigh(start, arguments, entry) for entry in entries]
    earlier_t, net_t = weighed[0].net_t if earlier else arguments.earlier_net_t, weighed[-1].net_t
    if earlier_t is not None and net_t is None:
        raise CannotPlan("the cargo cannot be told without deductibles_t, the ballast, fuel and water aboard")
    cargo_t = None if earlier_t is None or net_t is None else net_t - earlier_t
    text = f"She displaces {weighed[-1].survey.displacement_t:.1f} t"
    if cargo_t is not None:
        text = f"{abs(cargo_t):.1f} t of cargo {'loaded' if cargo_t >= 0 else 'discharged'}. {text}"

    columns = [_described(each) for each in weighed]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    if net_t is not None and (lightship := start.ship.lightship):
        aboard = (number((each.net_t or 0.0) - lightship.mass_t, 1, "t") for each in weighed)
        rows.append(["Cargo, stores and constant", *aboard])
    doubts = list(dict.fromkeys(doubt for each in weighed for doubt in _doubts(start, each)))
    blocks: list[Block] = [
        *(Text(text=doubt, status="caution") for doubt in doubts),
        table("<" + ">" * len(columns), ["", *(("First", "Second") if earlier else ("Survey",))], rows),
    ]
    surveys = [
        {
            **vars(each.survey),
            "density_t_m3": each.density_t_m3,
            "deductibles_t": each.deductibles_t,
            "net_t": each.net_t,
        }
        for each in weighed
    ]
    found = figures(displacement_t=weighed[-1].survey.displacement_t, net_t=net_t, cargo_t=cargo_t, surveys=surveys)
    settled = arguments.model_copy(update={"entries": entries}).model_dump(mode="json", exclude_none=True)
    status: Status = "caution" if doubts else "info"
    return Finding(status=status, text=text, figures=found, blocks=blocks, arguments=settled)


def _read_gauges(start: Start, entry: Gauges) -> Gauges:
    if entry.draught_fwd_m is not None:
        return entry
    if start.state is None:
        raise CannotPlan("the gauges are read from the running monitor; with files, give the marks")
    seen = start.state.measured
    if not seen.reliable or seen.draught_fwd_m is None or seen.draught_aft_m is None:
        raise CannotPlan(f"the gauges cannot be used: {seen.reason or 'they give no trim'}")
    read = {
        "draught_fwd_m": seen.draught_fwd_m,
        "draught_mid_m": None if seen.sag_m is None else seen.draught_mid_m,
        "draught_aft_m": seen.draught_aft_m,
        "heel_deg": seen.heel_deg,
        "density_t_m3": _density_t_m3(start, entry),
        "deductibles_t": _deductibles_t(start, entry),
    }
    return entry.model_copy(update=read)


def _weigh(start: Start, arguments: Survey, entry: Marks | Gauges) -> _Weighed:
    ship, keel_m = start.ship, arguments.keel_m
    if ship.hull is None:
        raise CannotPlan("the vessel file gives no hull")
    if isinstance(entry, Marks):
        fwd = Mark(entry.fwd_port_m, entry.fwd_starboard_m, arguments.fwd_mark_m)
        mid = Mark(entry.mid_port_m, entry.mid_starboard_m, arguments.mid_mark_m)
        aft = Mark(entry.aft_port_m, entry.aft_starboard_m, arguments.aft_mark_m)
    else:
        # The monitor has already brought the gauges to the perpendiculars and the baseline.
        fwd_m, aft_m, keel_m = entry.draught_fwd_m or 0.0, entry.draught_aft_m or 0.0, 0.0
        if entry.draught_mid_m is None:
            start.assumptions.append("The gauges cannot show hog or sag, so none is counted.")
        mid_m = (fwd_m + aft_m) / 2 if entry.draught_mid_m is None else entry.draught_mid_m
        side_m = ship.dimensions.breadth_m / 2 * math.tan(math.radians(entry.heel_deg or 0.0))
        fwd, mid, aft = Mark(fwd_m, fwd_m), Mark(mid_m - side_m, mid_m + side_m), Mark(aft_m, aft_m)
    density_t_m3 = _density_t_m3(start, entry)
    survey = draught_survey(level_table(ship.hull), ship.dimensions.length_pp_m, fwd, mid, aft, density_t_m3, keel_m)
    return _Weighed((fwd, mid, aft), density_t_m3, survey, _deductibles_t(start, entry))


def _density_t_m3(start: Start, entry: Marks | Gauges) -> float:
    if entry.density_t_m3 is not None:
        return entry.density_t_m3
    if start.state and start.state.water.basis in ("live", "manual"):
        return start.state.water.density_t_m3
    if start.known_declared is None:
        raise CannotPlan("give density_t_m3, the density of the water she floats in")
    start.assumptions.append("The water's density is the condition's, and is not measured.")
    return start.declared.water_density_t_m3


def _deductibles_t(start: Start, entry: Marks | Gauges) -> float | None:
    if entry.deductibles_t is not None or start.known_declared is None:
        return entry.deductibles_t
    if start.lost_tanks:
        start.assumptions.append(f"The deductibles include {len(start.lost_tanks)} tanks whose gauges are lost.")
    tanks = start.ship.tanks
    return round(
        sum(held.mass_t for id, held in start.declared.tanks.items() if tanks[id].kind is not TankKind.CARGO), 3
    )


def _doubts(start: Start, weighed: _Weighed) -> list[str]:
    length_m, survey, lightship = start.ship.dimensions.length_pp_m, weighed.survey, start.ship.lightship
    is_too_light = lightship is not None and weighed.net_t is not None and weighed.net_t < 0.99 * lightship.mass_t
    doubts = {
        f"A hog or sag of {abs(survey.sag_m):.2f} m is unlikely: check the readings.": abs(survey.sag_m)
        > _LIKELY_SAG * length_m,
        "The net displacement is less than her lightship: check the draughts and deductibles.": is_too_light,
        "The trim is too large for these corrections to be close.": abs(survey.trim_m) > _LIKELY_TRIM * length_m,
    }
    return [text for text, applies in doubts.items() if applies]


def _described(weighed: _Weighed) -> dict[str, str]:
    survey, lines = weighed.survey, {}
    corrected_m = survey.draught_fwd_m, survey.draught_mid_m, survey.draught_aft_m
    for place, mark, draught_m in zip(("Forward", "Midships", "Aft"), weighed.marks, corrected_m, strict=True):
        lines[f"{place}: mean + mark and keel"] = (
            f"{mark.mean_m:.3f} {draught_m - mark.mean_m:+z.3f} = {draught_m:.3f} m"
        )
    return lines | {
        "Trim": trim_words(survey.trim_m),
        "Sag (+) or hog (−)": number(survey.sag_m, 3, "m", "+"),
        "Quarter mean": number(survey.quarter_mean_m, 3, "m"),
        "TPC there": number(survey.immersion_t_cm, 2, "t/cm"),
        "LCF forward of midships": number(survey.lcf_from_midships_m, 2, "m"),
        "Change of MCTC over 1 m": number(survey.trimming_moment_change_tm_cm, 2, "t·m/cm"),
        "Displacement at 1.025 t/m³": number(survey.table_displacement_t, 1, "t"),
        "First trim correction": number(survey.first_trim_correction_t, 1, "t", "+"),
        "Second trim correction": number(survey.second_trim_correction_t, 1, "t", "+"),
        "List correction": number(survey.list_correction_t, 1, "t", "+"),
        "Water density": number(weighed.density_t_m3, 4, "t/m³"),
        "Density correction": number(survey.density_correction_t, 1, "t", "+"),
        "Displacement": number(survey.displacement_t, 1, "t"),
        "Ballast, fuel and water": number(weighed.deductibles_t, 1, "t"),
        "Net displacement": number(weighed.net_t, 1, "t"),
    }
