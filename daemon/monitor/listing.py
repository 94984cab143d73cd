"""The steady heel, its cause, and the words for both."""

import math
from collections import deque
from dataclasses import replace
from typing import Literal

from daemon.messages.measurements import Listing
from physics.crosscheck.listing import Cause, Evidence, cause_of_heel

HeelSource = Literal["attitude", "draughts", "calculated"]

STEP_S = 5
_FLOP_DEG = 3.0
_FLOP_WITHIN_S = 180
_FLOP_HOLDS_S = 1800.0
_PUSHED_SHARE = 0.3
_WORDS: dict[Cause, tuple[Literal["upright", "weight", "wind", "turn", "loll", "unknown"], str]] = {
    Cause.UPRIGHT: ("upright", "Upright."),
    Cause.LOLL: ("loll", "Loll, not list: she lies {heel} because she has no GM left, and may flop over."),
    Cause.LIKELY_LOLL: ("loll", "Take it as loll, not list: she lies {heel} with little GM, and nothing explains it."),
    Cause.TURN: ("turn", "Heel of {heel} from the turn."),
    Cause.WIND: ("wind", "Heel of {heel} from the wind."),
    Cause.DECLARED_WEIGHT: ("weight", "List of {heel} from the loading as declared."),
    Cause.UNDECLARED_WEIGHT: ("weight", "List of {heel} from off-centre weight that is not declared."),
    Cause.UNKNOWN: ("unknown", "Heel of {heel}, cause not known: weight, wind or loll."),
}


class ListingWatch:
    def __init__(self) -> None:
        self._recent: deque[tuple[float, float]] = deque(maxlen=_FLOP_WITHIN_S // STEP_S)
        self._flopped_until_s = -math.inf

    def interrupt(self) -> None:
        self._recent.clear()

    def watch_for_flop(self, at_s: float, evidence: Evidence) -> None:
        """Called every STEP_S with a measured heel and with all the levers known, the wind's included."""
        heel_deg, lever_m = evidence.heel_deg, evidence.weights_lever_m + evidence.wind_lever_m + evidence.turn_lever_m
        self._recent.append((heel_deg, lever_m))
        recent = list(self._recent)
        if len(recent) < 12 or any(abs(heel - heel_deg) > abs(heel_deg) / 3 for heel, _ in recent[-4:]):
            return
        if abs(heel_deg) < _FLOP_DEG:
            return
        for index in range(len(recent) - 8):
            if all(abs(heel + heel_deg) < abs(heel_deg) / 2 for heel, _ in recent[index : index + 4]):
                needed_m = max(evidence.gm_m or 0.0, 0.1) * math.radians(heel_deg - recent[index][0])
                if (lever_m - recent[index][1]) / needed_m < _PUSHED_SHARE:
                    self._flopped_until_s = at_s + _FLOP_HOLDS_S
                return

    def state(self, at_s: float, evidence: Evidence, source: HeelSource, wind_known: bool) -> Listing:
        heel_deg = evidence.heel_deg
        if at_s < self._flopped_until_s and abs(heel_deg) >= _FLOP_DEG / 2:
            evidence = replace(evidence, flopped=True)
        found = cause_of_heel(evidence)
        cause, text = _WORDS[found]
        if found is Cause.UNDECLARED_WEIGHT and not wind_known:
            text = "List of {heel} from undeclared weight or from the wind; measured GM shows that it is not loll."
        if found is Cause.UPRIGHT and source == "calculated":
            text = "Upright by calculation; her heel is not measured."
        heel = f"{abs(heel_deg):.1f}° to {'starboard' if heel_deg >= 0 else 'port'}"
        return Listing(heel_deg=round(heel_deg, 2), source=source, cause=cause, text=text.format(heel=heel))
