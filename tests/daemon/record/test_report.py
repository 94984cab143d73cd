from html.parser import HTMLParser

import pytest

from daemon.monitor.inputs import ClockStep, Note
from daemon.record.formats.database import RecordFile
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.report.digest import digest
from daemon.record.report.plots import verdict_strip
from daemon.record.writing.closed_file import write_closed
from tests.daemon.record.ship import NOON_S, Ship, record_files
from tests.printed import json_lines

MARKUP = '</title></svg><script>alert("x")</script><img src=x> &amp;'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    """A minute with low GM, a power cut of an hour, and then a clock that steps back."""
    folder = tmp_path_factory.mktemp("report")
    with Ship(folder / "live") as ship:
        ship.eventful_minute()
        ship.sail(60)
        disk = ship.cut_power(folder / "cut")
    with Ship(disk, NOON_S + 3720) as again:
        again.sail(30)
        again.apply(ClockStep(NOON_S + 3750 - 600))
        again.sail(30)
    return disk


def test_the_figures_of_the_report(record, keelwatch):
    (figures,) = json_lines(keelwatch("log", "report", record, "--json"))
    assert figures["least_gm_m"] == pytest.approx(0.05, abs=0.002)
    assert figures["verdict_s"]["unsafe"] == 60 - 11, (
        "from the first second that showed it until the next summary after it"
    )
    assert any(each["failed_s"] == 49 and each["limit"] == 0.15 for each in figures["criteria"])
    (alert,) = (each for each in figures["alerts"] if each["id"] == "low-gm")
    assert (alert["priority"], alert["acknowledged_s"]) == ("alarm", NOON_S + 50)
    assert NOON_S + 10 < alert["raised_s"] < NOON_S + 50 < alert["cleared_s"]
    assert [(gap["from_s"] - NOON_S, gap["cause"]) for gap in figures["gaps"]] == [
        (120, "The monitor was cut off (power loss or a crash)"),
        (3750, "The clock stepped back by 10 min"),
    ]


def test_minutes_of_readings_between_two_ticks_leave_no_gap(tmp_path, keelwatch):
    with Ship(tmp_path) as ship:
        ship.sail(10)
        for second in range(11, 131):
            ship.read(second, "roll_deg", None, second % 3)
    (figures,) = json_lines(keelwatch("log", "report", tmp_path, "--json"))
    assert (figures["gaps"], figures["recorded_s"]) == ([], 129)


def test_the_page_has_its_plots_and_loads_nothing(record, keelwatch):
    html = keelwatch("log", "report", record).stdout
    page = Page(html)
    plots = [value for name, value in page.attributes if name == "aria-label"]
    assert plots == ["Verdict", "GM, m", "Draughts, m", "Roll and heel, degrees"]
    assert all(
        words in page.text for words in ("Initial GM", "FAILED for 49 s", "low-gm", "power loss", "not an approved")
    )
    assert not {"src", "href"} & {name for name, _ in page.attributes}
    assert "url(" not in html


def test_a_line_is_not_drawn_across_a_gap(record, keelwatch):
    paths = [value for name, value in Page(keelwatch("log", "report", record).stdout).attributes if name == "d"]
    assert {path.count("M") for path in paths if "h.01" in path} == {3}


def test_a_later_warning_is_not_painted_over_an_alarm(record):
    found = digest(open_catalogue(record), lambda _: None)
    found.raisings = dict.fromkeys([(0.5, "alarm"), (0.5, "warning"), (0.501, "warning")])
    flags = [value for _, value in Page(verdict_strip(found)).attributes if value in ("alarm", "warning")]
    assert flags[-3:] == ["warning", "warning", "alarm"]


def test_users_text_stays_text(tmp_path, keelwatch):
    with Ship(tmp_path, name=f"Ship {MARKUP}") as ship:
        ship.send("start-voyage", name=f"Voyage {MARKUP}")
        ship.send("set-weight", name=f"Weight {MARKUP}", mass_t=1, x_m=20, z_m=1)
        ship.apply(Note("departure-check", f"Check {MARKUP}", {MARKUP: [{MARKUP: f"Item {MARKUP}"}]}))
        ship.sail(2)
    page = Page(keelwatch("log", "report", tmp_path).stdout)
    assert not {"script", "img"} & page.tags
    assert all(f"{kind} {MARKUP}" in page.text for kind in ("Ship", "Voyage", "Weight", "Check", "Item"))


def test_a_record_with_no_summary_claims_nothing(tmp_path, keelwatch):
    with Ship(tmp_path):
        pass
    text = Page(keelwatch("log", "report", tmp_path).stdout).text
    assert "GM was never known" in text
    assert "No criterion was assessed" in text


def test_two_seconds_of_danger_between_summaries_show_even_after_thinning(tmp_path, keelwatch):
    with Ship(tmp_path) as ship:
        ship.sail(23)
        ship.raise_g(0.95)
        ship.sail(2)
        ship.raise_g(0)
        ship.sail(45)
    with RecordFile(record_files(tmp_path)[0]) as file:
        write_closed(file, tmp_path / "thinned.sqlite", thin=True)
    (figures,) = json_lines(keelwatch("log", "report", tmp_path / "thinned.sqlite", "--json"))
    assert (figures["least_gm_m"], figures["gaps"]) == (pytest.approx(0.05, abs=0.002), [])
