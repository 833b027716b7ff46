"""The command group, and the one place where errors become messages and exit statuses."""

import gc
import io
import os
import signal
import sys
from typing import Any

import click

from shedcheck.bundle.version import VERSION
from shedcheck.cli import common, evidence, files, listings
from shedcheck.cli.check import check
from shedcheck.cli.serve import serve
from shedcheck.host.validator import default_validator
from shedcheck.model.errors import InputError
from shedcheck.model.messages import LANGUAGES, Language

_COMMANDS = (
    check,
    files.template,
    files.convert,
    files.schema,
    files.accept,
    files.draft,
    listings.which,
    listings.procedures,
    listings.rules,
    listings.plugins,
    evidence.verify,
    evidence.package,
    serve,
)


class _Commands(click.Group):
    def _from_plugins(self) -> dict[str, click.Command]:
        return {command.name or "": command for command in reversed(default_validator().commands())}

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list({**self.commands, **self._from_plugins()})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return self.commands.get(cmd_name) or self._from_plugins().get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        arguments = [argument.removeprefix("--lang=").casefold() for argument in ctx.args]
        language: Language | None = next((each for each in LANGUAGES if each.casefold() in arguments), None)
        try:
            status = super().invoke(ctx)
        except InputError as error:
            common.show_problems(error, language)
            status = common.UNREADABLE
        except KeyboardInterrupt:
            common.show("\nInterrupted. Finished files are whole; run the same command to go on.", error=True)
            status = common.INTERRUPTED
        ctx.exit(status or common.OK)


@click.group(
    cls=_Commands,
    commands=_COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(VERSION)
@click.pass_context
def shedcheck(ctx: click.Context) -> None:
    """Recompute and check vehicle emission tests, clause by clause."""
    for problem in default_validator().problems if ctx.invoked_subcommand != "plugins" else ():
        common.show(problem, error=True)


def main() -> None:
    # Loading the plugins makes many objects that live until the end. Collecting among them costs a fifth of a run.
    gc.disable()
    default_validator()
    gc.freeze()
    gc.enable()
    for stream in (sys.stdout, sys.stderr):
        # Redirected output is UTF-8 everywhere; a terminal keeps its own encoding.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    if os.name == "posix":
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    shedcheck(prog_name="shedcheck")
