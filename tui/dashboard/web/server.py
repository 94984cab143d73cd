"""Serves the display through textual-serve, with a page that needs nothing from the internet."""

import asyncio
import ipaddress
import signal
from collections.abc import Callable
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler
from textual_serve.server import Server

from sensors.errors import InputError

MOST_BROWSERS = 8
"""Each runs a display of its own."""


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class DisplayServer(Server):
    def __init__(self, command: str, host: str, port: int) -> None:
        super().__init__(command, host, port, "Keelwatch", templates_path=Path(__file__).parent)
        self._browsers = 0

    async def on_startup(self, app: web.Application) -> None:
        """Prints no logo."""

    async def run(self, on_listening: Callable[[str], object]) -> None:
        """Until SIGINT or SIGTERM."""
        stop = asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        app = await self._make_app()
        app.middlewares.append(self._own_pages_only)
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
        await runner.setup()
        try:
            try:
                await web.TCPSite(runner, self.host, self.port).start()
            except OSError as error:
                raise InputError(
                    f"Cannot listen on {self.host} port {self.port}: {error.strerror}. Give another --host or --port."
                ) from None
            on_listening(f"http://{f'[{self.host}]' if ':' in self.host else self.host}:{runner.addresses[0][1]}/")
            await stop.wait()
        finally:
            await runner.cleanup()

    @web.middleware
    async def _own_pages_only(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Any site open in the same browser could otherwise read the display, and press its keys."""
        origin = request.headers.get("Origin")
        foreign = origin is not None and origin.partition("://")[2] != request.host
        if foreign or (is_loopback(self.host) and not is_loopback(request.url.host or "")):
            raise web.HTTPForbidden(text="The display is served only to its own page.")
        response = await handler(request)
        response.headers["X-Frame-Options"] = "SAMEORIGIN"
        return response

    async def handle_websocket(self, request: web.Request) -> web.WebSocketResponse:
        if self._browsers >= MOST_BROWSERS:
            raise web.HTTPServiceUnavailable(text=f"At most {MOST_BROWSERS} browsers are served at once.")
        self._browsers += 1
        try:
            return await super().handle_websocket(request)
        finally:
            self._browsers -= 1
