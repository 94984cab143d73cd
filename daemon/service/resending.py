"""`resend-events`: the only command that shore may send, since it changes nothing aboard."""

import asyncio

from daemon.messages.commands import Reply, ResendEvents
from daemon.record.recorder import Recorder
from daemon.service.outbox import MOST_WAITING_EVENTS, Outbox
from sensors.errors import InputError

MOST_AT_ONCE = 1000


async def resend_events(recorder: Recorder, outbox: Outbox, request: ResendEvents) -> Reply:
    if request.last is not None and request.last < request.first:
        raise InputError(f"the last event, {request.last}, comes before the first, {request.first}.")
    last = min(request.last or recorder.last_event, recorder.last_event)
    await recorder.on_disk()
    events = await asyncio.to_thread(recorder.events_between, request.first, last, MOST_AT_ONCE)
    if not events:
        raise InputError(f"the record holds no such events; the latest is number {recorder.last_event}.")
    if outbox.waiting_events > MOST_WAITING_EVENTS // 2:
        raise InputError("many events are still waiting to be published. Ask again later.")
    outbox.put_events(events)
    first_sent, last_sent = events[0].number, events[-1].number
    more = f" Ask again from {last_sent + 1} for the rest." if len(events) == MOST_AT_ONCE and last_sent < last else ""
    return Reply(
        id=request.id,
        command=request.command,
        ok=True,
        text=f"Published events {first_sent} to {last_sent} again, {len(events)} in all.{more}",
        data={"first": first_sent, "last": last_sent, "count": len(events)},
    )
