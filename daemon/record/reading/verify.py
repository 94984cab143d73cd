"""Checking a record against its hash chain."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from daemon.record.formats import layout
from daemon.record.formats.chain import Chain, Link, file_hash
from daemon.record.formats.database import DamagedError, RecordFile, UnreadableError
from daemon.record.formats.layout import FileName
from daemon.record.reading.catalogue import Progress, record_folder
from sensors.errors import Fault, InputError

Status = Literal[
    "sealed",
    "thinned",
    "dropped",
    "open",
    "removed",
    "changed",
    "missing",
    "unsealed",
    "damaged",
    "unreadable",
    "broken",
]

_SOUND = ("sealed", "thinned", "dropped", "open", "removed")


class Finding(NamedTuple):
    file: str
    status: Status
    text: str

    @property
    def ok(self) -> bool:
        return self.status in _SOUND


@dataclass(frozen=True)
class Verdict:
    findings: list[Finding]
    head: str

    @property
    def ok(self) -> bool:
        return all(finding.ok for finding in self.findings)


def verify(path: Path, known_head: str | None = None, progress: Progress = lambda _: None) -> Verdict:
    """`known_head` is the head of the chain, or its first 12 or more digits, as noted elsewhere at an earlier time."""
    if known_head is not None and not re.fullmatch(r"[0-9a-f]{12,64}", known_head := known_head.strip().lower()):
        raise InputError("--head takes at least the first 12 digits of a head that `log verify` printed earlier.")
    folder = record_folder(path)
    try:
        names = set(layout.file_names(folder))
        chain = Chain.read(folder / layout.CHAIN)
        histories = chain.by_file()
        names |= {name for file in histories if (name := layout.parse_name(file))}
        findings = []
        for done, name in enumerate(sorted(names)):
            progress(done / len(names))
            finding = _check(folder, name, histories.get(name.closed, []))
            if not finding.ok:
                # The daemon may have sealed or thinned it since the chain was read.
                finding = _check(folder, name, Chain.read(chain.path).by_file().get(name.closed, []))
            findings.append(finding)
    except OSError as error:
        raise InputError(Fault(f"it cannot be read ({error.strerror}).", error.filename or str(folder))) from None
    return Verdict([*findings, *_check_numbering(sorted(names)), *_check_chain(chain, known_head)], chain.head)


def _check(folder: Path, name: FileName, links: list[Link]) -> Finding:
    path = folder / name.closed
    action = links[-1].action if links else None
    if action is None:
        return _check_unsealed(folder, name)
    if action == "set-aside":
        if any(folder.parent.glob(f"{layout.DAMAGED}/*{path.stem}*")):
            return Finding(name.closed, "damaged", f"found damaged and moved to {layout.DAMAGED}/")
        if not (path.exists() or (folder / name.open).exists()):
            return Finding(name.closed, "removed", f"found damaged, and since taken out of {layout.DAMAGED}/")
        return Finding(name.closed, "damaged", "found damaged")
    try:
        sha256 = file_hash(path)
    except FileNotFoundError:
        if action == "dropped":
            return Finding(name.closed, "dropped", "removed to keep within the size limit")
        return Finding(name.closed, "missing", "sealed, but no longer here")
    match = next((link for link in links if link.sha256 == sha256), None)
    if match is None:
        return Finding(name.closed, "changed", "its bytes are not those that were sealed")
    if match.action == "thinned":
        return Finding(name.closed, "thinned", "unchanged since its raw readings were dropped")
    return Finding(name.closed, "sealed", "unchanged since it was sealed")


def _check_unsealed(folder: Path, name: FileName) -> Finding:
    """A file still open has no hash. It can only be read right through, which tries each block's checksum."""
    if not (folder / name.open).exists():
        return Finding(name.closed, "unsealed", "the chain does not know this file")
    try:
        with RecordFile.named(folder, name) as file:
            file.check()
    except UnreadableError as error:
        return Finding(
            name.open, "damaged" if isinstance(error, DamagedError) else "unreadable", error.faults[0].cause.rstrip(".")
        )
    return Finding(name.open, "open", "readable, but not yet sealed")


def _check_numbering(names: list[FileName]) -> Iterator[Finding]:
    expected = 1
    for name in names:
        if name.sequence > expected:
            yield Finding(f"{expected:06}", "missing", f"no trace of the files from this number up to {name.closed}")
        expected = name.sequence + 1


def _check_chain(chain: Chain, known_head: str | None) -> Iterator[Finding]:
    for line in chain.broken_lines:
        yield Finding(layout.CHAIN, "broken", f"line {line} was changed, or lines before it were removed")
    if known_head and not any(link.hash.startswith(known_head) for link in chain.links):
        yield Finding(layout.CHAIN, "broken", f"it does not hold {known_head}, so it was cut short or rewritten")
