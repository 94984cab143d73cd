"""The measured view from the draught gauges."""

from dataclasses import dataclass, field, replace

from daemon.messages.measurements import Measured
from physics.draughts.displacement import Weighing, weigh
from physics.draughts.waterplane import Waterplane, fit_waterplane
from physics.hull.interface import NoAnswer
from physics.ship import Ship
from sensors.health.smoothing import Smoother
from sensors.health.stamps import SampleClock
from sensors.health.stillness import Stillness
from sensors.reading import Reading

_RESOLUTION_M = 0.002
_LARGEST_WAVE_M = 3.0
_JUMP_M = 0.04
_FITTED_AGAIN_S = 10.0
_NOTICEABLE_M = 0.003
# A gauge this far off the plane through the others is faulty, or the plane is not what it seems.
_WORST_RESIDUAL_M = 0.15
_SETTLING_S = 30.0
_UPRIGHT_DEG = 0.5


@dataclass(frozen=True)
class Survey:
    shown: Measured
    waterplane: Waterplane | None = None
    weighing: Weighing | None = None
    draughts_m: dict[str, float] = field(default_factory=dict)
    circumstances: object = None
    at_s: float = 0.0


@dataclass(frozen=True)
class Circumstances:
    """What the fit needs besides the gauges. Heel and trim stand in where the gauges cannot tell them."""

    water_density_t_m3: float
    misleading: str | None
    heel_deg: float | None
    trim_m: float | None
    kg_m: float | None


class DraughtWatch:
    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._smoothers: dict[str, Smoother] = {}
        self._first_read_s: dict[str, float] = {}
        self._clocks = {id: SampleClock() for id in ship.draught_gauges}
        self.stillness = {id: Stillness() for id in ship.draught_gauges}

    def read(self, at_s: float, gauge_id: str, reading: Reading, draught_m: float, is_trusted: bool) -> bool:
        """True if the draught has stepped."""
        self.stillness[gauge_id].update(at_s, reading.value)
        taken_s = self._clocks[gauge_id].place(at_s, reading.time)
        if not is_trusted:
            return False
        smoother = self._smoothers.get(gauge_id)
        if smoother is None:
            self._smoothers[gauge_id] = Smoother(taken_s, draught_m, _RESOLUTION_M, _LARGEST_WAVE_M, _JUMP_M)
            self._first_read_s[gauge_id] = taken_s
        else:
            smoother.update(taken_s, draught_m)
        return self._smoothers[gauge_id].has_stepped

    def drop(self, gauge_id: str) -> None:
        self._smoothers.pop(gauge_id, None)

    def across_swing_m(self) -> float:
        """How much the gauges at her sides rise and fall."""
        breadth_m = self._ship.dimensions.breadth_m
        sides = [s for id, s in self._smoothers.items() if abs(self._ship.draught_gauges[id].y_m) > breadth_m / 4]
        return min((smoother.scatter for smoother in sides), default=0.0)

    def survey(self, at_s: float, given: Circumstances, earlier: Survey | None) -> Survey:
        draughts_m = {id: smoother.value for id, smoother in self._smoothers.items()}
        misleading = given.misleading or self._why_unsettled(at_s)
        key = (given.water_density_t_m3, misleading, tuple(draughts_m))
        slack = 10 if misleading else 1
        if earlier and earlier.circumstances == key and at_s - earlier.at_s < _FITTED_AGAIN_S * slack:
            noticeable_m = _NOTICEABLE_M * slack
            if all(abs(draught_m - earlier.draughts_m[id]) < noticeable_m for id, draught_m in draughts_m.items()):
                return earlier
        gauges = {id: round(draught_m, 3) for id, draught_m in draughts_m.items()}
        if len(draughts_m) < 2:
            reason = "fewer than two draught gauges are live" if self._ship.draught_gauges else "no draught gauges"
            return Survey(Measured(reason=reason, gauges=gauges), None, None, draughts_m, key, at_s)
        plane = fit_waterplane(self._ship, draughts_m, heel_deg=given.heel_deg, trim_m=given.trim_m)
        inconsistent = None if misleading else _why_inconsistent(plane)
        misleading = misleading or inconsistent
        weighing, unweighed = None, None
        try:
            weighing = self._weigh(plane, given)
        except NoAnswer as gap:
            unweighed = gap.reason
        shown = Measured(
            reliable=misleading is None and plane.draught_m is not None,
            reason=misleading or plane.reason or unweighed,
            consistent=inconsistent is None,
            draught_fwd_m=_rounded(plane.draught_fwd_m, 3),
            draught_mid_m=_rounded(plane.draught_m, 3),
            draught_aft_m=_rounded(plane.draught_aft_m, 3),
            trim_m=_rounded(plane.trim_m if plane.trim_measured else None, 3),
            heel_deg=_rounded(plane.heel_deg if plane.heel_measured else None, 2),
            sag_m=_rounded(plane.sag_m, 3),
            displacement_t=_rounded(weighing.displacement_t if weighing else None, 1),
            lcg_m=_rounded(weighing.lcg_m if weighing and plane.trim_measured else None, 3),
            gauges=gauges,
        )
        return Survey(shown, plane, weighing, draughts_m, key, at_s)

    def _weigh(self, plane: Waterplane, given: Circumstances) -> Weighing:
        """With the upright hydrostatics, since GM is counted from the upright metacentre."""
        weighing = weigh(self._ship, plane, given.water_density_t_m3, given.kg_m)
        waterline = weighing.hydrostatics.waterline
        if self._ship.hull is None or abs(waterline.heel_deg) < _UPRIGHT_DEG:
            return weighing
        return replace(weighing, hydrostatics=self._ship.hull.hydrostatics(replace(waterline, heel_deg=0.0)))

    def _why_unsettled(self, at_s: float) -> str | None:
        for id, smoother in self._smoothers.items():
            heard_s = self._clocks[id].now_s(at_s) - self._first_read_s[id]
            if heard_s < _SETTLING_S and smoother.scatter > 10 * _RESOLUTION_M:
                return "the waves are still being averaged out"
        return None


def _why_inconsistent(plane: Waterplane) -> str | None:
    worst = max(plane.residuals_m, key=lambda id: abs(plane.residuals_m[id]), default=None)
    if worst is None or abs(plane.residuals_m[worst]) <= _WORST_RESIDUAL_M:
        return None
    return f"the gauges do not agree on one waterline: {worst} is {abs(plane.residuals_m[worst]):.2f} m off it"


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits)
