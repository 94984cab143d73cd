import io
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from physics.hull.interface import Burden, Waterline
from tests.daemon.vessel.box import (
    DRAUGHTS_M,
    TABLES,
    faults,
    hydrostatic_rows,
    hydrostatics,
    km_m,
    kn_m,
    table,
    vessel,
)

CURVES = TABLES + 'cross_curves = "kn.csv"\n'
MIDSHIPS = '[conventions]\nx_origin = "midships"\nx_positive = "aft"\ntrim_positive = "stern"\n'


def assert_is_the_box(found):
    body = found.ship.hull.hydrostatics(Waterline(2.0))
    figures = body.volume_m3, body.lcb_m, body.lcf_m, body.kb_m, body.kmt_m, body.waterplane_area_m2, body.bml_m
    assert figures == pytest.approx((800, 20, 20, 1, km_m(2), 400, 1600 / 24), rel=1e-4)


def trimmed_rows(x_of=lambda x: x, trim_sign=1):
    return [
        [trim_sign * trim, t, 410 * t, x_of(20 + 40 / 12 / t * trim), x_of(20), km_m(t), 1600 / 12 / t]
        for trim in (-1, 0)
        for t in DRAUGHTS_M
    ]


@pytest.mark.parametrize(
    "heading",
    [
        "Draft,Displ.,LCB,LCF,KB,KMT,TPC,MCTC",
        "DRAUGHT (m),DISPLACEMENT (t),L.C.B. (m),L.C.F. (m),V.C.B. (m),KM (m),TPC (t/cm),MTC (t-m/cm)",
        "Mean draft [m],Disp SW [MT],LCB from AP [m],LCF (m fwd of AP),VCB,KMt,TPcm,MCT 1cm",
        "Box: hydrostatics,,\n,,\nT,Δ,XB,XF,KB,KM_T,TPC,MCT\nm,t,m,m,m,m,t/cm,tm/cm\n",
        "Draught,Displ,LCB,LCF,KB,KMT,TPC,MCT\nmoulded,SW,from AP,from AP,,,,\n(m),(t),(m),(m),(m),(m),(t/cm),(t.m/cm)",
    ],
)
def test_the_usual_headings_give_the_same_ship(heading):
    assert_is_the_box(vessel(TABLES, h_csv=hydrostatics(heading=heading)))


def test_missing_columns_follow_from_the_others():
    rows = [[100 * t, 400 * t, 20, 20, km_m(t), t / 2 + 1600 / 12 / t] for t in (*DRAUGHTS_M, 4.5)]
    found = vessel(TABLES, h_csv=table("Draft (cm),Displ (m3),LCB,LCF,KM,KML", [[0, 0, 0, 0, 0, 0], *rows]))
    body = found.ship.hull.hydrostatics(Waterline(2.0))
    assert (body.volume_m3, body.waterplane_area_m2, body.kb_m, body.kmt_m) == pytest.approx(
        (800, 400, 1, km_m(2)), rel=1e-5
    )
    assert "Morrish" in found.notes[0]


@given(st.permutations(range(8)), st.permutations(range(7)))
def test_rows_and_columns_may_come_in_any_order(columns, rows):
    names, figures = hydrostatics().split("\n")[0].split(","), hydrostatic_rows()
    text = table(",".join(names[c] for c in columns), [[figures[r][c] for c in columns] for r in rows])
    assert_is_the_box(vessel(TABLES, h_csv=text))


def test_one_workbook_may_hold_every_table():
    book = openpyxl.Workbook()
    book.active.append(["Stability booklet"])
    sheet = book.create_sheet("Hydro")
    for row in [hydrostatics().split("\n")[0].split(","), *hydrostatic_rows()]:
        sheet.append(row)
    sheet = book.create_sheet("Limit")
    for row in [["Draft", "Min GM"], [1, 0.9], [4, 0.3]]:
        sheet.append(row)
    book.save(stream := io.BytesIO())
    toml = '[hull]\nhydrostatics = "b.xlsx#Hydro"\n[limits]\nmin_gm = "b.xlsx#Limit"\n'
    found = vessel(toml, b_xlsx=stream.getvalue())
    assert_is_the_box(found)
    assert found.ship.rules.min_gm_m.at(2) == pytest.approx(0.7)


def test_a_booklet_in_its_own_conventions_trims_the_same_way():
    text = table("Trim,Draft,Displ,LCB,LCF,KM,BML", trimmed_rows(lambda x: 20 - x, -1))
    hull = vessel(MIDSHIPS + TABLES, h_csv=text).ship.hull
    assert hull.hydrostatics(Waterline(2.0, -1.0)).lcb_m == pytest.approx(20 - 40 / 24, abs=1e-4)


def test_conventions_that_were_not_stated_are_found_out():
    heading = "Trim,Draft,Displ,LCB,LCF,KM,BML"
    assert "[conventions]" in faults(TABLES, h_csv=table(heading, trimmed_rows(lambda x: x - 20)))[0]
    assert 'trim_positive = "stern"' in faults(TABLES, h_csv=table(heading, trimmed_rows(trim_sign=-1)))[0]
    assert "forward or aft?" in faults('[conventions]\nx_origin = "midships"\n')[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("KMT", "GM", "Is it KM"),
        ("Draft", "Draft aft", "at midships"),
        ("LCB", "LCB from midships", "forward or aft?"),
        ("LCF", "LCF (+ve aft)", "what does '+ve aft' mean"),
        ("KB", "KM", "which column is kmt_m"),
        ("Displ.", "Displ FW", "table_density_t_m3"),
    ],
)
def test_an_ambiguous_heading_is_a_question(old, new, words):
    found = faults(TABLES, h_csv=hydrostatics().replace(old, new))
    assert found[0].startswith("h.csv line 1: ")
    assert words in found[0]


