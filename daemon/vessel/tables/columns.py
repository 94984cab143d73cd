"""Columns that several of a booklet's tables share, and their figures in Keelwatch's axes."""

from collections.abc import Iterable

import numpy as np

from daemon.vessel.folder import Folder
from physics.hull.interface import Floats
from sensors.errors import InputError
from sensors.text.columns import Column
from sensors.text.table import Table
from sensors.text.units import LENGTH, MASS, VOLUME


def _with_metres(phrases: Iterable[str]) -> dict[str, float]:
    return {spelling: 1.0 for phrase in phrases for spelling in (phrase, f"m {phrase}", f"{phrase} m")}


_FROM_AP = _with_metres(
    f"{way} {point}"
    for way in ("", "from", "fr", "fwd", "fwd of", "forward of")
    for point in ("AP", "APP", "aft perpendicular")
)
_FROM_MIDSHIPS = _with_metres(
    f"{way} {point}" for way in ("", "from", "fr") for point in ("midships", "midship", "amidships", "MS", "L/2")
)
ALONG = {**LENGTH, **_FROM_AP, **_FROM_MIDSHIPS}
HEIGHT = {**LENGTH, **_with_metres(("above base", "above baseline", "above BL", "from BL", "ab BL", "ABL"))}

_AT_MIDSHIPS = "the table's draught must be the moulded one at midships. If this is, head it draught_m."
DRAUGHT = Column(
    "draught_m",
    (
        *(
            spelling
            for word in ("draft", "draught", "T")
            for kind in ("", "mean", "mid", "midship", "midships", "amidships", "moulded", "molded", "mld", "MS")
            for spelling in (f"{word} {kind}".strip(), f"{kind} {word}".strip())
        ),
        *("d", "dm", "Tm", "Tiefgang", "merülés", "diepgang", "calado", "tirant d'eau", "осадка"),
    ),
    HEIGHT,
    required=False,
    doubtful={
        spelling: _AT_MIDSHIPS
        for word in ("draft", "draught")
        for kind in ("aft", "fwd", "AP", "FP", "LCF", "at LCF", "extreme", "ext", "keel", "BOK")
        for spelling in (f"{word} {kind}", f"{kind} {word}")
    },
)
TRIM = Column("trim_m", ("Trimm", "дифферент"), LENGTH, required=False)
_DISPLACED = ("displacement", "displ", "disp", "displt", "dspl", "Δ", "Verdrängung", "Deplacement", "vízkiszorítás")
DISPLACEMENT = Column(
    "displacement_t",
    (
        *(f"{word} {kind}".strip() for word in _DISPLACED for kind in ("", "SW", "salt water", "total", "mass")),
        *("SW displacement", "total displacement", "weight", "mass", "водоизмещение"),
    ),
    MASS,
    required=False,
    doubtful=dict.fromkeys(
        ("displ FW", "disp FW", "displacement FW"),
        "if this is the only displacement, head it displacement_t and set table_density_t_m3 = 1.0.",
    ),
)
DISPLACED_VOLUME = Column(
    "volume_m3",
    (
        "vol",
        "∇",
        "volm",
        "volume moulded",
        "volume mld",
        "moulded volume",
        "displaced volume",
        "Volumen",
        *(f"{word} {kind}" for word in _DISPLACED[:3] for kind in ("m3", "volume", "vol")),
    ),
    VOLUME,
    required=False,
)


def need(table: Table, *names: str) -> str:
    """The first of these columns that the table has."""
    for name in names:
        if name in table:
            return name
    unread = f" These headings were not understood: {', '.join(map(repr, table.ignored[:12]))}." * bool(table.ignored)
    raise InputError(table.fault(None, f"there is no column for {' or '.join(names)}.{unread}"))


def along_m(table: Table, name: str, folder: Folder) -> Floats:
    """A heading that names the aft perpendicular overrides the conventions; one that names midships needs them."""
    unit, conventions = table.units.get(name), folder.conventions
    if unit in _FROM_AP:
        return table[name]
    if unit in _FROM_MIDSHIPS and conventions.origin_x_m != folder.size.length_pp_m / 2:
        cause = (
            f"{name} is from midships, but is it positive forward or aft? Say so under [conventions] in vessel.toml."
        )
        raise InputError(table.fault(None, cause))
    return conventions.x_m(table[name])


def trims_m(table: Table, folder: Folder) -> Floats:
    return folder.conventions.trim_m(table["trim_m"]) if "trim_m" in table else np.zeros(len(table))
