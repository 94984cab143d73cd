"""Makes the stored data directory of the present format: python -m tests.daemon.record.store

Once a format has been released, its folder must never be made again.
"""

import shutil
import tempfile
from pathlib import Path

from daemon.monitor.inputs import ClockStep, Note, RollFitted, SystemFault
from daemon.record.formats.database import FORMAT
from physics.roll.result import PeriodEstimate, Refusal, refused
from sensors.reading import Reading, Rejection
from tests.daemon.record.ship import NOON_S, Ship

STORED = Path(__file__).with_name("stored")


def store(target):
    """One run that was stopped, with every kind of input, and one that was cut off."""
    with tempfile.TemporaryDirectory() as scratch:
        with Ship(Path(scratch)) as ship:
            ship.eventful_minute()
            ship.apply(Reading(NOON_S + 1 / 3, "gps", "speed_kn", None, 0.25))
            ship.apply(Rejection("mqtt", "tank/centre", "not a number"))
            ship.apply(RollFitted(refused(Refusal.TOO_SHORT)))
            ship.apply(SystemFault("broker", None))
            ship.apply(Note("remark", "Stored for later releases.", {"format": FORMAT}))
            ship.apply(ClockStep(NOON_S + 100))
            ship.send("start-voyage", name="Rijeka to Bari")
        with Ship(Path(scratch), NOON_S + 120) as ship:
            ship.raise_g(0.95)
            ship.send("set-sounding", tank="centre", level_m=0.5)
            ship.sail(40)
            ship.send("acknowledge", alarm="low-gm")
            ship.apply(RollFitted(PeriodEstimate(True, None, None, 30.0, 28.0, 32.0, 0.04, "resonance", 0.05)))
            ship.send("calibrate", gm_m=1.0, period_s=8.0)
            shutil.rmtree(target, ignore_errors=True)
            ship.cut_power(target)


if __name__ == "__main__":
    store(STORED / f"format-{FORMAT}")
