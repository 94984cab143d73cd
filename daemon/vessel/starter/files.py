"""Fills the starter files in for a ship of given main dimensions."""

import json
from importlib.resources import files
from string import Template

from physics.constants import SEA_WATER_T_M3
from physics.hull.interface import Dimensions

_EXAMPLE = "example = true  # take this line out once every figure here is her own"
_SOUNDINGS = 5


def starter_files(
    id: str, name: str, size: Dimensions, min_gm_m: float, *, roll_only: bool, example: bool
) -> dict[str, str]:
    """Names and texts, less the hull's tables. The ship is a box that floats at about half her depth."""
    length_m, breadth_m, depth_m = size.length_pp_m, size.breadth_m, size.depth_m
    box_t = SEA_WATER_T_M3 * length_m * breadth_m * depth_m
    made_up = {
        "radius_m": 0.4 * breadth_m,
        "lightship_t": 0.2 * box_t,
        "lightship_z_m": 0.55 * depth_m,
        "cargo_t": 0.3 * box_t,
        "cargo_z_m": 0.4 * depth_m,
        "summer_draught_m": 0.7 * depth_m,
        "aft_m": 0.1 * length_m,
        "fuel_end_m": 0.2 * length_m,
        "midships_m": 0.5 * length_m,
        "forward_m": 0.9 * length_m,
        "tank_side_m": 0.2 * breadth_m,
        "tank_top_m": 0.2 * depth_m,
    }
    figures = {key: float(f"{value:.4g}") for key, value in made_up.items()}
    figures |= {"length_m": length_m, "breadth_m": breadth_m, "depth_m": depth_m, "min_gm_m": min_gm_m}
    # A JSON string is also a TOML string.
    words = {"id": json.dumps(id, ensure_ascii=False), "name": json.dumps(name, ensure_ascii=False)}

    def filled(template: str) -> str:
        text = files(__package__).joinpath(template).read_text(encoding="utf-8")
        return Template(text.replace("$example\n", f"{_EXAMPLE}\n" * example)).substitute(figures, **words)

    texts = {
        "vessel.toml": filled("head.toml") + filled("boat.toml" if roll_only else "ship.toml"),
        "keelwatch.toml": filled("keelwatch.toml"),
    }
    if not roll_only:
        texts |= {"conditions/departure.toml": filled("departure.toml"), "tanks/ballast.csv": _sounding_table(size)}
    return texts


def _sounding_table(size: Dimensions) -> str:
    length_m, breadth_m, height_m = 0.2 * size.length_pp_m, 0.5 * size.breadth_m, 0.15 * size.depth_m
    lines = ["level_m,volume_m3,x_m,y_m,z_m,transverse_inertia_m4"]
    for step in range(_SOUNDINGS + 1):
        level_m = height_m * step / _SOUNDINGS
        volume_m3, inertia_m4 = length_m * breadth_m * level_m, length_m * breadth_m**3 / 12
        row = level_m, volume_m3, 0.7 * size.length_pp_m, 0, level_m / 2, inertia_m4
        lines.append(",".join(f"{figure:.6g}" for figure in row))
    return "\n".join(lines) + "\n"
