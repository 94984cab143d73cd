"""Redundant sensors that are not in use. They give no figure, but they can contradict the one that does."""

from daemon.monitor.suspicion import FROZEN
from daemon.monitor.tank import TankWatch
from sensors.health.bank import Channel

_DIFFERS = "it differs from the tank's other gauge by"
_DIFFERS_SHARE = 0.1
_DIFFERS_S = 60.0


class Standbys:
    def __init__(self) -> None:
        self._values: dict[str, tuple[Channel, float]] = {}
        self._differing_since_s: dict[str, float] = {}
        self._contested_until_s: dict[str, float] = {}

    def hear(self, channel: Channel, value: float) -> None:
        """One that gave way because it was frozen is sound again once it moves."""
        if channel.doubt and channel.doubt.startswith(FROZEN):
            frozen, frozen_at = self._values.get(channel.sensor, (None, value))
            self._values[channel.sensor] = (channel, value)
            if frozen is channel and value != frozen_at:
                channel.doubt = None
                del self._values[channel.sensor]

    def compare(self, at_s: float, channel: Channel, volume_m3: float, tank: TankWatch) -> None:
        if channel.doubt and not channel.doubt.startswith(_DIFFERS):
            return
        share = abs(volume_m3 - tank.liquid.fill.volume_m3) / tank.capacity_m3
        if share < _DIFFERS_SHARE:
            channel.doubt = None
            self._differing_since_s.pop(channel.sensor, None)
        elif at_s - self._differing_since_s.setdefault(channel.sensor, at_s) >= _DIFFERS_S:
            channel.doubt = f"{_DIFFERS} {share:.0%} of the tank"
            self._contested_until_s[channel.sensor] = at_s + channel.timeout_s

    def contest(self, sensor: str, at_s: float) -> bool:
        return at_s < self._contested_until_s.get(sensor, 0.0)
