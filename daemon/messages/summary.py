"""The `summary` topic: a few hundred bytes for a link that is paid for by the byte."""

from datetime import datetime

from daemon.messages.alarms import AlertState, Priority
from daemon.messages.base import FORMAT, Message
from daemon.messages.state import Basis, GmSource, Verdict


class TopAlert(Message):
    id: str
    priority: Priority
    state: AlertState
    title: str


class Summary(Message):
    format: int = FORMAT
    time: datetime
    interval_s: float
    """The next summary is due within this time; one that is much older is not live."""
    name: str
    verdict: Verdict
    gm_m: float | None
    gm_source: GmSource | None
    gm_basis: Basis | None
    gm_required_m: float | None
    heel_deg: float | None
    """The steady heel."""
    latitude_deg: float | None
    longitude_deg: float | None
    top_alert: TopAlert | None
    alarms: int
    """How many alerts of each priority stand."""
    warnings: int
    cautions: int
    last_event: int
    """The number of the latest event, so that a gap at the end shows too; 0 if there has been none."""
