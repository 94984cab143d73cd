import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.hull.interface import Dimensions, Hydrostatics, Waterline
from physics.hull.tables.grid import ByDraught, Grid
from physics.loading import Loading
from physics.ship import Opening, Propeller, Ship
from physics.stability.assess import assess
from physics.stability.criteria.catalogue import CRITERIA_SETS, OWNER_LIMITS
from physics.stability.criteria.criterion import Case
from physics.stability.criteria.limit import stated_gm_limit_m
from physics.stability.criteria.weather import GUST_FACTOR, roll_to_windward, wind_lever_m
from physics.stability.results import Bound
from physics.stability.rules import Fishing, Passengers, Rules, Towing, Weather
from physics.stability.windage import Windage, WindageTable
from tests.physics.boxes import box_ship, box_tables, verdicts, wall_sided_area_m_rad, wall_sided_gz_m

EMPTY = Loading()
GENERAL, WEATHER = "is2008-general", "is2008-weather"
# Narrow and deep: her sides are walls to 50°, and BM is 1.389 m.
DEEP = Dimensions(60.0, 10.0, 12.0)
BM_M = 100 / 72
WINDAGE = WindageTable(ByDraught((1, 10), (600, 600)), ByDraught((1, 10), (11, 11)))
TUG = Towing(bollard_pull_kilonewtons=600, tow_point_x_m=24, tow_point_z_m=13, propulsor_x_m=3, propulsor_z_m=2)
FINE_DEG = np.linspace(-50, 50, 20001)


def deep(gm_m, *criteria, **particulars):
    return assess(box_ship(gm_m, draught_m=6.0, size=DEEP, criteria=criteria, **particulars), EMPTY)


def flooding_at(angle_deg):
    return {"flooding_angles": Grid([(0, 1, angle_deg), (0, 10, angle_deg)])}


def balance_deg(gm_m, lever_m):
    return FINE_DEG[np.argmax(wall_sided_gz_m(gm_m, BM_M, FINE_DEG) > lever_m)]


def work_m_rad(gm_m, lever_m, from_deg, to_deg):
    span = (from_deg <= FINE_DEG) & (to_deg >= FINE_DEG)
    return np.trapezoid((wall_sided_gz_m(gm_m, BM_M, FINE_DEG) - lever_m)[span], np.radians(FINE_DEG[span]))


def test_general_criteria_on_a_wall_sided_ship():
    found = verdicts(deep(0.3, GENERAL, **flooding_at(36.5)))
    to_30, to_flooding = (wall_sided_area_m_rad(0.3, BM_M, angle) for angle in (30, 36.5))
    expected = {
        "area_0_30": (to_30, 0.055, False),
        "area_0_40": (to_flooding, 0.090, True),
        "area_30_40": (to_flooding - to_30, 0.030, True),
        "gz_30": (wall_sided_gz_m(0.3, BM_M, 36.5), 0.20, True),
        "gz_max_angle": (36.5, 25, True),
        "gm": (0.3, 0.15, True),
    }
    assert list(found) == list(expected)
    for name, (value, limit, passed) in expected.items():
        verdict = found[name]
        assert (verdict.value, verdict.margin) == approx(
            (value, value - limit), abs=1e-3 if verdict.unit == "m" else 1e-4
        )
        assert (verdict.limit, verdict.passed) == (limit, passed)


def test_the_weather_criterion_test_vector():
    ship = Ship(Dimensions(100, 18, 10), rules=Rules(weather=Weather(bilge_keel_area_m2=27)))
    upright = Hydrostatics(Waterline(6.0), 0.70 * 100 * 18 * 6, 50, 3.2, 1500, 50, 4.8, 120)
    roll = roll_to_windward(Case(ship, np.array([1.0]), "", known_draught_m=6.0, known_upright=upright))
    lever_m = wind_lever_m(ship, Windage(800, 10, 3), 6.0, 7749)
    assert (lever_m, GUST_FACTOR * lever_m) == approx((0.03713, 0.05569), abs=5e-6)
    assert (roll.period_s[0], roll.angle_deg[0]) == (approx(14.364, abs=5e-4), approx(19.24, abs=5e-3))


