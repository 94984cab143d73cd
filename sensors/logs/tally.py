"""How much of a log was read, and why the rest was not."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from sensors.reading import Reading, Rejection

_MOST_KINDS = 1000
_SHOWN_KINDS = 12
_PARTICULARS = re.compile(r"""b?['"].*|-?[\d.]+""")


class Tally:
    def __init__(self) -> None:
        self.readings = 0
        self.dropped = 0
        self._kinds: Counter[str] = Counter()
        self._examples: dict[str, str] = {}

    def count(self, results: Iterable[Reading | Rejection]) -> Iterator[Reading]:
        """Passes the readings on."""
        for result in results:
            if isinstance(result, Reading):
                self.readings += 1
                yield result
            else:
                self.drop(result.reason)

    def drop(self, reason: str) -> None:
        self.dropped += 1
        kind = _PARTICULARS.sub("", reason)
        if kind in self._kinds or len(self._kinds) < _MOST_KINDS:
            self._kinds[kind] += 1
            self._examples.setdefault(kind, reason)

    def reasons(self) -> list[tuple[str, int]]:
        """The commonest. Those that differ only in their figures are counted together, under the first of them."""
        return [(self._examples[kind], count) for kind, count in self._kinds.most_common(_SHOWN_KINDS)]

    def report(self) -> str:
        lines = [f"{count:>8} × {reason}" for reason, count in self.reasons()]
        return "\n".join([f"{self.readings} readings, {self.dropped} dropped", *lines])
