"""Speed, heading, wind and water, and whether she is in harbour or at sea."""

import math

from daemon.messages.state import Mode, Navigation, Water
from daemon.monitor.saved import SavedState

_SEA_SPEED_IN_UNDER_WAY = 2.0
_SEA_ROLL_DEG = 3.0
_TO_SEA_S = 10.0
_TO_HARBOUR_S = 600.0
_WAKE_SETTLES_S = 60.0


class Surroundings:
    def __init__(self, under_way_kn: float, saved: SavedState) -> None:
        self._under_way_kn = under_way_kn
        self._values: dict[str, tuple[float, float]] = {}
        self.entered_density_t_m3 = saved.water_density_t_m3
        self.chosen_mode = saved.chosen_mode
        self.entered_stabilisers_on = saved.stabilisers_on
        self._sensed_mode = saved.mode
        self._mode_held_s = 0.0
        self._moving_until_s = -math.inf
        self._was_moving = False

    def read(self, quantity: str, value: float, good_until_s: float) -> None:
        self._values[quantity] = (value, good_until_s)

    def value(self, quantity: str, at_s: float) -> float | None:
        value, good_until_s = self._values.get(quantity, (None, math.inf))
        return value if at_s <= good_until_s else None

    def speed_kn(self, at_s: float) -> float | None:
        through_water_kn = self.value("water_speed_kn", at_s)
        return self.value("speed_kn", at_s) if through_water_kn is None else through_water_kn

    def stabilisers_on(self, at_s: float) -> bool:
        return self.entered_stabilisers_on or bool(self.value("stabilisers_on", at_s))

    @property
    def mode(self) -> Mode:
        return self.chosen_mode or self._sensed_mode

    def tick(self, at_s: float, roll_amplitude_deg: float) -> None:
        speed_kn = self.speed_kn(at_s)
        if speed_kn is not None:
            self._was_moving = abs(speed_kn) > self._under_way_kn
        # A log that has fallen silent does not mean that she has stopped, unless the officer says so.
        if self._was_moving and (speed_kn is not None or self.chosen_mode != "harbour"):
            self._moving_until_s = at_s + _WAKE_SETTLES_S
        is_steaming = (
            self._was_moving if speed_kn is None else abs(speed_kn) > _SEA_SPEED_IN_UNDER_WAY * self._under_way_kn
        )
        seems: Mode = "sea" if is_steaming or roll_amplitude_deg > _SEA_ROLL_DEG else "harbour"
        if seems == self._sensed_mode:
            self._mode_held_s = at_s
        elif is_steaming or at_s - self._mode_held_s >= (_TO_SEA_S if seems == "sea" else _TO_HARBOUR_S):
            self._sensed_mode, self._mode_held_s = seems, at_s

    def why_draughts_mislead(self, at_s: float) -> str | None:
        if at_s < self._moving_until_s:
            return "under way: the flow past the hull upsets the gauges"
        if self.mode == "sea" and self.speed_kn(at_s) is None:
            return "at sea, and her speed is not known"
        return None

    def water(self, at_s: float, declared_t_m3: float) -> Water:
        temperature_c = self.value("water_temperature_c", at_s)
        if (live_t_m3 := self.value("water_density_t_m3", at_s)) is not None:
            return Water(density_t_m3=round(live_t_m3, 4), basis="live", temperature_c=temperature_c)
        if self.entered_density_t_m3 is not None:
            return Water(density_t_m3=self.entered_density_t_m3, basis="manual", temperature_c=temperature_c)
        if "water_density_t_m3" in self._values:
            last_t_m3 = round(self._values["water_density_t_m3"][0], 4)
            return Water(density_t_m3=last_t_m3, basis="stale", temperature_c=temperature_c)
        return Water(density_t_m3=declared_t_m3, basis="assumed", temperature_c=temperature_c)

    def navigation(self, at_s: float) -> Navigation:
        known = {name: self.value(name, at_s) for name in Navigation.model_fields}
        known["speed_kn"] = speed_kn = self.speed_kn(at_s)
        true_kn, true_deg = self.value("true_wind_speed_kn", at_s), self.value("true_wind_angle_deg", at_s)
        if known["wind_speed_kn"] is None and true_kn is not None and true_deg is not None:
            ahead_kn = true_kn * math.cos(math.radians(true_deg)) + (speed_kn or 0.0)
            abeam_kn = true_kn * math.sin(math.radians(true_deg))
            known["wind_speed_kn"] = round(math.hypot(ahead_kn, abeam_kn), 1)
            known["wind_angle_deg"] = round(math.degrees(math.atan2(abeam_kn, ahead_kn)) % 360, 1)
        return Navigation(**known)
