"""A bound on what a flood of bad input costs."""

from sensors.reading import Rejection

_BURST = 100
_PER_SECOND = 1.0
_LONGEST = 300
_REASON = "one of many bad inputs; the details were not kept"


class RejectionLimiter:
    """Every rejection is counted. A repeated one costs the record a byte or two, so only new wordings are rationed."""

    def __init__(self) -> None:
        self._allowance, self._at_s = float(_BURST), 0.0
        self._recent: dict[Rejection, None] = {}

    def limit(self, at_s: float, rejection: Rejection) -> Rejection:
        source, sensor, reason = rejection
        rejection = Rejection(_short(source), sensor and _short(sensor), _short(reason))
        if rejection in self._recent:
            return rejection
        self._allowance, self._at_s = min(self._allowance + (at_s - self._at_s) * _PER_SECOND, _BURST), at_s
        if self._allowance < 1:
            known = any(rejection.sensor == seen.sensor for seen in self._recent)
            return Rejection(rejection.source, rejection.sensor if known else None, _REASON)
        self._allowance -= 1
        self._recent[rejection] = None
        if len(self._recent) > _BURST:
            del self._recent[next(iter(self._recent))]
        return rejection


def _short(text: str) -> str:
    return text[:_LONGEST].encode(errors="replace").decode()
