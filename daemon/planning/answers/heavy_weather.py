"""The headings and speeds to avoid in the sea as entered, and the nearest way clear."""

import math

import numpy as np

from daemon.planning.arguments.peril import HeavyWeather
from daemon.planning.blocks import table
from daemon.planning.figures import figures
from daemon.planning.page import Block, Finding, Polar, Status, Text
from daemon.planning.start import Start
from daemon.planning.wording import number
from physics.planning.heavy_weather import (
    Course,
    Risk,
    Seaway,
    encounter_period_s,
    risks,
    risks_on,
    risks_on_the_way,
    ways_clear,
)
from physics.planning.refusal import CannotPlan
from physics.roll.radius import natural_period_s
from physics.roll.result import SIGMAS_90

_RINGS, _HEADINGS = 24, 120
_SIGNS = {Risk.SURF_RIDING: "R", Risk.PARAMETRIC: "P", Risk.SYNCHRONOUS: "S", Risk.HIGH_WAVES: "H"}
_NEAR, _CLEAR = ":", "·"
_WAYS = {"smallest": "Smallest change", "heading": "By heading alone", "speed": "By speed alone"}
_CREST = "Waves of this length take away stability on a crest: do not ride one in following or quartering seas."


def answer(start: Start, arguments: HeavyWeather) -> Finding:
    now = _course(start, arguments)
    low_s, high_s, source = _roll_period_s(start, arguments)
    length_m = start.ship.dimensions.length_pp_m
    sea = Seaway(length_m, low_s, high_s, arguments.wave_period_s, arguments.wave_height_m, arguments.wave_from_deg)
    speeds_kn = arguments.min_speed_kn, max(arguments.max_speed_kn or now.speed_kn, arguments.min_speed_kn)
    met, near = risks_on(sea, now, near=False), risks_on(sea, now, near=True)
    ways = ways_clear(sea, now, speeds_kn, near=True) if near else {}
    is_well_clear = bool(ways) or not near
    ways = ways or (ways_clear(sea, now, speeds_kn, near=False) if met else {})
    status, text = _verdict(now, met, near, ways.get("smallest"), is_well_clear)
    crossed = risks_on_the_way(sea, now, ways["smallest"]) if ways else []
    text += f", but the way there leads through {' and '.join(map(_words, crossed))}" if crossed else ""
    met_s = float(encounter_period_s(sea, *now))
    period = f"{low_s:.1f} s" if round(low_s, 1) == round(high_s, 1) else f"{low_s:.1f} to {high_s:.1f} s"
    blocks: list[Block] = [
        _polar(sea, now, ways.get("smallest"), max(speeds_kn[1], now.speed_kn)),
        *([table("<>>", ["To get clear", "Heading", "Speed"], (_way(*each) for each in ways.items()))] if ways else []),
        Text(
            text=f"Roll period {period} ({source}). Waves {sea.wavelength_m:.0f} m long, met every "
            f"{number(met_s, 1, 's')}. A real sea has many periods: this is a guide only."
        ),
        *([Text(text=_CREST, status="caution")] if sea.loses_stability_on_a_crest else []),
    ]
    headings_deg, rings_kn = np.arange(0.0, 360.0, 5.0), np.arange(0.0, math.ceil(max(*speeds_kn, now.speed_kn)) + 1)
    zones = risks(sea, headings_deg, rings_kn[:, None], near=False)
    found = figures(
        **now._asdict(),
        roll_period_low_s=low_s,
        roll_period_high_s=high_s,
        roll_period_source=source,
        wavelength_m=sea.wavelength_m,
        encounter_period_s=met_s,
        risks=met,
        near=[risk for risk in near if risk not in met],
        loses_stability_on_a_crest=sea.loses_stability_on_a_crest,
        ways_clear=ways,
        risks_on_the_way=crossed,
        well_clear=is_well_clear,
        zones={
            risk.value: [
                {"speed_kn": speed_kn, "headings_deg": headings_deg[ring].tolist()}
                for speed_kn, ring in zip(rings_kn.tolist(), zone, strict=True)
                if ring.any()
            ]
            for risk, zone in zones.items()
        },
    )
    return Finding(status=status, text=text, figures=found, blocks=blocks)


