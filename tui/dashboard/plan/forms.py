"""Forms made from a tool's arguments."""

from collections.abc import Callable, Mapping
from typing import Any

from daemon.planning.arguments.base import Arguments
from tui.dashboard.desk import Desk
from tui.dashboard.dialogs.fields import Choice, Field, Number, Words
from tui.dashboard.dialogs.form import Form, Values
from tui.dashboard.plan.session import Session
from tui.planning.fields import Question, listed, questions

_NOT_GIVEN = "(none)"
_LONGEST_IN_A_FORM = 130


def edit_settings(desk: Desk, session: Session) -> None:
    tool, asked = session.tool, {question.name for question in questions(session.tool.arguments)}
    kept = {name: value for name, value in session.arguments.items() if name not in asked}
    note = f"{tool.purpose}. What is left out comes from the ship."
    _open(desk, session, tool.arguments, session.arguments, note, lambda values: kept | values)


def add_entry(desk: Desk, session: Session, name: str) -> None:
    def with_entry(values: Values) -> dict[str, Any]:
        return session.arguments | {"entries": [*session.entries, {"kind": name, **values}]}

    kind = session.tool.entry_kinds[name]
    if questions(kind):
        _open(desk, session, kind, {}, f"{kind.__doc__}.", with_entry)
    else:
        session.ask(with_entry({}))


def _open(
    desk: Desk,
    session: Session,
    model: type[Arguments],
    filled: Mapping[str, Any],
    note: str,
    arguments_with: Callable[[Values], dict[str, Any]],
) -> None:
    """If the monitor refuses, the form comes back as it was filled in."""
    asked, page = questions(model), desk.page

    def submit(values: Values) -> None:
        given = {
            question.name: listed(value) if question.type == "list" else value
            for question in asked
            if (value := values[question.name]) is not None
        }
        model.model_validate(given)
        session.ask(arguments_with(given), refused)

    def refused(text: str) -> bool:
        # A form must not leap up over another page. A long reason is better read on the page itself.
        if desk.dialog or desk.page != page or len(text) > _LONGEST_IN_A_FORM:
            return False
        form.error = text
        desk.open(form)
        return True

    names = session.answer.names if session.answer else {}
    fields = [_field(question, filled.get(question.name, question.default), names) for question in asked]
    form = Form(f"PLAN: {session.tool.title}", fields, submit, note)
    desk.open(form)


def _field(question: Question, value: Any, names: Mapping[str, Mapping[str, str]]) -> Field:
    name, label, optional = question.name, question.label, not question.required
    if question.type == "number":
        return Number(name, label, question.unit, value, optional)
    options = {option: option for option in question.options}
    options |= {f"{id}: {words}": id for id, words in names.get(question.names or "", {}).items()}
    if options:
        return Choice(name, label, {**({_NOT_GIVEN: None} if optional else {}), **options}, value)
    return Words(name, label, ", ".join(value) if isinstance(value, list) else value or "", optional)
