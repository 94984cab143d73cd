"""A broker inside the daemon, so that nothing else need be installed.

amqtt trusts its clients: its queues and packets have no bound, it never drops a dead or stalled client, it loses what
a client sent just before leaving, and it gives a new client the retained messages that others subscribed to. So each
connection reaches it through an adapter that sets the limits, and every session is a clean one.
"""

import asyncio
import contextlib
import errno
import hmac
import itertools
import logging
import os
import secrets
from collections.abc import AsyncIterator, Callable
from typing import Any, NamedTuple

from amqtt.adapters import ReaderAdapter, StreamWriterAdapter, WriterAdapter
from amqtt.broker import Broker
from amqtt.contexts import Action, ListenerConfig
from amqtt.mqtt.protocol.broker_handler import BrokerProtocolHandler
from amqtt.session import Session
from pydantic import PrivateAttr

from daemon.link.topics import split_topic
from daemon.listening import Listen
from daemon.settings import BrokerUser, SiteBroker
from sensors.errors import InputError
from sensors.mqtt.broker import BrokerSettings

MOST_CLIENTS = 200
LARGEST_PACKET_BYTES = 2**20
MOST_RETAINED_BYTES = 16 * 2**20
MOST_UNSENT_BYTES = 4 * 2**20
_MOST_RETAINED_TOPICS = 5000
_MOST_QUEUED = 50
_GREETING_WITHIN_S = 10.0
_DISCONNECT = 0xE0
_MONITOR = "keelwatch-monitor"

# What each role may write, by what follows the vessel's id. All but a sensor may read everything.
_WRITES = {"sensor": ("sensor/",), "bridge": ("command/",), "reader": ()}


class PortTakenError(InputError):
    pass


class _Account(NamedTuple):
    password: str
    role: str


class _OwnLogin(BrokerSettings):
    """The daemon's login to its own broker, which is made afresh at each start and never leaves memory."""

    _password: str = PrivateAttr(default_factory=secrets.token_hex)

    def read_password(self) -> str:
        return self._password


@contextlib.asynccontextmanager
async def embedded_broker(settings: SiteBroker) -> AsyncIterator[BrokerSettings]:
    """Gives the daemon's own way in. Port 0 takes any free port."""
    logging.getLogger("amqtt").setLevel(logging.CRITICAL)
    logging.getLogger("transitions").setLevel(logging.CRITICAL)
    accounts = {user.name: _Account(_password_of(user), user.role) for user in settings.user}
    broker = _BoundedBroker(accounts)
    await broker.start()
    try:
        with contextlib.closing(await _listen(broker, settings.listen)) as server:
            url = f"mqtt://{settings.listen.from_here._replace(port=server.sockets[0].getsockname()[1])}"
            own = _OwnLogin(url=url, username=_MONITOR) if accounts else BrokerSettings(url=url)
            if accounts:
                accounts[_MONITOR] = _Account(own.read_password() or "", "monitor")
            yield own
    finally:
        await broker.hang_up()
        await broker.shutdown()


def _password_of(user: BrokerUser) -> str:
    place = BrokerSettings(password_file=user.password_file, password_env=user.password_env)
    if not (password := place.read_password()):
        raise InputError(f"The password of the broker's user {user.name!r} is empty.")
    return password


async def _listen(broker: "_BoundedBroker", listen: Listen) -> asyncio.Server:
    try:
        return await asyncio.start_server(broker.serve, listen.host, listen.port)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise PortTakenError(
                f"The embedded broker cannot start: {listen} is taken. Is `keelwatch run` or `keelwatch demo` already "
                f"running? If it is a broker such as Mosquitto, use it with --broker mqtt://{listen.from_here}; "
                "or choose another port with `listen` under [broker] in keelwatch.toml."
            ) from None
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"The embedded broker cannot listen on {listen}: {cause}. Check [broker] listen.") from None


class _Reader(ReaderAdapter):
    """Takes in one whole packet at a time, and none while the broker is behind."""

    def __init__(self, stream: asyncio.StreamReader) -> None:
        self.silence_limit_s: float | None = _GREETING_WITHIN_S
        self.backlog: Callable[[], int] = int
        self._stream = stream
        self._packet = b""

    async def read(self, n: int = -1) -> bytes:
        if n and not self._packet:
            self._packet = await self._next_packet()
        data, self._packet = self._packet[:n], self._packet[n:]
        return data

    def feed_eof(self) -> None:
        self._stream.feed_eof()

    async def _next_packet(self) -> bytes:
        await asyncio.sleep(0)
        await self._until_backlog(_MOST_QUEUED)
        try:
            async with asyncio.timeout(self.silence_limit_s):
                packet = await self._read_packet()
        except (OSError, asyncio.IncompleteReadError):
            await self._until_backlog(0)
            raise ConnectionResetError from None
        if packet[0] == _DISCONNECT:
            await self._until_backlog(0)
        return packet

    async def _read_packet(self) -> bytes:
        head = await self._stream.readexactly(2)
        while head[-1] & 0x80 and len(head) < 5:
            head += await self._stream.readexactly(1)
        length = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(head[1:]))
        if length > LARGEST_PACKET_BYTES:
            raise ConnectionResetError
        return head + await self._stream.readexactly(length)

    async def _until_backlog(self, most: int) -> None:
        for _ in range(1000):
            if self.backlog() <= most:
                return
            await asyncio.sleep(0.001)


