"""Gauged against calculated displacement, kept from the last time that the draughts could be trusted."""

import math

from daemon.messages.measurements import Unaccounted
from daemon.messages.state import Water
from daemon.monitor.calculation import Calculation
from daemon.monitor.draughts import Survey
from physics.crosscheck.unaccounted import Ledger, UnaccountedMass, Uncertain, unaccounted_mass
from physics.hull.interface import Dimensions
from physics.roll.result import SIGMAS_90

_DENSITY_SIGMA_T_M3 = {"live": 0.001, "manual": 0.001, "stale": 0.003, "assumed": 0.003}
_LIQUIDS_SIGMA = 0.005
_HEEL_SIGMA_DEG = 0.15
_UNMEASURED_GM_SIGMA = 0.2
_SURE_SIGMAS = 2.5
_CLEARS_AT = 0.75
# Draughts trusted for less than this, as before the log has first spoken, leave no finding behind.
_SETTLED_S = 30.0


def compare(
    survey: Survey, calculation: Calculation, water: Water, heel_deg: float | None, wind_tm: float, gm: Uncertain | None
) -> UnaccountedMass | None:
    """`gm` is a fresh measurement, which gives the height."""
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
    return unaccounted_mass(
        gauged, Ledger(declared_t, Uncertain(burden.lcg_m), Uncertain(burden.tcg_m), Uncertain(kg_m))
    )


class UnaccountedWatch:
    def __init__(self, dimensions: Dimensions, least_share: float, saved: Unaccounted | None, stopped_s: float) -> None:
        self._dimensions = dimensions
        self._least_share = least_share
        self._latest = saved
        self._found_s = -saved.age_s - max(stopped_s, 0.0) if saved else 0.0
        self._trusted_since_s: float | None = None
        self._settled = (self._latest, self._found_s)

    def dismiss(self) -> None:
        self._latest, self._settled = None, (None, 0.0)

    def lose_sight(self) -> None:
        self._trusted_since_s = None
        self._latest, self._found_s = self._settled

    def state(self, at_s: float) -> Unaccounted | None:
        age_s = float(round(at_s - self._found_s))
        return self._latest and (self._latest.model_copy(update={"age_s": age_s}) if age_s else self._latest)

    def update(self, at_s: float, found: UnaccountedMass, displacement_t: float, kg_m: float) -> None:
        mass_t, sigma_t = found.mass_t
        ease = _CLEARS_AT if self._latest and self._latest.significant else 1.0
        significant = abs(mass_t) > ease * max(self._least_share * displacement_t, _SURE_SIGMAS * sigma_t)
        size = self._dimensions
        # A place that is less sure than the ship is large says nothing.
        x, y, z = (
            place if significant and place and SIGMAS_90 * place.sigma < extent_m else None
            for place, extent_m in (
                (found.x_m, size.length_pp_m),
                (found.y_m, size.breadth_m),
                (found.z_m, size.depth_m),
            )
        )
        text = (
            f"{abs(mass_t):.0f} ± {SIGMAS_90 * sigma_t:.0f} t {'unaccounted' if mass_t >= 0 else 'less than declared'}"
        )
        if not significant:
            text = f"The draughts agree with the loading: {mass_t:+.0f} ± {SIGMAS_90 * sigma_t:.0f} t"
        elif words := self._place_in_words(x, y, z, kg_m):
            text += f", {words}"
        places = {
            key: None if place is None else round(value, 2)
            for axis, place in zip("xyz", (x, y, z), strict=True)
            for key, value in (
                (f"{axis}_m", place.value if place else 0),
                (f"{axis}_uncertainty_m", SIGMAS_90 * place.sigma if place else 0),
            )
        }
        self._latest = Unaccounted(
            significant=significant,
            mass_t=round(mass_t, 1),
            mass_uncertainty_t=round(SIGMAS_90 * sigma_t, 1),
            text=text,
        ).model_copy(update=places)
        self._found_s = at_s
        if self._trusted_since_s is None:
            self._trusted_since_s = at_s
        elif at_s - self._trusted_since_s >= _SETTLED_S:
            self._settled = (self._latest, at_s)

    def _place_in_words(self, x: Uncertain | None, y: Uncertain | None, z: Uncertain | None, kg_m: float) -> str:
        size, words = self._dimensions, []
        if z and abs(z.value - kg_m) > max(z.sigma, size.depth_m / 10):
            words.append("high" if z.value > kg_m else "low")
        if x and SIGMAS_90 * x.sigma < size.length_pp_m / 3:
            third = (
                "aft"
                if x.value < size.length_pp_m * 0.4
                else "forward"
                if x.value > size.length_pp_m * 0.6
                else "amidships"
            )
            words.append(f"{third} (x {x.value:.0f} m)")
        if y and abs(y.value) > max(SIGMAS_90 * y.sigma, size.breadth_m / 20):
            words.append("to starboard" if y.value > 0 else "to port")
        return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
