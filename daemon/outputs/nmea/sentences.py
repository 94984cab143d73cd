"""The alert sentences of IEC 61162-1, and HRM."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import chain
from typing import NamedTuple

from daemon.messages.alarms import Alarm
from daemon.messages.measurements import Motion
from sensors.decoders.sentence import build_sentence, parse_sentence
from sensors.decoders.signal import BadInput

# Unconfirmed against the text of the standard: these limits, the wrap of the revision, and that instance 0 means all.
SENTENCE_BYTES = 82
TITLE_CHARACTERS = 16
CYCLE_S = 30
_LAST_REVISION = 99
ALL_INSTANCES = 0

# A maker's own alert ids start above this. Each situation is one alert, so there is only ever one instance.
OWN_ALERTS = 10_000
INSTANCE = 1

_STATES = {
    "unacknowledged": "V",
    "silenced": "S",
    "acknowledged": "A",
    "transferred": "O",
    "rectified": "U",
    "normal": "N",
}
_PRIORITIES = {"alarm": "A", "warning": "W", "caution": "C"}
_PLAIN = str.maketrans({"°": " deg", "−": "-", "–": "-", "—": "-", "±": "+/-", "×": "x", "·": " ", "’": "'"})
_ENTRIES_IN_ALC = 4


def _framed(address: str, *fields: object) -> bytes:
    return build_sentence(address, map(str, fields))


def _with_text(address: str, fields: Sequence[object], text: str, most_characters: int = SENTENCE_BYTES) -> bytes:
    """Adds as many whole words as fit once escaped: a limit of 0.35 must never be cut to 0.3."""
    words = _printable(text).split()[:most_characters]
    while True:
        sentence = _framed(address, *fields, text := " ".join(words))
        if not words or (len(text) <= most_characters and len(sentence) <= SENTENCE_BYTES):
            return sentence
        words.pop()


def _printable(text: str) -> str:
    letters = unicodedata.normalize("NFKD", " ".join(text.translate(_PLAIN).split()))
    return "".join(letter if " " <= letter <= "~" else "?" for letter in letters if not unicodedata.combining(letter))


def _clock(time: datetime) -> str:
    return f"{time.astimezone(UTC):%H%M%S}.{time.microsecond // 10_000:02d}"


def _revision(alarm: Alarm) -> int:
    return (alarm.revision - 1) % _LAST_REVISION + 1


def _tenths(value: float | None) -> str:
    return "" if value is None else f"{value:z.1f}"


class Talker(NamedTuple):
    """Who speaks: the two letters before each sentence's name, and the maker's code on its alerts."""

    id: str = "II"
    maker: str = "XXX"

    def alf(self, alarm: Alarm, sequence: int, category: str) -> list[bytes]:
        """The title, then the text in a second sentence if there is any."""
        count = 2 if alarm.text else 1
        name, sequence = f"{self.id}ALF", sequence % 10
        status = (_clock(alarm.changed), category, _PRIORITIES[alarm.priority], _STATES[alarm.state])
        identity = (self.maker, OWN_ALERTS + alarm.number, INSTANCE, _revision(alarm), _escalation(alarm))
        return [
            _with_text(name, (count, 1, sequence, *status, *identity), alarm.title, TITLE_CHARACTERS),
            _with_text(name, (count, 2, sequence, "", "", "", "", *identity), alarm.text),
        ][:count]

    def alc(self, alarms: Sequence[Alarm], sequence: int) -> list[bytes]:
        entries = [(self.maker, OWN_ALERTS + alarm.number, INSTANCE, _revision(alarm)) for alarm in alarms]
        pages = [entries[i : i + _ENTRIES_IN_ALC] for i in range(0, len(entries), _ENTRIES_IN_ALC)] or [[]]
        return [
            _framed(
                f"{self.id}ALC", f"{len(pages):02d}", f"{number:02d}", f"{sequence % 100:02d}", len(page), *chain(*page)
            )
            for number, page in enumerate(pages, 1)
        ]

    def arc(self, time: datetime, request: "AlertCommand") -> bytes:
        instance = "" if request.instance is None else request.instance
        return _framed(f"{self.id}ARC", _clock(time), request.maker, request.alert_id, instance, request.letter)

    def hbt(self, healthy: bool, sequence: int) -> bytes:
        return _framed(f"{self.id}HBT", CYCLE_S, "A" if healthy else "V", sequence % 10)

    def alr(self, alarm: Alarm) -> bytes:
        exceeded = "V" if alarm.state in ("rectified", "normal") else "A"
        acknowledged = "A" if alarm.state in ("acknowledged", "transferred", "normal") else "V"
        fields = (_clock(alarm.changed), f"{alarm.number:03d}", exceeded, acknowledged)
        return _with_text(f"{self.id}ALR", fields, alarm.title)

    def hrm(self, motion: Motion) -> bytes:
        now = (motion.heel_deg, motion.period_s, motion.amplitude_port_deg, motion.amplitude_starboard_deg)
        peaks = (motion.peak_port_deg, motion.peak_starboard_deg)
        reset = ",," if motion.peaks_since is None else f"{motion.peaks_since:%H%M%S,%d,%m}"
        valid = "V" if motion.heel_deg is None else "A"
        return _framed(f"{self.id}HRM", *map(_tenths, now), valid, *map(_tenths, peaks), *reset.split(","))


def _escalation(alarm: Alarm) -> int:
    """0 means never escalated, so the count wraps from 9 to 1."""
    return alarm.escalations and (alarm.escalations - 1) % 9 + 1


class AlertCommand(NamedTuple):
    """ACN: the letter is A to acknowledge, Q to repeat, O to transfer or S to silence. Alert 0 is every alert."""

    maker: str
    alert_id: int
    instance: int | None
    letter: str


class LegacyAcknowledgement(NamedTuple):
    number: int


_TAG_BLOCK = re.compile(r"^\\[^\\]*\\")
_ACN = re.compile(r"..ACN,[0-9.]*,([A-Z0-9]{3}|),([0-9]{1,7}),([0-9]{0,6}),([AQOS]),C(?:,.*)?")
_ACK = re.compile(r"..ACK,([0-9]{1,3})")


def parse_command(line: str) -> AlertCommand | LegacyAcknowledgement | None:
    """A command needs its checksum: noise on the wire must not acknowledge an alarm."""
    try:
        sentence = parse_sentence(_TAG_BLOCK.sub("", line))
    except BadInput:
        return None
    body = ",".join([sentence.address, *sentence.fields]) if sentence.checked else ""
    if acn := _ACN.fullmatch(body):
        return AlertCommand(acn[1], int(acn[2]), int(acn[3]) if acn[3] else None, acn[4])
    ack = _ACK.fullmatch(body)
    return LegacyAcknowledgement(int(ack[1])) if ack else None
