import json
import math

import pytest

from sensors.decoders.signal import Unreadable
from sensors.decoders.signalk import SignalK


def delta(context, path, value):
    return {"context": context, "updates": [{"$source": "gps", "values": [{"path": path, "value": value}]}]}


def test_another_ships_speed_from_ais_is_never_ours():
    decoder = SignalK()
    theirs, ours = (delta(f"vessels.{name}", "navigation.speedOverGround", 9.0) for name in ("them", "us"))
    assert decoder.decode_delta(theirs) == []
    decoder.decode_delta({"self": "vessels.us"})
    assert (len(decoder.decode_delta(ours)), decoder.decode_delta(theirs)) == (1, [])


def test_a_null_roll_is_no_reading_and_spares_the_pitch():
    payload = json.dumps({"roll": None, "pitch": 0.02}).encode()
    roll, pitch = SignalK().decode_message("vessels/self/navigation/attitude", payload)
    assert (type(roll), pitch.quantity, pitch.value, pitch.unit) == (Unreadable, "pitch_deg", 0.02, "rad")


def test_magnetic_heading_is_made_true_and_gives_way_to_a_true_one():
    decoder = SignalK()
    decoder.decode_delta(delta(None, "navigation.magneticVariation", 0.1))
    magnetic = delta(None, "navigation.headingMagnetic", math.pi)
    assert decoder.decode_delta(magnetic)[0].value == pytest.approx(math.pi + 0.1)
    decoder.decode_delta(delta(None, "navigation.headingTrue", 3.0))
    assert decoder.decode_delta(magnetic) == []
