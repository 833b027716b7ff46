"""What the command line loads before it works."""

import os
import subprocess
import sys

import click
import pytest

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


def install(folder, source):
    (folder / "house-1.dist-info").mkdir()
    (folder / "house-1.dist-info/METADATA").write_text("Name: house\nVersion: 1\n")
    (folder / "house-1.dist-info/entry_points.txt").write_text("[shedcheck]\nhouse = house\n")
    (folder / "house.py").write_text(f"import click\nfrom shedcheck.kit import hookimpl\n{source}")


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        ("import no_such_module", "could not be loaded"),
        ("@hookimpl\ndef shedcheck_procedure_index(): return {'x': 'house:ABSENT'}", "'x' could not be loaded"),
        ("@hookimpl\ndef shedcheck_applicability(): return 1 / 0", "shedcheck_applicability failed"),
    ],
)
def test_a_broken_plugin_is_named_by_the_help_and_by_a_command(tmp_path, source, problem):
    install(tmp_path, source)
    for arguments in (["--help"], ["rules", "tw-car-crankcase"]):
        assert f"Plugin house: {problem}" in started(*arguments, PYTHONPATH=str(tmp_path)).stderr


def test_a_plugin_keeps_a_command_whose_name_we_took_later(tmp_path):
    install(
        tmp_path, "@hookimpl\ndef shedcheck_commands(): return [click.Command('accept', callback=lambda: print(7))]"
    )
    assert started("accept", PYTHONPATH=str(tmp_path)).stdout == "7\n"
