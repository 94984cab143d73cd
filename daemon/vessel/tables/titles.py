"""What the title rows of a table state, held against what the vessel file says of it."""

import re

from sensors.errors import Fault, raise_faults
from sensors.text.table import Table

_FIGURE = r"\W{0,4}?(?:\(m\)|\[m\]|of)?\W{0,4}?([+−-]?\d+(?:[.,]\d+)?)"
_TRIM = re.compile(r"\btrim" + _FIGURE, re.IGNORECASE)
_DENSITY = re.compile(r"\b(?:density|specific gravity|S\.?G\b)" + _FIGURE, re.IGNORECASE)
_ASSUMED_KG = re.compile(r"\b(?:KG|VCG)" + _FIGURE)


def check_titles(table: Table, density_t_m3: float, assumed_kg_m: float | None = None) -> None:
    """Titles are otherwise skipped, so a table for one trim or for fresh water would pass for the usual one."""
    faults = []
    for line, title in table.titles:
        causes = []
        if "trim_m" not in table and (trim := _stated(_TRIM, title)):
            causes.append(f"is this table for a trim of {trim:g} m? Then give it a trim_m column with that figure.")
        density = _stated(_DENSITY, title) or density_t_m3
        density = density / 1000 if density > 300 else density
        if "displacement_t" in table and 0.95 < density < 1.3 and abs(density - density_t_m3) > 0.001:
            causes.append(f"is this table for water of {density:g} t/m³? Then set table_density_t_m3 to that.")
        if assumed_kg_m is not None and (kg_m := _stated(_ASSUMED_KG, title)) and abs(kg_m - assumed_kg_m) > 0.005:
            causes.append(f"are these levers for an assumed KG of {kg_m:g} m? Then set cross_curves_kg_m to that.")
        faults += [Fault(f"{cause} If not, take this title out.", table.file, line) for cause in causes]
    raise_faults(faults)


def _stated(pattern: re.Pattern[str], title: str) -> float | None:
    found = pattern.search(title[:500])
    return float(found[1].replace(",", ".").replace("−", "-")) if found else None
