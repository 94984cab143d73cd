"""The assumptions behind an assessment, and its warnings, in words."""

from physics.hull.tables.hull import TableHull
from physics.hull.tables.trim import trim_notes
from physics.stability.criteria.criterion import Case
from physics.stability.results import Assessment


def notes(case: Case, found: Assessment) -> tuple[str, ...]:
    ship, flooding = case.ship, case.flooding
    tables = {"flooding angles": ship.flooding_angles, "deck-edge angles": ship.deck_edge_angles}
    if isinstance(hull := ship.hull, TableHull):
        curves = hull.cross_curves.grid if hull.cross_curves else None
        tables = {"hydrostatics": hull.grid, "cross curves": curves, **tables}
    said = trim_notes(tables, case.upright.waterline.trim_m, ship.dimensions.length_pp_m)
    if case.known_levers is None:
        said.append(f"There is no GZ curve: {case.lacking}.")
    elif flooding.unknown:
        said.append(f"The flooding angle is not known: {flooding.unknown}.")
    elif not ship.openings and ship.flooding_angles is None:
        said.append("The vessel file gives no openings, so the hull is taken as watertight at every heel.")
    if found.waterline and flooding.angle_deg is not None and abs(found.waterline.heel_deg) >= flooding.angle_deg:
        said.append("She lies at or beyond her flooding angle; water coming in is not counted.")
    if found.ice is not None and ship.rules.icing is None:
        said.append("The vessel file gives no deck area for icing, so length × breadth is taken, at the moulded depth.")
    return tuple(said)
