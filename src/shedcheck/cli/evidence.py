"""`shedcheck verify`, `shedcheck sign` and `shedcheck package`."""

import json
from datetime import date
from functools import partial
from pathlib import Path

import click

from shedcheck.bundle.catalog import beside
from shedcheck.cli import common
from shedcheck.host.batch import run_all
from shedcheck.host.validator import default_validator, for_package
from shedcheck.model.assessment import Assessment
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import Language, _
from shedcheck.reading.sources import load
from shedcheck.reports.stationery import Stationery
from shedcheck.reports.summary import summarise
from shedcheck.reports.summary_table import Summary


@click.command()
@click.argument("report", type=common.PATH)
@click.option(
    "--trust",
    type=common.PATH,
    multiple=True,
    metavar="ROOT.pem",
    help="A root certificate that may vouch for the signer. An unsigned report then fails.",
)
@common.format_option
@common.language_option
def verify(report: Path, trust: tuple[Path, ...], output_format: str, language: Language | None) -> int:
    """Check a PDF report or a package: hashes, signature, and the result recomputed.

    Exit status: 0 no difference, 1 a difference or an untrusted signer, 2 unreadable.
    """
    verification = default_validator().verify(report, trust)
    if output_format == "json":
        click.echo(json.dumps(verification.to_dict(), ensure_ascii=False).encode())
    else:
        conclusion = _("No difference was found.") if verification.verified else _("Not verified.")
        common.show(common.catalog().both(conclusion, language or "en"))
        for check in verification.checks:
            message = beside(check.translations.get(language or "en", check.message), check.message, "\n  ")
            common.show(f"{check.file}: {check.name}: {check.status}\n  {message}")
    return common.OK if verification.verified else common.NOT_CONFORMING


@click.command()
@click.argument("report", type=common.PATH)
@click.option(
    "--key",
    type=common.PATH,
    required=True,
    metavar="KEY.p12",
    help="The passphrase is asked for, or read from SHEDCHECK_KEY_PASSPHRASE.",
)
@common.timestamp_option
@click.option("-o", "--output", type=common.PATH, required=True, help="The signed copy.")
def sign(report: Path, key: Path, timestamp_url: str | None, output: Path) -> None:
    """Add a signature to a PDF report or a package, beside any that it has."""
    common.protect_inputs([output], [report, key])
    file, add_signature = load(report), common.signer(key, timestamp_url)
    if any(check.status == "file_changed" for check in default_validator().verify(file).checks):
        raise refusal(
            file.name, _("It was changed since it was made, so it was not signed. “shedcheck verify” says how.")
        )
    assert add_signature
    common.write_file(output, add_signature(file.data))


@click.command()
@click.argument("records", nargs=-1, required=True, type=common.PATH)
@click.option("-o", "--output", type=common.PATH, required=True, metavar="OUT.zip")
@click.option(
    "--document", "documents", type=common.PATH, multiple=True, help="A supporting document, included as it is."
)
@common.parts_option
@common.lab_option
@click.option(
    "--as", "procedure", metavar="PROCEDURE", help="Judge under this procedure. Crankcase records keep their own."
)
@common.reviews_option
@common.language_option
@common.issued_option
@common.stationery_option
@common.sign_option
@common.timestamp_option
def package(
    records: tuple[Path, ...],
    output: Path,
    documents: tuple[Path, ...],
    parts: tuple[Path, ...],
    lab: Path | None,
    procedure: str | None,
    reviews: tuple[Path, ...],
    language: Language | None,
    issued: date | None,
    stationery: Path | None,
    key: Path | None,
    timestamp_url: str | None,
) -> int:
    """Write one zip of a vehicle family's reports, originals and documents, with a cover and a checklist.

    Exit status: 0 if all conform and agree on the vehicle, 1 if not, 2 unreadable input.
    """
    from shedcheck.evidence.packaging import disagreements

    common.protect_inputs([output], [*records, *documents, *parts, *reviews, stationery, key])
    common.protect_laboratory([output], lab)
    validator, kept = default_validator(), common.laboratory(lab)
    outcomes = list(
        run_all(((str(each), partial(for_package, validator, each, parts, procedure, kept)) for each in records), None)
    )
    if problems := [problem for outcome in outcomes if isinstance(outcome, InputError) for problem in outcome.problems]:
        raise InputError(problems)
    laid_over = common.review_files(reviews)
    assessments = [
        validator.review(each, laid_over, skip_others=True) for each in outcomes if isinstance(each, Assessment)
    ]
    paper, language = Stationery.load(stationery) if stationery else None, language or assessments[0].language
    common.write_file(
        output,
        validator.package(
            assessments,
            documents,
            language=language,
            issued=issued,
            stationery=paper,
            sign=common.signer(key, timestamp_url),
        ),
    )
    common.show(
        Summary([summarise(each.inputs[0].name, each) for each in assessments], common.catalog(), language).text()
    )
    conflicts = disagreements(assessments)
    for conflict in conflicts:
        common.show(common.catalog().both(conflict, language, "\n"))
    return max(common.exit_status(each.verdict for each in assessments), bool(conflicts))
