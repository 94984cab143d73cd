"""A hull known by its shape: exact at any draught, heel and trim."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from physics.hull.floating import CURVE_TOLERANCE, Afloat, Rest
from physics.hull.interface import (
    Burden,
    Dimensions,
    Floats,
    Hydrostatics,
    NoAnswer,
    Outcome,
    RightingCurve,
    Waterline,
)
from physics.hull.mesh import MeshError, Span, Triangles, area_vectors_m2, clip_to_box, split
from physics.hull.sections import deck_edge_points, section_areas_m2
from physics.hull.solid import Solid, level_axes


@dataclass(frozen=True)
class _ShapeCurve(RightingCurve):
    rest: Rest | None = None


def _rest_of(curve: RightingCurve | None) -> Rest | None:
    return curve.rest if isinstance(curve, _ShapeCurve) else None


class ShapeHull:
    """`triangles` are closed and wound outwards, as `mend`, `offsets_triangles` and `box_triangles` leave them."""

    def __init__(
        self, triangles: Triangles, dimensions: Dimensions, flooded: Iterable[tuple[Triangles, float]] = ()
    ) -> None:
        self.triangles = np.asarray(triangles, dtype=float)
        self._dimensions = dimensions
        self._flooded = tuple(flooded)
        parts = [(self.triangles, 1.0), *((space, -permeability) for space, permeability in self._flooded)]
        weights = np.concatenate([np.full(len(part), weight) for part, weight in parts])
        self._solid = Solid(np.concatenate([part for part, _ in parts]), weights)
        self._face_areas_m2 = np.linalg.norm(area_vectors_m2(self.triangles), axis=1)
        # An assessment asks for the upright position, the equilibrium and the curve of one burden in turn.
        self._latest: tuple[Burden, Afloat, Rest] | None = None

    @property
    def dimensions(self) -> Dimensions:
        return self._dimensions

    @property
    def draught_range_m(self) -> tuple[float, float]:
        return max(0.0, float(self._solid.low_m[2])), float(self._solid.high_m[2])

    @property
    def volume_m3(self) -> float:
        return self._solid.volume_m3

    def hydrostatics(self, waterline: Waterline) -> Hydrostatics:
        length_m, heel = self._dimensions.length_pp_m, math.radians(waterline.heel_deg)
        trim = math.atan(waterline.trim_m / length_m * math.cos(heel))
        axes = level_axes(np.array([heel]), np.array([trim]))
        frame = axes[:, 0]
        level_m = float(frame[2] @ (length_m / 2, 0, waterline.draught_m))
        volume, along, across, up, area, centre_along, centre_across, longitudinal, transverse, _ = (
            column.item() for column in self._solid.alone.cut(axes, np.array([[level_m]]))
        )
        if not volume > 1e-12 * self.volume_m3:
            raise NoAnswer(Outcome.OUTSIDE_TABLES, f"At a draught of {waterline.draught_m:.2f} m the hull is dry.")
        if not area > 1e-9:
            raise NoAnswer(Outcome.SINKS, f"At a draught of {waterline.draught_m:.2f} m the whole hull is under water.")
        lcb_m, tcb_m, kb_m = ((along, across, up) @ frame / volume).tolist()
        lcf_m = float((centre_along, centre_across, level_m) @ frame[:, 0])
        wetted_m2, waterline_length_m = self._wetted(frame, level_m)
        bmt_m, bml_m = transverse / volume, longitudinal / volume
        return Hydrostatics(
            waterline, volume, lcb_m, kb_m, area, lcf_m, bmt_m, bml_m, tcb_m, wetted_m2, waterline_length_m
        )

    def upright(self, burden: Burden, start: RightingCurve | None = None) -> Hydrostatics:
        return self.hydrostatics(self._waterline(self._afloat(burden, start)[1]))

    def equilibrium(self, burden: Burden) -> Waterline:
        afloat, upright = self._afloat(burden)
        return self._waterline(afloat.equilibrium(upright))

    def righting_curve(self, burden: Burden, heel_deg: Floats, start: RightingCurve | None = None) -> RightingCurve:
        heel_deg = np.asarray(heel_deg, dtype=float)
        afloat, earlier = Afloat(self._solid, burden), _rest_of(start)
        if not len(heel_deg):
            return RightingCurve(heel_deg, heel_deg, heel_deg, np.empty((0, 3)), heel_deg)
        rest = afloat.settle(np.radians(heel_deg), earlier, CURVE_TOLERANCE)
        if earlier is not None and not rest.found.all():
            rest = afloat.settle(rest.heel_rad, None, CURVE_TOLERANCE)
        if not (found := rest.found).any():
            afloat.upright()
            raise NoAnswer(Outcome.NO_CONVERGENCE, "No draught and trim were found at these angles of heel.")
        up = level_axes(rest.heel_rad, rest.trim_rad)[2]
        return _ShapeCurve(
            heel_deg[found], rest.gz_m[found], rest.kn_m[found], up[found], rest.levels_m[found, 0], rest
        )

    def section_areas_m2(self, x_m: Floats, draught_m: Floats) -> Floats:
        """Bonjean's curves: a row for each station, a column for each draught."""
        return section_areas_m2(self.triangles, np.asarray(x_m, dtype=float), np.asarray(draught_m, dtype=float))

    @cached_property
    def deck_edge(self) -> Floats:
        """(k, 3) points along both sides."""
        return deck_edge_points(self.triangles, self._dimensions.depth_m)

    def inside(self, x: Span, y: Span, z: Span) -> Triangles:
        """The part of a box that lies within the hull."""
        part = clip_to_box(self.triangles, x, y, z)
        if not len(part) or (part[:, 0] * area_vectors_m2(part)).sum() < 1e-9 * self.volume_m3:
            raise MeshError("the box lies wholly outside the hull")
        # Faces that cancel may reach below the true bottom, from which a tank's level is measured.
        solid, z_m = Solid(part), np.unique(part[:, :, 2])
        share = solid.cut_level(z_m).volume_m3 / solid.volume_m3
        bottom_m, top_m = z_m[share < 1e-9].max(), z_m[share > 1 - 1e-9].min()
        if (bottom_m, top_m) == (z_m[0], z_m[-1]):
            return part
        return clip_to_box(self.triangles, x, y, (bottom_m, top_m))

    def flooded(self, spaces: Iterable[tuple[Triangles, float]]) -> "ShapeHull":
        """This hull with closed spaces, each with its permeability, open to the sea. They must not overlap."""
        try:
            return ShapeHull(self.triangles, self._dimensions, (*self._flooded, *spaces))
        except MeshError:
            raise NoAnswer(Outcome.SINKS, "She sinks: the flooded spaces leave her no buoyancy.") from None

    def _afloat(self, burden: Burden, start: RightingCurve | None = None) -> tuple[Afloat, Rest]:
        latest = self._latest
        if latest is None or latest[0] is not burden:
            afloat = Afloat(self._solid, burden)
            latest = self._latest = (burden, afloat, afloat.upright(_rest_of(start)))
        return latest[1:]

    def _waterline(self, rest: Rest) -> Waterline:
        length_m, heel, trim = self._dimensions.length_pp_m, float(rest.heel_rad[0]), float(rest.trim_rad[0])
        draught_m = (float(rest.levels_m[0, 0]) + math.sin(trim) * length_m / 2) / (math.cos(heel) * math.cos(trim))
        return Waterline(draught_m, length_m * math.tan(trim) / math.cos(heel), math.degrees(heel))

    def _wetted(self, frame: Floats, level_m: float) -> tuple[float, float]:
        """The wetted area and the length of the waterline."""
        heights_m = (self.triangles.reshape(-1, 3) @ frame[2]).reshape(-1, 3) - level_m
        first, second, third = (heights_m < 0).T
        whole = first & second & third
        crossing = (first | second | third) & ~whole
        wet, edges = split(self.triangles[crossing], heights_m[crossing])
        area_m2 = self._face_areas_m2 @ whole + np.linalg.norm(area_vectors_m2(wet), axis=1).sum()
        return float(area_m2), float(np.ptp(edges @ frame[0])) if len(edges) else 0.0
