"""What a command printed under `--json`."""

import json


def json_lines(done):
    # Not splitlines, which would also cut a text at a Unicode line separator.
    return [json.loads(line) for line in done.stdout.split("\n") if line]


def answers(done):
    """Of a command that must have succeeded."""
    assert done.returncode == 0, done.stderr
    return json_lines(done)
