"""An inclining test in service: finds two rests between which a known moment changed."""

import math
from collections import deque
from dataclasses import dataclass, fields, replace
from statistics import fmean
from typing import Literal

from physics.crosscheck.heeling import Balance, inclined_gm

STEP_S = 10
_MEMORY_S = 45 * 60
_REST_STEPS = 6
_LONGEST_REST_STEPS = 18
_LEAST_TILT_DEG = 0.3
_LARGEST_HEEL_DEG = 10.0
_STEADY_SHARE = 0.06
_LARGEST_SIGMA_SHARE = 0.3
_LEAST_GM_M = 0.1
# A weight entered as shifted may really move this long before or after.
_SHIFT_S = 120.0


@dataclass(frozen=True)
class Inclined:
    source: Literal["inclining", "turn"]
    gm_m: float
    sigma_m: float
    sigma_up_m: float
    calculated_gm_m: float
    moment_tm: float
    heel_change_deg: float
    at_s: float


class IncliningWatch:
    def __init__(self) -> None:
        self.latest: Inclined | None = None
        self._track: deque[tuple[float, Balance]] = deque(maxlen=_MEMORY_S // STEP_S)
        self._blind_until_s = -math.inf

    def interrupt(self) -> None:
        """Something has happened whose moment is not known."""
        self._track.clear()

    def expect_shift(self, at_s: float) -> None:
        while self._track and self._track[-1][0] > at_s - _SHIFT_S:
            self._track.pop()
        self._blind_until_s = at_s + _SHIFT_S

    def observe(self, at_s: float, balance: Balance) -> Inclined | None:
        """Called every STEP_S; `balance.heel_sigma_deg` is how far unknown moments may move her between two rests."""
        if at_s < self._blind_until_s:
            return None
        self._track.append((at_s, balance))
        least_tm = balance.displacement_t * max(balance.gm_m, _LEAST_GM_M) * math.radians(_LEAST_TILT_DEG)
        pushed_tm = balance.weights_tm + balance.turn_tm
        changes_tm = [abs(b.weights_tm + b.turn_tm - pushed_tm) for _, b in self._track]
        largest_tm = max(changes_tm)
        if largest_tm < least_tm or abs(balance.heel_deg) > _LARGEST_HEEL_DEG:
            return None
        steady_tm = _STEADY_SHARE * largest_tm
        rest_steps = next(steps for steps, change_tm in enumerate(reversed(changes_tm)) if change_tm > steady_tm)
        if rest_steps < _REST_STEPS or self._track[-_REST_STEPS][0] < at_s - _REST_STEPS * STEP_S:
            return None
        balances = [b for _, b in self._track]
        before = _rest_before(balances, changes_tm, largest_tm, steady_tm)
        # The start of a rest is left out, where it can be: the filters are still settling there.
        after = _mean(balances[-max(_REST_STEPS - 2, rest_steps - 4) :])
        if rest_steps >= _LONGEST_REST_STEPS:
            self._track = deque(list(self._track)[-rest_steps:], maxlen=self._track.maxlen)
        return None if before is None else self._conclude(at_s, before, after)

    def _conclude(self, at_s: float, before: Balance, after: Balance) -> Inclined | None:
        found = inclined_gm(before, after)
        tilt_deg = after.heel_deg - before.heel_deg
        if found is None or abs(tilt_deg) < _LEAST_TILT_DEG or abs(before.heel_deg) > _LARGEST_HEEL_DEG:
            return None
        if found.sigma_m > _LARGEST_SIGMA_SHARE * max(found.gm_m, _LEAST_GM_M):
            return None
        is_turn = abs(after.turn_tm - before.turn_tm) > abs(after.weights_tm - before.weights_tm)
        moment_tm = after.moment_tm - before.moment_tm
        source: Literal["inclining", "turn"] = "turn" if is_turn else "inclining"
        self.latest = Inclined(
            source, found.gm_m, found.sigma_m, found.sigma_up_m, after.gm_m, moment_tm, tilt_deg, at_s
        )
        return self.latest


def _rest_before(
    balances: list[Balance], changes_tm: list[float], largest_tm: float, steady_tm: float
) -> Balance | None:
    """The latest steady stretch from which nearly all of the change has happened."""
    for end in range(len(balances), _REST_STEPS - 2, -1):
        window = changes_tm[max(end - _REST_STEPS, 0) : end]
        if min(window) >= 0.8 * largest_tm and max(window) - min(window) <= steady_tm:
            start = max(end - _REST_STEPS, 0)
            while start and end - start < _LONGEST_REST_STEPS and abs(changes_tm[start - 1] - window[0]) <= steady_tm:
                start -= 1
            return _mean(balances[start : end - 1])
    return None


def _mean(rest: list[Balance]) -> Balance:
    """Filtered values move together, so their scatter is not divided by the root of their number."""
    mean = Balance(**{field.name: fmean(getattr(b, field.name) for b in rest) for field in fields(Balance)})
    heel_deg = math.sqrt(fmean((b.heel_deg - mean.heel_deg) ** 2 for b in rest))
    weights_tm = math.sqrt(fmean((b.weights_tm - mean.weights_tm) ** 2 for b in rest))
    return replace(mean, heel_sigma_deg=math.hypot(mean.heel_sigma_deg, heel_deg), weights_sigma_tm=weights_tm)
