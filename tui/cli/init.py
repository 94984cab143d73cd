"""`keelwatch init`: a commented vessel folder that runs at once."""

import math
import re
import shlex
import unicodedata
from pathlib import Path
from typing import Annotated

import typer

from daemon.vessel.conventions import Conventions
from daemon.vessel.load import vessel_from_files
from daemon.vessel.starter.files import starter_files
from physics.constants import SEA_WATER_T_M3
from physics.hull.interface import Dimensions, Waterline
from physics.hull.mesh import box_triangles
from physics.hull.shape import ShapeHull
from physics.ship import Ship
from physics.stability.booklet import booklet_row
from sensors.errors import InputError
from tui.cli.application import application
from tui.cli.booklet_tables import booklet_files
from tui.cli.saving import save_files

app = application()

# Length, breadth, depth and least GM, in metres.
_SHIP = (60.0, 11.0, 5.0, 0.15)
_BOAT = (15.0, 5.0, 2.5, 0.35)
_OPTIONS = {"--length": (1, 600), "--breadth": (0.5, 200), "--depth": (0.2, 100), "--min-gm": (0.01, 30)}
_TABLE_ROWS = 10


@app.command(epilog="Example: keelwatch init my-boat --roll-only --length 14.5 --breadth 4.8 --depth 2.3 --min-gm 0.35")
def main(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write.")],
    roll_only: Annotated[
        bool, typer.Option("--roll-only", help="A boat with a roll sensor, and no tables, tanks or lightship.")
    ] = False,
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="Her name. Default: that of the folder.")
    ] = None,
    length_m: Annotated[float | None, typer.Option("--length", metavar="M", help="Between perpendiculars.")] = None,
    breadth_m: Annotated[float | None, typer.Option("--breadth", metavar="M", help="Moulded breadth.")] = None,
    depth_m: Annotated[float | None, typer.Option("--depth", metavar="M", help="Moulded depth.")] = None,
    min_gm_m: Annotated[float | None, typer.Option("--min-gm", metavar="M", help="The least GM allowed.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files that are there.")] = False,
) -> None:
    """Write a commented vessel folder that runs at once. Figures that are not given are examples, marked as such."""
    given = (length_m, breadth_m, depth_m, min_gm_m)
    *dimensions_m, least_gm_m = _figures(given, _BOAT if roll_only else _SHIP)
    size, example = Dimensions(*dimensions_m), not roll_only or None in given
    stem = _printable(folder.resolve().name)
    id = _id(stem)
    texts = starter_files(id, _printable(name or stem) or id, size, least_gm_m, roll_only=roll_only, example=example)
    if not roll_only:
        texts |= _box_tables(size)
    vessel_from_files({file: text.encode() for file, text in texts.items()})
    save_files(folder, texts, force)

    shown = shlex.quote(_printable(str(folder)))
    condition = "" if roll_only else f" --condition {shown}/conditions/departure.toml"
    print(f"Wrote {', '.join(texts)} to {shown}.")
    if example:
        print("The figures are examples. Put in her own, then take `example = true` out of vessel.toml.")
    steps = (
        f"discover /dev/ttyUSB0 >> {shown}/keelwatch.toml    # or your sensor's own address",
        f"check {shown}",
        f"run {shown}{condition}",
        "dashboard    # in a second terminal",
    )
    print("\nNext:", *(f"  keelwatch {step}" for step in steps), sep="\n")


def _figures(given: tuple[float | None, ...], examples: tuple[float, ...]) -> list[float]:
    """Dimensions that are left out keep the example's proportions."""
    for (option, (least_m, most_m)), figure_m in zip(_OPTIONS.items(), given, strict=True):
        if figure_m is not None and not (math.isfinite(figure_m) and least_m <= figure_m <= most_m):
            raise InputError(f"{option} {figure_m:g} must be from {least_m:g} to {most_m:g} metres.")
    scale = next((figure / example for figure, example in zip(given[:3], examples, strict=False) if figure), 1.0)
    figures = [figure or round(scale * example, 2) for figure, example in zip(given[:3], examples, strict=False)]
    if figures[1] > figures[0]:
        raise InputError(f"--breadth {figures[1]:g} is more than her length of {figures[0]:g} m.")
    return [*figures, given[3] or examples[3]]


def _printable(text: str) -> str:
    return "".join(character for character in text if character.isprintable()).strip()


def _id(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9_]+", "-", plain).strip("-")[:64] or "vessel"


def _box_tables(size: Dimensions) -> dict[str, str]:
    half_m = size.breadth_m / 2
    hull = ShapeHull(box_triangles((0, size.length_pp_m), (-half_m, half_m), (0, size.depth_m)), size)
    waterlines = (Waterline(size.depth_m * step / _TABLE_ROWS) for step in range(1, _TABLE_ROWS))
    rows = [booklet_row(Ship(size), hull, waterline, SEA_WATER_T_M3) for waterline in waterlines]
    tables = booklet_files(rows, None, Conventions())
    return {name: tables[name] for name in ("hydrostatics.csv", "cross-curves.csv")}
