"""The [limits] and [roll] sections, as the rules that the ship is held to."""

from dataclasses import replace

from daemon.vessel.folder import Folder
from daemon.vessel.tables.by_draught import MAX_KG, MIN_GM, ROLL_RADIUS, read_curve
from physics.hull.tables.grid import ByDraught
from physics.ship import Ship
from physics.stability.rules import Fishing, Icing, Passengers, Rules, Towing, Weather
from sensors.text.columns import Column
from sensors.text.toml_lines import KeyPath

# A radius outside these shares of the breadth is a period, a coefficient or a slip.
_RADIUS_PER_BREADTH = (0.15, 1.0)


def with_limits(ship: Ship, folder: Folder) -> Ship:
    limits, roll, conventions = folder.stated.limits, folder.stated.roll, folder.conventions

    def curve(key: KeyPath, name: str | None, column: Column) -> ByDraught | None:
        with folder.gathering():
            return read_curve(folder, key, name, column, ship.hull) if name else None
        return None

    towing = icing = None
    if tow := limits.towing:
        towing = replace(
            Towing(**tow.model_dump()),
            tow_point_x_m=conventions.x_m(tow.tow_point_x_m),
            tow_point_y_m=conventions.y_m(tow.tow_point_y_m),
            propulsor_x_m=conventions.x_m(tow.propulsor_x_m),
        )
    if deck := limits.icing:
        icing = Icing(deck.deck_area_m2, conventions.x_m(deck.deck_x_m), deck.deck_z_m)
    rules = Rules(
        criteria=tuple(dict.fromkeys(limits.criteria)),
        min_gm_m=limits.min_gm_m or curve(("limits", "min_gm"), limits.min_gm, MIN_GM),
        max_kg_m=limits.max_kg_m or curve(("limits", "max_kg"), limits.max_kg, MAX_KG),
        owner=limits.owner,
        weather=Weather(**limits.weather.model_dump()),
        passengers=Passengers(**limits.passengers.model_dump()),
        fishing=Fishing(**limits.fishing.model_dump()),
        towing=towing,
        icing=icing,
    )
    radius_m = roll.radius_m or curve(("roll", "radius"), roll.radius, ROLL_RADIUS)
    ship = replace(ship, rules=rules, summer_draught_m=limits.summer_draught_m, roll_radius_m=radius_m)
    _check(ship, folder)
    return ship


def _check(ship: Ship, folder: Folder) -> None:
    size = ship.dimensions
    if ship.summer_draught_m is not None and ship.summer_draught_m > size.depth_m:
        cause = f"a summer draught of {ship.summer_draught_m:g} m is more than her depth of {size.depth_m:g} m."
        folder.report(("limits", "summer_draught_m"), cause)
    low, high = _RADIUS_PER_BREADTH
    for radius_m in _figures(ship.roll_radius_m):
        if not low <= radius_m / size.breadth_m <= high:
            cause = f"a roll radius of {radius_m:g} m does not fit a breadth of {size.breadth_m:g} m"
            key = "radius" if folder.stated.roll.radius else "radius_m"
            folder.report(("roll", key), f"{cause}: most ships have 0.3 to 0.5 of their breadth.")
            break
    if (kg_m := max(_figures(ship.rules.max_kg_m), default=0.0)) > 3 * max(size.depth_m, size.breadth_m):
        key = "max_kg" if folder.stated.limits.max_kg else "max_kg_m"
        folder.report(("limits", key), f"a largest KG of {kg_m:g} m does not fit a depth of {size.depth_m:g} m.")


def _figures(stated: float | ByDraught | None) -> tuple[float, ...]:
    if isinstance(stated, ByDraught):
        return stated.values
    return () if stated is None else (stated,)
