"""The entry point. A command's module is imported only when it runs, so the daemon carries no display code."""

import difflib
import importlib
import os
import sys
from importlib.metadata import version

from sensors.errors import InputError

# Each module has a Typer `app`.
COMMANDS = {
    "Start": {
        "demo": "Broker, simulated ship, monitor and display in one",
        "init": "Start a vessel folder",
        "check": "Report every fault in a vessel folder",
    },
    "Keep watch": {
        "run": "The monitor",
        "dashboard": "The bridge display",
        "send": "Acknowledge an alert, or enter a weight or a sounding",
        "calibrate": "Calibrate the roll radius against a known GM",
        "log": "The voyage record: list, export, report, replay, verify",
    },
    "Calculate": {
        "assess": "Floating position and stability of loading conditions",
        "hydrostatics": "Hydrostatic table, cross curves, Bonjean curves and limit curve",
        "roll": "Natural roll period and GM from a record",
        "plan": "The officer's tools: what if, ballast advice, surveys, damage, heavy weather",
        "power": "Resistance, power and revolutions against speed",
    },
    "Connect": {
        "discover": "List what a broker, port or log carries, with settings to paste",
        "zero": "Find the roll sensor's offset alongside",
        "decode": "A sensor log as readings",
        "feed": "Play a sensor log to the broker",
        "simulate": "Play a simulated ship to the broker or through the monitor",
        "schemas": "Write the JSON Schemas and the AsyncAPI file",
    },
}


def main() -> None:
    # The matrices are small: threads would only spin on a computer with few cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        run(sys.argv[1:])
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants; Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        sys.exit(130)


def run(arguments: list[str]) -> None:
    name = arguments[0] if arguments else "--help"
    names = [command for group in COMMANDS.values() for command in group]
    if name == "help":
        run([*arguments[1:], "--help"])
    elif name in ("--help", "-h"):
        print(_overview())
    elif name == "--version":
        print(f"keelwatch {version('keelwatch')}")
    elif name in names:
        importlib.import_module(f"tui.cli.{name}").app(args=arguments[1:], prog_name=f"keelwatch {name}")
    else:
        guess = "".join(f" Is it {near!r}?" for near in difflib.get_close_matches(name, names, 1))
        raise InputError(f"There is no command {name!r}.{guess} The commands are {', '.join(names)}.")


def _overview() -> str:
    lines = ["Usage: keelwatch COMMAND [ARGS]...", "", "An onboard stability monitor."]
    for heading, group in COMMANDS.items():
        lines += ["", f"{heading}:", *(f"  {name:<14}{purpose}" for name, purpose in group.items())]
    lines += ["", "Exit status: 0 a result, 1 refused or failed a check, 2 bad input, 130 interrupted."]
    return "\n".join([*lines, "", "Example: keelwatch demo", "`keelwatch COMMAND --help` tells more."])
