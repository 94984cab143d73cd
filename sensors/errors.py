"""The one error for input that a person must correct."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """Where, what, and what to do."""

    cause: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        if self.file is None:
            return self.cause
        return f"{self.file}: {self.cause}" if self.line is None else f"{self.file} line {self.line}: {self.cause}"


class InputError(ValueError):
    """One or more faults in a file, a setting or an argument. The command line prints them and exits 2."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def raise_faults(faults: Iterable[Fault]) -> None:
    if found := tuple(faults):
        raise InputError(*found)
