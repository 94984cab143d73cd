import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from daemon.simulation.scenario import EXAMPLE_VESSEL
from physics.loading import Contents, Loading
from physics.planning.ballast.advice import Wanted, advise
from physics.planning.ballast.tanks import ballast_tanks
from physics.planning.loadings import with_moments
from physics.planning.refusal import CannotPlan
from physics.stability.assess import assess
from physics.stability.rules import Rules
from physics.tanks.shape import BoxTank
from physics.tanks.tank import Tank, TankKind
from tests.physics.boxes import box_ship, box_tables
from tests.physics.planning.conditions import random_case, ship_and_conditions

# Not the moments at which the advice checks itself.
SHARES = (0.003, 0.23, 0.61, 0.93)


def part_done(ship, before, step, share):
    """As an officer would follow it: only the tonnes that the step names, and no planning code."""
    tanks = dict(before.tanks)
    for id, change_t in step.masses_t.items():
        held = tanks.get(id) or Contents(0, 1.025)
        tanks[id] = replace(held, mass_t=max(held.mass_t + share * change_t, 0) * (1 + 1e-12))
        if share == 1 and not step.volumes_m3[id]:
            tanks[id] = replace(held, mass_t=0)
        assert tanks[id].mass_t <= 1.01 * 1.025 * ship.tanks[id].geometry.capacity_m3
    return replace(before, tanks=tanks)


def follow(ship, loading, wanted, advice):
    start = found = assess(ship, loading)
    for step in advice.steps:
        if found.gm_m < 0:
            high_side_tm = sum(
                -np.sign(start.waterline.heel_deg) * centre_y(ship, id) * t for id, t in step.masses_t.items()
            )
            assert high_side_tm <= 0.05 * step.moved_t
            assert min(step.masses_t.values()) > 0
        for share in (*SHARES, 1):
            found = assess(ship, part_done(ship, loading, step, share), start=found)
            assert found.passed or not start.passed
            assert start.passed or found.gm_m >= start.gm_m - 0.101
            assert found.gm_m > 0 or start.gm_m < 0
            assert (
                abs(found.waterline.heel_deg)
                <= max(5, abs(start.waterline.heel_deg) + (10 if start.loll else 0.5)) + 0.1
            )
            assert found.load_line_margin_m is None or found.load_line_margin_m > -0.001
            assert found.gm_m >= step.least_gm_m - 0.005
        loading = part_done(ship, loading, step, 1)
        assert (found.gm_m, found.waterline.trim_m) == approx((step.after.gm_m, step.after.waterline.trim_m), abs=0.002)
    if advice.reach in ("all", "stability-only", "nothing-needed"):
        assert found.passed
        assert found.gm_m - found.gm_required_m >= wanted.margin_m - 0.001
    if advice.reach in ("all", "nothing-needed"):
        assert found.waterline.heel_deg == approx(wanted.heel_deg, abs=0.31)
        assert wanted.trim_m is None or found.waterline.trim_m == approx(wanted.trim_m, abs=0.051)
    assert found.passed or advice.reach != "criteria-only"
    assert found.gm_m >= 0.149 or advice.reach != "out-of-loll"
    return found


def centre_y(ship, id):
    return ship.tanks[id].geometry.fill(ship.tanks[id].geometry.capacity_m3).y_m


@pytest.mark.parametrize(("vessel", "cases"), [("coaster", 4), ("sofia", 10)])
def test_advice_for_random_conditions_reaches_what_it_promises_and_no_step_is_less_safe(vessel, cases, request):
    folder = EXAMPLE_VESSEL if vessel == "coaster" else request.getfixturevalue("shared") / "vessels/sofia"
    plans = 0
    for seed in range(cases):
        ship, loading, wanted, tanks = random_case(folder, random.Random(seed))
        advice = advise(ship, loading, wanted, tanks)
        follow(ship, loading, wanted, advice)
        assert bool(advice.steps) == (advice.reach not in ("none", "nothing-needed"))
        plans += bool(advice.steps)
    assert plans >= cases / 2


