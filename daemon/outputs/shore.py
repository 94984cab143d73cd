"""The summary for shore: at a set interval, and sooner when the news changes."""

import math
from collections import Counter
from collections.abc import Iterator

from daemon.link.topics import Topics
from daemon.messages.summary import Summary, TopAlert
from daemon.outputs.settings import ShoreSettings
from daemon.outputs.watch import Publication, Watch

_LEAST_GAP_S = 5.0


class ShoreSummary:
    def __init__(self, settings: ShoreSettings, topics: Topics) -> None:
        self._interval_s = settings.summary_interval_s
        self._topic = topics.summary
        self._sent_s = -math.inf
        self._news: object = None

    def due(self, watch: Watch, now_s: float) -> Iterator[Publication]:
        news = (watch.recent_state().verdict, [(alarm.id, alarm.priority) for alarm in watch.alarms.alarms[:1]])
        gap_s = self._interval_s if news == self._news else min(_LEAST_GAP_S, self._interval_s)
        if now_s - self._sent_s >= gap_s:
            self._sent_s, self._news = now_s, news
            yield Publication(self._topic, self._summary(watch).model_dump_json().encode())

    def _summary(self, watch: Watch) -> Summary:
        state, alerts = watch.recent_state(), watch.alarms.alarms
        counts = Counter(alert.priority for alert in alerts)
        return Summary(
            time=state.time.replace(microsecond=0),
            interval_s=self._interval_s,
            name=state.vessel.name,
            verdict=state.verdict,
            gm_m=_rounded(state.gm_m, 3),
            gm_source=state.gm_source,
            gm_basis=state.gm_basis,
            gm_required_m=_rounded(state.gm_required_m, 3),
            heel_deg=_rounded(state.listing.heel_deg, 1),
            latitude_deg=_rounded(state.navigation.latitude_deg, 4),
            longitude_deg=_rounded(state.navigation.longitude_deg, 4),
            top_alert=TopAlert.model_validate(alerts[0], from_attributes=True) if alerts else None,
            alarms=counts["alarm"],
            warnings=counts["warning"],
            cautions=counts["caution"],
            last_event=watch.last_event,
        )


def _rounded(value: float | None, places: int) -> float | None:
    return None if value is None else round(value, places)
