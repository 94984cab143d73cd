"""Linear interpolation in a booklet's tables, never beyond their ends."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

# Rounding in a solver must not push an answer off the end of a table.
_ROUNDING = 1e-9


def locate(keys: Sequence[float], key: float) -> tuple[int, int, float] | None:
    """The rows on either side of a key and the share of the upper one; None outside the rising keys."""
    if not keys[0] - _ROUNDING <= key <= keys[-1] + _ROUNDING:
        return None
    upper = bisect_right(keys, key)
    if upper == 0 or upper == len(keys):
        end = max(upper - 1, 0)
        return end, end, 0.0
    return upper - 1, upper, (key - keys[upper - 1]) / (keys[upper] - keys[upper - 1])


def _blend(lower: Sequence[float], upper: Sequence[float], share: float) -> list[float]:
    return [low + share * (high - low) for low, high in zip(lower, upper, strict=True)]


@dataclass(frozen=True)
class ByDraught:
    """One quantity against rising draughts at midships."""

    draughts_m: tuple[float, ...]
    values: tuple[float, ...]

    def at(self, draught_m: float) -> float | None:
        if (place := locate(self.draughts_m, draught_m)) is None:
            return None
        lower, upper, share = place
        return self.values[lower] + share * (self.values[upper] - self.values[lower])


class Grid:
    """Rows of (trim, draught, value, ...) in any order. Each trim may list draughts of its own."""

    def __init__(self, rows: Iterable[Sequence[float]]) -> None:
        sheets: dict[float, dict[float, tuple[float, ...]]] = {}
        for trim_m, draught_m, *values in rows:
            sheets.setdefault(float(trim_m), {})[float(draught_m)] = tuple(map(float, values))
        if not sheets:
            raise ValueError("a table needs at least one row")
        self.trims_m = sorted(sheets)
        self._draughts_m = [sorted(sheets[trim_m]) for trim_m in self.trims_m]
        self._values = [[values for _, values in sorted(sheets[trim_m].items())] for trim_m in self.trims_m]

    def nearest_trim_m(self, trim_m: float) -> float:
        """The trim itself where the table covers it, or else the nearer end."""
        return min(max(trim_m, self.trims_m[0]), self.trims_m[-1])

    def draught_range_m(self, trim_m: float) -> tuple[float, float]:
        """The draughts covered at the nearest trim."""
        lower, upper, _ = self._sheets(trim_m)
        first, second = self._draughts_m[lower], self._draughts_m[upper]
        return max(first[0], second[0]), min(first[-1], second[-1])

    def at(self, trim_m: float, draught_m: float) -> list[float] | None:
        """The values at the nearest trim; None outside the draughts listed."""
        lower, upper, share = self._sheets(trim_m)
        first = self._on_sheet(lower, draught_m)
        if first is None or lower == upper:
            return first
        second = self._on_sheet(upper, draught_m)
        return None if second is None else _blend(first, second, share)

    def _sheets(self, trim_m: float) -> tuple[int, int, float]:
        lower, upper, share = locate(self.trims_m, self.nearest_trim_m(trim_m)) or (0, 0, 0.0)
        return (lower, lower, 0.0) if share == 0 else (lower, upper, share)

    def _on_sheet(self, sheet: int, draught_m: float) -> list[float] | None:
        if (place := locate(self._draughts_m[sheet], draught_m)) is None:
            return None
        lower, upper, share = place
        return _blend(self._values[sheet][lower], self._values[sheet][upper], share)
