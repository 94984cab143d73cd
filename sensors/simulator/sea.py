"""Irregular seas and gusts, as a ship under way meets them."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.constants import GRAVITY_M_S2, KNOT_M_S

Array = NDArray[np.float64]

# Closer in frequency than an hour's record can tell apart, so the spectrum looks continuous.
_COMPONENTS = 1024
_LOWEST, _HIGHEST = 0.55, 5.0  # times the peak frequency
_BLOCK_STEPS = 64
_GUST_TIME_S = 8.0
_PITCH_DAMPING = 0.3


@dataclass(frozen=True)
class WaveSystem:
    """A JONSWAP sea. Peakedness 1 is Pierson–Moskowitz, and 7 or more a swell; `height_m` is the significant height."""

    height_m: float
    peak_period_s: float
    from_deg: float
    peakedness: float = 3.3
    spread_deg: float = 25.0


@dataclass(frozen=True)
class SeaState:
    """Two wave systems make a crossing sea. Gustiness is the wind speed's standard deviation over its mean."""

    waves: tuple[WaveSystem, ...] = ()
    gustiness: float = 0.15


@dataclass(frozen=True)
class Passage:
    """How the ship goes through the sea, and the size by which she averages the waves."""

    speed_kn: float
    heading_deg: float
    length_m: float
    draught_m: float


class Excitation(NamedTuple):
    """`slope_rad` is the effective wave slope athwartships; `crest_m` the height amidships of a ship-length wave."""

    elevation_m: Array
    slope_rad: Array
    crest_m: Array
    pitch_deg: Array
    wind_pressure_ratio: Array


def encounter_frequency_rad_s(frequency_rad_s: Array, speed_kn: float, off_bow_deg: Array | float) -> Array:
    """Deep-water waves from `off_bow_deg`, 0 being head seas. Negative where the ship overtakes them."""
    closing_m_s = speed_kn * KNOT_M_S * np.cos(np.radians(off_bow_deg))
    return np.asarray(frequency_rad_s + frequency_rad_s**2 / GRAVITY_M_S2 * closing_m_s)


class _WaveTrain:
    """The components of one wave system. Their phases run on when the system or the passage changes."""

    def __init__(self, random: np.random.Generator) -> None:
        places = (np.arange(_COMPONENTS) + random.random(_COMPONENTS)) / _COMPONENTS
        self._ratio = _LOWEST * (_HIGHEST / _LOWEST) ** places
        self._spread = random.standard_normal(_COMPONENTS)
        self._phase = random.uniform(0, 2 * math.pi, _COMPONENTS)
        self._tuned_to: tuple[WaveSystem, Passage, float] | None = None

    def advance(self, waves: WaveSystem, passage: Passage, steps: int, step_s: float) -> Array:
        """Rows of elevation, slope, crest and pitch."""
        if self._tuned_to != (waves, passage, step_s):
            self._tune(waves, passage, step_s)
        starts = np.arange(0, steps, _BLOCK_STEPS)
        phase = ((self._phase + np.outer(starts, self._turn_rad)) % (2 * math.pi)).astype(np.float32)
        amplitudes = self._responses[:, None, :] * (np.cos(phase) + 1j * np.sin(phase))
        blocks = amplitudes.reshape(-1, _COMPONENTS).view(np.float32) @ self._block.T
        self._phase = (self._phase + steps * self._turn_rad) % (2 * math.pi)
        return np.asarray(blocks.reshape(4, -1)[:, :steps], dtype=np.float64)

    def _tune(self, waves: WaveSystem, passage: Passage, step_s: float) -> None:
        frequency = self._ratio * 2 * math.pi / waves.peak_period_s
        off_bow_deg = waves.from_deg - passage.heading_deg + waves.spread_deg * self._spread
        met = encounter_frequency_rad_s(frequency, passage.speed_kn, off_bow_deg)
        # Waves met faster than the steps can follow would alias into slow ones.
        amplitude = _amplitudes_m(self._ratio, waves) * (np.abs(met) * step_s < math.pi)
        self._responses = (amplitude * _responses(frequency, met, off_bow_deg, passage)).astype(np.complex64)
        self._turn_rad = met * step_s
        angle = np.outer(np.arange(1, _BLOCK_STEPS + 1), self._turn_rad).astype(np.float32)
        self._block = np.stack([np.cos(angle), -np.sin(angle)], axis=-1).reshape(_BLOCK_STEPS, -1)
        self._tuned_to = (waves, passage, step_s)


def _amplitudes_m(ratio: Array, waves: WaveSystem) -> Array:
    width = np.where(ratio < 1, 0.07, 0.09)
    peak = waves.peakedness ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))
    # ω⁻⁵, times a band that widens with ω.
    energy = ratio**-4 * np.exp(-1.25 * ratio**-4) * peak
    return np.asarray(waves.height_m / 4 * np.sqrt(2 * energy / energy.sum()))


def _responses(frequency: Array, met: Array, off_bow_deg: Array, passage: Passage) -> NDArray[np.complex128]:
    """Elevation, slope, crest and pitch for each metre of wave amplitude, by Froude–Krylov pressure on a plain hull."""
    number = frequency**2 / GRAVITY_M_S2
    along, across = number * np.cos(np.radians(off_bow_deg)), number * np.sin(np.radians(off_bow_deg))
    at_depth = np.exp(-number * passage.draught_m / 2)
    half_turn = along * passage.length_m / 2
    # Fine ends leave no sharp nulls, so a smooth fall stands for the average of the wave along the hull.
    slope = 1j * across * at_depth / np.sqrt(1 + (half_turn / 2) ** 4)
    crest = np.exp(-(((np.abs(half_turn) - math.pi) / 1.5) ** 2))
    tuning = met * 2.7 * math.sqrt(passage.draught_m) / (2 * math.pi)  # natural pitch period about 2.7·√draught
    moment = 1j * along * at_depth / (1 + (half_turn / 2.8) ** 4)
    pitch = moment / (1 - tuning**2 + 2j * _PITCH_DAMPING * tuning)
    return np.stack([np.ones_like(slope), slope, crest, pitch * 180 / math.pi])


class Seaway:
    """One seeded realisation of the sea, given out in consecutive pieces."""

    def __init__(self, seed: int) -> None:
        self._waves_random, self._gusts_random = np.random.default_rng(seed).spawn(2)
        self._trains: list[_WaveTrain] = []
        self._gust = 0.0

    def advance(self, sea: SeaState, passage: Passage, steps: int, step_s: float) -> Excitation:
        """What the ship meets at the end of each of the next `steps` steps."""
        while len(self._trains) < len(sea.waves):
            self._trains.append(_WaveTrain(self._waves_random))
        total = np.zeros((4, steps))
        for train, waves in zip(self._trains, sea.waves, strict=False):
            total += train.advance(waves, passage, steps, step_s)
        elevation, slope, crest, pitch = total
        wind = 1 + sea.gustiness * self._gusts(steps, step_s)
        return Excitation(elevation, slope, crest, pitch, wind**2 / (1 + sea.gustiness**2))

    def _gusts(self, steps: int, step_s: float) -> Array:
        kept = math.exp(-step_s / _GUST_TIME_S)
        shocks = math.sqrt(1 - kept**2) * self._gusts_random.standard_normal(steps)
        gusts = list(accumulate(shocks.tolist(), lambda gust, shock: kept * gust + shock, initial=self._gust))
        self._gust = gusts[-1]
        return np.array(gusts[1:])
