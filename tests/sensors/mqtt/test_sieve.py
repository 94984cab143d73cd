from hypothesis import given
from hypothesis import strategies as st

from sensors.mqtt import sieve
from sensors.mqtt.sieve import Sieve


def packet(first_byte, body):
    """MQTT 3.1.1, 2.2.3: the length goes seven bits to a byte, lowest first."""
    length = len(body)
    return bytes([first_byte, length] if length < 128 else [first_byte, length & 0x7F | 0x80, length >> 7]) + body


def publish(topic, size, first_byte=0x30):
    return packet(first_byte, len(topic).to_bytes(2) + topic + b"\x30" * size)


sizes = st.integers(0, 300)
dropped = st.builds(publish, st.just(b"loud"), sizes).map(lambda data: (data, False))
kept = st.one_of(
    st.builds(publish, st.sampled_from([b"quiet", b"loud/er"]), sizes),
    st.builds(publish, st.just(b"loud"), sizes, st.just(0x32)),  # QoS 1
    st.sampled_from([packet(0xD0, b""), packet(0x40, b"\x00\x01")]),  # PINGRESP, PUBACK
).map(lambda data: (data, True))


@given(st.lists(dropped | kept), st.sampled_from([1, 2, 3, 7, 100, 10_000]))
def test_only_the_flood_is_taken_out_wherever_the_stream_is_cut(packets, size):
    stream, sifter = b"".join(data for data, _ in packets), Sieve(lambda topic: topic != b"loud")
    sifted = b"".join(sifter.sift(stream[start : start + size]) for start in range(0, len(stream), size))
    assert sifted == b"".join(data for data, is_kept in packets if is_kept)


@given(st.lists(st.binary(min_size=1)))
def test_what_is_not_mqtt_raises_nothing_and_nothing_is_added(chunks):
    sifter = Sieve(lambda topic: True)
    assert len(b"".join(map(sifter.sift, chunks))) <= len(b"".join(chunks))


def test_an_enormous_message_is_passed_over(monkeypatch):
    monkeypatch.setattr(sieve, "MAX_MESSAGE_BYTES", 100)
    assert Sieve(lambda topic: True).sift(publish(b"a", 200) + publish(b"a", 1)) == publish(b"a", 1)
