"""`shedcheck senaite`."""

from __future__ import annotations

import os
from contextlib import closing
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import click

from shedcheck import File, InputError, Language, Stationery, Validator
from shedcheck.model.errors import missing_extra
from shedcheck.reports.terminal import inert

if TYPE_CHECKING:
    from shedcheck.lims.connector import Exchange, Settings

_VARIABLES = ("SENAITE_URL", "SENAITE_USER", "SENAITE_PASSWORD")
_EXISTING = click.Path(exists=True, dir_okay=False, path_type=Path)


def _tell(text: str) -> None:
    click.echo(inert(text), err=True)


def _status(done: Exchange) -> int:
    return 0 if done.report_name and done.assessment.verdict in ("conforming", "measured") else 1


def _show(done: Exchange, validator: Validator, settings: Settings) -> None:
    from shedcheck.lims.connector import awaiting

    if done.report_name:
        click.echo(validator.render(done.assessment, "text", language=settings.language), nl=False)
    if done.pending:
        click.echo(inert(validator.catalog.both(awaiting(done.pending), settings.language or done.assessment.language)))
    would = "would be " * settings.dry_run
    for name in done.passed_over:
        _tell(f"{name}: not read")
    for name in done.withdrawn:
        _tell(f"{name}: {would}withdrawn")
    for subject, written in ((done.report_name, done.attached), ("The remark", done.remarked)):
        if subject:
            _tell(f"{subject}: {f'{would}added' if written else 'already there'}")


def _line(sample_id: str, outcome: Exchange | InputError, dry_run: bool) -> int:
    if isinstance(outcome, InputError):
        click.echo(inert(f"{sample_id}  not checked"))
        _tell(str(outcome))
        return 2
    for name in outcome.passed_over:
        _tell(f"{sample_id}: {name}: not read")
    written = "would be written" if dry_run else "written"
    verdict = outcome.assessment.verdict if outcome.report_name else "awaiting a retest"
    click.echo(inert(f"{sample_id}  {verdict}  {written if outcome.remarked else 'unchanged'}"))
    return _status(outcome)


@click.command()
@click.argument("sample_id", metavar="[SAMPLE-ID]", required=False)
@click.option("--waiting", is_flag=True, help="Check every sample that waits to be verified or published.")
@click.option(
    "--sample-type", "sample_types", multiple=True, metavar="TITLE", help="With --waiting: only samples of this type."
)
@click.option("--mapping", type=_EXISTING, required=True, help="Where each field lives in the sample.")
@click.option(
    "--with",
    "parts",
    type=_EXISTING,
    multiple=True,
    metavar="PART",
    help="A further file, such as the laboratory's calibrations.",
)
@click.option(
    "--attachment", "patterns", multiple=True, metavar="PATTERN", help="Read only the attachments named like this."
)
@click.option("--lang", "language", type=click.Choice(["zh-Hant", "zh-Hans", "en"], case_sensitive=False))
@click.option("--stationery", type=_EXISTING, metavar="FILE.toml", help="Your own letterhead.")
@click.option("--sign", "key", type=_EXISTING, metavar="KEY.p12", help="Sign the PDF, as “check” does.")
@click.option(
    "--timestamp", "timestamp_url", metavar="URL", help="Have the signature stamped by this RFC 3161 authority."
)
@click.option("--dry-run", is_flag=True, help="Check, and write nothing to SENAITE.")
def senaite(
    sample_id: str | None,
    waiting: bool,
    sample_types: tuple[str, ...],
    mapping: Path,
    parts: tuple[Path, ...],
    patterns: tuple[str, ...],
    language: Language | None,
    stationery: Path | None,
    key: Path | None,
    timestamp_url: str | None,
    dry_run: bool,
) -> int:
    """Check a SENAITE sample, attach the PDF and write the verdict as a remark.

    The site and the login come from SENAITE_URL, SENAITE_USER and SENAITE_PASSWORD. The login needs the role LabManager.
    """
    if bool(sample_id) == waiting or (sample_types and not waiting):
        raise click.UsageError("Give either a sample's id, or --waiting with any --sample-type.")
    if timestamp_url is not None and not key:
        raise click.UsageError("--timestamp needs --sign.")
    if unset := [name for name in _VARIABLES if not os.environ.get(name)]:
        raise click.UsageError(f"Set {', '.join(unset)} in the environment.")
    if not find_spec("httpx"):
        raise missing_extra("senaite")
    from shedcheck.evidence.signing import unlock
    from shedcheck.lims.client import Senaite
    from shedcheck.lims.connector import Settings, check_sample, check_waiting

    validator, files = Validator(), [File(path.name, path.read_bytes()) for path in (*parts, mapping)]
    settings = Settings(files, patterns, language, dry_run, Stationery.load(stationery) if stationery else None)
    if key:
        file = File(key.name, key.read_bytes())
        sign = partial(validator.sign, key=file, passphrase=unlock(file, timestamp_url), timestamp_url=timestamp_url)
        settings = replace(settings, sign=sign, signer=f"{file.sha256} {bool(timestamp_url)}")
    url, user, password = (os.environ[name] for name in _VARIABLES)
    with closing(Senaite(url, user, password)) as lims:
        if sample_id:
            done = check_sample(lims, validator, sample_id, settings)
            _show(done, validator, settings)
            return _status(done)
        statuses = [_line(*each, dry_run) for each in check_waiting(lims, validator, settings, sample_types)]
    _tell(f"Samples checked: {len(statuses)}")
    return max(statuses, default=0)
