"""The life of an alarm or a warning.

Invariants:
- Only acknowledging, or handing the alert to another station, takes it out of the states that want attention.
- An alert whose condition holds is never `rectified` or `normal`.
- Silence always ends by itself.
"""

from typing import Literal

from daemon.messages.alarms import AlertState

Trigger = Literal["appears", "worsens", "clears", "silence", "silence-ends", "acknowledge", "transfer", "ignored"]

SILENCE_S = 30.0
ACTIVE: frozenset[AlertState] = frozenset({"unacknowledged", "silenced", "acknowledged", "transferred"})

# A pair that is not listed changes nothing.
TRANSITIONS: dict[tuple[AlertState, Trigger], AlertState] = {
    ("normal", "appears"): "unacknowledged",
    ("rectified", "appears"): "unacknowledged",
    ("rectified", "acknowledge"): "normal",
    ("unacknowledged", "silence"): "silenced",
    ("unacknowledged", "acknowledge"): "acknowledged",
    ("unacknowledged", "transfer"): "transferred",
    ("unacknowledged", "clears"): "rectified",
    ("unacknowledged", "worsens"): "unacknowledged",
    ("unacknowledged", "ignored"): "unacknowledged",
    ("silenced", "silence-ends"): "unacknowledged",
    ("silenced", "acknowledge"): "acknowledged",
    ("silenced", "transfer"): "transferred",
    ("silenced", "clears"): "rectified",
    ("silenced", "worsens"): "unacknowledged",
    ("silenced", "ignored"): "unacknowledged",
    ("acknowledged", "clears"): "normal",
    ("acknowledged", "worsens"): "unacknowledged",
    ("transferred", "clears"): "normal",
    ("transferred", "worsens"): "unacknowledged",
}
