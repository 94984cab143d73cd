"""The ship at one moment, as the calculation and the sensors each see her."""

from dataclasses import dataclass

from daemon.messages.state import Navigation, Water
from daemon.monitor.calculation import Calculation
from daemon.monitor.draughts import Survey
from daemon.monitor.listing import HeelSource
from physics.crosscheck.heeling import turning_moment_tm, wind_moment_tm


@dataclass(frozen=True)
class Picture:
    """`sensed_heel_deg` is the roll sensor's steady heel, and None when `roll_sensor_fault` says why."""

    at_s: float
    calculation: Calculation | None
    survey: Survey
    water: Water
    navigation: Navigation
    sensed_heel_deg: float | None
    roll_sensor_fault: str | None
    roll_sensor_doubted: bool

    @property
    def gauged_heel_deg(self) -> float | None:
        return self.survey.shown.heel_deg if self.survey.shown.reliable else None

    @property
    def heel(self) -> tuple[float, HeelSource] | None:
        """Of two sensors that disagree, the one that shows the greater heel is believed."""
        sensed_deg, gauged_deg = self.sensed_heel_deg, self.gauged_heel_deg
        if sensed_deg is not None and not (self.roll_sensor_doubted and abs(gauged_deg or 0) > abs(sensed_deg)):
            return sensed_deg, "attitude"
        if gauged_deg is not None:
            return gauged_deg, "draughts"
        calculated_deg = self.calculation.shown.heel_deg if self.calculation else None
        return None if calculated_deg is None else (calculated_deg, "calculated")

    @property
    def measured_heel_deg(self) -> float | None:
        heel = self.heel
        return heel[0] if heel and heel[1] != "calculated" else None

    @property
    def draught_m(self) -> float | None:
        if self.calculation and self.calculation.shown.draught_m is not None:
            return self.calculation.shown.draught_m
        return self.survey.shown.draught_mid_m if self.survey.shown.reliable else None

    @property
    def trim_m(self) -> float | None:
        if self.survey.shown.reliable and self.survey.shown.trim_m is not None:
            return self.survey.shown.trim_m
        return self.calculation.shown.trim_m if self.calculation else None

    @property
    def wind_tm(self) -> float | None:
        wind, shown = self.navigation, self.calculation.shown if self.calculation else None
        if wind.wind_speed_kn is None or wind.wind_angle_deg is None or shown is None:
            return None
        if shown.windage_area_m2 is None or shown.windage_arm_m is None:
            return None
        return wind_moment_tm(wind.wind_speed_kn, wind.wind_angle_deg, shown.windage_area_m2, shown.windage_arm_m)

    @property
    def turn_tm(self) -> float:
        motion, assessment = self.navigation, self.calculation.assessment if self.calculation else None
        if not (motion.speed_kn and motion.rate_of_turn_deg_min and assessment and assessment.burden):
            return 0.0
        kg_m = assessment.burden.kg_m + (assessment.free_surface_correction_m or 0.0)
        arm_m = kg_m - (self.draught_m or 0.0) / 2
        return turning_moment_tm(assessment.burden.displacement_t, motion.speed_kn, motion.rate_of_turn_deg_min, arm_m)
