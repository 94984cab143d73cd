"""A 40 × 10 m box at 2 m, with a model test that has no residuary resistance, so that her power has a closed form."""

import math

from daemon.vessel.load import vessel_from_files
from physics.loading import Loading, Weight

SHIP = """id = "barge"
length_pp_m = 40
breadth_m = 10
depth_m = 5
[hull]
box = true
[lightship]
mass_t = 400
x_m = 20
z_m = 3
[limits]
min_gm_m = 0.3
"""
LOADING = Loading("Laden", (Weight("cargo", 420, 20, 0, 2),), {})
SPEED_KN = 5 * 3600 / 1852


def _friction_n(density_kg_m3, viscosity_m2_s, length_m, area_m2, speed_m_s):
    coefficient = 0.075 / (math.log10(speed_m_s * length_m / viscosity_m2_s) - 2) ** 2
    return coefficient * density_kg_m3 / 2 * area_m2 * speed_m_s**2


_SPEEDS_M_S = [1.0, 1.5, 1.6, 2.0]
POWERING = f"""[powering]
method = "model-test"
correlation_allowance = 0
propulsive_efficiency = 0.5
[powering.air]
area_m2 = 0
[[powering.model_test]]
ship_draught_m = 2
model_length_m = 4
model_wetted_area_m2 = 6
speed_m_s = {_SPEEDS_M_S}
resistance_n = {[round(_friction_n(999.1, 1.1386e-6, 4, 6, speed), 3) for speed in _SPEEDS_M_S]}
"""
RESISTANCE_N = _friction_n(1025, 1.188e-6, 40, 600, 5.0)
POWER_KW = RESISTANCE_N * 5 / 0.5 / 1000


def barge(powering=POWERING, ship=SHIP):
    return vessel_from_files({"vessel.toml": (ship + powering).encode()})
