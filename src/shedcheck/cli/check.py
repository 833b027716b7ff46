"""`shedcheck check`."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

import click

from shedcheck.cli import common
from shedcheck.cli.archives import Inventory
from shedcheck.cli.check_output import SUMMARIES, show_summary, work_through
from shedcheck.cli.check_run import Job, Run
from shedcheck.cli.destinations import WITH_THE_LETTER, beside_the_letter, destinations, names_one_file
from shedcheck.cli.folders import tests_by_folder
from shedcheck.cli.progress import Journal
from shedcheck.host.validator import default_validator
from shedcheck.model.errors import refusal
from shedcheck.model.messages import Language, _
from shedcheck.reading.sources import load
from shedcheck.reports.stationery import Stationery

_SECONDS_FOR_ONE_FILE = 600


@click.command()
@click.argument("files", nargs=-1, required=True, type=common.PATH)
@common.parts_option
@common.lab_option
@click.option("--as", "procedure", metavar="PROCEDURE", help="Judge under this procedure instead of the record's own.")
@common.test_option
@click.option("--by-folder", is_flag=True, help="Take each folder as one test, and its files as the parts.")
@common.format_option
@common.language_option
@click.option("--all", "everything", is_flag=True, help="List the checks that pass, too.")
@click.option("--no-translations", is_flag=True, help="Leave them out of the JSON.")
@click.option("--no-charts", is_flag=True, help="Leave them out of the JSON.")
@click.option("--pdf", metavar="OUT", help="Write the report here; for several records, into this folder.")
@click.option(
    "--annotate", metavar="OUT", help="Write a marked copy of the workbook or PDF here; for several, into this folder."
)
@click.option("--short", is_flag=True, help="Leave the passes out of the PDF.")
@click.option(
    "--request",
    metavar="OUT.pdf",
    help="Write the letter to the laboratory here, with its text and a reply workbook beside it; for several, into this folder.",
)
@common.reviews_option
@click.option(
    "--summary",
    "summaries",
    type=common.PATH,
    multiple=True,
    metavar="OUT",
    help="Write the results side by side, as .xlsx, .jsonl or .txt.",
)
@click.option("--jobs", type=click.IntRange(1, 256), default=1, show_default=True, help="Worker processes.")
@common.issued_option
@common.stationery_option
@common.sign_option
@common.timestamp_option
def check(
    files: tuple[Path, ...],
    parts: tuple[Path, ...],
    lab: Path | None,
    procedure: str | None,
    test: str | None,
    by_folder: bool,
    output_format: str,
    language: Language | None,
    everything: bool,
    no_translations: bool,
    no_charts: bool,
    pdf: str | None,
    annotate: str | None,
    short: bool,
    request: str | None,
    reviews: tuple[Path, ...],
    summaries: tuple[Path, ...],
    jobs: int,
    issued: date | None,
    stationery: Path | None,
    key: Path | None,
    timestamp_url: str | None,
) -> int:
    """Judge records. Each FILE is a record, or a folder or zip of them.

    Exit status: 0 conforming or measured, 1 any other verdict, 2 unreadable input.
    """
    if any(path.suffix.lower() not in SUMMARIES for path in summaries):
        raise click.UsageError("--summary takes a name that ends in .xlsx, .jsonl or .txt.")
    if (key or short or (stationery and not request)) and not pdf:
        raise click.UsageError("--sign, --short and --stationery need --pdf.")
    if procedure and procedure not in default_validator().procedures:
        # It raises the error that names the nearest id.
        default_validator().describe_rules(procedure)
    targets = {
        report: target for report, target in (("pdf", pdf), ("annotated", annotate), ("request", request)) if target
    }
    with ExitStack() as stack:
        folders = [*map(Path, targets.values())] or [path.parent for path in summaries[:1]]
        journal = Journal(folders)
        leave_out = [*parts, *summaries, *reviews, *filter(None, [stationery, lab])]
        inventory = Inventory(files, leave_out, stack, by_folder, folders, journal.written)
        items = tests_by_folder(inventory.items, default_validator().is_logger) if by_folder else inventory.items
        many = len(items) > 1 or (inventory.has_collections and not (by_folder and names_one_file(targets)))
        if not items:
            raise refusal(str(files[0]), _("There is no record in it."))
        if inventory.passed_over:
            common.tell(
                _(
                    "Passed over, as they cannot be records: {count} files, such as {name}.",
                    count=len(inventory.passed_over),
                    name=inventory.passed_over[0],
                ),
                language,
            )
        written = {report: destinations(target, report, items, many) for report, target in targets.items()}
        for report in WITH_THE_LETTER if request else ():
            written[report] = [beside_the_letter(each, report) for each in written["request"]]
        made = [*summaries, *(path for places in written.values() for each in places for path in each.paths)]
        common.protect_inputs(made, [*inventory.paths, *parts, *reviews, stationery, key])
        common.protect_laboratory(made, lab)
        stack.enter_context(common.showing_progress(language))
        printed = (
            output_format if output_format == "json" or everything or not (inventory.has_collections and many) else None
        )
        paper = Stationery.load(stationery) if stationery else None
        job = Job(
            [load(part) for part in parts],
            procedure,
            language,
            issued,
            paper,
            common.signer(key, timestamp_url),
            everything,
            printed,
            tuple(written),
            many,
            by_folder,
            not no_translations,
            not no_charts,
            test,
            common.review_files(reviews),
            many or any(map(Path.is_dir, reviews)),
            short,
            common.laboratory(lab),
        )
        outputs = [{report: paths[index] for report, paths in written.items()} for index in range(len(items))]
        run = Run(items, outputs, job, journal if many and folders else None)
        executor = None
        if jobs > 1 and len(items) > 1:
            from shedcheck.host.workers import Workers

            executor = stack.enter_context(Workers(min(jobs, len(items)), _SECONDS_FOR_ONE_FILE))
        rows = work_through(run, executor, 8 * jobs, many, output_format, language)
    if not rows:
        return common.UNREADABLE
    if run.resumed:
        common.tell(
            _("Kept from an earlier run: {count} of {all} records.", count=run.resumed, all=len(items)), language
        )
    if many or summaries:
        show_summary(rows, summaries, many and output_format == "text", language)
    return common.exit_status(row.verdict for row in rows)
