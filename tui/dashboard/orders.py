"""The officer's entries. Each is read back in words, and sent only when confirmed."""

from collections.abc import Callable, Sequence
from functools import partial

from daemon.messages import commands
from daemon.messages.commands import Command, Reply
from daemon.messages.state import DeclaredWeight, SensorState, State, TankState
from tui.dashboard.desk import Desk
from tui.dashboard.dialogs.fields import Choice, Field, Number, Words
from tui.dashboard.dialogs.form import Confirmation, Form, Values
from tui.dashboard.page import Action, order
from tui.dashboard.wording import across_words, clock_time, duration, figure, tank_title

Proposal = tuple[Command, str]
"""A command, and the question to put before sending it."""

_MEASURES = {
    "level_m": ("Level", "m"),
    "ullage_m": ("Ullage", "m"),
    "percent": ("Filling", "%"),
    "volume_m3": ("Volume", "m³"),
    "mass_t": ("Mass", "t"),
}


def confirm(desk: Desk, title: str, command: Command, question: str) -> None:
    desk.open(Confirmation(title, question, partial(desk.send, command)))


def enter(
    desk: Desk, title: str, fields: Sequence[Field], propose: Callable[[Values], Proposal], note: str = ""
) -> None:
    """A form, then a confirmation. If the monitor refuses, the form comes back as it was filled in."""

    def submit(values: Values) -> None:
        command, question = propose(values)
        desk.open(Confirmation(title, question, partial(desk.send, command, answered), partial(desk.open, form)))

    def answered(reply: Reply) -> None:
        if reply.ok or desk.dialog:
            desk.tell(reply)
        else:
            form.error = reply.text
            desk.open(form)

    form = Form(title, fields, submit, note)
    desk.open(form)


def menu_actions(desk: Desk, state: State) -> list[Action]:
    entries: list[tuple[bool, str, str, Callable[[Desk, State], None]]] = [
        (True, "h", "Harbour or sea limits", set_mode),
        (state.vessel.calculates, "w", "Water density", set_water_density),
        (state.vessel.calculates, "i", "Inclining: a weight shifted across", shift_weight),
        (True, "c", "Calibrate the roll radius", calibrate),
        (state.roll.calibrated, "u", "Undo the calibration", clear_calibration),
        (
            True,
            "f",
            f"Enter that the stabilisers are {'off' if state.motion.stabilisers_on else 'on'}",
            switch_stabilisers,
        ),
        (True, "r", "Reset the roll peaks", reset_peaks),
        (True, "d", "Dismiss a measured loss", dismiss_loss),
        (True, "n", "Start a new voyage", start_voyage),
    ]
    return [Action(key, label, partial(run, desk, state), True) for offered, key, label, run in entries if offered]


def set_sounding(desk: Desk, tank: TankState) -> None:
    def propose(values: Values) -> Proposal:
        measure, value, density = values["measure"], values["value"], values["density_t_m3"]
        command = order(commands.SetSounding, tank=tank.id, density_t_m3=density, **{measure: value})
        name, unit = _MEASURES[measure]
        entry = f"{name.lower()} {value:.10g} {unit}" + ("" if density is None else f" at {density:g} t/m³")
        return command, f"Enter {entry} for {tank_title(tank)}? It stands in place of the gauge until cleared."

    fields = [
        Number("value", "Reading"),
        Choice("measure", "Which is", {f"{name}, {unit}": key for key, (name, unit) in _MEASURES.items()}),
        Number("density_t_m3", "Density", f"t/m³; now {tank.density_t_m3:g}", optional=True),
    ]
    now = f"Now {figure(tank.level_m, 2, 'm')}, {figure(tank.percent, 0, '%')}, {figure(tank.mass_t, 1, 't')}."
    enter(desk, "Manual sounding", fields, propose, f"{tank_title(tank)}. {now}")


def clear_sounding(desk: Desk, tank: TankState) -> None:
    question = f"Clear the manual sounding of {tank_title(tank)}, and go back to its gauge?"
    confirm(desk, "Clear sounding", order(commands.ClearSounding, tank=tank.id), question)


def set_weight(desk: Desk, state: State, weight: DeclaredWeight | None = None) -> None:
    def propose(values: Values) -> Proposal:
        command = order(commands.SetWeight, **({"name": weight.name} if weight else {}), **values)
        question = (
            f"Declare {command.name}: {command.mass_t:.10g} t, {command.x_m:g} m forward of the aft perpendicular, "
            f"{across_words(command.y_m)}, {command.z_m:g} m above the baseline?"
        )
        for old in state.weights:
            if old.name == command.name:
                question += f" It replaces the {old.mass_t:.10g} t of that name."
        length_m, breadth_m = state.vessel.length_pp_m, state.vessel.breadth_m
        if abs(command.x_m / length_m - 0.5) > 0.6 or abs(command.y_m) > breadth_m / 2 or command.z_m <= 0:
            question += " THIS IS OUTSIDE THE SHIP."
        return command, question

    old = weight.model_dump() if weight else {"y_m": 0.0}
    fields: list[Field] = [] if weight else [Words("name", "Name")]
    fields += [
        Number("mass_t", "Mass", "t", old.get("mass_t")),
        Number("x_m", "Along", "m forward of the aft perpendicular", old.get("x_m")),
        Number("y_m", "Across", "m to starboard; port is negative", old.get("y_m")),
        Number("z_m", "Height", "m above the baseline", old.get("z_m")),
    ]
    enter(desk, f"Change {weight.name}" if weight else "Declare a weight", fields, propose)


def remove_weight(desk: Desk, weight: DeclaredWeight) -> None:
    question = f"Take {weight.name}, {weight.mass_t:.10g} t, off the loading?"
    confirm(desk, "Remove weight", order(commands.RemoveWeight, name=weight.name), question)


