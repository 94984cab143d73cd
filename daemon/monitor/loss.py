"""A measured loss of GM. It is taken up only on firm evidence, and let go only on firm evidence."""

from dataclasses import dataclass

from daemon.monitor.saved import HeldLoss, LossSource

SURE_SIGMAS = 2.5
# No lightship is known better than this, so a smaller difference is no disagreement.
_LEAST_LOSS_M = 0.03
_LEAST_LOSS_SHARE = 0.05
# Fits of overlapping records are not independent, but a passing one is told from a lasting one.
_CONFIRMATIONS: dict[LossSource, int] = {"roll": 4, "inclining": 1, "turn": 1}


@dataclass(frozen=True)
class Comparison:
    """A measured GM, how far the truth may lie to each side of it, and what was calculated meanwhile."""

    source: LossSource
    gm_m: float
    sigma_up_m: float
    sigma_down_m: float
    least_calculated_m: float
    most_calculated_m: float
    counts_as: float = 1

    @property
    def loss_m(self) -> float:
        return self.least_calculated_m - self.gm_m

    @property
    def sigma_m(self) -> float:
        return max(self.sigma_up_m, self.sigma_down_m)

    @property
    def least_loss_m(self) -> float:
        return max(_LEAST_LOSS_M, _LEAST_LOSS_SHARE * self.least_calculated_m)


class LossHolder:
    def __init__(self, saved: HeldLoss | None, low_fits: float, stopped_s: float) -> None:
        self.held = saved
        self._measured_s = -saved.age_s - max(stopped_s, 0.0) if saved else 0.0
        self.excess_m = 0.0
        self.low_fits, self._clears = low_fits, 0.0

    @property
    def loss_m(self) -> float:
        return self.held.loss_m if self.held else 0.0

    @property
    def is_deciding(self) -> bool:
        """A loss has been glimpsed, and the next fits will say whether it is real."""
        return 0 < self.low_fits < _CONFIRMATIONS["roll"]

    def age_s(self, at_s: float) -> float | None:
        return float(round(at_s - self._measured_s)) if self.held else None

    def saved(self, at_s: float) -> HeldLoss | None:
        return self.held and self.held.model_copy(update={"age_s": self.age_s(at_s)})

    def dismiss(self) -> None:
        self.held, self.excess_m, self.low_fits, self._clears = None, 0.0, 0, 0

    def weigh(self, at_s: float, seen: Comparison) -> None:
        excess_m = seen.gm_m - seen.most_calculated_m
        self.excess_m = (
            round(excess_m, 3) if excess_m > max(SURE_SIGMAS * seen.sigma_down_m, seen.least_loss_m) else 0.0
        )
        is_low = seen.loss_m > max(SURE_SIGMAS * seen.sigma_up_m, seen.least_loss_m)
        self.low_fits = self.low_fits + seen.counts_as if is_low else 0
        is_confirmed = self.low_fits >= _CONFIRMATIONS[seen.source]
        held = self.held
        if held is None:
            if is_confirmed:
                self._hold(at_s, seen)
        elif seen.loss_m >= held.loss_m:
            self._clears = 0
            is_beyond = seen.loss_m - held.loss_m > SURE_SIGMAS * seen.sigma_up_m
            if is_confirmed and (is_beyond or seen.source == held.source or seen.sigma_m <= held.sigma_m):
                self._hold(at_s, seen)
        else:
            self._ease(at_s, held, seen)

    def _ease(self, at_s: float, held: HeldLoss, seen: Comparison) -> None:
        """A vaguer measurement than the one that showed the loss may not talk it away."""
        # While the calculated GM was changing, the measurement may belong to its highest value.
        doubt_m = seen.most_calculated_m - seen.least_calculated_m
        rules_out = held.loss_m - seen.loss_m - doubt_m > SURE_SIGMAS * seen.sigma_down_m
        is_as_sharp = seen.source == held.source and seen.sigma_m + doubt_m <= 1.5 * held.sigma_m
        self._clears = self._clears + seen.counts_as if rules_out or is_as_sharp else 0
        if self._clears < _CONFIRMATIONS[seen.source]:
            return
        if seen.loss_m < max(seen.sigma_up_m, seen.least_loss_m) * 0.7:
            self.held = None
        else:
            self._hold(at_s, seen, held.sigma_m if is_as_sharp else None)

    def _hold(self, at_s: float, seen: Comparison, sigma_m: float | None = None) -> None:
        self.held = HeldLoss(source=seen.source, loss_m=round(seen.loss_m, 3), sigma_m=sigma_m or seen.sigma_m)
        self._measured_s = at_s
