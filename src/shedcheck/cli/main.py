"""The command group, and the one place where errors become messages and exit statuses."""

import gc
import io
import os
import signal
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any, NoReturn

import click

from shedcheck.bundle.version import VERSION
from shedcheck.host.installed import only_bundled

if TYPE_CHECKING:
    from shedcheck import Validator

# Where each command is, and its line in the help. Only the one that runs is imported.
COMMANDS = {
    "check": ("check:check", "Judge records."),
    "template": ("files:template", "Write the workbook that a laboratory fills in."),
    "convert": ("files:convert", "Write the same record as .xlsx, .xml or .json, by OUT's ending."),
    "schema": (
        "files:schema",
        "Write a record's JSON Schema or XML Schema.",
    ),
    "accept": (
        "files:accept",
        "Accept the values that “check” inferred, by writing a mapping for this laboratory's files.",
    ),
    "review": ("decisions:review", "Draft the review of a record or a folder, for a person to complete."),
    "compare": ("decisions:compare", "List what changed between two records, folders or reports of ours."),
    "sample": ("decisions:sample", "Decide on several vehicles of a family: pass, fail, or test more."),
    "lab": (
        "laboratory:lab",
        "Show what is due in a laboratory's folder, its control charts, and the TESTS that a failed check puts in doubt.",
    ),
    "map": ("files:draft", "Draft a mapping for a laboratory's own layout, and list what could not be placed."),
    "which": ("listings:which", "Say which procedure applies, and what to ask the laboratory for."),
    "procedures": ("listings:procedures", "List the procedures."),
    "rules": ("listings:rules", "List a procedure's rules, each with its figure and clause."),
    "plugins": ("listings:plugins", "List the plugins, and anything that is wrong with one."),
    "verify": ("evidence:verify", "Check a PDF report or a package: hashes, signature, and the result recomputed."),
    "sign": ("evidence:sign", "Add a signature to a PDF report or a package, beside any that it has."),
    "package": (
        "evidence:package",
        "Write one zip of a vehicle family's reports, originals and documents, with a cover and a checklist.",
    ),
    "serve": ("serve:serve", "Serve the web page and the HTTP API."),
}
OF_BUNDLED_PLUGINS = {"senaite": "Check a SENAITE sample, attach the PDF and write the verdict as a remark."}
# A plugin may have had these names before we did.
_YIELD_TO_PLUGINS = ("accept", "sign", "review", "compare", "lab", "sample")
_OWN_PROCESS = "own process"


def _validator() -> "Validator":
    from shedcheck.host.validator import default_validator

    return default_validator()


def _name_broken_plugins() -> None:
    from shedcheck.cli.common import show

    if not only_bundled():
        # An outside plugin may break in a part that this command would never load.
        _loaded = _validator().plugins
    for problem in _validator().known_problems():
        show(problem, error=True)


class _Commands(click.Group):
    def _from_plugins(self) -> dict[str, click.Command]:
        return {command.name or "": command for command in reversed(_validator().commands())}

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list({**COMMANDS, **self._from_plugins()})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return self._from_plugins().get(cmd_name)
        if cmd_name in _YIELD_TO_PLUGINS and (taken := self._from_plugins().get(cmd_name)):
            return taken
        module, _colon, name = COMMANDS[cmd_name][0].partition(":")
        command: click.Command = getattr(import_module(f"shedcheck.cli.{module}"), name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if self.get_command(ctx, args[0]) is None:
            # Click suggests the nearest of these.
            self.commands = {name: click.Command(name) for name in self.list_commands(ctx)}
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if only_bundled():
            added = OF_BUNDLED_PLUGINS
        else:
            added = {
                name: each.get_short_help_str(200) for name, each in self._from_plugins().items() if not each.hidden
            }
            _name_broken_plugins()
        own = {name: line for name, (_place, line) in COMMANDS.items()}
        with formatter.section("Commands"):
            formatter.write_dl(list((own | added | own).items()))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except BrokenPipeError:
            _give_up("")

    def invoke(self, ctx: click.Context) -> Any:
        from shedcheck.cli import common
        from shedcheck.model.errors import InputError
        from shedcheck.model.messages import LANGUAGES, Language

        arguments = [argument.removeprefix("--lang=").casefold() for argument in ctx.args]
        language: Language | None = next((each for each in LANGUAGES if each.casefold() in arguments), None)
        try:
            status = super().invoke(ctx)
        except InputError as error:
            common.show_problems(error, language)
            status = common.UNREADABLE
        except BrokenPipeError:
            # Click would answer with 1, which here is a verdict.
            _give_up("")
        except OSError as error:
            if not error.filename:
                raise
            common.show_problems(common.unusable(error), language)
            status = common.UNREADABLE
        except (KeyboardInterrupt, click.Abort):
            common.show("\nInterrupted. Finished files are whole; run the same command to go on.", error=True)
            status = common.INTERRUPTED
        ctx.exit(status or common.OK)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(VERSION)
@click.pass_context
def shedcheck(ctx: click.Context) -> None:
    """Recompute and check vehicle emission tests, clause by clause."""
    if ctx.invoked_subcommand != "plugins":
        _name_broken_plugins()
    if ctx.obj == _OWN_PROCESS:
        # What is loaded by now lives until the end, and collecting among it would cost a fifth of a run.
        gc.freeze()
        gc.set_threshold(200_000, 1, 1)
        gc.enable()


def _give_up(message: str) -> NoReturn:
    """Ends with the status of unreadable input, even if neither stream can be written."""
    from shedcheck.cli import common

    with suppress(OSError):
        if message:
            common.show(message, error=True)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Python would try again as it ends, and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(common.UNREADABLE)


def main() -> None:
    gc.disable()
    warnings.filterwarnings("ignore", module="pyhanko")
    for stream in (sys.stdout, sys.stderr):
        # Redirected output is UTF-8 everywhere; a terminal keeps its own encoding.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    if os.name == "posix":
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        shedcheck(prog_name="shedcheck", obj=_OWN_PROCESS)
    except OSError as error:
        _give_up(f"The output cannot be written ({error.strerror or error}). Free some space, or send it elsewhere.")
    except Exception as error:
        _give_up(
            f"shedcheck stopped unexpectedly ({type(error).__name__}: {error}). No verdict was given for what is left."
        )
    finally:
        # Python would otherwise search all that is left for cycles, just before the process ends.
        gc.freeze()
