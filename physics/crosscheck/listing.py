"""Why she is not upright. Correcting loll like a list capsizes ships, so a list is never assumed."""

import math
from dataclasses import dataclass
from enum import Enum, auto

_UPRIGHT_DEG = 1.0
# Below this GM a ship hangs at whatever heel she is given, and must be handled as if she lolled.
_NO_STIFFNESS_M = 0.03
_EXPLAINS = 0.6
# A loading sheet is easily this far out, and with next to no GM she rolls too slowly for it to be measured.
_DOUBTFUL_GM_M = 0.25
_LIKE_LOLL_DEG = 4.0


class Cause(Enum):
    UPRIGHT = auto()
    LOLL = auto()
    LIKELY_LOLL = auto()
    TURN = auto()
    WIND = auto()
    DECLARED_WEIGHT = auto()
    UNDECLARED_WEIGHT = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Evidence:
    """The levers are heeling moments over the displacement, positive to starboard."""

    heel_deg: float
    gm_m: float | None
    bm_m: float = 0.0
    weights_lever_m: float = 0.0
    wind_lever_m: float = 0.0
    turn_lever_m: float = 0.0
    gm_shown_positive: bool = False
    """A measurement made at this heel shows that her upright GM is above zero."""
    flopped: bool = False
    """She has fallen from one side to the other with nothing to push her."""


def cause_of_heel(evidence: Evidence) -> Cause:
    gm_m, heeled = evidence.gm_m, abs(evidence.heel_deg) >= _UPRIGHT_DEG
    if evidence.flopped or (gm_m is not None and gm_m < (_NO_STIFFNESS_M if heeled else 0.0)):
        return Cause.LOLL
    if not heeled:
        return Cause.UPRIGHT
    if gm_m is None:
        return Cause.UNKNOWN
    slope = math.tan(math.radians(evidence.heel_deg))
    needed_m = (gm_m + evidence.bm_m / 2 * slope**2) * slope
    shares = {
        Cause.TURN: evidence.turn_lever_m / needed_m,
        Cause.WIND: evidence.wind_lever_m / needed_m,
        Cause.DECLARED_WEIGHT: evidence.weights_lever_m / needed_m,
    }
    if sum(shares.values()) >= _EXPLAINS:
        return max(shares, key=shares.__getitem__)
    if evidence.gm_shown_positive:
        return Cause.UNDECLARED_WEIGHT
    return Cause.LIKELY_LOLL if gm_m < _DOUBTFUL_GM_M and abs(evidence.heel_deg) >= _LIKE_LOLL_DEG else Cause.UNKNOWN
