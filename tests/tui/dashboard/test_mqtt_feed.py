"""The display behind a real Mosquitto."""

import aiomqtt

from daemon.messages.commands import Acknowledge
from sensors.mqtt.broker import BrokerSettings
from tests.daemon.monitor.rig import Rig
from tests.mosquitto import Mosquitto
from tests.sensors.waiting import until
from tests.tui.dashboard.bridge import payloads
from tui.dashboard.app import Dashboard
from tui.dashboard.mqtt_feed import MqttFeed


async def publish(client, rig):
    rig.run(5)
    for topic, payload in payloads(rig.monitor).items():
        await client.publish(f"keelwatch/barge/{topic}", payload, qos=1, retain=True)


async def test_from_a_retained_state_to_live_to_a_lost_broker_and_back(tmp_path):
    rig = Rig(0.2)
    with Mosquitto(tmp_path) as broker:
        app = Dashboard(MqttFeed(BrokerSettings.from_url(broker.url)), clock=lambda: 0.0)

        async def shown(text):
            await until(lambda: any(text in "".join(row) for row in app.canvas.glyphs))

        async with aiomqtt.Client("127.0.0.1", broker.port) as client:
            await publish(client, rig)
        async with app.run_test() as pilot:
            await shown("When last heard")
            async with aiomqtt.Client("127.0.0.1", broker.port) as client:
                await client.subscribe("keelwatch/barge/command/#")
                await publish(client, rig)
                await shown("Acknowledge")
                await pilot.press("a")
                message = await anext(client.messages)
            command = Acknowledge.model_validate_json(message.payload)
            assert message.topic.value == "keelwatch/barge/command/acknowledge"
            # The rig's clock is not this computer's, and the monitor refuses a command that is a minute out.
            assert rig.monitor.apply(rig.now, command).ok
            broker.kill()
            await shown("No connection to mqtt://127.0.0.1")
            broker.start()
            async with aiomqtt.Client("127.0.0.1", broker.port) as client:
                await until(lambda: app.desk.link_problem is None)
                await publish(client, rig)
                await shown("LOW GM (acknowledged)")