def test_gust_areas_on_a_wall_sided_ship():
    found = verdicts(deep(0.5, WEATHER, windage=WINDAGE, **flooding_at(40)))
    steady_m = 504 * 600 * 8 / (9810 * 3690)
    period_s = 2 * (0.373 + 0.023 * 10 / 6 - 0.043 * 0.6) * 10 / math.sqrt(0.5)
    roll_deg = 109 * math.sqrt((0.73 + 0.6 * (3 + BM_M - 0.5 - 6) / 6) * (0.093 - 0.007 * (period_s - 8)))
    steady_deg, gust_deg = balance_deg(0.5, steady_m), balance_deg(0.5, 1.5 * steady_m)
    area_a = -work_m_rad(0.5, 1.5 * steady_m, steady_deg - roll_deg, gust_deg)
    area_b = work_m_rad(0.5, 1.5 * steady_m, gust_deg, 40)
    assert (found["wind_heel"].value, found["wind_heel"].limit) == approx((steady_deg, 16), abs=0.02)
    assert (found["weather_area"].value, found["weather_area"].limit) == approx((area_b, area_a), abs=2e-4)


def test_a_low_deck_edge_limits_the_wind_heel_except_under_timber():
    def limit_deg(*criteria):
        return verdicts(assess(box_ship(draught_m=8, windage=WINDAGE, criteria=criteria), EMPTY))["wind_heel"].limit

    assert limit_deg(WEATHER) == approx(0.8 * math.degrees(math.atan(0.2)), abs=0.05)
    assert limit_deg(WEATHER, "is2008-timber") == 16


def test_a_ship_that_the_wind_blows_over_fails_both_parts():
    found = verdicts(deep(0.2, WEATHER, windage=WINDAGE, rules=Rules(weather=Weather(wind_pressure_pa=50_000))))
    assert [(verdict.value, verdict.passed) for verdict in found.values()] == [(None, False), (0, False)]


def test_a_small_fishing_vessel_meets_a_lighter_wind():
    side = Windage(100, 5, 1)
    fishing, other = (Ship(Dimensions(30, 8, 4), rules=Rules(sets)) for sets in (("is2008-fishing",), ()))
    assert wind_lever_m(fishing, side, 2, 300) / wind_lever_m(other, side, 2, 300) == approx(429 / 504)


def test_passenger_heels():
    found = verdicts(deep(0.5, "is2008-passenger", rules=Rules(passengers=Passengers(1200, 4.0, 18))))
    crowd_m = 90 * 4 / 3690 * np.cos(np.radians(FINE_DEG))
    turn_m = 0.2 * (18 * 1852 / 3600) ** 2 / 60 * (BM_M - 0.5) / 9.81
    assert (found["crowding_heel"].value, found["crowding_heel"].passed) == (
        approx(balance_deg(0.5, crowd_m), abs=0.02),
        False,
    )
    assert (found["turning_heel"].value, found["turning_heel"].passed) == (
        approx(balance_deg(0.5, turn_m), abs=0.02),
        True,
    )


def test_timber_asks_less_than_the_general_criteria():
    assert deep(0.14, "is2008-timber").passed
    assert not deep(0.14, GENERAL).passed
    assert [verdict.limit for verdict in deep(0.14, "is2008-timber").criteria] == [0.08, 0.25, 0.10]


