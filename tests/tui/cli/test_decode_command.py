import json

import pytest


def test_each_reading_is_a_line_of_json_and_what_was_dropped_is_counted_apart(keelwatch, shared):
    result = keelwatch("decode", shared / "logs/malformed-xdr.log")
    roll = next(line for line in map(json.loads, result.stdout.splitlines()) if line["quantity"] == "roll_deg")
    assert list(roll) == ["time", "source", "quantity", "id", "value"]
    assert (roll["id"], roll["value"]) == (None, 0.5)
    assert "141 × XDR TRIM: '-1.-3' is not a number" in result.stderr


def test_its_own_output_is_a_log(keelwatch, shared, tmp_path):
    first = keelwatch("decode", shared / "logs/signalk-deltas.jsonl").stdout
    (tmp_path / "again").write_text(first)
    assert keelwatch("decode", tmp_path / "again").stdout.replace("readings/", "") == first


@pytest.mark.parametrize("content", [None, b"", b"\x89PNG\r\n\x1a\n\0\0"])
def test_what_is_no_log_is_refused_by_name(keelwatch, tmp_path, content):
    if content is not None:
        (tmp_path / "bridge.log").write_bytes(content)
    result = keelwatch("decode", tmp_path / "bridge.log")
    assert (result.returncode, result.stdout, "bridge.log" in result.stderr) == (2, "", True)
