"""Finds the line of every key in a valid TOML text, which tomllib does not keep."""

import re
import tomllib
from collections.abc import Iterator

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*|[\[\]{}=,\n]|[^\s\[\]{}=,"'#]+''',
    re.DOTALL,
)


def key_lines(text: str) -> dict[KeyPath, int]:
    return _Scanner(text).lines


class _Scanner:
    def __init__(self, text: str) -> None:
        self.lines: dict[KeyPath, int] = {}
        self._line = 1
        self._tokens = self._scan(text)
        self._lengths: dict[KeyPath, int] = {}
        table: KeyPath = ()
        for token in self._tokens:
            if token == "[":
                table = self._table()
            elif token not in "]\n":
                self._pair(table, token)

    def _scan(self, text: str) -> Iterator[str]:
        for match in _TOKEN.finditer(text):
            if not match[0].startswith("#"):
                yield match[0]
                self._line += match[0].count("\n")

    def _key(self, token: str, end: str) -> list[str]:
        text = ""
        while token != end:
            text += token
            token = next(self._tokens, end)
        if "'" not in text and '"' not in text:
            return text.split(".")
        parts, nested = [], tomllib.loads(f"{text} = 0")
        while isinstance(nested, dict):
            [(part, nested)] = nested.items()
            parts.append(part)
        return parts

    def _table(self) -> KeyPath:
        token = next(self._tokens)
        repeats = token == "["
        parts = self._key(next(self._tokens) if repeats else token, "]")
        path: KeyPath = ()
        for count, part in enumerate(parts, 1):
            path = self._mark((*path, part))
            if repeats and count == len(parts):
                self._lengths[path] = self._lengths.get(path, 0) + 1
            if path in self._lengths:
                path = self._mark((*path, self._lengths[path] - 1))
        return path

    def _mark(self, path: KeyPath) -> KeyPath:
        self.lines.setdefault(path, self._line)
        return path

    def _pair(self, path: KeyPath, token: str) -> None:
        for part in self._key(token, "="):
            path = self._mark((*path, part))
        self._value(path, next(self._tokens, ""))

    def _value(self, path: KeyPath, opening: str) -> None:
        if opening not in ("[", "{"):
            return
        index, expected = 0, True
        for token in self._tokens:
            if token in "]}":
                return
            if token == ",":
                index, expected = index + 1, True
            elif token != "\n" and expected:
                expected = False
                if opening == "{":
                    self._pair(path, token)
                else:
                    self._value(self._mark((*path, index)), token)