def _course(start: Start, arguments: HeavyWeather) -> Course:
    heading_deg, speed_kn = arguments.heading_deg, arguments.speed_kn
    if start.state:
        heading_deg = start.state.navigation.heading_deg if heading_deg is None else heading_deg
        speed_kn = start.state.navigation.speed_kn if speed_kn is None else speed_kn
    if heading_deg is None or speed_kn is None:
        raise CannotPlan(f"give {'heading_deg' if heading_deg is None else 'speed_kn'}, since no sensor tells it")
    return Course(heading_deg % 360, max(speed_kn, 0.0))


def _roll_period_s(start: Start, arguments: HeavyWeather) -> tuple[float, float, str]:
    if arguments.roll_period_s is not None:
        return arguments.roll_period_s, arguments.roll_period_s, "entered"
    roll = start.state.roll if start.state else None
    if roll and roll.usable and roll.period_low_s and roll.period_high_s:
        return roll.period_low_s, roll.period_high_s, "measured"
    try:
        gm_m = start.upright(start.loading).gm_m
    except CannotPlan as refusal:
        raise CannotPlan(f"no roll period is measured, and {refusal}; give roll_period_s") from None
    radius = start.roll_radius
    period_s = natural_period_s(gm_m, radius.radius_m)
    if period_s is None:
        raise CannotPlan("she has no GM, and so no roll period. Restore her stability first")
    start.assumptions.append("No roll period is measured, so it is worked out from GM and the zones are widened.")
    reach = math.exp(SIGMAS_90 * radius.relative_sigma)
    return period_s / reach, period_s * reach, "calculated"


def _verdict(
    now: Course, met: list[Risk], near: list[Risk], way: Course | None, is_well_clear: bool
) -> tuple[Status, str]:
    here = f"On {now.heading_deg:03.0f}° at {now.speed_kn:.1f} kn she"
    if not near:
        return "ok", f"{here} is clear of all four risks"
    text = f"{here} {'risks' if met else 'is close to'} {' and '.join(map(_words, met or near))}"
    if way is None:
        text += ". No heading or speed open to her is clear"
    else:
        text += (
            f". {way.heading_deg:03.0f}° at {way.speed_kn:.1f} kn is {'clear' if is_well_clear else 'only just clear'}"
        )
    return "danger" if met else "caution", text


def _words(risk: Risk) -> str:
    return risk.value if risk is Risk.SURF_RIDING else " ".join(risk.value.rsplit("-", 1))


def _way(name: str, course: Course) -> list[str]:
    return [_WAYS[name], f"{course.heading_deg:03.0f}°", number(course.speed_kn, 1, "kn")]


def _polar(sea: Seaway, now: Course, way: Course | None, fastest_kn: float) -> Polar:
    top_kn = 2.0 * math.ceil(0.6 * max(fastest_kn, 3.0))
    headings_deg, speeds_kn = (
        np.arange(_HEADINGS) * 360 / _HEADINGS,
        (np.arange(_RINGS)[:, None] + 0.5) * top_kn / _RINGS,
    )
    signs = np.where(np.any(list(risks(sea, headings_deg, speeds_kn, near=True).values()), axis=0), _NEAR, _CLEAR)
    for risk, zone in reversed(risks(sea, headings_deg, speeds_kn, near=False).items()):
        signs[zone] = _SIGNS[risk]
    marks = {"W": (sea.from_deg, 1.1 * top_kn), **({"+": way} if way else {}), "@": now}
    key = {
        "@": Text(text="she is here"),
        **({"+": Text(text="nearest clear", status="ok")} if way else {}),
        "W": Text(text="waves come from"),
        **{sign: Text(text=_words(risk), status="danger") for risk, sign in _SIGNS.items()},
        _NEAR: Text(text="close to one", status="caution"),
        _CLEAR: Text(text="clear"),
    }
    return Polar(top_speed_kn=top_kn, rings=["".join(ring) for ring in signs], marks=marks, key=key)
