"""What a flood on one topic, as fast as Mosquitto takes it, costs a 10 Hz sensor on the same connection."""

import asyncio
import tempfile
import time
from pathlib import Path
from statistics import median

from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.connection import connect
from tests.mosquitto import Mosquitto
from tests.sensors.peers import listening, repeat_until, sensor_toml, source_toml

FLOOD_MESSAGES = 500_000


async def measure(broker):
    sensors = sensor_toml("roll_deg", 'topic = "roll"') + sensor_toml("depth_m", 'topic = "loud"')
    async with listening(source_toml("json", broker.url) + sensors) as heard:
        async with connect(BrokerSettings(url=broker.url)) as client:
            await repeat_until(lambda: client.publish("loud", 1), lambda: heard)
            flooder = await asyncio.create_subprocess_exec(
                *f"mosquitto_pub -h 127.0.0.1 -p {broker.port} -t loud -m 1 --repeat {FLOOD_MESSAGES}".split()
            )
            started_s, cpu_s, delays_s = time.monotonic(), time.process_time(), []
            while flooder.returncode is None:
                heard.clear()
                sent_s = time.monotonic()
                await client.publish("roll", 1)
                while not heard.values("roll_deg") and time.monotonic() < sent_s + 5:  # noqa: ASYNC110
                    await asyncio.sleep(0.005)
                delays_s.append(time.monotonic() - sent_s)
                await asyncio.sleep(0.1)
        print(f"flood: {FLOOD_MESSAGES / (time.monotonic() - started_s):.0f} messages a second")
    print(f"processor time for each: {(time.process_time() - cpu_s) / FLOOD_MESSAGES * 1e6:.1f} µs")
    print(f"roll: {sum(delay_s < 5 for delay_s in delays_s)} of {len(delays_s)} arrived within 5 s")
    print(f"delay: median {median(delays_s):.3f} s, the slowest three {[round(s, 2) for s in sorted(delays_s)[-3:]]}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Mosquitto(Path(folder)) as mosquitto:
        asyncio.run(measure(mosquitto))
