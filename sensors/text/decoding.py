"""Bytes to text, whatever encoding and line ends they were saved with.

Numbers and keys are ASCII in every legacy code page, so a wrong choice of page can garble a name but not a figure.
"""

import codecs
import re
import unicodedata
from collections.abc import Callable

from sensors.errors import Fault, InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file. Save it as CSV or xlsx.",
    b"%PDF": "a PDF. Copy the figures into a text file or a spreadsheet.",
    b"PK\x03\x04": "a zip archive or an office document, not text.",
    b"{\\rtf": "rich text. Save it as plain text.",
}
_SAMPLE_BYTES = 65536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(data: bytes, file: str) -> str:
    """Text with no byte-order mark, in which every line ends in a line feed."""
    for magic, what in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise InputError(Fault(f"this is {what}", file))
    # Power loss pads a file with zeros, and DOS ends one with Ctrl-Z.
    text = _characters(data).rstrip("\0\x1a").replace("\ufeff", "")
    sample = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise InputError(Fault("this is not a text file.", file))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def guessed_code_page(data: bytes) -> str | None:
    """The legacy code page that `decode` takes this for, or None if it is Unicode."""
    if _wide_encoding(data):
        return None
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, error.start) + 1
        sample = data[start : start + _SAMPLE_BYTES]
        return next((page for page, fits in _CODE_PAGES if fits(sample.decode(page, "replace"))), "cp1252")
    return None


def _characters(data: bytes) -> str:
    if wide := _wide_encoding(data):
        return data.decode(wide, "replace")
    page = guessed_code_page(data)
    if page is None:
        return data.decode("utf-8")
    if page == "utf-8":
        text = data.decode("utf-8", "surrogateescape")
        return text.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)})
    return data.removeprefix(codecs.BOM_UTF8).decode(page, "replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > 0.7 * len(odd) and even.count(0) < 0.1 * len(even):
        return "utf-16-le"
    if even.count(0) > 0.7 * len(even) and odd.count(0) < 0.1 * len(odd):
        return "utf-16-be"
    return None


def _foreign_words(text: str) -> list[str]:
    return [word for word in re.findall(r"[A-Za-z\x80-\U0010ffff]+", text) if not word.isascii()]


def _share(text: str, *scripts: str) -> float:
    """How much of what is not ASCII belongs to these scripts."""
    names = [unicodedata.name(character, "") for character in text if not character.isascii()]
    return sum(name.startswith(scripts) for name in names) / max(len(names), 1)


def _well_cased(word: str) -> bool:
    return word.islower() or word.isupper() or word.istitle()


def _mostly_utf8(text: str) -> bool:
    strays = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - strays > 2 * strays


def _latin(text: str) -> bool:
    """Accents come one or two at a time among plain letters; other scripts make long runs."""
    runs = re.findall(r"[^\x00-\x7f]+", text)
    return "\ufffd" not in text and sum(len(run) for run in runs if len(run) > 2) < 0.3 * sum(map(len, runs))


def _central_european(text: str) -> bool:
    # Read as cp1252 these would be signs such as ³ and ¹ within a word, or letters of languages that lack á and é.
    polish = re.search(r"[łąż][a-z]{2}|[a-z]{2}[łąż]|[śźŚŹŁŻťľ]", text)
    hungarian = re.search("[őűŐŰ]", text) and not re.search("[ăçčęŕ]", text)
    czech = re.search("[řěčů]", text) and re.search("[ýíšž]", text)
    return _latin(text) and bool(polish or hungarian or czech)


def _alphabet(script: str) -> Callable[[str], bool]:
    return lambda text: _share(text, script) > 0.9 and all(map(_well_cased, _foreign_words(text)))


def _japanese(text: str) -> bool:
    return _share(text, "HIRAGANA", "KATAKANA") > 0 and _share(text, "HALFWIDTH", "REPLACEMENT") < 0.05


def _korean(text: str) -> bool:
    """Chinese in GBK can decode as Hangul too, but Korean has spaces between its words."""
    return _share(text, "HANGUL") > 0.9 and not re.search("[가-힣]{10}", text)


_CODE_PAGES: tuple[tuple[str, Callable[[str], bool]], ...] = (
    ("utf-8", _mostly_utf8),
    ("cp1250", _central_european),
    ("cp1252", _latin),
    ("cp1251", _alphabet("CYRILLIC")),
    ("cp932", _japanese),
    ("cp949", _korean),
    ("gbk", lambda text: _share(text, "CJK", "FULLWIDTH", "IDEOGRAPHIC") > 0.9),
)
