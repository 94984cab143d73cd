"""Units as tables spell them, each with its factor to ours. The first of each kind is the one assumed."""

import math
from collections.abc import Mapping

from physics.constants import FOOT_M

Units = Mapping[str, float]

_LONG_TON_T = 1.0160469088


def spelt(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


PLAIN: Units = {}
LENGTH: Units = {
    **spelt(1, "m metre metres meter meters mtr mtrs м"),
    **spelt(0.01, "cm см"),
    **spelt(0.001, "mm мм"),
    **spelt(FOOT_M, "ft foot feet"),
    **spelt(0.0254, "in inch inches"),
}
AREA: Units = {**spelt(1, "m2 sq.m м2"), **spelt(FOOT_M**2, "ft2 sq.ft")}
VOLUME: Units = {
    **spelt(1, "m3 cu.m cub.m cbm м3"),
    **spelt(0.001, "l ltr litre litres liter liters dm3"),
    **spelt(FOOT_M**3, "ft3 cu.ft"),
}
INERTIA: Units = {**spelt(1, "m4 м4"), **spelt(FOOT_M**4, "ft4")}
MASS: Units = {
    **spelt(1, "t tonne tonnes mt ton tons т"),
    **spelt(0.001, "kg"),
    **spelt(_LONG_TON_T, "LT long-tons"),
}
MOMENT: Units = {**spelt(1, "t·m m·t mt·m tonne·m tonnes·m ton·m тм"), **spelt(0.001, "kg·m")}
ANGLE: Units = {**spelt(1, "deg degs degree degrees grad fok град"), **spelt(180 / math.pi, "rad radian radians")}
TIME: Units = {
    **spelt(1, "s sec secs second seconds"),
    **spelt(0.001, "ms msec millis milliseconds"),
    **spelt(60, "min minutes"),
    **spelt(3600, "h hours"),
}
