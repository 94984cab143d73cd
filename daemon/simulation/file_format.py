"""The scenario file, key by key. Times are minutes from the start."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sensors.simulator.script import Leg, Rates, Script
from sensors.simulator.sea import WaveSystem
from sensors.text.toml import FormatVersion, Section

_MOST_ENTRIES = 1000

_Minutes = Annotated[float, Field(ge=0, le=1e6)]
_Bearing = Annotated[float, Field(ge=0, le=360)]
_Metres = Annotated[float, Field(ge=-1000, le=1000)]
_Hertz = Annotated[float, Field(ge=0, le=50)]


class WavesEntry(Section):
    height_m: Annotated[float, Field(ge=0, le=20)]
    period_s: Annotated[float, Field(ge=1, le=30)]
    from_deg: _Bearing
    peakedness: Annotated[float, Field(ge=1, le=50)] = WaveSystem.peakedness
    spread_deg: Annotated[float, Field(ge=0, le=90)] = WaveSystem.spread_deg


class LegEntry(Section):
    """What is left out stays as it was."""

    start_min: _Minutes = 0
    over_min: Annotated[float, Field(ge=0.5, le=1e6)] = Leg.over_s / 60
    speed_kn: Annotated[float, Field(ge=0, le=60)] | None = None
    heading_deg: _Bearing | None = None
    wind_kn: Annotated[float, Field(ge=0, le=100)] | None = None
    wind_from_deg: _Bearing | None = None
    waves: Annotated[list[WavesEntry], Field(max_length=4)] | None = None
    added_resistance_percent: Annotated[float, Field(ge=-50, le=500)] | None = None


class _Timed(Section):
    start_min: _Minutes = 0
    end_min: _Minutes | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end_min is not None and self.end_min < self.start_min:
            raise ValueError(f"end_min {self.end_min:g} is before start_min {self.start_min:g}")
        return self

    def span_s(self, unstated_end_min: float = math.inf) -> tuple[float, float]:
        return 60 * self.start_min, 60 * (unstated_end_min if self.end_min is None else self.end_min)


class FlowEntry(_Timed):
    out_of: str | None = None
    into: str | None = None
    rate_t_h: Annotated[float, Field(gt=0, le=1e6)]
    mass_t: Annotated[float, Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _goes_somewhere(self) -> Self:
        if self.out_of == self.into:
            raise ValueError("a flow needs out_of, into or both, and they must differ")
        return self


class WeightEntry(_Timed):
    name: str
    mass_t: Annotated[float, Field(ge=-1e6, le=1e6)]
    x_m: _Metres
    y_m: _Metres = 0
    z_m: _Metres
    replaces: str | None = None


class FaultEntry(_Timed):
    sensor: str
    kind: Literal["frozen", "silent"]


class RatesEntry(Section):
    attitude_hz: _Hertz = Rates.attitude_hz
    draught_hz: _Hertz = Rates.draught_hz
    tank_hz: _Hertz = Rates.tank_hz
    navigation_hz: _Hertz = Rates.navigation_hz
    wind_hz: _Hertz = Rates.wind_hz
    shaft_hz: _Hertz = Rates.shaft_hz


class ScenarioFile(Section):
    format: FormatVersion = 1
    summary: str = ""
    vessel: str | None = None
    condition: str = "departure"
    duration_min: Annotated[float, Field(gt=0, le=1e6)]
    speed: Annotated[float, Field(gt=0, le=10_000)] = 1
    damping_ratio: Annotated[float, Field(gt=0, le=0.5)] = Script.damping_ratio
    gm_per_crest: Annotated[float, Field(ge=0, le=2)] = Script.gm_per_crest
    rates: RatesEntry = RatesEntry()
    leg: list[LegEntry] = Field(default_factory=list, max_length=_MOST_ENTRIES)
    flow: list[FlowEntry] = Field(default_factory=list, max_length=_MOST_ENTRIES)
    weight: list[WeightEntry] = Field(default_factory=list, max_length=_MOST_ENTRIES)
    fault: list[FaultEntry] = Field(default_factory=list, max_length=_MOST_ENTRIES)
