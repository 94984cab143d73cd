"""The process that answers one question for the running monitor, and ends."""

import contextlib
import json
import pickle
import sys
from pathlib import Path

from daemon.planning.asking import ask
from daemon.vessel.load import vessel_from_files
from sensors.errors import InputError


def main() -> None:
    # If memory runs short, this is to go before the monitor does.
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
    # The pipe is private to the monitor that started this process.
    files, situation, tool, arguments = pickle.load(sys.stdin.buffer)
    try:
        print(json.dumps({"answer": ask(vessel_from_files(files), situation, tool, arguments).model_dump(mode="json")}))
    except InputError as refusal:
        print(json.dumps({"refusal": str(refusal)}))


if __name__ == "__main__":
    main()
