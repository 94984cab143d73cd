"""The full assessment, made again only when the loading has changed by enough to show."""

from dataclasses import dataclass, replace

from daemon.assessment import describe_assessment
from daemon.messages.loading import LoadingState
from daemon.monitor.ledger import LoadLedger, Totals
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.results import Assessment

_MASS_SHARE = 0.0002
_LCG_M = 0.005
_CENTRE_M = 0.001
_JUDGED_AGAIN_S = 300.0
_SHOWN_AGAIN_S = 1.0


@dataclass(frozen=True)
class Calculation:
    """The assessment follows the governing GM; `gm_m` and the GM and KG in `shown` are the calculated ones."""

    assessment: Assessment
    shown: LoadingState
    gm_m: float | None
    at_s: float
    entries: tuple[int, float, float]
    totals: Totals

    @property
    def displacement_t(self) -> float | None:
        return self.assessment.burden.displacement_t if self.assessment.burden else None

    @property
    def bm_m(self) -> float:
        return self.assessment.upright.bmt_m if self.assessment.upright else 0.0

    def stands_for(self, entries: tuple[int, float, float], totals: Totals, is_recent: bool) -> bool:
        if entries != self.entries:
            return False
        if totals == self.totals or self.displacement_t is None:
            return True
        mass, x, y, z, surface = (abs(a - b) / self.displacement_t for a, b in zip(totals, self.totals, strict=True))
        lcg_m = self.assessment.burden.lcg_m if self.assessment.burden else 0.0
        return is_recent and mass < _MASS_SHARE and x < _LCG_M + mass * abs(lcg_m) and max(y, z + surface) < _CENTRE_M


class Calculator:
    """Alerts are judged on a line of calculations that does not depend on how often the state was asked for."""

    def __init__(self, ship: Ship, ledger: LoadLedger) -> None:
        self._ship = ship
        self._ledger = ledger
        self._judged: Calculation | None = None
        self._shown: Calculation | None = None

    def for_judging(self, at_s: float, water_density_t_m3: float, gm_loss_m: float) -> Calculation:
        self._judged = self._current(self._judged, _JUDGED_AGAIN_S, at_s, water_density_t_m3, gm_loss_m)
        return self._judged

    def for_showing(self, at_s: float, water_density_t_m3: float, gm_loss_m: float) -> Calculation:
        latest = max(filter(None, (self._shown, self._judged)), key=lambda known: known.at_s, default=None)
        self._shown = self._current(latest, _SHOWN_AGAIN_S, at_s, water_density_t_m3, gm_loss_m)
        return self._shown

    def _current(
        self, known: Calculation | None, good_for_s: float, at_s: float, water_density_t_m3: float, gm_loss_m: float
    ) -> Calculation:
        entries, totals = (self._ledger.revision, water_density_t_m3, gm_loss_m), self._ledger.totals()
        if known and known.stands_for(entries, totals, at_s - known.at_s < good_for_s):
            return known
        if (latest := self._shown) and (latest.entries, latest.totals) == (entries, totals):
            # Of the very same loading, so taking it changes nothing that is judged.
            return replace(latest, at_s=at_s)
        loading = self._ledger.loading(water_density_t_m3)
        assessment = assess(self._ship, loading, kg_rise_m=gm_loss_m, start=known.assessment if known else None)
        shown = describe_assessment(assessment)
        if gm_loss_m:
            corrections = {"gm_m": gm_loss_m, "gm_solid_m": gm_loss_m, "kg_m": -gm_loss_m}
            values = {key: (getattr(shown, key), change) for key, change in corrections.items()}
            shown = shown.model_copy(update={k: round(v + by, 4) for k, (v, by) in values.items() if v is not None})
        return Calculation(assessment, shown, shown.gm_m, at_s, entries, totals)
