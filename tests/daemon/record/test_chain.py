import hashlib
import json
import random
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from daemon.record.formats.chain import Chain
from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.verify import verify
from sensors.reading import Reading
from tests.daemon.record.ship import NOON_S, Ship, change_byte, record_files, recorded
from tests.printed import json_lines


@pytest.fixture(scope="module")
def three_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("record")
    for run in range(3):
        with Ship(folder, NOON_S + 60 * run) as ship:
            ship.sail(3)
            ship.send("reset-peaks")
    return folder


@pytest.fixture
def copy(three_files, tmp_path):
    return shutil.copytree(three_files, tmp_path / "copy")


def failures(folder, head=None):
    return [(finding.file[:6], finding.status) for finding in verify(folder, head).findings if not finding.ok]


def test_the_chain_can_be_checked_with_nothing_but_sha256(three_files):
    previous = ""
    lines = (three_files / "record/chain.jsonl").read_bytes().splitlines()
    for line, path in zip(lines, record_files(three_files), strict=True):
        link = json.loads(line)
        assert (link["file"], link["sha256"]) == (path.name, hashlib.sha256(path.read_bytes()).hexdigest())
        assert (link["previous"], link["hash"]) == (previous, hashlib.sha256(line.split(b',"hash"')[0]).hexdigest())
        previous = link["hash"]
    assert verify(three_files).head == previous


@given(st.integers(0, 2), st.floats(0, 1, exclude_max=True))
def test_one_changed_byte_anywhere_in_a_closed_file_is_found(three_files, index, share):
    path = record_files(three_files)[index]
    offset = int(share * path.stat().st_size)
    change_byte(path, offset)
    try:
        assert failures(three_files) == [(path.name[:6], "changed")]
    finally:
        change_byte(path, offset)


def test_any_changed_byte_of_the_chain_is_found(copy):
    path = copy / "record/chain.jsonl"
    data = path.read_bytes()
    line_ends = [offset for offset, byte in enumerate(data) if byte == ord("\n")]
    for offset in [*range(0, len(data), 7), *line_ends]:
        change_byte(path, offset)
        assert ("chain.", "broken") in failures(copy), offset
        change_byte(path, offset)


def test_a_file_removed_with_or_without_its_line_is_missed(copy):
    record_files(copy)[1].unlink()
    assert failures(copy) == [("000002", "missing")]
    first, _, third = (copy / "record/chain.jsonl").read_bytes().splitlines(keepends=True)
    (copy / "record/chain.jsonl").write_bytes(first + third)
    assert failures(copy) == [("000002", "missing"), ("chain.", "broken")]


def test_a_record_cut_short_shows_only_against_a_head_kept_elsewhere(copy):
    head = verify(copy).head
    record_files(copy)[2].unlink()
    chain = copy / "record/chain.jsonl"
    chain.write_bytes(b"".join(chain.read_bytes().splitlines(keepends=True)[:2]))
    assert failures(copy) == []
    assert failures(copy, head[:12]) == [("chain.", "broken")]


def test_a_line_cut_off_by_power_loss_is_written_over(copy):
    with (copy / "record/chain.jsonl").open("ab") as chain:
        chain.write(b'{"format":1,"time":"20')
    with Ship(copy, NOON_S + 600):
        pass
    assert [finding.status for finding in verify(copy).findings] == ["sealed"] * 4


def test_the_head_goes_out_as_an_event_so_that_shore_can_keep_it(tmp_path):
    with Ship(tmp_path) as ship:
        ship.send("start-voyage", name="Out")
        while not (sealed := [event for event in ship.events if event.id == "record-sealed"]):
            ship.recorder.flush()
            ship.sail(1)
    assert sealed[0].data["head"] == Chain.read(tmp_path / "record/chain.jsonl").links[0].hash


def test_verify_exits_1_and_names_the_file(copy, keelwatch):
    assert keelwatch("log", "verify", copy).returncode == 0
    change_byte(record_files(copy)[0], 5000)
    result = keelwatch("log", "verify", copy, "--json")
    assert (result.returncode, [line["ok"] for line in json_lines(result)]) == (1, [False, True, True])
    assert "FAIL  000001-2026-03-14.sqlite  changed" in keelwatch("log", "verify", copy).stdout


def fill(folder, runs, max_size_mb=1):
    """Each run leaves about 0.2 MB of readings that do not compress."""
    noise, events = random.Random(1), []
    for run in runs:
        with Ship(folder, NOON_S + 60 * run, settings={"max_size_mb": max_size_mb}) as ship:
            for index in range(14_000):
                ship.recorder.apply(
                    0, Reading(noise.random(), f"gps{index % 2}", "depth_m", None, 1e4 * noise.random())
                )
            ship.send("reset-peaks")
        events += ship.events
    return events


def test_old_readings_go_before_any_event(tmp_path, keelwatch):
    events = fill(tmp_path, range(7))
    thinned = [part.extent.thinned for part in open_catalogue(tmp_path).parts]
    assert thinned == sorted(thinned, reverse=True)
    assert (len(thinned), thinned[0], thinned[-1]) == (7, True, False)
    assert sum(path.stat().st_size for path in record_files(tmp_path)) <= 1e6
    assert recorded(tmp_path, "events") == events
    assert verify(tmp_path).ok
    assert "were dropped to keep within the size limit" in keelwatch("log", "replay", tmp_path).stderr


def test_whole_files_go_only_when_no_readings_are_left_and_a_changed_one_is_never_deleted(tmp_path):
    with Ship(tmp_path) as ship:
        for number in range(26):
            ship.send("start-voyage", name=str(number))
            ship.recorder.flush()
    changed = record_files(tmp_path)[1]
    change_byte(changed, changed.stat().st_size - 1)
    with Ship(tmp_path, NOON_S + 60, settings={"max_size_mb": 1}):
        pass
    statuses = [finding.status for finding in verify(tmp_path).findings]
    assert statuses[:3] == ["dropped", "damaged", "dropped"]
    assert set(statuses[3:]) == {"dropped", "thinned"}
    assert (tmp_path / "damaged" / changed.name).exists()
    assert sum(path.stat().st_size for path in record_files(tmp_path)) <= 1e6
