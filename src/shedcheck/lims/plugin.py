"""Offers `shedcheck senaite`, which is loaded only when commands are asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from shedcheck.hookspecs import hookimpl

if TYPE_CHECKING:
    import click


@hookimpl
def shedcheck_commands() -> list[click.Command]:
    from shedcheck.lims.command import senaite

    return [senaite]
