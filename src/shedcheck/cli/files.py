"""The commands that write a record's files: template, convert, schema, accept and map."""

from pathlib import Path
from typing import Literal, cast, get_args

import click

from shedcheck.bundle.catalog import beside
from shedcheck.cli import common
from shedcheck.host.validator import RecordFormat, default_validator
from shedcheck.model.errors import refusal
from shedcheck.model.messages import Language, _
from shedcheck.reading.formats.documents.kinds import is_document
from shedcheck.reading.sources import load
from shedcheck.reports.report import Wording
from shedcheck.reports.terminal import claim_lines
from shedcheck.reports.words import inferred

_optional_output = click.option("-o", "--output", type=common.PATH, help="Default: standard output.")


def _format_of(path: Path) -> RecordFormat:
    ending = path.suffix.lower().removeprefix(".")
    if ending not in get_args(RecordFormat):
        raise refusal(str(path), _("The name must end in .xlsx, .xml or .json."))
    return cast(RecordFormat, ending)


def _deliver(data: bytes, output: Path | None) -> None:
    if output:
        common.write_file(output, data)
    else:
        click.echo(data, nl=False)


@click.command()
@click.argument("procedure")
@click.option("-o", "--output", type=common.PATH, required=True, help="FILE.xlsx, or .xml or .json.")
@click.option("--example", is_flag=True, help="Fill it with a synthetic, conforming test.")
@click.option(
    "--answer",
    "answers",
    multiple=True,
    metavar="KEY=VALUE",
    help="Fill this in, and leave out what then does not apply, as in vehicle.sealed_tank=no.",
)
@common.lab_option
@click.option("--family", is_flag=True, help="Write a vehicle family's record, for the laboratory's folder.")
@common.language_option
def template(
    procedure: str,
    output: Path,
    example: bool,
    answers: tuple[str, ...],
    lab: Path | None,
    family: bool,
    language: Language | None,
) -> None:
    """Write the workbook that a laboratory fills in.

    With --answer or --lab it is short: without what is known, does not apply, or can be taken from a log.
    """
    if example and (answers or lab or family):
        raise click.UsageError("--example is whole, and takes no --answer, --lab or --family.")
    given = {key.strip(): value for key, _sign, value in (each.partition("=") for each in answers)}
    if len(given) < len(answers) or not all(map(str.strip, given.values())):
        raise click.UsageError("--answer takes KEY=VALUE, and each key once.")
    common.protect_laboratory([output], lab)
    data = default_validator().template(
        procedure,
        language=language,
        example=example,
        format=_format_of(output),
        answers=given or None,
        lab=common.laboratory(lab),
        family=family,
    )
    common.write_file(output, data)


@click.command()
@click.argument("source", metavar="IN", type=common.PATH)
@click.argument("output", metavar="OUT", type=common.PATH)
@common.parts_option
@common.language_option
def convert(source: Path, output: Path, parts: tuple[Path, ...], language: Language | None) -> None:
    """Write the same record as .xlsx, .xml or .json, by OUT's ending."""
    common.protect_inputs([output], [source, *parts])
    validator, (record, *others) = default_validator(), [load(path) for path in (source, *parts)]
    common.write_file(output, validator.convert(record, _format_of(output), others, language=language))
    assessment = validator.validate(record, others)
    for unread in (each.detail for each in assessment.having("warning") if each.rule == "data.all_read"):
        common.show(beside(assessment.translate(unread, language or "en"), unread, "\n"), error=True)


@click.command()
@click.argument("procedure")
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["json", "xsd"]),
    help="Default: xsd if the output ends in .xsd, else json.",
)
@_optional_output
def schema(procedure: str, output_format: Literal["json", "xsd"] | None, output: Path | None) -> None:
    """Write a record's JSON Schema or XML Schema.

    With “result” for PROCEDURE, write the JSON Schema of the result.
    """
    _deliver(
        default_validator().schema(
            procedure, output_format or ("xsd" if output and output.suffix.lower() == ".xsd" else "json")
        ),
        output,
    )


@click.command()
@click.argument("file", type=common.PATH)
@common.parts_option
@click.option("--as", "procedure", metavar="PROCEDURE", help="The procedure, where the files do not say.")
@common.test_option
@click.option("-o", "--output", type=common.PATH, required=True, help="The mapping to write, such as our-lab.toml.")
@common.language_option
def accept(
    file: Path,
    parts: tuple[Path, ...],
    procedure: str | None,
    test: str | None,
    output: Path,
    language: Language | None,
) -> None:
    """Accept the values that “check” inferred, by writing a mapping for this laboratory's files."""
    common.protect_inputs([output], [file, *parts])
    validator, (record, *others) = default_validator(), [load(path) for path in (file, *parts)]
    click.get_current_context().with_resource(common.showing_progress(language))
    assessment = validator.validate(record, others, procedure=procedure, test=test)
    unconfirmed = [each for each in assessment.having("missing") if each.rule == "data.confirmed"]
    if not (claims := inferred(assessment)) and not (unconfirmed and any(map(is_document, assessment.files))):
        common.tell(_("Nothing was inferred, so no mapping is needed."), language or assessment.language)
        return
    common.write_file(output, validator.accept(record, others, procedure=procedure, test=test))
    say = Wording([assessment], language or assessment.language, common.catalog())
    common.show("\n".join(claim_lines(_("Values that were accepted"), claims, say)).lstrip("\n"))
    for warning in (each for each in assessment.having("warning") if each.rule == "data.all_read"):
        common.show("\n".join(say.lines(warning.message)), error=True)
    common.tell(
        _("Add “--with {name}” to this check, and to that of the laboratory's next file.", name=str(output)),
        say.language,
    )


@click.command("map")
@click.argument("file", type=common.PATH)
@click.option("--procedure", "--as", help="Default: the one that knows most of the file's labels.")
@_optional_output
def draft(file: Path, procedure: str | None, output: Path | None) -> None:
    """Draft a mapping for a laboratory's own layout, and list what could not be placed."""
    common.protect_inputs([output], [file])
    _deliver(default_validator().draft_mapping(file, procedure=procedure), output)
