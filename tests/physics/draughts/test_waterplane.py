import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from physics.draughts.displacement import weigh
from physics.draughts.waterplane import fit_waterplane, pressure_draught_m
from physics.hull.interface import NoAnswer
from physics.loading import Loading, Weight
from physics.ship import DraughtGauge
from physics.stability.assess import assess
from tests.physics.boxes import box_ship, box_tables

PLACES = {
    "aft": (4, 0),
    "aft-port": (6, -8),
    "port": (50, -10),
    "starboard": (50, 10),
    "bow": (97, 0),
    "bow-starboard": (94, 8),
    "aft-starboard": (6, 8),
}
GAUGES = {name: DraughtGauge(name, *place) for name, place in PLACES.items()}
SHIP = box_ship(draught_gauges=GAUGES)
FOUR = ("aft", "port", "starboard", "bow")


def readings(names, mean_m=5.0, trim_m=-1.0, heel_deg=2.0, sag_m=0.0):
    along = {name: PLACES[name][0] / 50 - 1 for name in names}
    tangent = math.tan(math.radians(heel_deg))
    return {name: mean_m + u * trim_m / 2 + PLACES[name][1] * tangent + sag_m * (1 - u**2) for name, u in along.items()}


@given(st.floats(2, 8), st.floats(-3, 3), st.floats(-10, 10), st.floats(-0.2, 0.2))
def test_four_gauges_give_draught_trim_heel_and_sag(mean_m, trim_m, heel_deg, sag_m):
    plane = fit_waterplane(SHIP, readings(FOUR, mean_m, trim_m, heel_deg, sag_m), heel_deg=40.0, trim_m=9.0)
    found = (plane.draught_fwd_m, plane.draught_aft_m, plane.draught_m, plane.heel_deg, plane.sag_m)
    assert found == approx((mean_m + trim_m / 2, mean_m - trim_m / 2, mean_m + sag_m, heel_deg, sag_m), abs=1e-9)
    assert plane.trim_measured
    assert plane.heel_measured


def test_gauges_on_the_centreline_give_no_heel():
    plane = fit_waterplane(SHIP, readings(["aft", "bow"]))
    assert (plane.draught_aft_m, plane.draught_fwd_m) == approx((5.5, 4.5))
    assert (plane.heel_deg, plane.sag_m, plane.heel_measured) == (None, None, False)


def test_gauges_abreast_give_no_trim_and_no_lcg():
    plane = fit_waterplane(SHIP, readings(["port", "starboard"]))
    assert (plane.draught_m, plane.heel_deg) == approx((5.0, 2.0))
    assert (plane.trim_m, plane.draught_fwd_m, "no trim" in plane.reason) == (None, None, True)
    weighed = weigh(SHIP, plane, 1.025)
    assert (weighed.displacement_t, weighed.lcg_m) == (approx(10250), None)


def test_gauges_abreast_at_the_stern_need_a_trim_to_give_a_draught():
    draughts_m = readings(["aft-port", "aft-starboard"])
    with pytest.raises(NoAnswer, match="abreast"):
        weigh(SHIP, fit_waterplane(SHIP, draughts_m), 1.025)
    plane = fit_waterplane(SHIP, draughts_m, trim_m=-1.0)
    assert (plane.draught_m, plane.trim_m, plane.trim_measured) == (approx(5.0), approx(-1.0), False)


def test_gauges_on_a_diagonal_need_a_heel_to_give_a_trim():
    draughts_m = readings(["aft-port", "bow-starboard"])
    assert fit_waterplane(SHIP, draughts_m).trim_m is None
    plane = fit_waterplane(SHIP, draughts_m, heel_deg=2.0)
    assert (plane.trim_m, plane.heel_deg, plane.heel_measured) == (approx(-1.0), approx(2.0), False)


def test_one_gauge_is_not_enough():
    assert fit_waterplane(SHIP, {"port": 5.0}).draught_m is None


def test_a_gauge_that_disagrees_shows_in_its_residual_and_widens_the_uncertainty():
    draughts_m = readings(PLACES)
    sound = fit_waterplane(SHIP, draughts_m)
    faulty = fit_waterplane(SHIP, {**draughts_m, "aft": draughts_m["aft"] + 0.5})
    assert max(faulty.residuals_m, key=faulty.residuals_m.get) == "aft"
    assert faulty.covariance_m2[0, 0] > 5**2 * sound.covariance_m2[0, 0]


@pytest.mark.parametrize("hull", [None, box_tables()])
def test_the_draughts_of_a_loading_weigh_it(hull):
    ship = box_ship(hull=hull, draught_gauges=GAUGES)
    found = assess(ship, Loading(weights=(Weight("", 900, 20, 1, 6),), water_density_t_m3=1.01))
    at = found.waterline
    plane = fit_waterplane(ship, readings(FOUR, at.draught_m, at.trim_m, at.heel_deg))
    weighed = weigh(ship, plane, 1.01, found.burden.kg_m)
    assert (weighed.displacement_t, weighed.lcg_m) == approx((11150, found.burden.lcg_m), abs=0.002)


def test_sag_counts_as_in_the_quarter_mean():
    weighed = weigh(SHIP, fit_waterplane(SHIP, readings(FOUR, trim_m=0, sag_m=0.08)), 1.0)
    assert weighed.displacement_t == approx(2000 * (5 + 6 * 5.08 + 5) / 8)


def test_the_stated_uncertainty_is_the_scatter_that_noisy_gauges_give():
    ship, noise = box_ship(hull=box_tables(), draught_gauges=GAUGES), np.random.default_rng(1)
    true_m = readings(FOUR)
    noisy = ({name: draught_m + noise.normal(0, 0.02) for name, draught_m in true_m.items()} for _ in range(400))
    found = [weigh(ship, fit_waterplane(ship, draughts_m), 1.025) for draughts_m in noisy]
    scatter = np.std([(one.displacement_t, one.lcg_m) for one in found], axis=0)
    assert (found[0].displacement_sigma_t, found[0].lcg_sigma_m) == approx(scatter, rel=0.1)


def test_pressure_gives_the_draught_above_the_sensor():
    gauge = DraughtGauge("aft", 0, z_m=0.8)
    assert pressure_draught_m(gauge, 1.025 * 9.81 * 4, 1.025) == approx(4.8)
    assert pressure_draught_m(gauge, 9.81 * 2, 1.0, heel_deg=60) == approx(4.8)
