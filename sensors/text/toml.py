"""A TOML file checked against a pydantic model, with every fault at once and each with its line."""

import unicodedata
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
)

from sensors.errors import Fault, InputError, raise_faults
from sensors.text.decoding import decode
from sensors.text.files import MEGABYTE, gunzip, read_bytes
from sensors.text.toml_faults import explain
from sensors.text.toml_lines import KeyPath, key_lines
from sensors.text.toml_syntax import parse

Model = TypeVar("Model", bound=BaseModel)

TOML_LIMIT_BYTES = 2 * MEGABYTE
_MOST_FAULTS = 100
_ODD_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ") | {"\u200b": None})


def _known_format(version: int) -> int:
    if version > 1:
        raise ValueError(f"this is format {version}, from a newer Keelwatch; this one reads format 1. Upgrade it.")
    return version


FormatVersion = Annotated[int, Field(ge=1), AfterValidator(_known_format)]


class Section(BaseModel):
    """The base of every model that is read from TOML."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)

    @field_validator("*", mode="wrap")
    @classmethod
    def _true_is_no_number(cls, given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        value = validate(given)
        if _turned_to_number(given, value):
            raise ValueError("a number is needed here, not true or false")
        return value


def _turned_to_number(given: Any, value: Any) -> bool:
    if isinstance(given, list) and isinstance(value, list | tuple):
        return any(map(_turned_to_number, given, value))
    return isinstance(given, bool) and type(value) in (int, float)


class Document:
    """A parsed file that still knows the line of each key."""

    def __init__(self, data: bytes | str, file: str) -> None:
        text = decode(gunzip(data, file, TOML_LIMIT_BYTES), file) if isinstance(data, bytes) else data
        self.file = file
        self._parsed = parse(unicodedata.normalize("NFC", text).translate(_ODD_SPACES), file)
        self.values = self._parsed.values

    def validate(self, model: type[Model], context: Any = None) -> Model:
        faults = list(self._parsed.faults)
        try:
            checked = model.model_validate(self.values, context=context)
        except ValidationError as error:
            if not self.values and not faults:
                raise InputError(Fault("the file is empty.", self.file)) from None
            found = list(explain(error, model, self.values, self._parsed.lost))
            # The other keys of a newer format are not ours to judge.
            newer = [(path, cause) for path, cause in found if "newer Keelwatch" in cause]
            faults += [self.fault(path, cause) for path, cause in newer or found]
            raise InputError(*sorted(faults, key=lambda fault: fault.line or 0)[:_MOST_FAULTS]) from None
        raise_faults(faults)
        return checked

    def fault(self, path: KeyPath, cause: str) -> Fault:
        """At the key's line, or at that of the nearest table around it."""
        lines = (self._lines.get(path[:count]) for count in range(len(path), 0, -1))
        return Fault(cause, self.file, next(filter(None, lines), None))

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        return key_lines(self._parsed.text)


def read_document(path: str | Path) -> Document:
    return Document(read_bytes(path, TOML_LIMIT_BYTES), str(path))


def parse_toml(data: bytes | str, file: str, model: type[Model]) -> Model:
    return Document(data, file).validate(model)
