"""The whole intact-stability check of one loading."""

import math
from dataclasses import replace

import numpy as np

from physics.hull.interface import Burden, Floats, Hull, Hydrostatics, NoAnswer, Outcome, RightingCurve
from physics.loading import Loading
from physics.ship import Ship
from physics.stability import immersion
from physics.stability.criteria.criterion import Case
from physics.stability.criteria.limit import bare_case, judge
from physics.stability.criteria.weather import wind_lever_m
from physics.stability.initial import initial_stability
from physics.stability.levers import Levers
from physics.stability.notes import notes
from physics.stability.results import Assessment, GzCurve, Side

STEP_DEG = 5
_HEEL_DEG = np.arange(-90.0, 91.0, STEP_DEG)
# Below this the offset of G is the rounding of a mesh or a sum, not a list.
_UPRIGHT_M = 1e-5


def assess(ship: Ship, loading: Loading, *, kg_rise_m: float = 0.0, start: Assessment | None = None) -> Assessment:
    """A ship that sinks, capsizes or is off her tables is a result with an outcome and a reason, not an error.

    `kg_rise_m` raises G virtually, so that every figure follows a measured GM that is lower than the calculated one.
    `start` is the assessment of a loading much like this one, and only saves time.
    """
    earlier = start.righting_curve if start else None
    initial = initial_stability(ship, loading, kg_rise_m=kg_rise_m, start=earlier)
    found = Assessment(**vars(initial), name=loading.name, kg_rise_m=kg_rise_m)
    hull, burden, upright, gm_m = ship.hull, found.burden, found.upright, found.gm_m
    if hull is None or burden is None or upright is None or gm_m is None:
        criteria, required = judge(bare_case(ship, None, found.reason or ""))
        return replace(found, criteria=criteria, required=required)

    found = _at_rest(found, ship, hull, burden)
    lacking = found.reason or ""
    side = Side.PORT if burden.tcg_m - upright.tcb_m < -_UPRIGHT_M else Side.STARBOARD
    curve = levers = None
    try:
        curve = hull.righting_curve(burden, _HEEL_DEG, earlier)
        levers = Levers.through(*_towards(side, curve))
    except NoAnswer as refusal:
        lacking = refusal.reason
    case = _case(found, ship, loading, upright, curve, levers, lacking, gm_m)
    if curve is not None and levers is not None:
        found = _with_curve(found, case, curve, side)
    criteria, required = judge(case)
    windage = case.known_windage
    return replace(
        found,
        loll=gm_m < 0 and found.waterline is not None,
        flooding_angle_deg=case.flooding.angle_deg,
        flooding_opening=case.flooding.opening,
        deck_edge_angle_deg=case.deck_edge_angle_deg,
        load_line_margin_m=immersion.load_line_margin_m(ship, burden, upright),
        windage=windage,
        wind_lever_m=wind_lever_m(ship, windage, case.draught_m, burden.displacement_t) if windage else None,
        criteria=criteria,
        required=required,
        notes=notes(case, found),
    )


def _at_rest(found: Assessment, ship: Ship, hull: Hull, burden: Burden) -> Assessment:
    try:
        waterline = hull.equilibrium(burden)
    except NoAnswer as refusal:
        return replace(found, outcome=refusal.outcome, reason=refusal.reason)
    return replace(
        found,
        waterline=waterline,
        freeboard_m=immersion.freeboard_m(ship, waterline),
        propeller_immersion_percent=immersion.propeller_immersion_percent(ship, waterline),
    )


def _case(
    found: Assessment,
    ship: Ship,
    loading: Loading,
    upright: Hydrostatics,
    curve: RightingCurve | None,
    levers: Levers | None,
    lacking: str,
    gm_m: float,
) -> Case:
    windage = ship.windage.at(upright.waterline, ship.dimensions.length_pp_m) if ship.windage else None
    curve = curve if levers else None
    return Case(
        ship,
        np.array([gm_m]),
        lacking,
        known_draught_m=upright.waterline.draught_m,
        known_burden=found.burden,
        known_upright=upright,
        known_waterline=found.waterline,
        known_levers=levers,
        known_windage=windage.including(loading.side_areas) if windage else None,
        free_surface_correction_m=found.free_surface_correction_m or 0.0,
        flooding=immersion.flooding(ship, upright, curve),
        deck_edge_angle_deg=immersion.deck_edge_angle_deg(ship, upright, curve),
    )


def _towards(side: Side, curve: RightingCurve) -> tuple[Floats, Floats]:
    """The unbroken run of levers about upright, with heel counted towards one side."""
    levers = dict(zip(curve.heel_deg.tolist(), curve.gz_m.tolist(), strict=True))
    sign = -1 if side is Side.PORT else 1
    first = last = 0
    while sign * (first - STEP_DEG) in levers:
        first -= STEP_DEG
    while sign * (last + STEP_DEG) in levers:
        last += STEP_DEG
    if 0 not in levers or first == 0 or last == 0:
        raise NoAnswer(Outcome.OUTSIDE_TABLES, f"the GZ curve does not reach {STEP_DEG}°")
    heel_deg = range(first, last + 1, STEP_DEG)
    return np.array(heel_deg, dtype=float), np.array([sign * levers[sign * angle] for angle in heel_deg])


def _printed(side: Side, levers: Levers) -> GzCurve:
    shown = (levers.heel_deg >= 0) & (levers.heel_deg % STEP_DEG == 0)
    return GzCurve(side, levers.heel_deg[shown], levers.gz_m[0, shown], levers.dynamic_m_rad[0, shown])


def _with_curve(found: Assessment, case: Case, curve: RightingCurve, side: Side) -> Assessment:
    levers = case.levers
    other = Side.STARBOARD if side is Side.PORT else Side.PORT
    peak_deg, peak_m = levers.peak(0.0, levers.last_deg)
    rest_deg, vanishing_deg = float(levers.rest_deg[0]), float(levers.vanishing_deg[0])
    return replace(
        found,
        righting_curve=curve,
        gz=_printed(side, levers),
        gz_other_side=_printed(other, Levers(-levers.heel_deg[::-1] + 0.0, -levers.gz_m[:, ::-1])),
        gz_max_m=float(peak_m[0]),
        gz_max_angle_deg=float(peak_deg[0]),
        vanishing_angle_deg=vanishing_deg if math.isfinite(vanishing_deg) else None,
        range_deg=max(min(vanishing_deg, levers.last_deg) - rest_deg, 0.0),
        capsizing_lever_m=None if case.flooding.unknown else _capsizing_lever_m(levers, case.flooding_deg),
    )


def _capsizing_lever_m(levers: Levers, flooding_deg: float) -> float:
    """The steepest chord of the dynamic curve from where she lies: the largest sudden lever whose work she absorbs."""
    rest_deg = float(levers.rest_deg[0])
    last_deg = min(flooding_deg, float(levers.vanishing_deg[0]), levers.last_deg)
    if last_deg <= rest_deg:
        return 0.0
    heel_deg = np.linspace(rest_deg, last_deg, 91)
    area_m_rad = levers.area_m_rad(heel_deg)
    return float(np.max((area_m_rad[1:] - area_m_rad[0]) / np.radians(heel_deg[1:] - rest_deg)))
