"""The daemon's log: for people on a terminal, and JSON lines anywhere else."""

import contextlib
import logging
import os
import queue
import threading
import time
from collections.abc import Iterator
from typing import Any

import structlog

log = structlog.get_logger()

_QUIET_S = 60.0
_MOST_KINDS = 20
_MOST_WAITING_LINES = 2000
_LAST_LINES_WITHIN_S = 2.0
_STANDARD_ERROR = 2


class _Lines(logging.Handler):
    """Writes from a thread: a full disk, a closed pipe or a terminal held by Ctrl+S must not stop the monitor."""

    def __init__(self, descriptor: int) -> None:
        super().__init__()
        self._descriptor = descriptor
        self._waiting: queue.Queue[bytes] = queue.Queue(_MOST_WAITING_LINES)
        self._writer = threading.Thread(target=self._write, name="log", daemon=True)
        self._writer.start()

    def emit(self, record: logging.LogRecord) -> None:
        with contextlib.suppress(Exception):
            self._waiting.put_nowait(f"{self.format(record)}\n".encode(errors="backslashreplace"))

    def finish(self) -> None:
        with contextlib.suppress(queue.Full):
            self._waiting.put(b"", timeout=_LAST_LINES_WITHIN_S)
            self._writer.join(_LAST_LINES_WITHIN_S)

    def _write(self) -> None:
        while line := self._waiting.get():
            with contextlib.suppress(OSError):
                while line:
                    line = line[os.write(self._descriptor, line) :]


@contextlib.contextmanager
def logging_to(descriptor: int = _STANDARD_ERROR) -> Iterator[None]:
    """Libraries' warnings go the same way, so that every line has one form."""
    stamps: list[Any] = [structlog.processors.add_log_level, structlog.processors.TimeStamper(fmt="iso", key="time")]
    # Tracebacks are plain text: the rich kind prints local variables, and a password may be among them.
    renderer = (
        structlog.dev.ConsoleRenderer(timestamp_key="time", exception_formatter=structlog.dev.plain_traceback)
        if os.isatty(descriptor)
        else structlog.processors.JSONRenderer()
    )
    formatter = structlog.stdlib.ProcessorFormatter
    handler = _Lines(descriptor)
    handler.setFormatter(
        formatter(
            foreign_pre_chain=stamps,
            processors=[formatter.remove_processors_meta, structlog.processors.format_exc_info, renderer],
        )
    )
    logging.root.addHandler(handler)
    logging.captureWarnings(True)
    logging.getLogger("mqtt").setLevel(logging.CRITICAL)
    ours = logging.getLogger("keelwatch")
    ours.setLevel(logging.INFO)
    structlog.configure(processors=[*stamps, formatter.wrap_for_formatter], logger_factory=lambda *_: ours)
    try:
        yield
    finally:
        logging.captureWarnings(False)
        logging.root.removeHandler(handler)
        handler.finish()


class Complaints:
    """Logs each kind of trouble once a minute, and only so many kinds, with a count of what was left unsaid."""

    def __init__(self) -> None:
        self._said: set[object] = set()
        self._until_s = 0.0
        self._unsaid = 0

    def warn(self, kind: object, event: str, **details: Any) -> None:
        if time.monotonic() >= self._until_s:
            self._said, self._until_s = set(), time.monotonic() + _QUIET_S
        if (event, kind) in self._said or len(self._said) >= _MOST_KINDS:
            self._unsaid += 1
            return
        self._said.add((event, kind))
        log.warning(event, **details, **({"others_not_logged": self._unsaid} if self._unsaid else {}))
        self._unsaid = 0