def shift_weight(desk: Desk, state: State) -> None:
    def propose(values: Values) -> Proposal:
        if values["distance_m"] <= 0:
            raise ValueError("Distance: give it as more than 0, and choose the side below.")
        distance_m = values["distance_m"] * values["side"]
        command = order(commands.ShiftWeight, mass_t=values["mass_t"], distance_m=distance_m)
        return command, f"Enter {command.mass_t:.10g} t as moved {across_words(distance_m)}?"

    fields = [
        Number("mass_t", "Mass", "t"),
        Number("distance_m", "Distance", "m"),
        Choice("side", "Towards", {"Port": -1, "Starboard": 1}),
    ]
    enter(desk, "Shifted weight", fields, propose, "Enter it just before or after the move. The heel then gives GM.")


def set_water_density(desk: Desk, state: State) -> None:
    def propose(values: Values) -> Proposal:
        command = order(commands.SetWaterDensity, **values)
        return command, f"Take the water she floats in as {command.density_t_m3:.4f} t/m³?"

    enter(desk, "Water density", [Number("density_t_m3", "Density", "t/m³", state.water.density_t_m3)], propose)


def set_mode(desk: Desk, state: State) -> None:
    modes = {"Automatic, by her speed and rolling": "auto", "Harbour": "harbour", "Sea": "sea"}

    def propose(values: Values) -> Proposal:
        mode = values["mode"]
        question = "Let her speed and rolling choose the limits?" if mode == "auto" else f"Keep to {mode} limits?"
        return order(commands.SetMode, mode=mode), question

    enter(desk, "Limits", [Choice("mode", "Mode", modes)], propose, f"The {state.mode} limits are in force.")


def calibrate(desk: Desk, state: State) -> None:
    def propose(values: Values) -> Proposal:
        command = order(commands.Calibrate, **values)
        period = "the present roll period" if command.period_s is None else f"a period of {command.period_s:g} s"
        return command, f"Calibrate to a GM of {command.gm_m:g} m at {period}? A wrong GM here will hide a real loss."

    present_s = state.roll.period_s if state.roll.usable else None
    fields = [
        Number("gm_m", "Known GM", "m, corrected for free surface"),
        Number("gm_uncertainty_m", "Give or take", "m; 3 % if left empty", optional=True),
        Number("period_s", "Timed period", f"s; if left empty, {figure(present_s, 1, 's')}", optional=True),
    ]
    enter(desk, "Calibrate", fields, propose, "Use a GM that is truly known, as from an inclining test.")


def clear_calibration(desk: Desk, state: State) -> None:
    confirm(desk, "Undo calibration", order(commands.ClearCalibration), "Go back to the vessel file's roll radius?")


def switch_stabilisers(desk: Desk, state: State) -> None:
    on = not state.motion.stabilisers_on
    question = "Are the stabilisers on? Rolling gives no GM while they are." if on else "Are the stabilisers off?"
    confirm(desk, "Stabilisers", order(commands.SetStabilisers, on=on), question)


def reset_peaks(desk: Desk, state: State) -> None:
    desk.send(order(commands.ResetPeaks))


def dismiss_loss(desk: Desk, state: State) -> None:
    def propose(values: Values) -> Proposal:
        loss = figure(state.cross_check.gm_loss_m, 2, "m")
        question = f"Let go of the measured loss of {loss} of GM and any unaccounted mass, because: {values['reason']}?"
        return order(commands.DismissLoss, **values), question

    note = "Only once the cause is put right or declared. The reason is recorded."
    enter(desk, "Dismiss loss", [Words("reason", "Reason")], propose, note)


def start_voyage(desk: Desk, state: State) -> None:
    def propose(values: Values) -> Proposal:
        return order(commands.StartVoyage, **values), f"Start the voyage {values['name']} in the record?"

    enter(desk, "New voyage", [Words("name", "Name", clock_time(state.time, "%Y-%m-%d"))], propose)


def shelve(desk: Desk, sensor: SensorState) -> None:
    def propose(values: Values) -> Proposal:
        if not 0 < values["hours"] <= 7 * 24:
            raise ValueError("For: give more than 0 and at most 168 hours.")
        command = order(commands.Shelve, sensor=sensor.id, minutes=60 * values["hours"])
        return command, f"Leave {sensor.id} unused and unalarmed for {duration(60 * command.minutes)}?"

    enter(desk, f"Shelve {sensor.id}", [Number("hours", "For", "hours", 4)], propose, "Shelving is recorded.")


def unshelve(desk: Desk, sensor: SensorState) -> None:
    confirm(desk, "Take back", order(commands.Shelve, sensor=sensor.id, minutes=0), f"Use {sensor.id} again?")


def forget_sensor(desk: Desk, sensor: SensorState) -> None:
    question = f"Has {sensor.id} been taken away for good? It will no longer be missed."
    confirm(desk, "Forget sensor", order(commands.ForgetSensor, sensor=sensor.id), question)


def expect_transfer(desk: Desk, tank: TankState) -> None:
    def propose(values: Values) -> Proposal:
        command = order(commands.ExpectTransfer, **values)
        which = tank_title(tank) if command.tanks else "any tank"
        if not command.minutes:
            return command, f"Alert again if {which} rises or falls?"
        return command, f"Give no alert for {which} rising or falling in the next {command.minutes:g} minutes?"

    fields = [
        Number("minutes", "For", "minutes; 0 ends it", 60),
        Choice("tanks", "Tanks", {f"{tank_title(tank)}": [tank.id], "All tanks": []}),
    ]
    enter(desk, "Expect a transfer", fields, propose, "GM, list and high levels are still alarmed.")
