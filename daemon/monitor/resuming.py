"""From a running monitor to its saved state, and from a saved state to the start of the next run."""

from daemon.messages.commands import ConditionEntry, TankEntry
from daemon.monitor.condition import condition_entry
from daemon.monitor.saved import SavedState, SavedTank
from daemon.monitor.watch import Watch
from daemon.vessel.vessel import Vessel
from physics.tanks.tank import OVERFILL_SHARE


def resume(
    vessel: Vessel, given: ConditionEntry | None, saved: SavedState | None, unix_s: float
) -> tuple[SavedState, str | None]:
    """What to start from, and a remark for the record if not all that was saved is taken up."""
    fresh = SavedState(vessel_id=vessel.id, unix_s=unix_s, started_from=given, condition=given)
    if saved is None:
        return fresh, None
    if saved.vessel_id != vessel.id:
        return fresh.model_copy(
            update={"next_event": saved.next_event}
        ), f"The saved state is {saved.vessel_id}'s, and is not used."
    if given is not None and given != saved.started_from:
        entries = ("started_from", "condition", "shifted_moment_tm", "tanks", "water_density_t_m3")
        start = saved.model_copy(update={name: getattr(fresh, name) for name in entries})
        return start, "A new condition file replaces the weights and soundings that were entered before."
    return _fitted_to(vessel, saved)


def _fitted_to(vessel: Vessel, saved: SavedState) -> tuple[SavedState, str | None]:
    """The vessel file may have been edited since."""
    if saved.condition is None:
        return saved, None
    tanks: dict[str, TankEntry] = {}
    for id, entry in saved.condition.tanks.items():
        if tank := vessel.ship.tanks.get(id):
            full_t = tank.geometry.capacity_m3 * entry.density_t_m3
            tanks[id] = (
                entry if entry.mass_t <= full_t * OVERFILL_SHARE else entry.model_copy(update={"mass_t": full_t})
            )
    changed = [id for id, entry in saved.condition.tanks.items() if tanks.get(id) != entry]
    if not changed:
        return saved, None
    start = saved.model_copy(update={"condition": saved.condition.model_copy(update={"tanks": tanks})})
    return start, f"The vessel file has changed; check the contents of tanks {', '.join(changed)}."


def snapshot(start: SavedState, watch: Watch, at_s: float, unix_s: float) -> SavedState:
    ledger, surroundings, blank = watch.ledger, watch.surroundings, SavedTank()
    tanks = ledger.tanks.items()
    return SavedState(
        vessel_id=start.vessel_id,
        unix_s=unix_s,
        started_from=start.started_from,
        condition=condition_entry(ledger.declared) if ledger.declared else None,
        shifted_moment_tm=ledger.shifted_moment_tm,
        tanks={id: entry for id, tank in tanks if (entry := tank.saved()) != blank},
        water_density_t_m3=surroundings.entered_density_t_m3,
        chosen_mode=surroundings.chosen_mode,
        mode=surroundings.mode,
        stabilisers_on=surroundings.entered_stabilisers_on,
        sensors=watch.senses.remembered(),
        frozen=watch.suspicion.frozen,
        shelved_for_s={sensor: until_s - at_s for sensor, until_s in watch.senses.bank.shelved_until_s.items()},
        transfers_expected_for_s={
            id: tank.expected_until_s - at_s for id, tank in tanks if tank.expected_until_s > at_s
        },
        calibrations=watch.rolling.calibrations,
        loss=watch.cross_check.loss.saved(at_s),
        low_fits=watch.cross_check.loss.low_fits,
        fit=watch.rolling.saved(at_s),
        drift=watch.cross_check.trend.saved(),
        unaccounted=watch.cross_check.unaccounted.state(at_s),
        rolling=watch.inclinometer.saved(at_s),
    )
