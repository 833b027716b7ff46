"""The commands that lead from a verdict to a decision: review, compare and sample."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

import click

from shedcheck.cli import common
from shedcheck.cli.archives import Inventory
from shedcheck.cli.folders import tests_by_folder
from shedcheck.cli.one_test import assess
from shedcheck.host.choosing import Chooser
from shedcheck.host.validator import default_validator
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import Language, _
from shedcheck.reading.sources import load
from shedcheck.reports.stationery import Stationery


@click.command()
@click.argument("file", type=common.PATH)
@common.parts_option
@common.lab_option
@click.option("--as", "procedure", metavar="PROCEDURE", help="Judge under this procedure instead of the record's own.")
@common.test_option
@common.reviews_option
@click.option("-o", "--output", type=common.PATH, required=True, help="The review to write, such as review.toml.")
@common.language_option
def review(
    file: Path,
    parts: tuple[Path, ...],
    lab: Path | None,
    procedure: str | None,
    test: str | None,
    reviews: tuple[Path, ...],
    output: Path,
    language: Language | None,
) -> None:
    """Draft the review of a record or a folder, for a person to complete.

    What still holds of a policy or an earlier review, given with --review, is carried over.
    """
    common.protect_inputs([output], [file, *parts, *reviews])
    if output.is_file():
        raise refusal(str(output), _("This file is there already, and may hold someone's work. Choose another name."))
    validator = default_validator()
    click.get_current_context().with_resource(common.showing_progress(language))
    assessment = assess(file, parts, procedure, test, common.laboratory(lab))
    assessment = validator.review(assessment, common.review_files(reviews), skip_others=any(map(Path.is_dir, reviews)))
    common.write_file(output, validator.draft_review(assessment, language=language))
    common.tell(
        _("Complete it, then add “--review {name}” to the check.", name=str(output)), language or assessment.language
    )


@click.command()
@click.argument("old", type=common.PATH)
@click.argument("new", type=common.PATH)
@common.parts_option
@common.lab_option
@click.option("--as", "procedure", metavar="PROCEDURE", help="Judge both under this procedure.")
@click.option(
    "--test",
    "tests",
    multiple=True,
    metavar="WHICH",
    help="Of several tests in a document, this one. Given twice, the first is OLD's and the second NEW's.",
)
@common.format_option
@common.language_option
@click.option(
    "--pdf", type=common.PATH, metavar="OUT", help="Write the comparison here, with a chart of each edited log."
)
@common.issued_option
@common.stationery_option
def compare(
    old: Path,
    new: Path,
    parts: tuple[Path, ...],
    lab: Path | None,
    procedure: str | None,
    tests: tuple[str, ...],
    output_format: str,
    language: Language | None,
    pdf: Path | None,
    issued: date | None,
    stationery: Path | None,
) -> None:
    """List what changed between two records, folders or reports of ours."""
    inside = [path for side in (old, new) if side.is_dir() for path in side.rglob("*")]
    common.protect_inputs([pdf], [old, new, *parts, stationery, *inside])
    common.protect_laboratory([pdf], lab)
    validator = default_validator()
    click.get_current_context().with_resource(common.showing_progress(language))
    first, second = (tests[0], tests[-1]) if tests else (None, None)
    kept = common.laboratory(lab)
    comparison = validator.compare(
        assess(old, parts, procedure, first, kept), assess(new, parts, procedure, second, kept)
    )
    if pdf:
        paper = Stationery.load(stationery) if stationery else None
        common.write_file(pdf, validator.render(comparison, language=language, issued=issued, stationery=paper))
    click.echo(validator.render(comparison, output_format, language=language), nl=False)


@click.command()
@click.argument("files", nargs=-1, required=True, type=common.PATH)
@click.option("--plan", required=True, help="Such as eu-in-service. A wrong name lists them all.")
@common.parts_option
@common.lab_option
@click.option("--as", "procedure", metavar="PROCEDURE", help="Judge under this procedure instead of each record's own.")
@click.option("--by-folder", is_flag=True, help="Take each folder as one test, and its files as the parts.")
@common.reviews_option
@common.format_option
@common.language_option
@click.option("--pdf", type=common.PATH, metavar="OUT", help="Write the decision here.")
@common.issued_option
@common.stationery_option
def sample(
    files: tuple[Path, ...],
    plan: str,
    parts: tuple[Path, ...],
    lab: Path | None,
    procedure: str | None,
    by_folder: bool,
    reviews: tuple[Path, ...],
    output_format: str,
    language: Language | None,
    pdf: Path | None,
    issued: date | None,
    stationery: Path | None,
) -> int:
    """Decide on several vehicles of a family: pass, fail, or test more.

    Exit status: 0 the sample passes, 1 it fails or is undecided, 2 unreadable input.
    """
    validator, laid_over = default_validator(), common.review_files(reviews)
    validator.sample([], plan)
    with ExitStack() as stack:
        stack.enter_context(common.showing_progress(language))
        inventory = Inventory(files, [*parts, *reviews, *filter(None, [lab, stationery])], stack, by_folder)
        common.protect_inputs([pdf], [*inventory.paths, *parts, *reviews, stationery])
        common.protect_laboratory([pdf], lab)
        chooser = Chooser(validator, [load(part) for part in parts], procedure, None, True, common.laboratory(lab))
        judged = [
            chooser.folder(item.name, [read() for read in (item.read, *item.others)])
            if by_folder
            else chooser.file(item.name, item.read(), item.found)
            for item in (tests_by_folder(inventory.items, validator.is_logger) if by_folder else inventory.items)
        ]
    common.show_problems(InputError(chooser.passed_over), language)
    decision = validator.sample((validator.review(each, laid_over, skip_others=True) for each in judged if each), plan)
    if pdf:
        paper = Stationery.load(stationery) if stationery else None
        common.write_file(pdf, validator.render(decision, language=language, issued=issued, stationery=paper))
    click.echo(validator.render(decision, output_format, language=language), nl=False)
    return common.OK if decision.outcome == "pass" else common.NOT_CONFORMING
