"""Which broker a client is to use."""

from pathlib import Path

from sensors.mqtt.broker import BrokerSettings


def broker_for(url: str | None, config: Path | None) -> BrokerSettings:
    """The one at `url`, or else the settings' own, or else this computer's; with the settings' login if any."""
    if config is None:
        return BrokerSettings.from_url(url or BrokerSettings().url)
    from daemon.settings import load_settings

    return load_settings(config).broker.for_client(url)