@given(st.integers(1, 5), st.integers(0, 7), st.sampled_from([0.01, 0.1, 10, 100]))
def test_a_slipped_point_is_found_on_its_line(row, column, factor):
    rows = hydrostatic_rows()
    rows[row][column] *= factor
    assert any(fault.startswith(f"h.csv line {row + 2}: ") for fault in faults(TABLES, h_csv=hydrostatics(rows)))


@pytest.mark.parametrize(
    ("column", "figure", "words"),
    [
        (6, 4.9, "TPC 4.9 t/cm disagrees with the displacement column, which gives about 4.1"),
        (1, 1052, "displacement 1052 t disagrees with the TPC column, which gives about 1025"),
        (1, 520, "displacement 520 t is less than the 820 t on line 4, but displacement must rise with draught"),
        (0, 2.0, "draught 2 m is also on line 4"),
    ],
)
def test_a_wrong_figure_is_named(column, figure, words):
    rows = hydrostatic_rows()
    rows[3][column] = figure
    assert any(fault.startswith(f"h.csv line 5: {words}") for fault in faults(TABLES, h_csv=hydrostatics(rows)))


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("Trim = -1.00 m", "a trim of -1 m?"),
        ("Density: 1000 kg/m3", "water of 1 t/m³?"),
        ("Trim 0.0, S.G. 1.025", None),
    ],
)
def test_a_title_that_changes_the_tables_meaning_is_a_question(title, words):
    text = f"{title}\n{hydrostatics()}"
    if words is None:
        assert_is_the_box(vessel(TABLES, h_csv=text))
    else:
        assert faults(TABLES, h_csv=text)[0].startswith(f"h.csv line 1: is this table for {words}")


def test_a_table_for_another_ship_or_in_other_units_is_refused():
    rows = [[t, 1000 * mass, *rest] for t, mass, *rest in hydrostatic_rows()]
    assert any("not that of a ship 40 by 10 m" in fault for fault in faults(TABLES, h_csv=hydrostatics(rows)))


def levers(key=lambda t: t, kg_m=0.0):
    return [[key(t), *(kn_m(t, a) - kg_m * math.sin(math.radians(a)) for a in (5, 10))] for t in DRAUGHTS_M]


@pytest.mark.parametrize(
    ("text", "setting"),
    [
        (table("Draft,5,10", levers()), ""),
        (table("Displacement (t);KN 5°;KN 10°", levers(lambda t: 410 * t), ";").replace(".", ","), ""),
        (table("Volume,5 deg,10 deg", levers(lambda t: 400 * t)), ""),
        (table("Draft,Angle of heel,\n,5,10", levers()), ""),
        (table("Draft,Heel,KN", [[t, a, kn_m(t, a)] for t in DRAUGHTS_M for a in (0, 5, 10)]), ""),
        (table("Draft,GZ 5,GZ 10", levers(kg_m=3)), "cross_curves_kg_m = 3\n"),
    ],
)
def test_cross_curves_in_each_layout_give_the_wall_sided_lever(text, setting):
    hull = vessel(CURVES + setting, h_csv=hydrostatics(), kn_csv=text).ship.hull
    curve = hull.righting_curve(Burden(820, 20, 0, 3, 1.025), np.array([10.0]))
    assert curve.gz_m[0] == pytest.approx(kn_m(2, 10) - 3 * math.sin(math.radians(10)), abs=1e-4)


def test_kn_that_disagrees_with_km_is_refused():
    rows = levers()
    rows[2][1] *= 1.2
    (fault,) = faults(CURVES, h_csv=hydrostatics(), kn_csv=table("Draft,5,10", rows))
    assert fault.startswith("kn.csv line 4: KN at 5°")
    assert "KM 5.167 m" in fault
    assert "cross_curves_kg_m" in faults(CURVES, h_csv=hydrostatics(), kn_csv=table("Draft,5,10", levers(kg_m=3)))[0]


@pytest.mark.parametrize("heading", ["Draft,NaN,10", "Draft,5,10x", "Draft,,10"])
def test_a_column_of_levers_is_never_dropped_for_its_heading(heading):
    assert "Head it with that number" in faults(CURVES, h_csv=hydrostatics(), kn_csv=table(heading, levers()))[0]


def test_a_limit_by_displacement_and_trim_takes_the_strictest_at_each_draught():
    text = table("Trim,Displacement,Max KG", [[0, 410, 4.0], [0, 1230, 3.6], [-1, 410, 3.8], [-1, 1230, 3.7]])
    limit = vessel('[hull]\nbox = true\n[limits]\nmax_kg = "l.csv"\n', l_csv=text).ship.rules.max_kg_m
    assert (limit.at(1), limit.at(3), limit.at(3.1)) == (pytest.approx(3.8), pytest.approx(3.6), None)


def test_a_windage_lever_is_not_taken_for_a_height():
    toml = '[hull]\nbox = true\nwindage = "w.csv"\n'
    assert "above the baseline" in faults(toml, w_csv="Draft,Area,Lever\n1,160,2.5\n3,80,2.5\n")[0]
    assert "under water" in faults(toml, w_csv="Draft,Area,Centre\n1,160,2\n3,80,1\n")[0]
