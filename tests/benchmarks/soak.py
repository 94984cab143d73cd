"""The real daemon, Mosquitto and the display at ten times Sofia's rate, with broker restarts, garbage and clock steps.

python -m tests.benchmarks.soak [--duration S]
"""

import argparse
import contextlib
import fcntl
import itertools
import json
import os
import pty
import random
import signal
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import threading
import time
from pathlib import Path

import psutil

from tests.benchmarks.live_ship import SOFIA, Daemon, Instruments, connected_client, cpu_s, percentile
from tests.mosquitto import Mosquitto
from tui.cli.application import own_command

ROUND_S = 20
RECOVERY_S = 10
LEAK_MB_H = 20
# Over a short run, memory that is merely settling would look like a steep leak.
SETTLING_MB = 6

# Only the daemon's own calendar is stepped, by a day each way in turn, on SIGUSR1.
STEPPABLE_DAEMON = """
import itertools, signal, time
offsets, offset, true_time = itertools.cycle([86400, 0, -86400, 0]), [0], time.time
time.time = lambda: true_time() + offset[0]
signal.signal(signal.SIGUSR1, lambda *_: offset.__setitem__(0, next(offsets)))
from tui.cli.main import main
main()
"""
GARBAGE = [b"", b"null", b"true", b'{"level_m": nan}', b"[" * 3000, b"\xff\xfe\x00", b"x" * 100_000, b'{"id": {}}']
GARBAGE_TOPICS = ["sensor/attitude", "sensor/tank/305", "sensor/draught/forward", "command/acknowledge", "command/x"]


class Display(psutil.Popen):
    """`keelwatch dashboard` on a terminal of 200 × 50 that is always read."""

    def __init__(self, url):
        self._terminal, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), far_end)
        super().__init__(own_command("dashboard", "--broker", url), env=os.environ | {"TERM": "xterm"}, **streams)
        os.close(far_end)
        self.drawn = bytearray()
        threading.Thread(target=self._read, daemon=True).start()

    def press(self, keys):
        os.write(self._terminal, keys.encode())

    def _read(self):
        with contextlib.suppress(OSError):
            while data := os.read(self._terminal, 65536):
                self.drawn += data


class Soak:
    def __init__(self, broker, instruments, daemon, display):
        self.broker, self.instruments, self.daemon, self.display = broker, instruments, daemon, display
        self.processes = {"daemon": daemon, "display": display}
        self.samples = {name: [] for name in self.processes}
        self.stuck, self.replies, self.done = [], set(), dict.fromkeys(("restart", "garbage", "clock step"), 0)
        self._random = random.Random(0)
        self.asker = connected_client(broker.port, [instruments.prefix + "reply"], self._hear_reply)

    def run(self, duration_s):
        started_s = time.monotonic()
        faults = itertools.cycle(zip(self.done, (self._restart, self._send_garbage, self._step_clock), strict=True))
        for number, (name, fault) in enumerate(faults):
            if time.monotonic() - started_s >= duration_s or any(p.poll() is not None for p in self.processes.values()):
                return
            playing = threading.Thread(target=self.instruments.play, args=(ROUND_S,))
            playing.start()
            fault()
            self.done[name] += 1
            self.display.press(str(number % 7 + 1))
            time.sleep(RECOVERY_S)
            self._check(f"{name} at {time.monotonic() - started_s:.0f} s", str(number))
            playing.join()
            for label, process in self.processes.items():
                if process.poll() is None:
                    sample = (process.memory_info().rss / 1e6, process.num_fds(), process.num_threads(), cpu_s(process))
                    self.samples[label].append((time.monotonic() - started_s, *sample))

    def _restart(self):
        self.broker.kill()
        time.sleep(self._random.uniform(0, 5))
        self.broker.start()

    def _send_garbage(self):
        for _ in range(300):
            topic = self._random.choice([*GARBAGE_TOPICS, f"sensor/tank/{self._random.random()}"])
            payload = self._random.choice([*GARBAGE, b"\x00" + self._random.randbytes(50)])
            self.asker.publish(self.instruments.prefix + topic, payload)
            time.sleep(0.005)

    def _step_clock(self):
        self.daemon.send_signal(signal.SIGUSR1)

    def _check(self, after, id):
        self.display.drawn.clear()
        self.asker.publish(self.instruments.prefix + "command/reset-peaks", json.dumps({"id": id}), qos=1)
        # A change of palette draws the whole screen again.
        self.display.press("p")
        time.sleep(3)
        state, screen = self.instruments.state, bytes(self.display.drawn)
        working = {
            "states": time.monotonic() - self.instruments.state_s < 2,
            "sensors": all(tank["basis"] == "live" for tank in state["tanks"]),
            "commands": id in self.replies,
            f"the monitor's parts {state['faults']}": not state["faults"],
            "display": b"Sofia" in screen and b"NO DATA" not in screen,
        }
        self.stuck += [f"{what} after the {after}" for what, works in working.items() if not works]

    def _hear_reply(self, message):
        if (reply := json.loads(message.payload))["ok"]:
            self.replies.add(reply["id"])


