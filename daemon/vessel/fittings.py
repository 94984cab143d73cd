"""The lightship, and the points that the vessel file fixes on her: gauges, openings, deck edge, propeller."""

from dataclasses import replace

from daemon.vessel.folder import Folder
from daemon.vessel.placing import CONVENTIONS_HINT, along, misplaced
from physics.constants import SEA_WATER_T_M3
from physics.loading import Weight
from physics.ship import DraughtGauge, Opening, Propeller, Ship
from sensors.text.toml_lines import KeyPath


def fitted(ship: Ship, folder: Folder) -> Ship:
    stated = folder.stated
    propeller = None
    if (screw := stated.propeller) is not None:
        x_m, _, z_m = placed(folder, ("propeller",), "the propeller", screw.x_m, 0.0, screw.z_m)
        propeller = Propeller(x_m, z_m, screw.diameter_m)
    deck_edge_m = tuple(
        placed(folder, ("deck_edge_m", index), "the deck edge", *point)
        for index, point in enumerate(stated.deck_edge_m)
    )
    return replace(
        ship,
        lightship=_lightship(folder),
        draught_gauges=_gauges(folder),
        openings=_openings(folder),
        deck_edge_m=deck_edge_m,
        propeller=propeller,
    )


def placed(folder: Folder, key: KeyPath, name: str, x_m: float, y_m: float, z_m: float) -> tuple[float, float, float]:
    """A stated point in Keelwatch's axes."""
    point = folder.conventions.x_m(x_m), folder.conventions.y_m(y_m), z_m
    if found := misplaced(folder.size, *point):
        folder.report((*key, found[0]), f"{name} {found[1]}")
    return point


def _lightship(folder: Folder) -> Weight | None:
    if (stated := folder.stated.lightship) is None:
        return None
    size, conventions = folder.size, folder.conventions
    weight = Weight("Lightship", stated.mass_t, conventions.x_m(stated.x_m), conventions.y_m(stated.y_m), stated.z_m)
    box_t = SEA_WATER_T_M3 * size.length_pp_m * size.breadth_m * size.depth_m
    if weight.mass_t > 1.2 * box_t:
        cause = (
            f"a lightship of {weight.mass_t:g} t would sink a box of her main dimensions, which floats {box_t:.4g} t."
        )
        folder.report(("lightship", "mass_t"), cause)
    if not 0.2 <= weight.x_m / size.length_pp_m <= 0.8:
        cause = f"the lightship's centre lies {along(weight.x_m)}, far from midships. {CONVENTIONS_HINT}"
        folder.report(("lightship", "x_m"), cause)
    if abs(weight.y_m) > size.breadth_m / 4:
        cause = (
            f"the lightship's centre is {abs(weight.y_m):g} m off the centreline of a ship {size.breadth_m:g} m wide."
        )
        folder.report(("lightship", "y_m"), cause)
    if not 0.15 * size.depth_m <= weight.z_m <= max(3 * size.depth_m, size.breadth_m):
        cause = (
            f"the lightship's centre cannot be {weight.z_m:g} m above the baseline of a ship {size.depth_m:g} m deep."
        )
        folder.report(("lightship", "z_m"), cause)
    return weight


def _gauges(folder: Folder) -> dict[str, DraughtGauge]:
    gauges: dict[str, DraughtGauge] = {}
    for index, gauge in enumerate(folder.stated.draught_gauge):
        key = ("draught_gauge", index)
        if gauge.id in gauges:
            folder.report((*key, "id"), f"two draught gauges have the id {gauge.id!r}.")
        point = placed(folder, key, f"draught gauge {gauge.id}", gauge.x_m, gauge.y_m, gauge.z_m)
        gauges[gauge.id] = DraughtGauge(gauge.id, *point, gauge.sigma_m)
    return gauges


def _openings(folder: Folder) -> tuple[Opening, ...]:
    openings = []
    for index, stated in enumerate(folder.stated.opening):
        name = stated.name or f"Opening {index + 1}"
        x_m, y_m, z_m = placed(folder, ("opening", index), name, stated.x_m, stated.y_m, stated.z_m)
        openings += [Opening(name, x_m, side * y_m, z_m) for side in (1, -1)[: 1 + stated.both_sides]]
    return tuple(openings)
