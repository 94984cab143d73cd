"""Carries out the officer's commands. Each returns the words for the reply and the record, or raises Refused."""

from collections import Counter
from difflib import get_close_matches
from functools import singledispatchmethod

from daemon.alarms.board import AlertBoard
from daemon.alarms.rule import some_of
from daemon.alarms.transitions import Trigger
from daemon.messages import commands
from daemon.monitor.condition import loading_from
from daemon.monitor.journal import Journal
from daemon.monitor.tank import TankWatch
from daemon.monitor.watch import Watch
from physics.loading import Contents, Weight
from physics.roll.radius import calibrated_radius
from physics.roll.result import SIGMAS_90, PeriodEstimate
from physics.tanks.gauging import gauged_volume_m3
from physics.tanks.tank import OutOfRange

_MOST_WEIGHTS = 2000
_HAND_TIMED_SIGMA = 0.02
_CREDIBLE_RADIUS_PER_BREADTH = (0.2, 0.8)


class Refused(Exception):
    """The command was not carried out, and nothing has changed."""


class Orders:
    def __init__(self, watch: Watch, board: AlertBoard, journal: Journal) -> None:
        self._watch = watch
        self._board = board
        self._journal = journal

    @singledispatchmethod
    def carry_out(self, command: commands.Command, at_s: float) -> str:
        raise Refused(f"{command.command} needs the running service")

    @carry_out.register
    def _(self, command: commands.Acknowledge, at_s: float) -> str:
        return self._answer(at_s, "acknowledge", command.alarm, "Acknowledged")

    @carry_out.register
    def _(self, command: commands.Silence, at_s: float) -> str:
        return self._answer(at_s, "silence", command.alarm, "Silenced")

    @carry_out.register
    def _(self, command: commands.TransferAlert, at_s: float) -> str:
        return self._answer(at_s, "transfer", command.alarm, "Transferred")

    @carry_out.register
    def _(self, command: commands.Shelve, at_s: float) -> str:
        bank = self._watch.senses.bank
        if command.sensor not in bank:
            raise _unknown("sensor", command.sensor, [channel.sensor for channel in bank])
        if not command.minutes:
            bank.shelved_until_s.pop(command.sensor, None)
            return f"{command.sensor} is back in use."
        bank.shelved_until_s[command.sensor] = at_s + command.minutes * 60
        return f"{command.sensor} is shelved for {command.minutes:g} min."

    @carry_out.register
    def _(self, command: commands.ForgetSensor, at_s: float) -> str:
        if not self._watch.senses.forget(command.sensor):
            raise _unknown("sensor", command.sensor, [channel.sensor for channel in self._watch.senses.bank])
        return f"{command.sensor} is no longer expected."

    @carry_out.register
    def _(self, command: commands.ExpectTransfer, at_s: float) -> str:
        tanks = [self._tank(id) for id in command.tanks or self._watch.ledger.tanks]
        for tank in tanks:
            tank.expected_until_s = at_s + command.minutes * 60
        return f"Transfers are expected for {command.minutes:g} min in {', '.join(command.tanks) or 'all tanks'}."

    @carry_out.register
    def _(self, command: commands.SetWeight, at_s: float) -> str:
        if len(self._watch.ledger.weights) >= _MOST_WEIGHTS:
            raise Refused(f"no more than {_MOST_WEIGHTS} weights can be declared")
        weight = Weight(command.name, command.mass_t, command.x_m, command.y_m, command.z_m)
        self._check_aboard(weight)
        remark = self._loading_entered()
        self._watch.ledger.set_weight(weight)
        place = f"x {weight.x_m:g}, y {weight.y_m:g}, z {weight.z_m:g} m"
        return f"{weight.name}: {weight.mass_t:g} t at {place}.{remark}"

    @carry_out.register
    def _(self, command: commands.RemoveWeight, at_s: float) -> str:
        if not self._watch.ledger.remove_weight(command.name):
            raise _unknown("weight", command.name, [weight.name for weight in self._watch.ledger.weights])
        self._watch.suspicion.interrupt()
        return f"{command.name} is taken off."

    @carry_out.register
    def _(self, command: commands.ShiftWeight, at_s: float) -> str:
        if abs(command.distance_m) > 3 * self._watch.ship.dimensions.breadth_m:
            raise Refused(f"{command.distance_m:g} m is more than three times her breadth")
        self._watch.ledger.shift(command.mass_t, command.distance_m)
        self._watch.cross_check.inclining.expect_shift(at_s)
        self._watch.cross_check.listing.interrupt()
        side = "starboard" if command.distance_m > 0 else "port"
        return f"{command.mass_t:g} t shifted {abs(command.distance_m):g} m to {side}."

    @carry_out.register
    def _(self, command: commands.SetSounding, at_s: float) -> str:
        watch, picture = self._tank(command.tank), self._watch.picture
        density_t_m3 = command.density_t_m3 or watch.density_t_m3
        given = command.model_dump(include={"level_m", "ullage_m", "percent", "volume_m3", "mass_t"}, exclude_none=True)
        ((measure, value),) = given.items()
        try:
            if measure == "mass_t":
                volume_m3 = watch.tank.liquid(Contents(value, density_t_m3)).fill.volume_m3
            else:
                trim_slope = (picture.trim_m or 0.0) / self._watch.ship.dimensions.length_pp_m
                volume_m3 = gauged_volume_m3(watch.tank, measure, value, trim_slope=trim_slope)
        except OutOfRange as fault:
            raise Refused(f"{watch.tank.name}: {fault}") from fault
        watch.sound(volume_m3, command.density_t_m3)
        self._tank_entered()
        return f"{watch.tank.name} is sounded at {volume_m3 * density_t_m3:.1f} t."

    @carry_out.register
    def _(self, command: commands.ClearSounding, at_s: float) -> str:
        watch = self._tank(command.tank)
        if not watch.is_sounded:
            raise Refused(f"{watch.tank.name} has no manual sounding")
        watch.sound(None)
        self._tank_entered()
        return f"{watch.tank.name} follows its gauge again, at {watch.density_t_m3:g} t/m³."

    @carry_out.register
    def _(self, command: commands.SetCondition, at_s: float) -> str:
        loading = loading_from(command.condition)
        for name, count in Counter(weight.name for weight in loading.weights).items():
            if count > 1:
                raise Refused(f"{count} weights are named {name!r}; each is changed by its name, so needs its own")
        for weight in loading.weights:
            self._check_aboard(weight)
        for id, contents in loading.tanks.items():
            try:
                self._tank(id).tank.liquid(contents)
            except OutOfRange as fault:
                raise Refused(str(fault)) from fault
        remark = self._loading_entered()
        self._watch.ledger.declare(loading)
        self._watch.surroundings.entered_density_t_m3 = None
        if deducted := [weight.name for weight in loading.weights if weight.mass_t < 0]:
            remark += f" Taken off, as their masses are negative: {some_of(deducted)}."
        return f"The condition is now {loading.name or 'as entered'}.{remark}"

    @carry_out.register
    def _(self, command: commands.SetWaterDensity, at_s: float) -> str:
        self._watch.surroundings.entered_density_t_m3 = command.density_t_m3
        self._watch.suspicion.interrupt()
        return f"The water's density is {command.density_t_m3:g} t/m³."

    @carry_out.register
    def _(self, command: commands.SetMode, at_s: float) -> str:
        self._watch.surroundings.chosen_mode = None if command.mode == "auto" else command.mode
        return f"The mode is {command.mode}."

    @carry_out.register
    def _(self, command: commands.SetStabilisers, at_s: float) -> str:
        self._watch.surroundings.entered_stabilisers_on = command.on
        return f"The stabilisers are {'on' if command.on else 'off'}."

    @carry_out.register
    def _(self, command: commands.ResetPeaks, at_s: float) -> str:
        self._watch.inclinometer.reset_peaks(self._journal.unix_s(at_s))
        return "The roll peaks are reset."

    @carry_out.register
    def _(self, command: commands.Calibrate, at_s: float) -> str:
        rolling, picture = self._watch.rolling, self._watch.picture
        if command.period_s is not None:
            estimate = PeriodEstimate(usable=True, period_s=command.period_s, log_sigma=_HAND_TIMED_SIGMA)
        elif rolling.is_fresh(at_s) and rolling.measurement:
            estimate = rolling.measurement.estimate
        else:
            raise Refused(f"there is no roll period to calibrate on: {self._watch.judged.roll.reason}")
        stiffer_m = self._watch.cross_check.stiffening_m(picture, picture.measured_heel_deg or 0.0)
        sigma_m = None if command.gm_uncertainty_m is None else command.gm_uncertainty_m / SIGMAS_90
        radius = calibrated_radius(estimate, command.gm_m + stiffer_m, sigma_m)
        share, (least, most) = radius.radius_m / self._watch.ship.dimensions.breadth_m, _CREDIBLE_RADIUS_PER_BREADTH
        if not least <= share <= most:
            raise Refused(
                f"GM {command.gm_m:g} m at {estimate.period_s:.1f} s gives a roll radius of {share:.2f} times her "
                f"breadth, where ships lie between {least} and {most}; check both figures"
            )
        before = rolling.radius(picture.draught_m)
        rolling.calibrate(radius, picture.draught_m)
        self._watch.cross_check.trend.forget_rolling()
        return (
            f"The roll radius is {radius.radius_m:.3f} m, from GM {command.gm_m:g} m at {estimate.period_s:.2f} s; "
            f"it was {before.radius_m:.3f} m."
        )

    @carry_out.register
    def _(self, command: commands.ClearCalibration, at_s: float) -> str:
        self._watch.rolling.calibrate(None, self._watch.picture.draught_m)
        self._watch.cross_check.trend.forget_rolling()
        return "The roll calibration is cleared."

    @carry_out.register
    def _(self, command: commands.DismissLoss, at_s: float) -> str:
        check = self._watch.cross_check
        loss_m = check.loss.loss_m
        check.loss.dismiss()
        check.unaccounted.dismiss()
        check.inclining.interrupt()
        self._watch.rolling.dismiss_slowing(at_s)
        return f"The measured loss of {loss_m:.2f} m is dismissed: {command.reason}"

    @carry_out.register
    def _(self, command: commands.StartVoyage, at_s: float) -> str:
        return f"Voyage {command.name} begins."

    def _answer(self, at_s: float, trigger: Trigger, alarm_id: str | None, done: str) -> str:
        if alarm_id is not None and alarm_id not in self._board:
            raise _unknown("alert", alarm_id, [alarm.id for alarm in self._board.alarms().alarms])
        if self._board.answer(at_s, trigger, alarm_id):
            return f"{done} {alarm_id or 'all alerts'}."
        return f"{alarm_id or 'Nothing'} was {'not ' if alarm_id else ''}waiting for that."

    def _tank(self, id: str) -> TankWatch:
        tanks = self._watch.ledger.tanks
        if id not in tanks:
            raise _unknown("tank", id, list(tanks))
        return tanks[id]

    def _loading_entered(self) -> str:
        """Called just before the entry is made. Returns what the officer must know of it."""
        check = self._watch.cross_check
        self._watch.suspicion.interrupt()
        if not self._watch.ledger.has_condition:
            check.forget_the_bare_ship()
        if not check.loss.loss_m:
            return ""
        return f" A measured loss of {check.loss.loss_m:.2f} m still counts: dismiss it if this entry declares it."

    def _tank_entered(self) -> None:
        self._watch.ledger.tanks_changed()
        self._watch.suspicion.interrupt()

    def _check_aboard(self, weight: Weight) -> None:
        size = self._watch.ship.dimensions
        # Generous, for cranes reach outboard and aloft; but a weight below the keel would flatter her GM.
        if abs(weight.mass_t) > 3 * size.length_pp_m * size.breadth_m * size.depth_m:
            raise Refused(f"{weight.name} cannot weigh {weight.mass_t:g} t: masses are in tonnes")
        bounds = (
            ("x", weight.x_m, -0.3 * size.length_pp_m, 1.3 * size.length_pp_m),
            ("y", weight.y_m, -3 * size.breadth_m, 3 * size.breadth_m),
            ("z", weight.z_m, -0.1 * size.depth_m, 12 * size.depth_m),
        )
        for axis, value_m, low_m, high_m in bounds:
            if not low_m <= value_m <= high_m:
                raise Refused(
                    f"{weight.name} is not aboard: {axis} {value_m:g} m is outside {low_m:.3g} to {high_m:.3g} m"
                )


def _unknown(what: str, name: str, known: list[str]) -> Refused:
    nearest = get_close_matches(name, known, 1)
    return Refused(f"there is no {what} {name!r}" + (f"; did you mean {nearest[0]!r}?" if nearest else ""))
