"""Where a running monitor is found: its broker and her id, from `--broker`, `--config` and `--vessel`."""

from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from daemon.link.broker import broker_for
from sensors.mqtt.broker import BrokerSettings

BrokerOption = Annotated[
    str | None,
    typer.Option(
        "--broker",
        metavar="URL",
        help="mqtt://HOST:PORT or mqtts://HOST:PORT; by default the settings', or this computer.",
    ),
]
ConfigOption = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", help="A keelwatch.toml whose [broker] to use; by default her folder's."),
]
VesselOption = Annotated[
    str | None,
    typer.Option("--vessel", metavar="VESSEL", help="Her id or her folder; needed only if the broker has several."),
]


class MonitorAddress(NamedTuple):
    broker: BrokerSettings
    vessel_id: str | None


def monitor_address(url: str | None, config: Path | None, vessel: str | None) -> MonitorAddress:
    """A vessel that is named by her folder brings the settings in it, as she does for `keelwatch run`."""
    if vessel is None or not ("/" in vessel or vessel.endswith(".toml") or Path(vessel, "vessel.toml").is_file()):
        return MonitorAddress(broker_for(url, config), vessel)
    from daemon.settings import find_settings
    from daemon.vessel.load import load_vessel

    found = load_vessel(Path(vessel))
    return MonitorAddress(find_settings(config, found.folder).broker.for_client(url), found.id)
