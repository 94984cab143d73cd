"""The offset that makes a roll sensor read the ship's true heel while she lies still."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean, median
from typing import NamedTuple

from sensors.decoders.signal import source_name
from sensors.reading import Reading
from sensors.sources.settings import InstrumentSettings, SensorSettings, device_of

FEWEST_SAMPLES = 10
LARGEST_SWING_DEG = 2.0
LARGEST_DRIFT_DEG = 0.25
LARGEST_OFFSET_DEG = 15.0
ALONGSIDE_KN = 1.0


class Zero(NamedTuple):
    """`reads_deg` is with the present settings. `sensor` is the table that should stand in the settings.

    `replaces` is the index of the table that it takes the place of. With a `refusal` it must not be used.
    """

    source: str
    samples: int
    reads_deg: float
    sensor: SensorSettings
    replaces: int | None
    refusal: str | None


def find_zeros(readings: Iterable[Reading], settings: InstrumentSettings, heel_deg: float) -> list[Zero]:
    """One for each roll sensor. The readings have been through `settings`, so a second zeroing changes nothing."""
    rolls: dict[str, list[float]] = defaultdict(list)
    speeds_kn = []
    for reading in readings:
        if reading.quantity == "roll_deg":
            rolls[reading.source].append(reading.value)
        elif reading.quantity == "speed_kn":
            speeds_kn.append(abs(reading.value))
    speed_kn = median(speeds_kn or [0.0])
    under_way = f"she is making {speed_kn:.1f} kn; do this alongside" if speed_kn > ALONGSIDE_KN else None

    places = {source: _governing(source, settings) for source in rolls}
    zeros = []
    for source, samples in sorted(rolls.items()):
        index = places[source]
        sensor = SensorSettings(quantity="roll_deg") if index is None else settings.sensor[index]
        if index is None or list(places.values()).count(index) > 1:
            sensor, index = _only_for(source, sensor, list(rolls)), None
        # One wild sample in twenty, at either end, is left out.
        wild = len(samples) // 20
        usual = sorted(samples)[wild : len(samples) - wild]
        reads_deg = fmean(usual)
        sensor = sensor.model_copy(update={"offset": round(sensor.offset + heel_deg - reads_deg, 2) + 0.0})
        refusal = under_way or _refusal(samples, usual, sensor.offset)
        zeros.append(Zero(source, len(samples), reads_deg, sensor, index, refusal))
    return zeros


def _governing(source: str, settings: InstrumentSettings) -> int | None:
    """The table that corrects this instrument now: the one that names it most closely."""
    name, found = source.partition("/")[0], []
    for index, sensor in enumerate(settings.sensor):
        device = device_of(sensor, settings.source_of(sensor))
        is_its = sensor.source in (None, name) and (device is None or source_name(name, device) == source)
        if is_its and sensor.quantity == "roll_deg":
            found.append((device is not None, sensor.source is not None, index))
    return max(found)[2] if found else None


def _only_for(source: str, sensor: SensorSettings, heard: list[str]) -> SensorSettings:
    """An NMEA 2000 device may change its address, so it is named only where there are others to tell it from."""
    name, _, device = source.partition("/")
    has_fellows = sum(other.partition("/")[0] == name for other in heard) > 1
    return sensor.model_copy(update={"source": name, "device": device if has_fellows and device else None})


def _refusal(samples: list[float], usual: list[float], offset_deg: float) -> str | None:
    if len(samples) < FEWEST_SAMPLES:
        return f"{len(samples)} samples are too few; listen for longer with --duration"
    if (swing_deg := usual[-1] - usual[0]) > LARGEST_SWING_DEG:
        return f"she is rolling through {swing_deg:.1f}°; wait until she lies still"
    half, clipped = len(samples) // 2, [min(max(sample, usual[0]), usual[-1]) for sample in samples]
    if (drift_deg := abs(fmean(clipped[:half]) - fmean(clipped[half:]))) > LARGEST_DRIFT_DEG:
        return f"her heel changed by {drift_deg:.1f}° meanwhile; stop cargo and ballast work, or listen for longer"
    if abs(offset_deg) > LARGEST_OFFSET_DEG:
        return f"an offset of {offset_deg:.1f}° is over {LARGEST_OFFSET_DEG:g}°; check its mounting, unit and sign"
    return None
