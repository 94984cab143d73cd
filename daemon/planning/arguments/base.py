"""What the arguments of all tools share. A field's title is its label, and the end of its name is its unit."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from daemon.messages.commands import Name, Strict

MOST_ENTRIES = 40

Length = Annotated[float, Field(ge=-1000, le=1000)]
Size = Annotated[float, Field(gt=0, le=1000)]
Draught = Annotated[float, Field(ge=0, le=50)]
Mass = Annotated[float, Field(gt=0, le=1e6)]
Gm = Annotated[float, Field(gt=0, le=50)]
Angle = Annotated[float, Field(ge=-45, le=45)]
Bearing = Annotated[float, Field(ge=0, le=360)]
Speed = Annotated[float, Field(ge=0, le=60)]
Period = Annotated[float, Field(ge=1, le=120)]
WaterDensity = Annotated[float, Field(ge=0.99, le=1.06)]
Names = Annotated[list[Name], Field(max_length=200)]

TANK: dict[str, Any] = {"names": "tanks"}
WEIGHT: dict[str, Any] = {"names": "weights"}
SPACE: dict[str, Any] = {"names": "spaces"}
FILLED_IN: dict[str, Any] = {"filled_in": True}
"""Set by the monitor when it takes a reading, and not asked for."""


class Arguments(Strict):
    @model_validator(mode="before")
    @classmethod
    def _no_switch_for_a_number(cls, given: Any) -> Any:
        """Pydantic would read `true` as one tonne."""
        for name, value in given.items() if isinstance(given, dict) else ():
            field = cls.model_fields.get(name)
            if isinstance(value, bool) and field and field.annotation is not bool:
                raise ValueError(f"{name} cannot be true or false")
        return given

    def given(self, *names: str) -> int:
        return sum(getattr(self, name) is not None for name in names)

    def at_most_one(self, *names: str) -> Self:
        if self.given(*names) > 1:
            raise ValueError(f"give only one of {', '.join(names)}")
        return self

    def all_or_none(self, *names: str) -> Self:
        if 0 < self.given(*names) < len(names):
            raise ValueError(f"give {' and '.join(names)} together")
        return self
