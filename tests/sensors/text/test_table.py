import io
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sensors.errors import InputError
from sensors.text.columns import Column
from sensors.text.heading import Series
from sensors.text.table import parse_table
from sensors.text.units import ANGLE, LENGTH, VOLUME

COLUMNS = (Column("level_m", ("sounding",), LENGTH), Column("volume_m3", ("vol",), VOLUME))
ANGLES = Series(Column("KN", units=LENGTH), Column("heel", units=ANGLE), ("KN",))


def read(text, **options):
    return parse_table(text.encode() if isinstance(text, str) else text, "t.csv", COLUMNS, **options)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "level_m,volume_m3\n0.5,12.25\n1,1200.5",
        "sep=;\nSounding;Vol.\n0,5;12,25\n1;1.200,5\n;\n",
        'Volume,Level\n12.25,0.5\n"1,200.5",1\n',
        "Tank 3, port\n\nSounding\tRemarks\tVolume\ncm\t\tm³\n50\tlow\t12.25\n\n100\t\t1200.5\nChecked by the yard\n",
        "  Sounding (mm)   Volume (m3)\n  -------------   -----------\n       500     12.25\n   1000  1200.5\n",
        "# level volume\n0.5 12.25\n1 1200.5\n",
        "| Level | Volume |\n|---|---|\n| 0.5 | 12.25 |\n| 1 | 1200.5 |\n",
        "level,volume\n50 cm,12.25 m3\nlevel,volume\n1 m,1200500 l\n",
        workbook(
            A=[["Read me"]], Tank=[["Tank 3"], [], [None, "Level", "Vol"], [None, 0.5, 12.25], [None, 1, "1200,5"]]
        ),
    ],
    ids=["plain", "semicolons", "quoted", "titles", "aligned", "spaces", "markdown", "units-in-cells", "xlsx"],
)
def test_a_table_reads_the_same_however_it_was_saved(text):
    table = read(text)
    assert [*table["level_m"], *table["volume_m3"]] == pytest.approx([0.5, 1, 12.25, 1200.5])


@given(
    st.lists(st.tuples(st.integers(-(10**6), 10**6), st.integers(0, 10**9)), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("   ", "."), ("   ", ",")]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
)
def test_figures_and_their_lines_survive_any_dialect(hundredths, marks, encoding, line_end):
    delimiter, decimal = marks
    rows = [delimiter.join(f"{cell / 100:.2f}".replace(".", decimal) for cell in row) for row in hundredths]
    table = read(line_end.join(["Tank é", f"Level{delimiter}Volume (m³)", *rows]).encode(encoding))
    assert np.column_stack([table["level_m"], table["volume_m3"]]).tolist() == (np.array(hundredths) / 100).tolist()
    assert table.lines[0] == 1 + 2 * line_end.count("\n")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('level,volume\n1,"1,200"\n2,"2,400"\n', "line 2: is volume_m3 1,200 meant as 1200 or as 1.2000?"),
        ("level,volume\n0,5,12,25\n", "part the columns with semicolons"),
        ("level,volume\n1,2\n2,\n", "line 3: volume_m3 is empty"),
        ("level,volume\n1,2\n2,#REF!\n", "line 3: volume_m3 is '#REF!'"),
        ("level,volume\n1,2\nStarboard tank\n1,3\n", "line 3: 'Starboard tank' stands among"),
        ("level,volume (gal)\n1,2\n", "what does 'gal' mean"),
        ("level (m),volume\ncm,m3\n1,2\n", "in m or in cm?"),
        ("level,sounding,volume\n1,1,2\n", "which column is level_m"),
        ("level,volumme\n1,2\n", "Is it 'volumme'?"),
        ('level,volume\n1,"2\n2,3\n3,4\n', "quotation mark"),
        ("1,2\n3,4\n", "no row of headings"),
        ("level,volume\n", "no rows of figures"),
        (workbook(A=[["Level", "Vol"], [1, 2]], B=[["Level", "Vol"], [1, 3]]), "which sheet is meant: A or B?"),
        (b"PK\3\4 cut off", "no xlsx workbook"),
    ],
    ids=range(14),
)
def test_doubt_is_a_message_and_never_a_guess(text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert words in str(refusal.value)


def test_a_log_may_skip_bad_rows_and_lists_them():
    table = read("level,volume\n1,2\n2,x\n3,4\n4,5\n", skip_bad_rows=True)
    assert (table["level_m"].tolist(), [fault.line for fault in table.skipped]) == ([1, 3, 4], [3])


def test_columns_headed_by_numbers_form_a_series():
    table = read("level;volume;KN 20°;1,0E+01;7,5 deg\n1;2;0,3;0,2;0,1\n", series=ANGLES)
    assert [(angle, column[0]) for angle, column in table.series.items()] == [(7.5, 0.1), (10, 0.2), (20, 0.3)]


@given(
    st.lists(st.sampled_from(["level", "vol", "cm", "1", "2,5", "1e999", "nan", '"', "#", *",;\t \n\n-"]), max_size=30)
)
def test_no_text_crashes_the_reader_or_gives_a_value_that_is_not_finite(words):
    for start in ("", "level,vol\n", "level  vol  5\n"):
        with suppress(InputError):
            table = read(start + "".join(words), series=ANGLES)
            assert np.isfinite([*table.values.values(), *table.series.values()]).all()


@pytest.mark.parametrize("delimiter", ";,|\t")
def test_the_words_of_an_unknown_heading_are_not_taken_for_columns(delimiter):
    text = "Sounding (m)/Gross vol (m3)/Net vol (m3)\n0/0/0\n1/12/11\n".replace("/", delimiter)
    with pytest.raises(InputError, match="no column for volume_m3"):
        read(text)
