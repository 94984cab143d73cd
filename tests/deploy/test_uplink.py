"""Two real Mosquittos with the shipped bridge between them, on a link that fails."""

import asyncio
from contextlib import closing, suppress

from daemon.link.client import open_link
from tests.daemon.service.aboard import daemon, observing
from tests.deploy.shipped import broker_from, by_certificate, by_password
from tests.sensors.waiting import until


class Satellite:
    """Relays to the shore broker. A link that has gone dead swallows what is sent before anyone notices."""

    def __init__(self, port):
        self.up, self.swallowed = False, 0
        self._port, self._ends = port, []

    def restore(self):
        for end in self._ends:
            end.close()
        self.up = True

    async def relay(self, reader, writer):
        with closing(writer):
            if self.up:
                far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._port)
                self._ends += [writer, far_writer]
                await asyncio.gather(self._copy(reader, far_writer), self._copy(far_reader, writer))

    async def _copy(self, reader, writer):
        with closing(writer), suppress(OSError):
            while data := await reader.read(65536):
                if self.up:
                    writer.write(data)
                else:
                    self.swallowed += len(data)


async def test_shore_gets_every_event_across_a_dead_link_and_a_restart_of_the_ships_broker(tmp_path, certificates):
    async def make_events(count):
        async with observing(by_password(tmp_path / "ship", "bridge", ship.url)) as bridge:
            await bridge.first("state", lambda _: not bridge.heard[-1].retained)
            for _ in range(count):
                await bridge.command("reset-peaks")

    def numbers():
        return [event["number"] for event in office.all("event")]

    with broker_from(tmp_path / "shore", certificates, "shore.acl", "shore.conf") as shore:
        link = Satellite(shore.port)
        server = await asyncio.start_server(link.relay, "127.0.0.1", 0)
        changes = [
            ("shore.example:8883", f"127.0.0.1:{server.sockets[0].getsockname()[1]}"),
            ("restart_timeout 5 120", "restart_timeout 1 2"),
        ]
        ship = broker_from(
            tmp_path / "ship", certificates, "ship.acl", "ship.conf", "ship-uplink.conf", changes=changes
        )
        login = f'[broker]\nurl = "{ship.url}"\nusername = "monitor"\npassword_file = "ship/monitor"'
        with ship, closing(server):
            async with (
                observing(by_certificate(certificates, "shore", shore.port)) as office,
                daemon(tmp_path, None, login) as service,
            ):
                await make_events(2)
                link.restore()
                await until(lambda: 2 in numbers())

                link.up = False
                await make_events(25)
                await until(lambda: link.swallowed)
                ship.process.terminate()
                ship.process.wait()
                ship.start()
                await until(lambda: service.station.counts["connections"] == 2)
                await make_events(3)
                assert numbers() == [1, 2]
                link.restore()
                last = service.station.last_event
                await until(lambda: set(numbers()) >= set(range(1, last + 1)))
                assert last >= 30

                heard = len(numbers())
                async with open_link(by_certificate(certificates, "shore-recovery", shore.port)) as recovery:
                    reply = await recovery.send("barge", "resend-events", {"first": 2, "last": 3}, timeout_s=20)
                await until(lambda: numbers()[heard:][-2:] == [2, 3])
    assert reply.ok
    assert office.all("summary")[-1]["gm_m"] == 1.0
    assert office.all("uplink")[-1] == "1"
    assert not office.all("state")
