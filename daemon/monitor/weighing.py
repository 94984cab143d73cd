"""Her mass and its centre as the draught gauges have them, and as they are declared."""

import math

from daemon.messages.state import Water
from daemon.monitor.calculation import Calculation
from daemon.monitor.draughts import Survey
from physics.crosscheck.unaccounted import Ledger, Uncertain

_DENSITY_SIGMA_T_M3 = {"live": 0.001, "manual": 0.001, "stale": 0.003, "assumed": 0.003}
_LIQUIDS_SIGMA = 0.005
_HEEL_SIGMA_DEG = 0.15
_UNMEASURED_GM_SIGMA = 0.2
_STRAIGHT_SIDES_SIGMA = 0.1


def ledgers(
    survey: Survey, calculation: Calculation, water: Water, heel_deg: float | None, wind_tm: float, gm: Uncertain | None
) -> tuple[Ledger, Ledger] | None:
    """The gauged ship and the declared one. `gm` is a fresh measurement, which gives the height."""
    weighing, plane, assessment = survey.weighing, survey.waterplane, calculation.assessment
    burden = assessment.burden
    if not survey.shown.reliable or weighing is None or plane is None or burden is None:
        return None
    gauged_t, kg_m = weighing.displacement_t, burden.kg_m - assessment.kg_rise_m
    sigma_t = math.hypot(weighing.displacement_sigma_t, gauged_t * _DENSITY_SIGMA_T_M3[water.basis])
    liquid_km_m = weighing.hydrostatics.kmt_m - calculation.totals.free_surface_tm / gauged_t
    likely_gm_m = liquid_km_m - burden.kg_m
    stiffness = gm or Uncertain(likely_gm_m, _UNMEASURED_GM_SIGMA * abs(likely_gm_m))
    tcg = None
    if heel_deg is not None and stiffness.value > 0:
        slope = math.tan(math.radians(heel_deg))
        lever_m = (stiffness.value + weighing.hydrostatics.bmt_m / 2 * slope**2) * slope - wind_tm / gauged_t
        sigma_m = math.hypot(
            stiffness.sigma * slope, stiffness.value * math.radians(_HEEL_SIGMA_DEG), wind_tm / gauged_t / 2
        )
        tcg = Uncertain(lever_m, sigma_m)
    gauged = Ledger(
        Uncertain(gauged_t, sigma_t),
        Uncertain(weighing.lcg_m, weighing.lcg_sigma_m or 0.0) if plane.trim_measured and weighing.lcg_m else None,
        tcg,
        gm and Uncertain(liquid_km_m - gm.value, gm.sigma),
    )
    declared_t = Uncertain(burden.displacement_t, _LIQUIDS_SIGMA * calculation.totals.mass_t)
    return gauged, Ledger(declared_t, Uncertain(burden.lcg_m), Uncertain(burden.tcg_m), Uncertain(kg_m))


def ledgers_off_the_tables(survey: Survey, calculation: Calculation, length_m: float) -> tuple[Ledger, Ledger] | None:
    """From her sinkage and change of trim alone. The worse she floods, the likelier she is off her tables."""
    plane, assessment = survey.waterplane, calculation.assessment
    burden, body, waterline = assessment.burden, assessment.upright, assessment.waterline
    if plane is None or plane.draught_m is None or plane.covariance_m2 is None or not (burden and body and waterline):
        return None
    tonnes_a_metre = burden.water_density_t_m3 * body.waterplane_area_m2
    trimmed_m = 0.0 if plane.trim_m is None else plane.trim_m - waterline.trim_m
    sunk_m = plane.draught_m - waterline.draught_m + trimmed_m * (body.lcf_m / length_m - 0.5)
    sigma_m = math.hypot(
        math.sqrt(plane.covariance_m2[0, 0]), _STRAIGHT_SIDES_SIGMA * math.hypot(sunk_m, trimmed_m / 4)
    )
    gauged_t = max(burden.displacement_t + tonnes_a_metre * sunk_m, 1.0)
    lcg = None
    if plane.trim_measured:
        trimming_tm = burden.displacement_t * body.bml_m * trimmed_m / length_m
        shift_m = (tonnes_a_metre * sunk_m * (body.lcf_m - burden.lcg_m) + trimming_tm) / gauged_t
        lcg = Uncertain(burden.lcg_m + shift_m, _STRAIGHT_SIDES_SIGMA * abs(shift_m))
    gauged = Ledger(Uncertain(gauged_t, tonnes_a_metre * sigma_m), lcg)
    return gauged, Ledger(Uncertain(burden.displacement_t), Uncertain(burden.lcg_m))
