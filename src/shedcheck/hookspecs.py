"""Every hook that a plugin can implement. A plugin is a module named in the `shedcheck` entry point group."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    import click

    from shedcheck.model.plan import Plan
    from shedcheck.model.procedure import Applicability, Procedure
    from shedcheck.reading.claims import Reader
    from shedcheck.reports.report import Report

PROJECT = "shedcheck"
hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def shedcheck_procedures() -> Iterable[Procedure] | None:
    """The procedures that this plugin judges. An id that is already taken is refused."""


@hookspec
def shedcheck_procedure_index() -> Mapping[str, str] | None:
    """Where each procedure is, by id, as `module:NAME`. It replaces the hook above, and each is imported when needed."""


@hookspec
def shedcheck_applicability() -> Iterable[Applicability] | None:
    """Which procedure binds which vehicles, and when. `shedcheck which` answers from these."""


@hookspec
def shedcheck_plans() -> Iterable[Plan] | None:
    """Ways to decide on several vehicles of a family. `shedcheck sample` takes one by its id."""


@hookspec
def shedcheck_readers() -> Iterable[Reader] | None:
    """Readers of file formats. Those of other plugins are tried before the built-in ones."""


@hookspec
def shedcheck_reports() -> Iterable[Report] | None:
    """Ways to draw an assessment, each under the name that `Validator.render` takes."""


@hookspec
def shedcheck_locales() -> Path | None:
    """A folder with `zh_Hant_TW/LC_MESSAGES` and `zh_Hans_CN/LC_MESSAGES`, holding `.po` or `.mo` catalogs."""


@hookspec
def shedcheck_vocabulary() -> Path | None:
    """A TOML file of what laboratories call this plugin's fields and procedures."""


@hookspec
def shedcheck_commands() -> Iterable[click.Command] | None:
    """Further subcommands of `shedcheck`, such as a LIMS connector."""
