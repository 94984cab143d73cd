"""A tank known by its sounding table. Plain floats and bisection, since every gauge reading passes through here."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from physics.hull.tables.grid import Grid
from physics.tanks.interface import Fill


@dataclass(frozen=True)
class TrimCorrections:
    """Rows of (trim, level as read, metres to add to it). Beyond the table the nearest correction holds."""

    length_pp_m: float
    grid: Grid

    def correction_m(self, level_m: float, trim_slope: float) -> float:
        trim_m = trim_slope * self.length_pp_m
        nearest_m = self.grid.nearest_trim_m(trim_m)
        lowest_m, highest_m = self.grid.draught_range_m(trim_m)
        (correction_m,) = self.grid.at(trim_m, min(max(level_m, lowest_m), highest_m)) or (0.0,)
        # Booklets leave out the column for level trim, where the correction is nothing.
        if abs(trim_m) < abs(nearest_m) or trim_m * nearest_m < 0:
            return correction_m * max(trim_m / nearest_m, 0.0)
        return correction_m


class SoundingTable:
    """Rows have rising levels and volumes that never fall; the last row is the full tank."""

    def __init__(self, rows: Sequence[Fill], trim_corrections: TrimCorrections | None = None) -> None:
        wet = [row for row in rows if row.volume_m3 > 0]
        if not wet:
            raise ValueError("a sounding table needs a row with some volume")
        self._rows = [*_dry_rows(rows, wet[0]), *wet]
        top = next(index for index, row in enumerate(self._rows) if row.volume_m3 == wet[-1].volume_m3)
        if (below := self._rows[top - 1]).volume_m3 > 0 and self._rows[top].transverse_inertia_m4 == 0:
            # The surface vanishes only on meeting the top; it does not dwindle over the table's last step.
            self._rows[top] = replace(
                self._rows[top],
                transverse_inertia_m4=below.transverse_inertia_m4,
                longitudinal_inertia_m4=below.longitudinal_inertia_m4,
            )
        self._full = wet[-1]
        self._levels_m = [row.level_m for row in self._rows]
        self._volumes_m3 = [row.volume_m3 for row in self._rows]
        self._trim_corrections = trim_corrections
        self.capacity_m3 = self._full.volume_m3
        self.height_m = self._full.level_m
        self.largest_transverse_inertia_m4 = max(row.transverse_inertia_m4 for row in rows)

    def fill(self, volume_m3: float) -> Fill:
        if volume_m3 >= self.capacity_m3:
            return self._full
        upper = bisect_left(self._volumes_m3, volume_m3)
        if upper == 0:
            return self._rows[0]
        low, high = self._rows[upper - 1], self._rows[upper]
        share = (volume_m3 - low.volume_m3) / (high.volume_m3 - low.volume_m3)
        return Fill(
            low.level_m + share * (high.level_m - low.level_m),
            volume_m3,
            low.x_m + share * (high.x_m - low.x_m),
            low.y_m + share * (high.y_m - low.y_m),
            low.z_m + share * (high.z_m - low.z_m),
            low.transverse_inertia_m4 + share * (high.transverse_inertia_m4 - low.transverse_inertia_m4),
            low.longitudinal_inertia_m4 + share * (high.longitudinal_inertia_m4 - low.longitudinal_inertia_m4),
        )

    def volume_m3(self, level_m: float, trim_slope: float = 0.0, heel_slope: float = 0.0) -> float:
        if self._trim_corrections is not None:
            level_m += self._trim_corrections.correction_m(level_m, trim_slope)
        levels_m, volumes_m3 = self._levels_m, self._volumes_m3
        upper = bisect_right(levels_m, level_m)
        if upper == 0:
            return 0.0
        if upper == len(levels_m):
            return self.capacity_m3
        share = (level_m - levels_m[upper - 1]) / (levels_m[upper] - levels_m[upper - 1])
        return volumes_m3[upper - 1] + share * (volumes_m3[upper] - volumes_m3[upper - 1])


def _dry_rows(rows: Sequence[Fill], first_wet: Fill) -> list[Fill]:
    """Booklets print zeros for the centre of nothing; taken as written they would drag a little liquid to the stern."""
    dry = [row for row in rows if row.volume_m3 <= 0] or [replace(first_wet, level_m=min(0.0, first_wet.level_m))]
    return [
        replace(first_wet, level_m=row.level_m, volume_m3=0.0)
        if row.volume_m3 or (row.x_m, row.y_m, row.z_m) == (0, 0, 0)
        else row
        for row in dry
    ]
