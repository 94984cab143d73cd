"""The ship that a plan starts from: as she is measured to be, wherever that is worse than she is declared."""

import math
from functools import cached_property

from daemon.alarms.rule import some_of
from daemon.messages.state import State
from daemon.planning.situation import Situation
from daemon.planning.tools import unknown
from daemon.planning.wording import heel_words
from daemon.vessel.placing import misplaced
from physics.loading import Loading, Weight
from physics.planning.loadings import with_moments, with_weights
from physics.planning.refusal import CannotPlan, Upright, floating
from physics.roll.radius import STATED_SIGMA, RadiusSource, RollRadius, ship_radius
from physics.ship import Ship
from physics.stability.assess import assess
from physics.stability.criteria.limit import stated_gm_limit_m
from physics.stability.initial import initial_stability

# The monitor's heel and the calculated one are taken to be the same within this.
_SAME_HEEL_DEG = 0.2
# A jib reaches this much further out than a weight can be stowed.
_CRANE_REACH = 2.0


class Start:
    """`assumptions` gathers what was added to the declared loading, for each view of it that a tool asks for."""

    def __init__(self, ship: Ship, situation: Situation) -> None:
        self.ship, self.live, self.settings = ship, situation.live, situation.settings
        self.state: State | None = situation.live.state if situation.live else None
        self.known_declared = situation.declared
        self.assumptions: list[str] = []

    @property
    def declared(self) -> Loading:
        if self.known_declared is None:
            raise CannotPlan("no loading condition has been entered" if self.live else "it needs a condition file")
        return self.known_declared

    @cached_property
    def weighed(self) -> Loading:
        """With the governing GM and any unaccounted mass."""
        return self._with_measured_loss(self._with_unaccounted(self.declared))

    @cached_property
    def loading(self) -> Loading:
        """As weighed, and with the list or loll that she is seen to have."""
        loading = self.weighed
        listing = self.state.listing if self.state else None
        if listing is None or listing.heel_deg is None or listing.source == "calculated":
            return loading
        if listing.cause == "loll":
            return self.lolling(loading, listing.heel_deg)
        if listing.cause == "unknown":
            self.assumptions.append("Her heel is not explained. It is taken as a list here, but it may be loll.")
        return loading if listing.cause in ("wind", "turn") else self._listing(loading, listing.heel_deg)

    @cached_property
    def loading_aground(self) -> Loading:
        """Aground, the draughts and the heel tell of the ground and not of her weights."""
        unaccounted = self.state.cross_check.unaccounted if self.state else None
        is_heavier = unaccounted is not None and unaccounted.mass_t > 0
        return self._with_measured_loss(self._with_unaccounted(self.declared) if is_heavier else self.declared)

    @property
    def lost_tanks(self) -> list[str]:
        return [tank.id for tank in self.state.tanks if tank.basis == "stale"] if self.state else []

    @cached_property
    def gm_required_m(self) -> float:
        """Nothing, if no limit is known."""
        if self.state:
            return self.state.gm_required_m or 0.0
        found = assess(self.ship, self.known_declared) if self.known_declared else None
        return (found.gm_required_m if found else stated_gm_limit_m(self.ship, None)) or 0.0

    @cached_property
    def roll_radius(self) -> RollRadius:
        roll = self.state.roll if self.state else None
        if roll and roll.radius_m and roll.radius_source == RadiusSource.CALIBRATION:
            return RollRadius(roll.radius_m, STATED_SIGMA, RadiusSource.CALIBRATION)
        return ship_radius(self.ship, self.draught_m)

    @cached_property
    def draught_m(self) -> float | None:
        body = initial_stability(self.ship, self.known_declared).upright if self.known_declared else None
        return body.waterline.draught_m if body else None

    def upright(self, loading: Loading) -> Upright:
        return floating(self.ship, initial_stability(self.ship, loading))

    def tank(self, name: str) -> str:
        """The id of the tank with this id or name."""
        return choose("tank", name, {id: tank.name for id, tank in self.ship.tanks.items()})

    def aboard(self, what: str, x_m: float, y_m: float, z_m: float) -> tuple[float, float, float]:
        """A weight under the keel would flatter her GM, so that is refused too."""
        if z_m < 0:
            raise CannotPlan(f"{what} lies {-z_m:g} m below the baseline; z is measured up from it")
        if fault := misplaced(self.ship.dimensions, x_m, y_m / _CRANE_REACH, z_m):
            where = f"lies {abs(y_m):g} m from the centreline" if fault[0] == "y_m" else fault[1].split(". ")[0]
            raise CannotPlan(f"{what} {where}")
        return x_m, y_m, z_m

    def lolling(self, loading: Loading, heel_deg: float) -> Loading:
        """With no more GM than a wall-sided ship that lolls this far, and G not towards the high side."""
        her = self.upright(loading)
        offset_m, slope = her.burden.tcg_m - her.body.tcb_m, math.tan(math.radians(heel_deg))
        if not slope:
            return loading
        gm_m = min(max(offset_m / slope, 0.0) - her.body.bmt_m / 2 * slope**2, 0.0)
        if (rise_m := her.gm_m - gm_m) > 0:
            self.assumptions.append(f"Her heel of {heel_words(heel_deg)} is taken as loll, so GM as {gm_m:.2f} m.")
            loading = with_moments(loading, up_tm=rise_m * her.burden.displacement_t)
        if offset_m * heel_deg <= 0:
            # Just enough for the calculation to lay her on the same side.
            moment_tm = (math.copysign(1e-4, heel_deg) - offset_m) * her.burden.displacement_t
            loading = with_moments(loading, starboard_tm=moment_tm)
        return loading

    def _listing(self, loading: Loading, heel_deg: float) -> Loading:
        her = self.upright(loading)
        if her.gm_m <= 0:
            return loading
        lever_m = her.burden.tcg_m - her.body.tcb_m
        low_m, wanted_m, high_m = (_lever_m(her, heel_deg + by) for by in (-_SAME_HEEL_DEG, 0.0, _SAME_HEEL_DEG))
        if low_m <= lever_m <= high_m:
            return loading
        moment_tm = (wanted_m - lever_m) * her.burden.displacement_t
        if abs(math.degrees(math.atan((wanted_m - lever_m) / her.gm_m))) >= 1:
            side = "starboard" if moment_tm > 0 else "port"
            self.assumptions.append(f"{abs(moment_tm):.0f} t·m to {side} is added, to give the heel that she has.")
        return with_moments(loading, starboard_tm=moment_tm)

    def _with_unaccounted(self, loading: Loading) -> Loading:
        found = self.state.cross_check.unaccounted if self.state else None
        if self.state is None or found is None or not found.significant:
            return loading
        her = self.upright(loading)
        z_m = found.z_m
        if z_m is None and self.state.cross_check.gm_loss_m:
            z_m = her.burden.kg_m
        elif z_m is None and found.mass_t > 0:
            z_m = max(her.burden.kg_m, self.ship.dimensions.depth_m)
        elif z_m is None:
            z_m = min(her.burden.kg_m, her.body.waterline.draught_m / 2)
        x_m = her.burden.lcg_m if found.x_m is None else found.x_m
        more = "more" if found.mass_t > 0 else "less"
        self.assumptions.append(
            f"The draughts show {abs(found.mass_t):.0f} t {more} than is declared; it is counted at x {x_m:.1f} m, "
            f"z {z_m:.1f} m."
        )
        return with_weights(loading, Weight("", found.mass_t, x_m, found.y_m or 0.0, z_m))

    def _with_measured_loss(self, loading: Loading) -> Loading:
        """GM is never left above the governing one, even where the unaccounted mass would raise it."""
        if self.state is None:
            return loading
        if lost := [self.ship.tanks[id].name for id in self.lost_tanks]:
            self.assumptions.append(f"The contents of {some_of(lost, 3)} are not known, and count as slack.")
        loss_m, her = self.state.cross_check.gm_loss_m, self.upright(loading)
        if loss_m:
            self.assumptions.append(f"GM measures {loss_m:.2f} m less than calculated, and is counted so.")
        rise_m = her.gm_m - (self.upright(self.declared).gm_m - loss_m)
        return with_moments(loading, up_tm=max(rise_m, 0.0) * her.burden.displacement_t)


def choose(what: str, name: str, names: dict[str, str]) -> str:
    """The id that is given, or the only one whose id or name it is in other letter case."""
    if name in names:
        return name
    alike = [id for id, own in names.items() if name.casefold() in (id.casefold(), own.casefold())]
    if len(alike) > 1:
        raise CannotPlan(f"{name!r} may mean {' or '.join(alike)}; give the id")
    if not alike:
        raise CannotPlan(unknown(what, name, list(names)))
    return alike[0]


def _lever_m(her: Upright, heel_deg: float) -> float:
    slope = math.tan(math.radians(heel_deg))
    return (her.gm_m + her.body.bmt_m / 2 * slope**2) * slope
