"""Takes each reading to the part of the monitor that it concerns, and keeps account of the sensors."""

import math
from collections.abc import Callable, Iterable
from datetime import datetime

from daemon.messages.state import Health, SensorState
from daemon.monitor.draughts import DraughtWatch
from daemon.monitor.inclinometer import Inclinometer
from daemon.monitor.ledger import LoadLedger
from daemon.monitor.saved import SavedState
from daemon.monitor.standbys import Standbys
from daemon.monitor.surroundings import Surroundings
from daemon.monitor.suspicion import FROZEN
from physics.constants import SEA_WATER_T_M3
from physics.draughts.waterplane import pressure_draught_m
from physics.ship import Ship
from physics.tanks.gauging import gauged_volume_m3
from physics.tanks.tank import OutOfRange
from sensors.health.bank import Channel, SensorBank
from sensors.reading import QUANTITIES, Reading, Rejection, SensorPolicy

_MOST_STRANGERS = 20
# A sensor goes round the same few states, which are dear to make anew each second.
_MOST_SHOWN = 1000
# Water and stabilisers are often reported once, by hand or by a switch.
_OCCASIONAL = ("water", "stabilisers")


class Senses:
    """`has_stepped` is set when a level, a draught or her heel has changed at a stroke."""

    def __init__(
        self,
        ship: Ship,
        ledger: LoadLedger,
        inclinometer: Inclinometer,
        surroundings: Surroundings,
        policies: Iterable[SensorPolicy],
        saved: SavedState,
        stopped_s: float,
    ) -> None:
        self._ship = ship
        self.ledger = ledger
        self.inclinometer = inclinometer
        self._standbys = Standbys()
        self.surroundings = surroundings
        self.draughts = DraughtWatch(ship)
        self.bank = SensorBank(policies)
        self.rejected = 0
        self.has_stepped = False
        self._heel_deg = self._heel_slope = self._trim_slope = 0.0
        self._water_density_t_m3 = SEA_WATER_T_M3
        self._strangers: dict[str, SensorState] = {}
        self._tanks = {tank.sensor: tank for tank in ledger.tanks.values()}
        self._shown: dict[object, SensorState] = {}
        for sensor in saved.sensors:
            kind, _, id = sensor.partition("/")
            if not id or id in (ship.tanks if kind == "tank" else ship.draught_gauges):
                self.bank.expect(sensor)
        self.bank.shelved_until_s.update({id: left_s - max(stopped_s, 0) for id, left_s in saved.shelved_for_s.items()})

    def correct_for(self, heel_deg: float, trim_m: float, water_density_t_m3: float) -> None:
        self._heel_deg = max(min(heel_deg, 30.0), -30.0)
        self._heel_slope = math.tan(math.radians(self._heel_deg))
        self._trim_slope = trim_m / self._ship.dimensions.length_pp_m
        self._water_density_t_m3 = water_density_t_m3

    def read(self, at_s: float, reading: Reading) -> None:
        quantity = QUANTITIES.get(reading.quantity)
        if quantity is None:
            self.rejected += 1
        elif quantity.kind == "tank":
            self._read_tank(at_s, reading, quantity.key)
        elif quantity.kind == "draught":
            self._read_draught(at_s, reading)
        else:
            self._read_other(at_s, reading if reading.id is None else reading._replace(id=None))

    def reject(self, rejection: Rejection) -> None:
        self.rejected += 1
        self.bank.count_error(rejection.sensor, rejection.source)

    def tick(self, at_s: float) -> None:
        bank = self.bank
        for sensor in [sensor for sensor, until_s in bank.shelved_until_s.items() if until_s <= at_s]:
            del bank.shelved_until_s[sensor]
        for tank in self.ledger.tanks.values():
            if tank.judge(self._health(tank.sensor, at_s)):
                self.ledger.tanks_changed()
        for id in self._ship.draught_gauges:
            if self._health(f"draught/{id}", at_s) != "good":
                self.draughts.drop(id)

    def roll_sensor_fault(self, at_s: float) -> str | None:
        channel = self.bank.in_use("attitude")
        if channel is None or channel.good_s is None:
            return "no roll sensor has reported"
        if not self.bank.is_live("attitude", at_s):
            return (
                "the roll sensor is shelved" if "attitude" in self.bank.shelved_until_s else "the roll sensor is lost"
            )
        return "the roll sensor is frozen" if channel.doubt and channel.doubt.startswith(FROZEN) else None

    def doubt(self, sensor: str, reason: str | None) -> None:
        if channel := self.bank.in_use(sensor):
            channel.doubt = reason

    def remembered(self) -> list[str]:
        """The sensors that are to be missed after a restart."""
        return sorted({channel.sensor for channel in self.bank if channel.sensor not in _OCCASIONAL})

    def states(self, at_s: float, clock: Callable[[float], datetime]) -> list[SensorState]:
        states = [self._state(channel, at_s, clock) for channel in self.bank]
        return [*states, *self._strangers.values()]

    def forget(self, sensor: str) -> bool:
        is_known = sensor in self.bank or sensor in self._strangers
        self.bank.forget(sensor)
        self._strangers.pop(sensor, None)
        return is_known

    def _health(self, sensor: str, at_s: float) -> Health | None:
        channel = self.bank.in_use(sensor)
        if channel is None:
            return None
        if sensor in self.bank.shelved_until_s:
            return "stale"
        condition = channel.condition(at_s)
        if condition == "good" and self._standbys.contest(sensor, at_s):
            return "suspect"
        return None if condition == "good" and channel.good_s is None else condition

    def _state(self, channel: Channel, at_s: float, clock: Callable[[float], datetime]) -> SensorState:
        health: Health = channel.condition(at_s)
        tank = self._tanks.get(channel.sensor)
        if tank and tank.basis == "manual":
            health = "manual"
        age_s = None if channel.good_s is None else (at_s - channel.good_s) // 1
        shelved_s = self.bank.shelved_until_s.get(channel.sensor)
        in_use = self.bank.is_used(channel)
        key = (channel, health, age_s, channel.rate_hz, channel.errors, channel.doubt, shelved_s, in_use)
        state = self._shown.get(key)
        if state is None:
            silence = "it has not reported" if age_s is None else f"silent for over {channel.timeout_s:g} s"
            reasons = {"stale": silence, "out-of-range": channel.range_fault, "suspect": channel.doubt}
            awaited = health == "good" and age_s is None
            if len(self._shown) >= _MOST_SHOWN:
                self._shown.clear()
            state = self._shown[key] = SensorState(
                id=channel.sensor,
                source=channel.source,
                health="stale" if awaited else health,
                awaited=awaited,
                in_use=in_use,
                reason=reasons.get(health, silence if age_s is None else None),
                age_s=age_s,
                rate_hz=0.0 if health == "stale" else channel.rate_hz,
                errors=channel.errors,
                shelved_until=None if shelved_s is None else clock(shelved_s),
            )
        return state

    def _hear(self, at_s: float, reading: Reading) -> Channel | None:
        channel = self.bank.hear(at_s, reading)
        if channel is None:
            self.rejected += 1
        return channel

    def _read_other(self, at_s: float, reading: Reading) -> None:
        channel = self._hear(at_s, reading)
        if channel is None:
            return
        if not self.bank.admit(at_s, reading):
            if reading.quantity == "roll_deg":
                self._standbys.hear(channel, reading.value)
        elif reading.quantity == "roll_deg":
            channel.errors += self.inclinometer.read_roll(at_s, reading)
            self.has_stepped |= self.inclinometer.has_stepped
        elif reading.quantity == "pitch_deg":
            self.inclinometer.read_pitch(at_s, reading.value)
        else:
            self.surroundings.read(reading.quantity, reading.value, at_s + channel.timeout_s)

    def _read_tank(self, at_s: float, reading: Reading, measure: str) -> None:
        tank = self.ledger.tanks.get(reading.id or "")
        if tank is None:
            self._meet_stranger("tank", reading)
        elif channel := self._hear(at_s, reading):
            try:
                volume_m3 = gauged_volume_m3(
                    tank.tank,
                    measure,
                    reading.value,
                    density_t_m3=tank.density_t_m3,
                    trim_slope=self._trim_slope,
                    heel_slope=self._heel_slope,
                )
            except OutOfRange as fault:
                channel.refuse(at_s, str(fault))
                self.rejected += 1
                return
            if not self.bank.admit(at_s, reading):
                if not self.bank.is_used(channel) and not tank.is_sounded:
                    self._standbys.hear(channel, reading.value)
                    self._standbys.compare(at_s, channel, volume_m3, tank)
            elif tank.read(at_s, reading, volume_m3):
                self.ledger.tanks_changed()
                self.has_stepped |= tank.has_stepped

    def _read_draught(self, at_s: float, reading: Reading) -> None:
        gauge = self._ship.draught_gauges.get(reading.id or "")
        if gauge is None:
            self._meet_stranger("draught", reading)
        elif channel := self._hear(at_s, reading):
            draught_m = reading.value
            if reading.quantity == "draught_pressure_kpa":
                draught_m = pressure_draught_m(gauge, reading.value, self._water_density_t_m3, self._heel_deg)
            if draught_m > 2 * self._ship.dimensions.depth_m:
                channel.refuse(at_s, f"a draught of {draught_m:.2f} m is over twice her depth")
                self.rejected += 1
            elif self.bank.admit(at_s, reading):
                self.has_stepped |= self.draughts.read(at_s, gauge.id, reading, draught_m, channel.doubt is None)

    def _meet_stranger(self, kind: str, reading: Reading) -> None:
        """A misspelt id would otherwise leave a tank quietly on its condition's contents."""
        self.rejected += 1
        sensor = f"{kind}/{(reading.id or '')[:64]}"
        if sensor not in self._strangers and len(self._strangers) < _MOST_STRANGERS:
            reason = f"the vessel file has no such {'tank' if kind == 'tank' else 'draught gauge'}"
            self._strangers[sensor] = SensorState(
                id=sensor, source=reading.source, health="suspect", in_use=False, reason=reason
            )
