"""The side that the ship shows to a beam wind."""

from dataclasses import dataclass

from physics.hull.interface import Waterline
from physics.hull.tables.grid import ByDraught
from physics.loading import SideArea


@dataclass(frozen=True)
class Windage:
    """The side area above water. Heights are above the baseline."""

    area_m2: float
    centre_z_m: float
    underwater_centre_z_m: float
    centre_x_m: float | None = None
    waterline_length_m: float | None = None

    @property
    def arm_m(self) -> float:
        return self.centre_z_m - self.underwater_centre_z_m

    def including(self, areas: tuple[SideArea, ...]) -> "Windage":
        area_m2 = self.area_m2 + sum(area.area_m2 for area in areas)
        if area_m2 == self.area_m2:
            return self
        moment_m3 = self.area_m2 * self.centre_z_m + sum(area.area_m2 * area.z_m for area in areas)
        return Windage(
            area_m2, moment_m3 / area_m2, self.underwater_centre_z_m, self.centre_x_m, self.waterline_length_m
        )


@dataclass(frozen=True)
class WindageTable:
    """Without an underwater centre, half the draught is taken."""

    area_m2: ByDraught
    centre_z_m: ByDraught
    underwater_centre_z_m: ByDraught | None = None
    waterline_length_m: ByDraught | None = None

    def at(self, waterline: Waterline, length_pp_m: float) -> Windage | None:
        draught_m = waterline.draught_m
        area_m2, centre_z_m = self.area_m2.at(draught_m), self.centre_z_m.at(draught_m)
        if area_m2 is None or centre_z_m is None:
            return None
        underwater_z_m = self.underwater_centre_z_m.at(draught_m) if self.underwater_centre_z_m else None
        length_m = self.waterline_length_m.at(draught_m) if self.waterline_length_m else None
        return Windage(area_m2, centre_z_m, draught_m / 2 if underwater_z_m is None else underwater_z_m, None, length_m)


@dataclass(frozen=True)
class WindageProfile:
    """The outline of the whole side, keel to funnel, as (x, z) corners in order, either way round."""

    corners_m: tuple[tuple[float, float], ...]

    def at(self, waterline: Waterline, length_pp_m: float) -> Windage | None:
        """None when the outline does not reach down to the water, for then the hull's own side is missing."""
        slope = waterline.trim_m / length_pp_m
        heights_m = [z_m - waterline.draught_aft_m - slope * x_m for x_m, z_m in self.corners_m]
        if not min(heights_m) <= 0 < max(heights_m):
            return None
        area_m2, x_m, z_m = _centroid(self._part(heights_m))
        if area_m2 == 0:
            return None
        wet_m2, _, wet_z_m = _centroid(self._part([-height_m for height_m in heights_m]))
        # An outline that stops short of the keel would put the underwater centre too high.
        half_m = waterline.draught_m / 2
        reaches_keel = min(z_m for _, z_m in self.corners_m) <= 0.1 * half_m
        return Windage(area_m2, z_m, wet_z_m if wet_m2 and reaches_keel else half_m, x_m)

    def _part(self, heights_m: list[float]) -> list[tuple[float, float]]:
        """The outline where the heights are positive."""
        part = []
        for index, (x_m, z_m) in enumerate(self.corners_m):
            before, here = heights_m[index - 1], heights_m[index]
            if (before > 0) != (here > 0):
                share = here / (here - before)
                last_x_m, last_z_m = self.corners_m[index - 1]
                part.append((x_m + share * (last_x_m - x_m), z_m + share * (last_z_m - z_m)))
            if here > 0:
                part.append((x_m, z_m))
        return part


def _centroid(corners: list[tuple[float, float]]) -> tuple[float, float, float]:
    """Area and centre of a polygon."""
    twice_area = x_moment = z_moment = 0.0
    for index, (x, z) in enumerate(corners):
        last_x, last_z = corners[index - 1]
        cross = last_x * z - x * last_z
        twice_area += cross
        x_moment += cross * (last_x + x)
        z_moment += cross * (last_z + z)
    if twice_area == 0:
        return 0.0, 0.0, 0.0
    return abs(twice_area) / 2, x_moment / (3 * twice_area), z_moment / (3 * twice_area)
