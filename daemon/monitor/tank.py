"""One tank: what its gauge, a sounding or the condition says is in it, and how fast that changes."""

from collections import deque

from daemon.messages.state import Basis, Health, TankState
from daemon.monitor.saved import SavedTank
from physics.crosscheck.drift import LONGEST_WINDOW, present_drift
from physics.loading import Contents
from physics.tanks.tank import FULL_SHARE, Tank, TankKind
from sensors.health.smoothing import LAG_S, Smoother
from sensors.health.stamps import SampleClock
from sensors.health.stillness import Stillness
from sensors.reading import Reading

RATE_STEP_S = 5
# Shares of the capacity.
_RESOLUTION = 0.0001
_LARGEST_SLOSH = 0.08
_LEAST_CHANGE = 0.001
_LARGEST_FILM = 0.01
_JUMP = 0.015
_GAUGE_MOVED = 0.015
# Noise on an empty tank keeps coming back to zero; this many readings without doing so are liquid.
_FILM_READINGS = 12
_HIGH_LEVEL_HYSTERESIS_PERCENT = 2.0
_HIGH_LEVEL_PERCENT = {TankKind.VOID: 10.0, TankKind.BILGE: 80.0}


class TankWatch:
    def __init__(self, tank: Tank, declared: Contents | None, saved: SavedTank) -> None:
        self.tank = tank
        self.sensor = f"tank/{tank.id}"
        self.capacity_m3 = tank.geometry.capacity_m3
        self.stillness = Stillness()
        self.rate_m3_s: float | None = None
        self.expected_until_s = 0.0
        self.high_level = False
        self.health: Health | None = None
        self._smoother: Smoother | None = None
        self._volumes_m3: deque[float] = deque(maxlen=LONGEST_WINDOW)
        # The vessel file may have changed since these were saved.
        self._gauged_m3 = saved.gauged_m3 and min(saved.gauged_m3, self.capacity_m3)
        self._sounded_m3 = saved.sounded_m3 and min(saved.sounded_m3, self.capacity_m3)
        self._gauged_at_sounding_m3 = saved.gauged_at_sounding_m3
        self._entered_density_t_m3 = saved.density_t_m3
        self._trusted = False
        self._clock = SampleClock()
        self._wet_readings = 0
        self._declared = declared
        self._shown: tuple[object, TankState] | None = None
        self._recount()

    @property
    def has_stepped(self) -> bool:
        return self._smoother is not None and self._smoother.has_stepped

    @property
    def is_sounded(self) -> bool:
        return self._sounded_m3 is not None

    @property
    def has_left_sounding(self) -> bool:
        """A working gauge has moved well away from where it stood when the tank was sounded by hand."""
        if self._gauged_at_sounding_m3 is None or self._gauged_m3 is None:
            return False
        return abs(self._gauged_m3 - self._gauged_at_sounding_m3) > _GAUGE_MOVED * self.capacity_m3

    def read(self, at_s: float, reading: Reading, volume_m3: float) -> bool:
        """True if the contents have changed."""
        self.stillness.update(at_s, reading.value)
        taken_s = self._clock.place(at_s, reading.time)
        self._wet_readings = self._wet_readings + 1 if volume_m3 else 0
        smoother, capacity_m3 = self._smoother, self.capacity_m3
        if smoother is None:
            sizes_m3 = (share * capacity_m3 for share in (_RESOLUTION, _LARGEST_SLOSH, _JUMP))
            self._smoother = Smoother(taken_s, volume_m3, *sizes_m3)
            self._trusted = self.health != "suspect"
            volume_m3 = self._steadied_m3(volume_m3, 0.0)
        else:
            smoother.update(taken_s, volume_m3)
            volume_m3 = self._steadied_m3(smoother.value, smoother.noise)
            change_m3 = abs(volume_m3 - (self._gauged_m3 or 0.0))
            if (
                change_m3 <= smoother.scatter / 4
                and change_m3 <= _LEAST_CHANGE * capacity_m3
                and (volume_m3 or not change_m3)
            ):
                return False
        self._gauged_m3 = volume_m3
        if self._sounded_m3 is not None and self._gauged_at_sounding_m3 is None:
            self._gauged_at_sounding_m3 = volume_m3
        self._recount()
        return True

    def _steadied_m3(self, volume_m3: float, noise_m3: float) -> float:
        """The whole free surface comes and goes at empty and at pressed up. Noise there must not make GM flicker."""
        capacity_m3 = self.capacity_m3
        if volume_m3 < _LARGEST_FILM * capacity_m3:
            if self.contents.mass_t:
                return 0.0 if volume_m3 < 2 * noise_m3 else volume_m3
            return 0.0 if self._wet_readings < _FILM_READINGS or volume_m3 < 3 * noise_m3 else volume_m3
        over_m3 = volume_m3 - FULL_SHARE * capacity_m3
        doubt_m3 = min(noise_m3, _LARGEST_FILM / 2 * capacity_m3) if self.liquid.transverse_inertia_m4 else 0.0
        # The filter lags, so a tank that is being emptied is slack before it seems so.
        if 0 <= over_m3 < max(doubt_m3, -(self.rate_m3_s or 0.0) * LAG_S if noise_m3 else 0.0):
            return (FULL_SHARE - _RESOLUTION) * capacity_m3
        return volume_m3

    def judge(self, health: Health | None) -> bool:
        """Take the gauge's health. True if the contents now count differently."""
        self.health = health
        trusted = health == "good" and self._smoother is not None
        if health in ("stale", None):
            self._smoother = None
        if trusted == self._trusted and (self.basis != "assumed" or health is None):
            return False
        self._trusted = trusted
        self._volumes_m3.clear()
        self.rate_m3_s = None
        self._recount()
        return True

    def declare(self, contents: Contents | None) -> None:
        """A new condition replaces all but what a working gauge says."""
        self._declared = contents
        self._sounded_m3 = self._gauged_at_sounding_m3 = self._entered_density_t_m3 = None
        if not self._trusted:
            self._gauged_m3 = self._smoother = None
        self._recount()

    def sound(self, volume_m3: float | None, density_t_m3: float | None = None) -> None:
        if volume_m3 is None and not self._trusted and self._sounded_m3 is not None:
            # With no gauge to go back to, the sounding is still the last that is known.
            self._gauged_m3 = self._sounded_m3
        self._sounded_m3 = volume_m3
        self._gauged_at_sounding_m3 = self._gauged_m3 if self._trusted and volume_m3 is not None else None
        self._entered_density_t_m3 = density_t_m3 or self._entered_density_t_m3
        self._recount()

    def update_rate(self, is_swinging: bool) -> None:
        """Called every RATE_STEP_S."""
        high_percent = self.tank.high_level_percent or _HIGH_LEVEL_PERCENT.get(self.tank.kind)
        if high_percent is not None:
            percent = 100 * self.liquid.fill.volume_m3 / self.capacity_m3
            self.high_level = percent >= high_percent - _HIGH_LEVEL_HYSTERESIS_PERCENT * self.high_level > 0
        if not self._trusted or self._smoother is None:
            return
        volumes_m3, smoother = self._volumes_m3, self._smoother
        if is_swinging:
            volumes_m3.clear()
        volumes_m3.append(smoother.value)
        least_m3 = max(smoother.noise, _LEAST_CHANGE * self.capacity_m3)
        rate_m3_s = present_drift(volumes_m3, least_m3, smoother.scatter) / RATE_STEP_S
        # A full tank's noise is cut off above, so a low reading can pass for a step, and the way back for filling.
        is_full = smoother.value > (1 - _LARGEST_FILM) * self.capacity_m3
        self.rate_m3_s = min(rate_m3_s, 0.0) if is_full else rate_m3_s

    def state(self, at_s: float, displacement_t: float | None) -> TankState:
        liquid, expected = self.liquid, at_s < self.expected_until_s
        key = (displacement_t, self.rate_m3_s, self.health, self.high_level, expected)
        if self._shown is None or self._shown[0] != key:
            moment_tm = liquid.density_t_m3 * liquid.transverse_inertia_m4
            volume_m3 = liquid.mass_t / liquid.density_t_m3
            state = TankState(
                id=self.tank.id,
                name=self.tank.name,
                kind=self.tank.kind.value,
                basis=self.basis,
                level_m=round(liquid.fill.level_m, 3),
                percent=round(100 * volume_m3 / self.capacity_m3, 2),
                volume_m3=round(volume_m3, 3),
                capacity_m3=round(self.capacity_m3, 3),
                mass_t=round(liquid.mass_t, 3),
                density_t_m3=liquid.density_t_m3,
                rate_t_h=self.rate_m3_s and round(self.rate_m3_s * liquid.density_t_m3 * 3600, 2),
                free_surface_loss_m=round(moment_tm / displacement_t, 4) if displacement_t else None,
                high_level=self.high_level,
                transfer_expected=expected,
                health="manual" if self.basis == "manual" else self.health,
            )
            self._shown = (key, state)
        return self._shown[1]

    def saved(self) -> SavedTank:
        gauged_m3 = self._gauged_m3 and round(self._gauged_m3, 4)
        return SavedTank(
            gauged_m3=gauged_m3,
            sounded_m3=self._sounded_m3,
            gauged_at_sounding_m3=self._gauged_at_sounding_m3,
            density_t_m3=self._entered_density_t_m3,
        )

    def _recount(self) -> None:
        declared = self._declared
        density_t_m3 = self.density_t_m3 = self._entered_density_t_m3 or (declared or self.tank).density_t_m3
        self.basis: Basis
        if self._sounded_m3 is not None and self.has_left_sounding:
            moved_m3 = self._sounded_m3 + (self._gauged_m3 or 0.0) - (self._gauged_at_sounding_m3 or 0.0)
            mass_t, self.basis = min(max(moved_m3, 0.0), self.capacity_m3) * density_t_m3, "stale"
        elif self._sounded_m3 is not None:
            mass_t, self.basis = self._sounded_m3 * density_t_m3, "manual"
        elif self._gauged_m3 is not None:
            mass_t, self.basis = self._gauged_m3 * density_t_m3, "live" if self._trusted else "stale"
        else:
            mass_t = declared.mass_t / declared.density_t_m3 * density_t_m3 if declared else 0.0
            self.basis = "assumed" if self.health in (None, "good") else "stale"
        slack = self.basis == "stale" or (declared is not None and declared.max_free_surface)
        self.contents = Contents(mass_t, density_t_m3, slack)
        self.liquid = self.tank.liquid(self.contents)
        self._shown = None