def test_a_wide_shallow_barge_may_peak_early():
    barge = box_ship(3.0, draught_m=2.0, size=Dimensions(60, 20, 4), criteria=[GENERAL, "is2008-wide-shallow"])
    found = verdicts(assess(replace(barge, lightship=replace(barge.lightship, z_m=5.0)), EMPTY))
    assert (found["gz_max_angle"].passed, found["wide_gz_max_angle"].passed) == (False, True)
    assert found["wide_area_to_peak"].limit == approx(0.055 + 0.001 * (30 - found["gz_max_angle"].value))


@pytest.mark.parametrize(("allowed_m", "limit_m"), [(None, 0.35), (0.25, 0.25), (0.05, 0.15)])
def test_fishing_gm(allowed_m, limit_m):
    assert verdicts(deep(0.4, "is2008-fishing", rules=Rules(fishing=Fishing(allowed_m))))["fishing_gm"].limit == limit_m


def test_the_formula_for_small_fishing_vessels_holds_only_in_its_range():
    boat = Ship(Dimensions(20, 6, 3), rules=Rules(("is2008-small-fishing",), fishing=Fishing(None, 5.0)))
    assert stated_gm_limit_m(boat, 2.4) == approx(0.53 + 12 * (0.075 - 0.037 + 0.0082 - 0.028 - 0.008))
    assert verdicts(deep(1.0, "is2008-small-fishing"))["small_fishing_gm"].passed is None


@pytest.mark.parametrize(
    ("propulsion", "share"), [("conventional", 0.5), ("azimuth-over-drives", 0.7), ("azimuth-away-from-drives", 2 / 3)]
)
def test_self_tripping(propulsion, share):
    rules = Rules(towing=replace(TUG, propulsion=propulsion))
    verdict = verdicts(deep(0.5, "is2008-towing", rules=rules, **flooding_at(35)))["self_tripping"]
    lever_m = 600 * share * 11 * np.cos(np.radians(FINE_DEG)) / (9.81 * 3690)
    rest_deg = balance_deg(0.5, lever_m)
    areas = work_m_rad(0.5, lever_m, rest_deg, 35), -work_m_rad(0.5, lever_m, 0, rest_deg)
    assert (verdict.value, verdict.limit) == approx(areas, abs=1e-4)


def test_tow_tripping_must_balance_before_flooding():
    lever_m = 0.84 * 1.025 * 2.572**2 * 360 * (7 * np.cos(np.radians(FINE_DEG)) + 3) / (2 * 9.81 * 3690)
    rest_deg = balance_deg(0.5, lever_m)
    for margin_deg in (-1, 1):
        found = deep(0.5, "is2008-towing", rules=Rules(towing=TUG), **flooding_at(rest_deg + margin_deg))
        assert verdicts(found)["tow_tripping"].margin == approx(margin_deg, abs=0.03)


@pytest.mark.parametrize("name", [WEATHER, "is2008-passenger", "is2008-towing"])
def test_a_criterion_without_data_never_passes_and_qualifies_the_required_gm(name):
    found = deep(1.0, GENERAL, name)
    for criterion in CRITERIA_SETS[name]:
        verdict = verdicts(found)[criterion.id]
        assert (verdict.passed, verdict.reason.startswith("not assessed: the vessel file")) == (None, True)
        assert criterion.id in found.required.reason
    assert (found.passed, found.required.bound, found.required.kg_max_m) == (False, Bound.AT_LEAST, None)


def test_cross_curves_that_end_early_leave_criteria_unassessed():
    found = assess(box_ship(hull=box_tables(angles_deg=(10, 20, 30)), criteria=[GENERAL]), EMPTY)
    assert [verdict.id for verdict in found.criteria if verdict.passed is None] == ["area_0_40", "area_30_40"]


