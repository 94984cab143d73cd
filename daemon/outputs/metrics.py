"""Prometheus metrics. A value that is not known is left out, so that no graph draws it as zero."""

import asyncio
import contextlib
import math
import time
from collections.abc import Callable, Iterator, Mapping

from daemon.listening import Listen
from daemon.messages.state import State
from daemon.outputs.watch import Report, Watch

_REQUEST_TIMEOUT_S = 5.0
_REQUEST_LIMIT_BYTES = 8192

_GAUGES: dict[str, tuple[str, Callable[[State], float | None]]] = {
    "gm_metres": ("The governing GM.", lambda state: state.gm_m),
    "gm_required_metres": ("The required GM.", lambda state: state.gm_required_m),
    "gm_calculated_metres": ("GM from the loading.", lambda state: state.loading.gm_m if state.loading else None),
    "gm_roll_metres": ("GM from the roll period.", lambda state: state.roll.gm_m if state.roll.usable else None),
    "roll_period_seconds": ("Natural roll period.", lambda state: state.roll.period_s if state.roll.usable else None),
    "roll_amplitude_degrees": ("The largest roll in the last minute.", lambda state: state.motion.amplitude_deg),
    "heel_degrees": ("Steady heel, positive to starboard.", lambda state: state.listing.heel_deg),
    "trim_metres": (
        "Calculated trim, positive by the head.",
        lambda state: state.loading.trim_m if state.loading else None,
    ),
    "displacement_tonnes": (
        "Calculated displacement.",
        lambda state: state.loading.displacement_t if state.loading else None,
    ),
    "uptime_seconds": ("Since the monitor started.", lambda state: state.uptime_s),
}

_Sample = tuple[Mapping[str, str], float | None]


def exposition(watch: Watch) -> str:
    """Prometheus's text format, version 0.0.4."""
    state = watch.recent_state()
    lines = []
    for name, meaning, samples in _families(watch, state):
        kind = "counter" if name.endswith("_total") else "gauge"
        lines += [f"# HELP keelwatch_{name} {meaning}", f"# TYPE keelwatch_{name} {kind}"]
        for labels, value in samples:
            if value is not None and math.isfinite(value):
                pairs = (f'{key}="{_escaped(text)}"' for key, text in {"vessel": state.vessel.id, **labels}.items())
                lines.append(f"keelwatch_{name}{{{','.join(pairs)}}} {float(value)!r}")
    return "\n".join(lines) + "\n"


def _families(watch: Watch, state: State) -> Iterator[tuple[str, str, list[_Sample]]]:
    yield "healthy", "1 while the monitor makes progress.", [({}, watch.healthy)]
    yield "cpu_seconds_total", "Processor time used.", [({}, time.process_time())]
    for name, count in watch.counts.items():
        yield f"{name}_total", f"{name.replace('_', ' ').capitalize()} since the start.", [({}, count)]
    if not watch.healthy:
        return
    for name, (meaning, value_of) in _GAUGES.items():
        yield name, meaning, [({}, value_of(state))]
    yield "verdict", "1 for the present verdict.", [({"verdict": state.verdict}, 1)]
    alerts = watch.alarms.alarms
    yield "alert", "1 for each alert.", [({"id": a.id, "priority": a.priority, "state": a.state}, 1) for a in alerts]
    yield "tank_tonnes", "Contents.", [({"tank": tank.id, "basis": tank.basis}, tank.mass_t) for tank in state.tanks]
    sensors: list[_Sample] = [({"sensor": s.id, "source": s.source}, s.health == "good") for s in state.sensors]
    yield "sensor_good", "1 for a sensor in good health.", sensors


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")


async def serve_metrics(listen: Listen, watch: Watch, report: Report) -> None:
    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            with contextlib.suppress(OSError, asyncio.IncompleteReadError, asyncio.LimitOverrunError):
                async with asyncio.timeout(_REQUEST_TIMEOUT_S):
                    writer.write(_response(await reader.readuntil(b"\r\n\r\n"), watch))
                    writer.close()
                    await writer.wait_closed()
        finally:
            writer.transport.abort()

    server = await asyncio.start_server(answer, listen.host, listen.port, limit=_REQUEST_LIMIT_BYTES)
    with contextlib.closing(server):
        report(None)
        await asyncio.Future()


def _response(request: bytes, watch: Watch) -> bytes:
    if request.startswith((b"GET /metrics ", b"GET /metrics?")):
        status, body = "200 OK", exposition(watch).encode()
    else:
        status, body = "404 Not Found", b"The metrics are at /metrics.\n"
    head = f"HTTP/1.1 {status}\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n"
    return f"{head}Content-Length: {len(body)}\r\nConnection: close\r\n\r\n".encode() + body