def leaks(name, samples):
    """Judged on the second half, once the histories and caches have had time to fill."""
    if len(samples) < 4:
        return [f"{name}: too short a run to judge"]
    at_s, memory_mb, files, threads, used_s = zip(*samples[len(samples) // 2 :], strict=True)
    slope_mb_s = statistics.linear_regression(at_s, memory_mb).slope
    print(
        f"{name}: {samples[0][1]:.0f} MB at first, {memory_mb[0]:.0f} half way, {memory_mb[-1]:.0f} at the end "
        f"({3600 * slope_mb_s:+.1f} MB/h); {files[0]} then {files[-1]} open files; {threads[0]} then {threads[-1]} "
        f"threads; {100 * (used_s[-1] - used_s[0]) / (at_s[-1] - at_s[0]):.0f} % of one core"
    )
    growing = {
        "memory": 3600 * slope_mb_s > LEAK_MB_H and slope_mb_s * (at_s[-1] - at_s[0]) > SETTLING_MB,
        "open files": files[-1] > files[0] + 2,
        "threads": threads[-1] > threads[0] + 2,
    }
    return [f"{name}: {what}" for what, grows in growing.items() if grows]


def crashes(soak):
    found = [f"the {name} ended early" for name, process in soak.processes.items() if process.poll() is not None]
    if not found:
        soak.display.press("\x03")
        soak.display.wait(20)
        found += [f"the daemon stopped with status {status}" for status in [soak.daemon.stop()] if status]
    log = soak.daemon.log()
    found += [str(line)[-1500:] for line in log if "exception" in line or line["event"] == "not JSON"]
    if (steps := sum(line.get("id") == "clock-step" for line in log)) != soak.done["clock step"]:
        found.append(f"{steps} clock steps were recorded, of {soak.done['clock step']}")
    verify = subprocess.run(own_command("log", "verify", str(soak.daemon.data_dir)), capture_output=True, text=True)
    return found + [f"log verify: {verify.stdout}{verify.stderr}"] * bool(verify.returncode)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=1800, metavar="S")
    duration_s = parser.parse_args().duration
    with contextlib.ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        broker = stack.enter_context(Mosquitto(scratch))
        instruments = stack.enter_context(contextlib.closing(Instruments(*SOFIA, broker.port, rate=10)))
        daemon = Daemon(*SOFIA, broker.url, scratch, [sys.executable, "-c", STEPPABLE_DAEMON])
        stack.callback(lambda: daemon.poll() is None and daemon.kill())
        display = Display(broker.url)
        stack.callback(lambda: display.poll() is None and display.kill())
        daemon.await_state(instruments)
        instruments.send_past_rolling()
        soak = Soak(broker, instruments, daemon, display)
        soak.run(duration_s)
        print(f"{instruments.messages} messages; " + ", ".join(f"{name} × {n}" for name, n in soak.done.items()))
        print(f"median delay from reading to state: {1000 * percentile(instruments.latencies_s, 0.5):.0f} ms")
        verdicts = {
            "leaks": [leak for name, samples in soak.samples.items() for leak in leaks(name, samples)],
            "sticking": soak.stuck,
            "crashes": crashes(soak),
        }
    for kind, found in verdicts.items():
        print(f"{kind}: " + ("".join(f"\n  {text}" for text in found) or "none"))
    print("FAILED" if any(verdicts.values()) else "PASSED")
    sys.exit(any(verdicts.values()))


if __name__ == "__main__":
    main()
