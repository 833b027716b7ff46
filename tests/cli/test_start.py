"""What the command line loads before it works."""

import os
import subprocess
import sys

import click

from shedcheck.cli.main import COMMANDS, OF_BUNDLED_PLUGINS, shedcheck


def test_the_lines_of_the_help_are_the_commands_own():
    context = click.Context(shedcheck)
    own = {
        name: shedcheck.get_command(context, name).get_short_help_str(200) for name in shedcheck.list_commands(context)
    }
    assert own == {name: line for name, (_place, line) in COMMANDS.items()} | OF_BUNDLED_PLUGINS


def started(*arguments, **environment):
    command = [sys.executable, "-X", "importtime", "-m", "shedcheck", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True, env=os.environ | environment)


def test_the_help_loads_no_procedure():
    done = started("--help")
    assert ("senaite" in done.stdout, "shedcheck.model" in done.stderr) == (True, False)


def test_a_broken_plugin_is_named_by_the_help_and_by_a_command(tmp_path):
    (tmp_path / "broken-1.dist-info").mkdir()
    (tmp_path / "broken-1.dist-info/METADATA").write_text("Name: broken\nVersion: 1\n")
    (tmp_path / "broken-1.dist-info/entry_points.txt").write_text("[shedcheck]\nbroken = no_such_module\n")
    for arguments in (["--help"], ["rules", "tw-car-crankcase"]):
        assert "Plugin broken: could not be loaded" in started(*arguments, PYTHONPATH=str(tmp_path)).stderr