def test_every_owner_limit_measures_what_it_names():
    owner = dict.fromkeys(OWNER_LIMITS, 1.0)
    found = deep(0.5, rules=Rules(owner=owner), propeller=Propeller(0, 5, 4), **flooding_at(35))
    assert {verdict.id.removeprefix("owner_"): (verdict.value, verdict.passed) for verdict in found.criteria} == {
        name: (approx(value, abs=1e-3), passed)
        for name, (value, passed) in {
            "min_gm_m": (0.5, False),
            "max_gm_m": (0.5, True),
            "min_gz_max_m": (wall_sided_gz_m(0.5, BM_M, 35), False),
            "min_range_deg": (35, True),
            "min_flooding_angle_deg": (35, True),
            "max_heel_deg": (0, True),
            "max_trim_by_stern_m": (0, True),
            "max_trim_by_head_m": (0, True),
            "min_draught_fwd_m": (6, True),
            "max_draught_m": (6, False),
            "min_freeboard_m": (6, True),
            "min_propeller_immersion_percent": (75, True),
        }.items()
    }


@pytest.mark.parametrize("tcg_m", [0.0, 1e-6, -1e-4, 0.02, -0.1])
@pytest.mark.parametrize("gm_m", [-0.2, 0.1, 2.0])
def test_the_required_gm_just_meets_the_first_area_and_rises_steadily_with_list(gm_m, tcg_m):
    area_m_rad = 0.055 - wall_sided_area_m_rad(0, BM_M, 30) + abs(tcg_m) / 2
    least_m = area_m_rad / (1 - math.cos(math.radians(30)))
    required = deep(gm_m, GENERAL, tcg_m=tcg_m).required
    assert (required.gm_m, required.kg_max_m) == approx((least_m, 3 + BM_M - least_m), abs=5e-4)
    assert (required.bound, required.criterion) == (Bound.COMPLETE, "area_0_30")


@given(st.floats(2, 8), st.floats(-0.3, 0.3), st.floats(11, 16), st.sampled_from(sorted(CRITERIA_SETS)))
def test_she_passes_just_above_the_required_gm_and_fails_just_below(draught_m, tcg_m, vent_z_m, name):
    def found(gm_m):
        rules = Rules(passengers=Passengers(1200, 8.0, 18), towing=TUG)
        particulars = {"windage": WINDAGE, "openings": (Opening("Vent", 50, 5, vent_z_m),), "rules": rules}
        return assess(box_ship(gm_m, draught_m=draught_m, tcg_m=tcg_m, criteria=[name], **particulars), EMPTY)

    required = found(0.0).required
    if required.bound is Bound.COMPLETE and required.gm_m > 0:
        assert found(required.gm_m + 0.002).passed
        assert verdicts(found(required.gm_m - 0.002))[required.criterion].passed is False
    else:
        assert required.gm_m == 0 or not found(2.0).passed


def test_no_gm_makes_up_for_flooding_before_30_degrees():
    required = deep(2.0, GENERAL, **flooding_at(28)).required
    assert (required.bound, required.kg_max_m) == (Bound.UNATTAINABLE, None)
    assert "area_30_40" in required.reason
    assert required.gm_m > deep(2.0, GENERAL).gm_required_m


def test_the_ships_own_limits_count_towards_the_required_gm():
    curve = ByDraught((4.0, 8.0), (1.2, 0.8))
    assert deep(2.0, GENERAL, rules=Rules(min_gm_m=curve)).gm_required_m == approx(1.0)
    assert deep(2.0, GENERAL, rules=Rules(max_kg_m=3.0)).required.kg_max_m == approx(3.0)
    assert deep(2.0, GENERAL, rules=Rules(min_gm_m=ByDraught((7.0, 8.0), (1.2, 0.8)))).required.bound is Bound.AT_LEAST


def test_without_a_draught_the_highest_point_of_the_limit_curve_counts():
    ship = Ship(DEEP, rules=Rules((GENERAL,), ByDraught((4.0, 8.0), (1.2, 0.1))))
    assert [stated_gm_limit_m(ship, draught_m) for draught_m in (None, 3, 6, 8)] == approx([1.2, 1.2, 0.65, 0.15])
    assert stated_gm_limit_m(Ship(DEEP), 5.0) is None
