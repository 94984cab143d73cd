"""What all payloads share."""

from datetime import UTC, datetime

from pydantic import BaseModel, ConfigDict

FORMAT = 1


class Message(BaseModel):
    """Unknown keys are ignored, so that a later release may add some. A value that is not finite is sent as null."""

    model_config = ConfigDict(
        frozen=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


def utc(unix_s: float) -> datetime:
    return datetime.fromtimestamp(round(unix_s, 3), UTC)


def unix_seconds(time: datetime) -> float:
    """A time without a zone is UTC, as ships keep it."""
    return (time if time.tzinfo else time.replace(tzinfo=UTC)).timestamp()
