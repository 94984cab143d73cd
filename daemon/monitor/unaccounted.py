"""Gauged against calculated displacement, kept from the last time that the draughts could be trusted."""

from daemon.messages.measurements import Unaccounted
from daemon.monitor.loss import SURE_SIGMAS
from physics.crosscheck.unaccounted import Ledger, UnaccountedMass, Uncertain, mass_gained, unaccounted_mass
from physics.hull.interface import Dimensions
from physics.roll.result import SIGMAS_90

_CLEARS_AT = 0.75
# Draughts trusted for less than this, as before the log has first spoken, leave no finding behind.
_SETTLED_S = 30.0
# The gauges' errors stay the same only near one draught.
_SAME_DISPLACEMENT_SHARE = 0.1


class UnaccountedWatch:
    def __init__(self, dimensions: Dimensions, least_share: float, saved: Unaccounted | None, stopped_s: float) -> None:
        self._dimensions = dimensions
        self._least_share = least_share
        self._latest = saved
        self._found_s = -saved.age_s - max(stopped_s, 0.0) if saved else 0.0
        self._trusted_since_s: float | None = None
        self._settled = (self._latest, self._found_s)
        self._agreed: tuple[object, Ledger, Ledger] | None = None

    def dismiss(self) -> None:
        self._latest, self._settled, self._agreed = None, (None, 0.0), None

    def lose_sight(self) -> None:
        self._trusted_since_s = self._agreed = None
        self._latest, self._found_s = self._settled

    def state(self, at_s: float) -> Unaccounted | None:
        age_s = float(round(at_s - self._found_s))
        return self._latest and (self._latest.model_copy(update={"age_s": age_s}) if age_s else self._latest)

    def update(self, at_s: float, gauged: Ledger, declared: Ledger, setting: object, kg_m: float) -> None:
        """`setting` is whatever must be the same for two comparisons to have the same fixed errors."""
        found, gained = unaccounted_mass(gauged, declared), self._gained(gauged, declared, setting)
        ease = _CLEARS_AT if self._latest and self._latest.significant else 1.0
        least_t = self._least_share * declared.displacement_t.value
        is_large, has_grown = (
            some is not None and abs(some.mass_t.value) > ease * max(least_t, SURE_SIGMAS * some.mass_t.sigma)
            for some in (found, gained)
        )
        if is_large or has_grown:
            self._latest = self._finding(found, gained if has_grown else None, kg_m)
        else:
            mass_t, doubt_t = found.mass_t.value, SIGMAS_90 * found.mass_t.sigma
            text = f"The draughts agree with the loading: {mass_t:+.0f} ± {doubt_t:.0f} t"
            self._latest = Unaccounted(
                significant=False, mass_t=round(mass_t, 1), mass_uncertainty_t=round(doubt_t, 1), text=text
            )
        self._found_s = at_s
        if self._trusted_since_s is None:
            self._trusted_since_s = at_s
        elif at_s - self._trusted_since_s >= _SETTLED_S:
            self._settled = (self._latest, at_s)
            if gained is None and not is_large:
                self._agreed = (setting, gauged, declared)

    def _gained(self, gauged: Ledger, declared: Ledger, setting: object) -> UnaccountedMass | None:
        if self._agreed is None:
            return None
        setting_before, gauged_before, declared_before = self._agreed
        change = declared.displacement_t.value / declared_before.displacement_t.value - 1
        if setting != setting_before or abs(change) > _SAME_DISPLACEMENT_SHARE:
            self._agreed = None
            return None
        return mass_gained(gauged, declared, gauged_before, declared_before)

    def _finding(self, found: UnaccountedMass, gained: UnaccountedMass | None, kg_m: float) -> Unaccounted:
        size = self._dimensions
        # A place that is less sure than the ship is large says nothing.
        x, y, z = (
            place if place and SIGMAS_90 * place.sigma < extent_m else None
            for place, extent_m in (
                ((gained or found).x_m, size.length_pp_m),
                (found.y_m, size.breadth_m),
                (found.z_m, size.depth_m),
            )
        )
        text = _tonnes(found.mass_t) + (" unaccounted" if found.mass_t.value >= 0 else " less than declared")
        if words := self._place_in_words(x, y, z, kg_m):
            text += f", {words}"
        if gained:
            way = "gained" if gained.mass_t.value > 0 else "lost"
            text += f"; {_tonnes(gained.mass_t)} {way} since the draughts agreed"
        figures = {
            key: None if figure is None else round(value, 2 if unit == "m" else 1)
            for name, unit, figure in (
                ("mass", "t", found.mass_t),
                ("gained", "t", gained and gained.mass_t),
                ("x", "m", x),
                ("y", "m", y),
                ("z", "m", z),
            )
            for key, value in (
                (f"{name}_{unit}", figure.value if figure else 0),
                (f"{name}_uncertainty_{unit}", SIGMAS_90 * figure.sigma if figure else 0),
            )
        }
        return Unaccounted.model_validate({"significant": True, "text": text, **figures})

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


def _tonnes(mass: Uncertain) -> str:
    return f"{abs(mass.value):.0f} ± {SIGMAS_90 * mass.sigma:.0f} t"
