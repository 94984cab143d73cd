"""Whether she has run steadily for long enough that her shaft tells her resistance."""

from typing import NamedTuple

import numpy as np

from physics.constants import KNOT_M_S

WINDOW_S = 300
# Means over this long are compared, so that single waves and gusts do not count as change.
_BLOCK_S = 30
_SPEED_SHARE, _LEAST_SPEED_KN = 0.04, 0.3
_RPM_SHARE, _POWER_SHARE = 0.04, 0.15
_HEADING_DEG = 8.0


class Running(NamedTuple):
    """NaN where there is no reading. The head wind is the true wind's part from ahead."""

    speed_kn: float
    head_wind_kn: float
    heading_deg: float
    rpm: float
    power_kw: float


class Steady(NamedTuple):
    mean: Running
    acceleration_m_s2: float


class RunningWindow:
    """The last five minutes, as one sample every `step_s`."""

    def __init__(self, step_s: int) -> None:
        self._samples = np.full((WINDOW_S // step_s, len(Running._fields)), np.nan)

    def add(self, sample: Running) -> None:
        last_heading_deg = Running(*self._samples[-1].tolist()).heading_deg
        if not np.isnan(last_heading_deg):
            # Counted on through north, so that a course of 359° to 1° is a small change.
            turn_deg = (sample.heading_deg - last_heading_deg + 180) % 360 - 180
            sample = sample._replace(heading_deg=last_heading_deg + turn_deg)
        self._samples[:-1] = self._samples[1:]
        self._samples[-1] = sample

    def steady(self) -> Steady | None:
        """An instrument with a gap in the window has a mean of NaN, and no say; but her speed must be known."""
        blocks = self._samples.reshape(WINDOW_S // _BLOCK_S, -1, len(Running._fields)).mean(axis=1)
        mean, spread = Running(*blocks.mean(axis=0).tolist()), Running(*np.ptp(blocks, axis=0).tolist())
        if not spread.speed_kn <= max(_SPEED_SHARE * mean.speed_kn, _LEAST_SPEED_KN) or (
            spread.heading_deg > _HEADING_DEG
            or spread.rpm > _RPM_SHARE * abs(mean.rpm)
            or spread.power_kw > _POWER_SHARE * abs(mean.power_kw)
        ):
            return None
        earlier_kn, later_kn = blocks[:, 0].reshape(2, -1).mean(axis=1).tolist()
        return Steady(mean, (later_kn - earlier_kn) * KNOT_M_S / (WINDOW_S / 2))
