"""One line in any text format, live or from a log: each line shows its own format, so they can be mixed."""

import re
from typing import Any

from sensors.decoders.frames import text_frame
from sensors.decoders.nmea0183 import TSS1, Nmea0183
from sensors.decoders.nmea2000 import decode_frame
from sensors.decoders.signal import BadInput, Decoded, Signal, Unreadable, excerpt
from sensors.decoders.signalk import SignalK
from sensors.decoders.stamps import split_stamp
from sensors.decoders.values import MAX_PAYLOAD_BYTES, document, number, unix_time
from sensors.reading import QUANTITIES

MAX_LINE_BYTES = MAX_PAYLOAD_BYTES
DAY_S = 86_400

_SENTENCE_START = re.compile(r"\$[A-Z0-9]{4,6},")


class LineDecoder:
    """`protocol` is the format of the last line, or None if it had none that is known."""

    def __init__(self, context: str | None = None) -> None:
        self.nmea0183 = Nmea0183()
        self.signalk = SignalK(context)
        self.protocol: str | None = None

    def decode(self, line: str) -> list[Decoded]:
        """Raises only InputError, for NMEA 2000 without its library."""
        self.protocol = None
        if len(line) > MAX_LINE_BYTES:
            return [Unreadable(f"line is over the limit of {MAX_LINE_BYTES} bytes")]
        line = line.strip("\0 \t\r\n")
        if not line or line[0] == "#":
            return []
        try:
            return self._decode(*split_stamp(line))
        except BadInput as error:
            return [Unreadable(str(error))]

    def _decode(self, time: float | None, origin: str, text: str) -> list[Decoded]:
        if text.startswith("{"):
            return self._json(document(text), time)
        if (text[:1] != "$" or text.startswith(("$PCDIN", "$MXPGN"))) and (frame := text_frame(text)):
            self.protocol = "nmea2000"
            return decode_frame(frame, frame.time if time is None else time)
        if text.startswith(("!AI", "!BS", "!AB", "$PDGY")):
            self.protocol = "nmea0183"
            return []
        # Noise, or the stump of an earlier sentence, may stand before a sound one.
        start = max(text.rfind("$"), 0)
        if _SENTENCE_START.match(text, start) or TSS1.match(text):
            self.protocol = "nmea0183"
        elif not text.startswith(("$", ":")):
            raise BadInput(f"not in a known format: {excerpt(text)}")
        return self.nmea0183.decode(text[start:], time, origin)

    def _json(self, content: dict[str, Any], time: float | None) -> list[Decoded]:
        if "updates" in content or "self" in content:
            self.protocol = "signalk"
            return self.signalk.decode_delta(content, time)
        quantity, id = content.get("quantity"), content.get("id")
        if not (isinstance(quantity, str) and quantity in QUANTITIES):
            return []
        self.protocol = "readings"
        if content.get("time") is not None:
            time = unix_time(content["time"])
        if QUANTITIES[quantity].kind not in ("tank", "draught"):
            id = None
        elif isinstance(id, float):
            id = f"{id:.15g}"
        elif not (isinstance(id, str) and id) or set(id) & set("+#"):
            raise BadInput(f"{quantity} needs an id, without + or #")
        device, value = str(content.get("source") or ""), number(content.get("value"))
        if not (device + (id or "")).isprintable():
            raise BadInput("a reading's source and id must be printable")
        return [Signal(time, device, id or quantity, value, None, quantity, id)]
