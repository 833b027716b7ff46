"""`shedcheck lab`."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

import click

from shedcheck.cli import common
from shedcheck.cli.archives import Inventory
from shedcheck.cli.folders import tests_by_folder
from shedcheck.host.gathering import led_by_its_record
from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import File
from shedcheck.model.messages import Language
from shedcheck.reports.stationery import Stationery


@click.command()
@click.argument("folder", metavar="DIR", type=common.PATH)
@click.argument("tests", nargs=-1, type=common.PATH)
@click.option("--by-folder", is_flag=True, help="Take each folder of TESTS as one test, and its files as the parts.")
@click.option("--on", "day", type=common.Day(), help="The day to judge by. Default: today.")
@click.option("--as", "procedure", metavar="PROCEDURE", help="The method for records that name none.")
@common.format_option
@common.language_option
@click.option("--pdf", type=common.PATH, metavar="OUT", help="Write the survey here, with its control charts.")
@common.issued_option
@common.stationery_option
def lab(
    folder: Path,
    tests: tuple[Path, ...],
    by_folder: bool,
    day: date | None,
    procedure: str | None,
    output_format: str,
    language: Language | None,
    pdf: Path | None,
    issued: date | None,
    stationery: Path | None,
) -> int:
    """Show what is due in a laboratory's folder, its control charts, and the TESTS that a failed check puts in doubt.

    Exit status: 0 all is in order, 1 something needs attention, 2 unreadable input.
    """
    validator = default_validator()
    with ExitStack() as stack:
        stack.enter_context(common.showing_progress(language))
        inventory = Inventory(tests, filter(None, [folder, stationery]), stack, by_folder)
        common.protect_inputs([pdf], [*inventory.paths, stationery])
        common.protect_laboratory([pdf], folder)
        items = tests_by_folder(inventory.items, validator.is_logger) if by_folder else inventory.items
        kept = common.laboratory(folder)
        assert kept
        each_test = (
            led_by_its_record(item.name, [read() for read in (item.read, *item.others)], validator.is_logger)
            if by_folder
            else [item.read()]
            for item in items
        )
        named = ([File(item.name, files[0].data), *files[1:]] for item, files in zip(items, each_test, strict=True))
        survey = validator.survey(kept, named, on=day, procedure=procedure)
    if pdf:
        paper = Stationery.load(stationery) if stationery else None
        common.write_file(pdf, validator.render(survey, language=language, issued=issued, stationery=paper))
    click.echo(validator.render(survey, output_format, language=language), nl=False)
    return common.OK if survey.in_order else common.NOT_CONFORMING
