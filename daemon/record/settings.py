"""The `[record]` table of keelwatch.toml."""

from pydantic import Field

from sensors.text.toml import Section


class RecordSettings(Section):
    max_size_mb: float = Field(
        default=4000, ge=1, le=1e7, description="Past this the oldest readings go, then the oldest events."
    )
    summary_interval_s: float = Field(default=10, ge=1, le=600, description="Time between state summaries.")

    @property
    def file_bytes(self) -> int:
        """The share kept for the open file, which is closed early if it outgrows it."""
        return int(self.max_size_mb * 1e6 / 8)

    @property
    def closed_bytes(self) -> int:
        return int(self.max_size_mb * 1e6) - self.file_bytes
