"""The monitor's power watch. Whatever goes wrong in it becomes `power.reason`, and goes no further."""

import math
from statistics import fmean

from daemon.messages.state import Power
from daemon.monitor.picture import Picture
from daemon.monitor.surroundings import Surroundings
from daemon.powering.comparison import compare
from daemon.powering.load import Plant, load_plant
from daemon.vessel.vessel import Vessel
from physics.powering.method import Afloat
from physics.powering.steadiness import Running, RunningWindow
from sensors.errors import InputError

_STEP_S = 5
# The means of five steady minutes move too slowly to be worth more.
_STEADY_STEP_S, _HELD_SPEED_SHARE = 30, 0.04
_LONGEST_REASON = 200


class PowerWatch:
    """`power` is made anew every few seconds, from the readings of each second since."""

    def __init__(self, vessel: Vessel, surroundings: Surroundings) -> None:
        self._surroundings = surroundings
        self._window = RunningWindow(_STEP_S)
        self._seconds: list[tuple[float, ...]] = []
        self._plant: Plant | None = None
        self._compared_on: object = None
        self.power = Power(reason="her speed is not known")
        try:
            self._plant = load_plant(vessel)
        except InputError as error:
            self.power = Power(reason=f"`keelwatch check` finds a fault: {str(error.faults[0])[:_LONGEST_REASON]}")
        except Exception as error:
            self.power = _failed(error)

    def tick(self, second: int, picture: Picture, has_loading: bool) -> None:
        if self._plant is None:
            return
        try:
            self._seconds.append(self._sample(picture))
            if second % _STEP_S == 0:
                seconds, self._seconds = self._seconds, []
                self.power = self._compare(self._plant, seconds, picture, has_loading)
        except Exception as error:
            self.power = _failed(error)

    def _sample(self, picture: Picture) -> tuple[float, ...]:
        seen, value, at_s = picture.navigation, self._surroundings.value, picture.at_s
        head_wind_kn = None
        if seen.speed_kn is not None and seen.wind_speed_kn is not None and seen.wind_angle_deg is not None:
            head_wind_kn = seen.wind_speed_kn * math.cos(math.radians(seen.wind_angle_deg)) - seen.speed_kn
        read = (seen.speed_kn, head_wind_kn, seen.heading_deg, value("shaft_rpm", at_s), value("shaft_power_kw", at_s))
        return tuple([math.nan if figure is None else figure for figure in read])

    def _compare(self, plant: Plant, seconds: list[tuple[float, ...]], picture: Picture, has_loading: bool) -> Power:
        # Headings either side of north have no plain mean, so the latest stands for them.
        now = Running(*map(fmean, zip(*seconds, strict=True)))._replace(heading_deg=Running(*seconds[-1]).heading_deg)
        self._window.add(now)
        grounds = (picture.at_s // _STEADY_STEP_S, picture.draught_m, [math.isnan(figure) for figure in now])
        is_held = self.power.steady and math.isclose(now.speed_kn, self.power.speed_kn or 0, rel_tol=_HELD_SPEED_SHARE)
        if is_held and grounds == self._compared_on:
            return self.power
        self._compared_on = grounds
        through_water = self._surroundings.value("water_speed_kn", picture.at_s) is not None
        steady = None if math.isnan(now.speed_kn) else self._window.steady()
        return compare(plant, _afloat(plant, picture, has_loading), now, steady, through_water)


def _afloat(plant: Plant, picture: Picture, has_loading: bool) -> Afloat | str:
    if picture.calculation is None or not has_loading:
        return "no loading condition has been given"
    return plant.afloat(picture.calculation.assessment, picture.water.temperature_c) or "her draught is not known"


def _failed(error: Exception) -> Power:
    return Power(reason=f"the power calculation failed: {error!r}"[:_LONGEST_REASON])
