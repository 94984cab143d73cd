"""The daemon's log: for people on a terminal, and JSON lines anywhere else."""

import logging
import sys
import time
from typing import Any, TextIO

import structlog

log = structlog.get_logger()

_QUIET_S = 60.0
_MOST_KINDS = 20


class _Lines(logging.StreamHandler[TextIO]):
    def handleError(self, record: logging.LogRecord) -> None:
        """A log that cannot be written, on a full disk or a closed pipe, must not stop the monitor."""


def start_logging(stream: TextIO | None = None) -> None:
    """Libraries' warnings go the same way, so that every line has one form."""
    stream = stream or sys.stderr
    stamps: list[Any] = [structlog.processors.add_log_level, structlog.processors.TimeStamper(fmt="iso", key="time")]
    # Tracebacks are plain text: the rich kind prints local variables, and a password may be among them.
    renderer = (
        structlog.dev.ConsoleRenderer(timestamp_key="time", exception_formatter=structlog.dev.plain_traceback)
        if stream.isatty()
        else structlog.processors.JSONRenderer()
    )
    formatter = structlog.stdlib.ProcessorFormatter
    handler = _Lines(stream)
    handler.setFormatter(
        formatter(
            foreign_pre_chain=stamps,
            processors=[formatter.remove_processors_meta, structlog.processors.format_exc_info, renderer],
        )
    )
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.getLogger("mqtt").setLevel(logging.CRITICAL)
    ours = logging.getLogger("keelwatch")
    ours.setLevel(logging.INFO)
    structlog.configure(processors=[*stamps, formatter.wrap_for_formatter], logger_factory=lambda *_: ours)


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
