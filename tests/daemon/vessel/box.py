"""A 40 × 10 × 5 m box in sea water, whose tables have closed forms."""

import math

import pytest

from daemon.vessel.load import vessel_from_files
from sensors.errors import InputError

HEAD = 'format = 1\nid = "box"\nlength_pp_m = 40\nbreadth_m = 10\ndepth_m = 5\n'
TABLES = '[hull]\nhydrostatics = "h.csv"\n'
TANK = '[[tank]]\nid = "t"\ndensity_t_m3 = 1.0\ntable = "t.csv"\n'
DRAUGHTS_M = (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)


def vessel(toml="", **files):
    """`h_csv` names the file h.csv."""
    named = {name.replace("_", "."): data for name, data in {"vessel_toml": HEAD + toml, **files}.items()}
    return vessel_from_files({name: data.encode() if isinstance(data, str) else data for name, data in named.items()})


def faults(toml="", **files):
    with pytest.raises(InputError) as refusal:
        vessel(toml, **files)
    return [str(fault) for fault in refusal.value.faults]


def table(heading, rows, delimiter=","):
    return "\n".join([heading, *(delimiter.join(f"{cell:.6g}" for cell in row) for row in rows)]) + "\n"


def km_m(draught_m):
    return draught_m / 2 + 100 / 12 / draught_m


def kn_m(draught_m, heel_deg):
    """While the sides are walls."""
    heel = math.radians(heel_deg)
    return (km_m(draught_m) + 100 / 24 / draught_m * math.tan(heel) ** 2) * math.sin(heel)


def hydrostatic_rows():
    """Draught, displacement, LCB, LCF, KB, KM, TPC, MCT."""
    return [[t, 410 * t, 20, 20, t / 2, km_m(t), 4.1, 410 * 1600 / 12 / 4000] for t in DRAUGHTS_M]


def hydrostatics(rows=None, heading="Draft,Displ.,LCB,LCF,KB,KMT,TPC,MCTC"):
    return table(heading, rows or hydrostatic_rows())


def sounding_rows():
    """Level, volume, LCG, TCG, VCG and inertia of a tank 6 long, 4 wide and 2 high."""
    return [[level, 24 * level, 10, 2, level / 2, 32] for level in (0, 0.4, 0.8, 1.2, 1.6, 2.0)]


def soundings(rows=None, heading="Sounding,Volume,LCG,TCG,VCG,IT"):
    return table(heading, rows or sounding_rows())
