"""A table of offsets: one point a row, or a grid of stations by waterlines either way round."""

import re
from dataclasses import replace

import numpy as np

from daemon.vessel.folder import Folder
from daemon.vessel.sections import Placing
from physics.hull.interface import Floats
from physics.hull.mesh import MeshError, Triangles
from physics.hull.offsets import offsets_triangles
from sensors.errors import Fault, InputError, raise_faults
from sensors.text.columns import Column
from sensors.text.heading import Series
from sensors.text.table import Table
from sensors.text.units import LENGTH

_NUMBERED = "is it a distance or a station's number? Give each station's distance in a column headed x_m."
_X = Column(
    "x_m",
    ("distance", "dist", "position", "long pos", "station x", "x from AP", "from AP", "x z", "x wl", "x waterline"),
    LENGTH,
    required=False,
)
_STATION = Column("station", ("stn", "sta", "st", "section", "frame", "station wl"), LENGTH, required=False, text=True)
_Z = Column("z_m", ("height", "waterline", "WL", "height above base", "above base", "z x"), LENGTH, required=False)
_Y = Column(
    "half_breadth_m", ("y", "half beam", "half width", "HB", "offset", "half breadths"), LENGTH, False, gaps=True
)
_GRID = Series(
    replace(_Y, name="half-breadth"),
    Column("height or distance", units=LENGTH),
    ("WL", "waterline", "z", "x", "z m", "x m"),
)
_MOST_POINTS = 100_000
_WIDEST = 0.7


def read_offsets(folder: Folder, name: str, placing: Placing) -> Triangles:
    """x follows the booklet's conventions, unless the hull has `axes` or an `origin` of its own."""
    table = folder.table(("hull", "offsets"), name, (_X, _STATION, _Z, _Y), _GRID)
    points, rows = _points(table, placing.units)
    if len(points) > _MOST_POINTS:
        raise InputError(Fault(f"it has {len(points):,} offsets, and the limit is {_MOST_POINTS:,}.", table.file))
    if placing.model_fields_set & {"axes", "origin"}:
        if [axis[-1] for axis in placing.axes] != ["x", "y", "z"]:
            raise InputError(folder.fault(("hull", "axes"), "the axes of offsets can be reversed, but not exchanged."))
        for column, axis in ((0, 0), (1, 2)):
            sign = -1 if placing.axes[axis].startswith("-") else 1
            points[:, column] = sign * (points[:, column] - placing.origin[axis] * placing.units)
    else:
        points[:, 0] = folder.conventions.x_m(points[:, 0])
    raise_faults(_faults(table, points, rows, folder))
    try:
        return offsets_triangles(points)
    except MeshError as error:
        raise InputError(Fault(f"{error}.", table.file)) from None


def _points(table: Table, metres_per_unit: float) -> tuple[Floats, list[int]]:
    """Rows of (x, z, half-breadth), and the table's row for each."""

    def scale(name: str) -> float:
        return 1.0 if table.units.get(name) else metres_per_unit

    def column(name: str) -> Floats:
        return table[name] * scale(name)

    x_name = "station" if "x_m" not in table and "station" in table and table.units["station"] else "x_m"
    if x_name not in table and "station" in table.units:
        raise InputError(table.fault(None, f"column 'station': {_NUMBERED}"))
    _check_heights(table)
    rows = np.arange(len(table))
    if x_name in table and "z_m" in table and "half_breadth_m" in table:
        points = np.column_stack([column(x_name), column("z_m"), column("half_breadth_m")])
    elif table.series and (x_name in table) != ("z_m" in table):
        _check_all_read(table)
        down = column(x_name if x_name in table else "z_m")
        across = np.array(list(table.series)) * metres_per_unit
        cells = np.column_stack(list(table.series.values())) * scale(_GRID.cells.name)
        pairs = [np.repeat(down, len(across)), np.tile(across, len(down))]
        points = np.column_stack([*(pairs if x_name in table else pairs[::-1]), cells.ravel()])
        rows = np.repeat(rows, len(across))
    else:
        raise InputError(
            table.fault(
                None,
                "offsets need the columns x_m, z_m and half_breadth_m, or else x_m and a column for each waterline, "
                "headed by its height.",
            )
        )
    given = ~np.isnan(points[:, 2])
    if not table.series and not given.all():
        raise InputError(table.fault(given.argmin(), "half_breadth_m is empty."))
    return points[given], rows[given].tolist()


def _check_heights(table: Table) -> None:
    """Waterlines are often numbered 1, 2, 3, whatever their spacing."""
    heights = np.unique(table["z_m"]) if "z_m" in table else np.array(list(table.series))
    bare = [heading for heading in table.headings if re.fullmatch(r"(?i)(wl|waterline)[ ._]*\d*|\d+ *wl", heading)]
    if (
        bare
        and not table.units.get("z_m")
        and len(heights) > 1
        and (np.diff(heights) == 1).any()
        and not (heights % 0.5).any()
    ):
        cause = (
            f"is {bare[-1]!r} a waterline's number or its height? Give heights with their unit, as in 'WL 2 m' or z_m."
        )
        raise InputError(table.fault(None, cause))


def _check_all_read(table: Table) -> None:
    """A column such as Deck holds part of the hull, which must not be dropped in silence."""
    for heading in table.ignored:
        if any(word in heading.lower() for word in ("deck", "wl", "base", "keel", "sheer", "chine", "knuckle")):
            cause = f"at what height is column {heading!r}? Head it with the height, or give one point a row."
            raise InputError(table.fault(None, cause))


def _faults(table: Table, points: Floats, rows: list[int], folder: Folder) -> list[Fault]:
    """Single offsets that are astray. If most are, the units are wrong, and that is said of the whole shape."""
    size = folder.size
    x_m, z_m, half_m = points.T
    tests = (
        (half_m < 0, half_m, "a half-breadth of {:g} m cannot be negative."),
        (
            half_m > _WIDEST * size.breadth_m,
            half_m,
            f"a half-breadth of {{:g}} m is off a ship {size.breadth_m:g} m wide.",
        ),
        (abs(z_m) > 3 * size.depth_m, z_m, f"a height of {{:g}} m is off a ship {size.depth_m:g} m deep."),
        (abs(x_m) > 1.5 * size.length_pp_m, x_m, f"a station at {{:g}} m is off a ship {size.length_pp_m:g} m long."),
    )
    return [
        table.fault(rows[point], cause.format(values[point]))
        for astray, values, cause in tests
        if astray.mean() < 0.3
        if len(astray)
        for point in np.flatnonzero(astray)[:20]
    ]
