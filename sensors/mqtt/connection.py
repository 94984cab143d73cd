"""Connecting to a broker, once or for ever."""

import asyncio
import socket
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from typing import Any, TypeVar

import aiomqtt
from aiomqtt.client import MessagesIterator

from sensors.errors import InputError
from sensors.mqtt.broker import BrokerSettings
from sensors.mqtt.sieve import SiftedReader
from sensors.transports.backoff import Backoff

ANSWER_TIMEOUT_S = 5.0
# A broker that falls silent is given up after twice this time.
KEEPALIVE_S = 10
MAX_QUEUED_MESSAGES = 5000

_Result = TypeVar("_Result")


@asynccontextmanager
async def connect(
    settings: BrokerSettings, *, will: aiomqtt.Will | None = None, identifier: str | None = None
) -> AsyncIterator[aiomqtt.Client]:
    """One connection. Raises MqttError when it fails, and InputError when a password or certificate is unreadable."""
    client = _Client(
        settings.host,
        settings.port,
        username=settings.username,
        password=settings.read_password(),
        tls_context=settings.tls_context(),
        will=will,
        identifier=identifier,
        timeout=ANSWER_TIMEOUT_S,
        keepalive=KEEPALIVE_S,
        max_queued_incoming_messages=MAX_QUEUED_MESSAGES,
        max_queued_outgoing_messages=MAX_QUEUED_MESSAGES,
        socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
    )
    try:
        await client.__aenter__()
        try:
            yield client
        finally:
            # A failed farewell must not replace the error, or the cancellation, that is on its way out.
            with suppress(aiomqtt.MqttError):
                await client.__aexit__(None, None, None)
    finally:
        await client.abandon()


@asynccontextmanager
async def connect_or_explain(settings: BrokerSettings) -> AsyncIterator[aiomqtt.Client]:
    """For a command that a person is waiting on: a broker that is not there is a message, not a retry."""
    settings.check()
    try:
        async with connect(settings) as client:
            yield client
    except aiomqtt.MqttError as error:
        raise InputError(
            f"No connection to the broker at {settings.url}: {error}. Check that it runs, and the address given by "
            "--broker; a login goes in KEELWATCH_MQTT_USERNAME and KEELWATCH_MQTT_PASSWORD."
        ) from None


async def stay_connected(
    settings: BrokerSettings,
    session: Callable[[aiomqtt.Client], Awaitable[None]],
    *,
    will: aiomqtt.Will | None = None,
    identifier: str | None = None,
    on_problem: Callable[[str], None] | None = None,
) -> None:
    """Runs `session` on a fresh client after every loss, until it returns. The session subscribes for itself."""
    backoff = Backoff()
    while True:
        connected = False
        try:
            async with connect(settings, will=will, identifier=identifier) as client:
                connected = True
                await session(client)
                return
        except* (aiomqtt.MqttError, InputError) as errors:
            # A password file that is being replaced is worth another try; the session's own bad input is not.
            if connected and errors.subgroup(InputError):
                raise
            if on_problem:
                on_problem(f"no connection to {settings.url}: {_first(errors)}")
        await backoff.wait()


def _first(error: BaseException) -> BaseException:
    return _first(error.exceptions[0]) if isinstance(error, BaseExceptionGroup) else error


async def subscribe(client: aiomqtt.Client, topics: Sequence[str], on_refusal: Callable[[str], None]) -> None:
    """aiomqtt returns a broker's refusal where one would expect it raised."""
    answers = await client.subscribe([(topic, 0) for topic in topics])
    for topic, answer in zip(topics, answers, strict=False):
        if getattr(answer, "is_failure", False):
            on_refusal(f"the broker does not let this login read {topic}")


class _Client(aiomqtt.Client):
    """Mends aiomqtt 2, which keeps the socket of a failed or cancelled connect and starts a task for each message."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        SiftedReader(self._client)
        self._abandoned = False
        self._news = asyncio.Event()
        self._disconnected.add_done_callback(self._note_disconnection)

    @property
    def messages(self) -> MessagesIterator:
        return _Messages(self)

    async def next_message(self) -> aiomqtt.Message:
        while self._queue.empty():
            if self._disconnected.done():
                raise aiomqtt.MqttError("the connection was lost")
            self._news.clear()
            await self._news.wait()
        return self._queue.get_nowait()

    async def abandon(self) -> None:
        self._abandoned = True
        self._client.on_connect = self._client.on_disconnect = None
        self._hang_up()
        # paho reads the end of the stream on a later turn of the loop, and then closes the socket in good order.
        for _ in range(10):
            if self._client.socket() is None:
                break
            await asyncio.sleep(0)

    def _hang_up(self) -> None:
        if isinstance(connection := self._client.socket(), socket.socket):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def _client_connect(self) -> None:
        # This runs in a thread, which goes on after the task that started it is cancelled.
        super()._client_connect()
        if self._abandoned:
            self._hang_up()

    def _note_disconnection(self, disconnected: asyncio.Future[None]) -> None:
        if not disconnected.cancelled():
            disconnected.exception()  # Otherwise asyncio logs it as never retrieved.
        self._news.set()

    def _on_socket_register_write(self, client: Any, userdata: Any, sock: Any) -> None:
        # aiomqtt watches the socket a turn later, when it may have closed and its number may be another's.
        def watch_if_open() -> None:
            if client.socket() is sock:
                self._loop.add_writer(sock.fileno(), self._write)

        self._loop.call_soon_threadsafe(watch_if_open)

    def _write(self) -> None:
        try:
            self._client.loop_write()
        except Exception as error:
            if not self._disconnected.done():
                self._disconnected.set_exception(error)

    def _on_message(self, *arguments: Any) -> None:
        if self._queue.full():
            self._queue.get_nowait()  # The newest reading is worth more than the oldest.
        super()._on_message(*arguments)
        self._news.set()

    async def _wait_for(self, fut: Awaitable[_Result], timeout: float | None) -> _Result:  # noqa: ASYNC109
        # Python 3.11's wait_for, which aiomqtt uses, can swallow a cancellation.
        try:
            async with asyncio.timeout(self.timeout if timeout is None else timeout):
                return await fut
        except TimeoutError:
            raise aiomqtt.MqttError("the broker does not answer") from None


class _Messages(MessagesIterator):
    _client: _Client

    async def __anext__(self) -> aiomqtt.Message:
        return await self._client.next_message()
