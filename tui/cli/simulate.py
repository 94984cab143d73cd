"""`keelwatch simulate`: a simulated ship, to a broker or through the monitor."""

import asyncio
import math
import shlex
import sys
import time
from datetime import timedelta
from typing import Annotated

import typer

from daemon.simulation.scenario import START_UNIX_S, Scenario, load_scenario, scenario_names
from daemon.simulation.trial import Trial
from sensors.errors import InputError
from sensors.simulator.voyage import Truth
from tui.cli.application import JsonFlag, application, print_json

app = application()


@app.command()
def simulate(
    scenario: Annotated[
        str, typer.Argument(metavar="SCENARIO", help=f"A scenario file, or one of {', '.join(scenario_names())}.")
    ],
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Chooses the sea and the instruments' errors.")] = 0,
    duration: Annotated[
        float | None, typer.Option(metavar="S", help="Simulated seconds; by default the scenario's own length.")
    ] = None,
    speed: Annotated[
        float | None, typer.Option(metavar="N", help="Times real time; by default 1 to a broker, else full speed.")
    ] = None,
    broker: Annotated[
        str | None, typer.Option(metavar="URL", help="Publish her readings to mqtt://HOST:PORT instead.")
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Play a simulated ship through the monitor and print each alarm event, or play her to a broker.

    Example: keelwatch simulate icing --seed 3
    """
    for option, value in (("--duration", duration), ("--speed", speed)):
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"{option} must be a number above 0, not {value:g}.")
    loaded = load_scenario(scenario)
    if not json:
        print(f"{loaded.name}: {loaded.summary}" if loaded.summary else loaded.name, flush=True)
    if broker is None:
        truth = _through_monitor(Trial(loaded, seed, duration), speed or math.inf, json)
    else:
        truth = _to_broker(loaded, seed, duration, broker, speed or 1, json)
    if not json:
        print(f"{_clock(truth.at_s)}  {_in_words(truth)}")
    elif truth.lost:
        print(truth.lost, file=sys.stderr)


def _through_monitor(trial: Trial, speed: float, json: bool) -> Truth:
    started_s, count = time.monotonic(), 0

    def wait_for(at_s: float) -> None:
        time.sleep(max(0.0, started_s + at_s / speed - time.monotonic()))

    for step in trial.steps():
        for event in (event for event in step.events if event.kind == "alarm"):
            wait_for(at_s := event.time.timestamp() - START_UNIX_S)
            count += 1
            if json:
                print_json(event.model_dump(mode="json"))
            else:
                print(f"{_clock(at_s)}  {event.id:<19} {event.priority:<9} {event.state:<24} {event.text}")
            sys.stdout.flush()
        wait_for(step.truth.at_s)
    if not (count or json):
        print("No alert was raised.")
    if not json and (power := trial.monitor.judged.power) and power.added_resistance_percent is not None:
        print(f"Her shaft shows {power.added_resistance_percent:+z.0f} % of resistance over the expected.")
    return trial.voyage.truth


def _to_broker(scenario: Scenario, seed: int, duration_s: float | None, url: str, speed: float, json: bool) -> Truth:
    from daemon.simulation.broadcast import broadcast
    from sensors.mqtt.broker import BrokerSettings

    broker, vessel = BrokerSettings.from_url(url), scenario.vessel
    voyage = scenario.voyage(seed, time.time(), duration_s)
    if not json:
        run = ["keelwatch", "run", vessel.folder, "--condition", scenario.condition_file, "--broker", broker.url]
        print(f"Playing to the broker. To watch over her: {shlex.join(map(str, run))}", flush=True)
    messages = asyncio.run(broadcast(voyage, vessel.id, broker, speed))
    if json:
        print_json({"vessel": vessel.id, "messages": messages, "duration_s": voyage.truth.at_s})
    return voyage.truth


def _clock(at_s: float) -> str:
    return f"{timedelta(seconds=round(at_s))!s:>8}"


def _in_words(truth: Truth) -> str:
    if truth.lost:
        return f"The end. {truth.lost}"
    heel = f"{abs(truth.heel_deg):.1f}° to {'starboard' if truth.heel_deg >= 0 else 'port'}"
    return (
        f"The end. In truth: GM {truth.gm_m:.2f} m, steady heel {heel}, "
        f"{truth.displacement_t:,.0f} t, of which {truth.hidden_t:,.0f} t undeclared."
    )
