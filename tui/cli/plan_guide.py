"""An answer as printed, and a test taken step by step at the terminal. Questions go to standard error."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

from daemon.planning.arguments.base import Arguments
from daemon.planning.page import Answer, Text
from daemon.planning.tools import TOOLS, Tool
from sensors.errors import InputError
from tui.cli.plan_words import value_of
from tui.planning.fields import questions
from tui.planning.layout import page_lines, verdict_lines

_WIDTH, _PICTURE_ROWS = 80, 21


def printed(answer: Answer) -> str:
    heading = Text(text=f"{TOOLS[answer.tool].title}: {answer.vessel}, from {answer.start}")
    lines = page_lines(answer.model_copy(update={"assumptions": [], "blocks": [heading]}), _WIDTH, _PICTURE_ROWS)
    lines += [*verdict_lines(answer, _WIDTH), [], *page_lines(answer, _WIDTH, _PICTURE_ROWS)]
    return "\n".join("".join(text for text, _ in line).rstrip() for line in lines).rstrip()


def guide(tool: Tool, ask: Callable[[Mapping[str, Any]], Answer], arguments: Mapping[str, Any]) -> Answer:
    """A reading that is refused is asked for again, and those before it are kept."""
    ((name, kind),) = tool.entry_kinds.items()
    answer = ask(arguments)
    while True:
        so_far: dict[str, Any] = dict(answer.arguments or {})
        entries = so_far.get("entries", [])
        print(printed(answer), end="\n\n", file=sys.stderr)
        choice = _typed(f"Enter for {tool.entry} {len(entries) + 1}, u to undo the last, f to finish")
        try:
            if choice is None or choice.lower().startswith("f"):
                return answer
            if choice.lower().startswith("u"):
                answer = ask(so_far | {"entries": entries[:-1]})
            elif not choice and (entry := _entry(kind)) is not None:
                answer = ask(so_far | {"entries": [*entries, {"kind": name, **entry}]})
        except InputError as refusal:
            print(f"\nNOT TAKEN. {refusal}\n", file=sys.stderr)


def confirmed(question: str) -> bool:
    return (_typed(f"{question} [y/N]") or "").lower() in ("y", "yes")


def _entry(kind: type[Arguments]) -> dict[str, Any] | None:
    print(f"{kind.__doc__}.", file=sys.stderr)
    entry = {}
    for question in questions(kind):
        hint = "" if question.required else f" [{question.default or 'optional'}]"
        text = _typed(f"  {question.label}{', ' * bool(question.unit)}{question.unit}{hint}")
        if text is None:
            return None
        if text:
            entry[question.name] = value_of(question, text)
    return entry


def _typed(prompt: str) -> str | None:
    """None at the end of the input."""
    print(f"{prompt}: ", end="", file=sys.stderr, flush=True)
    line = sys.stdin.readline()
    return line.strip() if line else None
