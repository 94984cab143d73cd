import re

import pytest

from tui.cli.main import COMMANDS


@pytest.mark.parametrize("name", [name for group in COMMANDS.values() for name in group])
def test_each_command_has_help_with_an_example_and_no_python_types(keelwatch, name):
    result = keelwatch("help", name)
    assert result.returncode == 0
    assert result.stdout.startswith(f"Usage: keelwatch {name}")
    assert "Example" in result.stdout
    assert not re.search(r"<(path|str|list|int|float)|\{[A-Za-z]", result.stdout)


def test_a_misspelt_command_is_given_the_nearest(keelwatch):
    result = keelwatch("chek", "my-ship")
    assert result.returncode == 2
    assert "Is it 'check'?" in result.stderr
