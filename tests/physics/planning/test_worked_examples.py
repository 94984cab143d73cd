"""Benedek, Hajók I, and two draught surveys."""

import numpy as np
from pytest import approx

from physics.hull.interface import Hydrostatics, Waterline
from physics.planning.damage import LostSpace, lost_buoyancy
from physics.planning.experiments import inclining
from physics.planning.grounding import gm_loss_m, mass_to_trim_t
from physics.planning.survey import Mark, Table, TableRow, draught_survey, first_trim_correction_t


def test_3_8_11_mass_to_shift_for_a_change_of_trim():
    gml_m = 2.29 + 176_250 / 2296 - 3.251
    assert mass_to_trim_t(2333, gml_m, 67, -0.34 - -1.02, 27) == approx(66.5, abs=0.05)


def test_3_8_12_inclining_with_a_pendulum():
    gm_m = inclining(1.025 * 1945, [1.23 * 5.85], [0.034 / 4.675]).gm_m
    assert gm_m == approx(0.496, abs=0.0005)
    assert 1.99 + 5372 / 1945 - gm_m == approx(4.25, abs=0.01)


def test_3_8_13_a_corner_floods():
    body = Hydrostatics(Waterline(1.2), 150, 7, 0.63, 140, 7, 14 * 10**3 / 12 / 150, 10 * 14**3 / 12 / 150)
    found = lost_buoyancy(body, 3.2, [LostSpace(2 * 3 * 1.2, 13, 3.5, 0.6, 2 * 3, 2 * 3**3 / 12, 3 * 2**3 / 12)])
    assert found.sinkage_m == approx(0.054, abs=0.0005)
    assert (found.gm_m, found.gml_m) == approx((4.70, 11.19), abs=0.005)
    assert (found.heeling_lever_m / found.gm_m, found.trim_tangent) == approx((0.0374, 0.0269), abs=0.00005)


def test_4_5_2_gm_lost_aground():
    assert gm_loss_m(2240, 23_446, 2.13 + 5480 / 2109) == approx(0.45, abs=0.005)


def test_draught_survey_of_a_bulk_carrier():
    def row(draught_m):
        displacement_t, lcf_m = (
            np.interp(draught_m, (9.25, 9.3), ends) for ends in ((98258.2, 98821.8), (10.669, 10.618))
        )
        return TableRow(displacement_t, 112.7, lcf_m, 2023.1 + (draught_m - 8.8) * (2076.1 - 2023.1))

    marks = Mark(9.35, 9.25, 3.42), Mark(9.45, 9.08, -0.83), Mark(9.52, 9.47, 15.40)
    found = draught_survey(Table(row, (8, 10)), 283.5, *marks, 1.020)
    assert found.length_between_marks_m == approx(271.52)
    draughts_m = found.draught_fwd_m, found.draught_mid_m, found.draught_aft_m, found.quarter_mean_m
    assert draughts_m == approx((9.30246, 9.26440, 9.50606, 9.29937), abs=1e-5)
    assert (found.trim_m, found.sag_m) == approx((-0.20360, -0.13985), abs=1e-5)
    corrections_t = found.first_trim_correction_t, found.second_trim_correction_t, found.list_correction_t
    assert corrections_t == approx((-85.95, 0.39, 0), abs=0.005)
    assert (found.table_displacement_t, found.displacement_t) == approx((98814.67, 98247.51), abs=0.01)


def test_published_first_trim_correction():
    assert first_trim_correction_t(3.00 - 6.50, 2, 30, 170) == approx(-123.529, abs=0.0005)