def barge(gm_m, limit_m=0.3, **particulars):
    boxes = {
        "port": ((20, 80), (-4, -1), (0, 1)),
        "starboard": ((20, 80), (1, 4), (0, 1)),
        "centre": ((10, 90), (-1, 1), (0, 2)),
        "top": ((30, 70), (-2, 2), (14, 16)),
        "fore": ((90, 100), (-2, 2), (0, 4)),
        "aft": ((0, 10), (-2, 2), (0, 4)),
    }
    tanks = {id: Tank(id, id, 1.025, BoxTank(*box), TankKind.BALLAST) for id, box in boxes.items()}
    hull = box_tables(angles_deg=tuple(range(5, 45, 5)))
    return box_ship(gm_m, hull=hull, tanks=tanks, rules=Rules(min_gm_m=limit_m), **particulars)


def filled(ship, **percents):
    return Loading(
        tanks={id: Contents(ship.tanks[id].geometry.capacity_m3 * 1.025 * p / 100, 1.025) for id, p in percents.items()}
    )


def advised(ship, loading, wanted, tanks=None, lying_to=None):
    advice = advise(ship, loading, wanted, tanks or list(ship.tanks), lying_to)
    return advice, follow(ship, loading, wanted, advice)


def test_a_change_of_trim_is_made_from_end_to_end_with_the_textbook_mass():
    ship = barge(1.0)
    advice, _ = advised(ship, filled(ship, fore=50, aft=50), Wanted(0.1, trim_m=-0.35))
    (step,) = advice.steps
    assert (step.empties, step.fills) == (("fore",), ("aft",))
    least_t = 10_414 * (100**2 / 12 / 5.1 - 5.5) * 0.30 / (100 * 90)
    assert least_t <= advice.moved_t <= 1.15 * least_t


def test_in_loll_slack_tanks_are_pressed_up_low_side_first():
    ship = barge(0.0)
    loading = filled(ship, port=50, starboard=50)
    loading = with_moments(loading, up_tm=(assess(ship, loading).gm_m + 0.02) * 10_435, starboard_tm=-20)
    advice, found = advised(ship, loading, Wanted(0.0), ["port", "starboard", "centre"])
    assert advice.steps[0].masses_t == approx({"port": 92.25})
    assert found.gm_m >= 0.15


def test_in_loll_to_an_unknown_side_only_centre_tanks_are_filled_until_she_has_gm():
    ship = barge(-0.03, limit_m=0.15)
    advice = advise(ship, Loading(), Wanted(0.05), list(ship.tanks))
    assert advice.limits.low_side == 0
    assert advice.steps[0].fills == ("centre",)


def test_a_ship_in_loll_with_only_the_high_side_to_fill_gets_no_advice():
    ship = barge(-0.03, tcg_m=-0.002)
    assert advise(ship, Loading(), Wanted(0.0), ["starboard"]).reach == "none"
    assert advise(barge(-0.03), Loading(), Wanted(0.0), ["port"], lying_to=1).reach == "none"


def test_a_stiff_ship_is_softened_by_weight_and_not_by_slack_tanks():
    ship = barge(3.5)
    loading = filled(ship, centre=100)
    before = assess(ship, loading)
    advice, found = advised(ship, loading, Wanted(0.1, max_gm_m=before.gm_m - 0.3))
    assert advice.reach == "all"
    assert found.gm_solid_m <= before.gm_m - 0.3


def test_the_load_line_is_kept_even_if_that_leaves_no_way():
    assert advise(barge(0.2), Loading(), Wanted(0.1), ["centre", "port", "starboard"]).reach == "all"
    assert advise(barge(0.2, summer_draught_m=5.02), Loading(), Wanted(0.1), ["centre", "port"]).reach == "none"


def test_without_a_limit_for_gm_there_is_no_advice():
    with pytest.raises(CannotPlan, match="least GM is not known"):
        advise(barge(0.2, limit_m=None), Loading(), Wanted(0.1), ["centre"])


def test_sofias_unmarked_tanks_are_told_apart_by_what_they_hold(shared):
    ship, _ = ship_and_conditions(shared / "vessels/sofia")
    names = {ship.tanks[id].name for id in ballast_tanks(ship)}
    assert {"Fore Peak Tank", "DBottom Tank 1P"} <= names
    assert not names & {"Deck Well", "HFO Day Tank", "Side Tank 6P", "Bilge W. Coll. Tank"}