class _Writer(StreamWriterAdapter):
    """Never waits for a client: one that has stopped reading is cut off."""

    def write(self, data: bytes) -> None:
        if self._writer.transport.get_write_buffer_size() > MOST_UNSENT_BYTES:
            self._writer.transport.abort()
        elif not self._writer.is_closing():
            self._writer.write(data)

    async def drain(self) -> None:
        pass

    async def close(self) -> None:
        self._writer.close()


class _BoundedBroker(Broker):
    def __init__(self, accounts: dict[str, _Account]) -> None:
        super().__init__({"listeners": {"default": {"type": "external"}}, "plugins": {}})
        self._accounts = accounts
        self._numbers = itertools.count()
        self._connections: dict[asyncio.Task[Any], asyncio.StreamWriter] = {}

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        task = asyncio.current_task()
        try:
            if task and len(self._connections) < MOST_CLIENTS:
                self._connections[task] = writer
                # What amqtt raises on a malformed greeting concerns that client alone.
                with contextlib.suppress(Exception):
                    await self.external_connected(_Reader(reader), _Writer(writer), "default")
        finally:
            writer.transport.abort()
            if task:
                self._connections.pop(task, None)

    async def hang_up(self) -> None:
        await asyncio.sleep(0.05)  # For the monitor's last words to reach the displays.
        for writer in self._connections.values():
            writer.transport.abort()
        if self._connections:
            await asyncio.wait(self._connections, timeout=1)

    async def _initialize_client_session(
        self, reader: ReaderAdapter, writer: WriterAdapter, remote_address: str, remote_port: int
    ) -> tuple[BrokerProtocolHandler, Session]:
        handler, session = await BrokerProtocolHandler.init_from_connect(reader, writer, self.plugins_manager)
        # With a name of its own, a client cannot displace another, least of all before it has logged in.
        session.client_id, session.clean_session, session.parent = f"client-{next(self._numbers)}", True, 0
        assert isinstance(reader, _Reader)
        reader.silence_limit_s = 1.5 * session.keep_alive or None
        reader.backlog = lambda: session.delivered_message_queue.qsize() + self._broadcast_queue.qsize()
        session.keep_alive = 0
        if session.will_flag and not await self._topic_filtering(session, session.will_topic or "", Action.PUBLISH):
            session.will_flag = False
        return handler, session

    async def _handle_client_session(
        self, reader: ReaderAdapter, writer: WriterAdapter, client_session: Session, *arguments: Any, **options: Any
    ) -> None:
        try:
            await super()._handle_client_session(reader, writer, client_session, *arguments, **options)
        finally:
            await self._cleanup_session(client_session.client_id or "")

    async def _authenticate(self, session: Session, _: ListenerConfig) -> bool:
        if not self._accounts:
            return True
        account = self._accounts.get(session.username or "")
        return account is not None and hmac.compare_digest(account.password.encode(), (session.password or "").encode())

    async def _topic_filtering(self, session: Session, topic: str, action: Action) -> bool:
        if not self._accounts:
            return True
        account = self._accounts.get(session.username or "")
        if account is None or account.role == "monitor":
            return account is not None
        if action != Action.PUBLISH:
            return account.role != "sensor"
        if place := split_topic(topic):
            return place[1].startswith(_WRITES[account.role])
        return account.role == "sensor"  # A gateway's own topics, which a [[source]] may read.

    async def retain_message(
        self,
        source_session: Session | None,
        topic_name: str | None,
        data: bytes | bytearray | None,
        qos: int | None = None,
    ) -> None:
        retained = self.retained_messages
        others = (len(message.data) for topic, message in retained.items() if topic != topic_name)
        crowded = topic_name not in retained and len(retained) >= _MOST_RETAINED_TOPICS
        if crowded or sum(others) + len(data or b"") > MOST_RETAINED_BYTES:
            data = None
        await super().retain_message(None, topic_name, data, qos)

    async def _publish_retained_messages_for_subscription(
        self, subscription: tuple[str, int], session: Session
    ) -> None:
        if any(subscriber is session for subscriber, _ in self.subscriptions.get(subscription[0], ())):
            # At QoS 0, since amqtt takes nothing more from a client until each of these is acknowledged.
            await super()._publish_retained_messages_for_subscription((subscription[0], 0), session)
