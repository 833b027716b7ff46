"""The commands that answer questions: procedures, rules, plugins and which."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from typing import Any

import click

from shedcheck.bundle.catalog import beside
from shedcheck.cli import common
from shedcheck.host.validator import default_validator
from shedcheck.model.messages import Language, _
from shedcheck.reports.terminal import aligned, request_lines


def _json(tree: Any) -> None:
    click.echo(json.dumps(tree, ensure_ascii=False, indent=1).encode())


def _both(entry: Mapping[str, Any], key: str, language: Language | None, between: str = " ") -> str:
    return beside(entry["translations"].get(language, {}).get(entry[key], entry[key]), entry[key], between)


@click.command()
@common.format_option
@common.language_option
def procedures(output_format: str, language: Language | None) -> None:
    """List the procedures."""
    entries = default_validator().describe_procedures()
    if output_format == "json":
        return _json(entries)
    return common.show("\n".join(aligned([[entry["id"], _both(entry, "title", language)] for entry in entries])))


@click.command()
@click.argument("procedure")
@common.format_option
@common.language_option
def rules(procedure: str, output_format: str, language: Language | None) -> None:
    """List a procedure's rules, each with its figure and clause."""
    entries = default_validator().describe_rules(procedure)
    if output_format == "json":
        return _json(entries)
    for entry in entries:
        lines = [_both(entry, "title", language), _both(entry, "required", language, " / "), entry["clause"]]
        common.show("\n    ".join([entry["id"], *filter(None, lines)]))
    return None


@click.command()
@common.format_option
def plugins(output_format: str) -> None:
    """List the plugins, and anything that is wrong with one."""
    installed = default_validator().plugins
    if output_format == "json":
        return _json(
            [{key: value for key, value in asdict(plugin).items() if key != "package"} for plugin in installed]
        )
    rows = [[p.name, p.version, "; ".join(p.problems) or ", ".join(p.procedures or p.hooks)] for p in installed]
    return common.show("\n".join(aligned(rows)))


@click.command()
@click.argument("vehicle", type=click.Choice(["car", "motorcycle"]))
@click.option("--standard", help="The stage, such as 2019 for a car or 7 for a motorcycle.")
@click.option(
    "--date", "market_date", type=common.Day(), help="The day it was shipped, for an import; otherwise built."
)
@click.option("--units", type=click.IntRange(1), help="Units built or imported in a year.")
@click.option("--market", default="tw", show_default=True)
@common.format_option
@common.language_option
def which(
    vehicle: str,
    standard: str | None,
    market_date: date | None,
    units: int | None,
    market: str,
    output_format: str,
    language: Language | None,
) -> None:
    """Say which procedure applies, and what to ask the laboratory for."""
    if not (standard or market_date):
        raise click.UsageError("Give --date or --standard.")
    validator = default_validator()
    answers = validator.which(vehicle, market=market, standard=standard, market_date=market_date, annual_units=units)
    if output_format == "json":
        return _json([asdict(answer) for answer in answers])
    script = language or validator.procedures[answers[0].procedure].language

    def both(text: str, between: str = " ") -> str:
        return beside(
            next((a.translations[script][text] for a in answers if text in a.translations.get(script, {})), text),
            text,
            between,
        )

    for answer in answers:
        settings = [f"{key} = {value}" for key, value in answer.settings.items()]
        lines = [
            both(answer.title, "\n  "),
            f"{common.catalog().both(_('Clause'), script)}: {answer.clause}",
            *settings,
            *(both(note, "\n  ") for note in answer.notes),
        ]
        common.show(
            "\n  ".join([answer.procedure, *lines, f"shedcheck template {answer.procedure} -o {answer.procedure}.xlsx"])
        )
    for answer in answers:
        common.show(f"\n{answer.procedure}: {common.catalog().both(_('Ask the laboratory for'), script)}")
        common.show("\n".join(request_lines(answer.requests, both)))
    return None
