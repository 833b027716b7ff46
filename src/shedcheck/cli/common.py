"""What the commands share: options, safe output, and the way that problems are shown."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from shedcheck.bundle.catalog import Catalog, beside
from shedcheck.host.gathering import is_review
from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import LANGUAGES, Language, Text, _
from shedcheck.reading.sources import load
from shedcheck.reading.spelling.text import printable
from shedcheck.reports.terminal import inert

if TYPE_CHECKING:
    from shedcheck import Laboratory

OK, NOT_CONFORMING, UNREADABLE, INTERRUPTED = 0, 1, 2, 130
PATH = click.Path(path_type=Path)


class Day(click.ParamType):  # type: ignore[type-arg]
    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        from shedcheck.reading.claims import Habits, Unreadable
        from shedcheck.reading.spelling.times import parse_stamp

        try:
            day = parse_stamp(value, Habits())
        except Unreadable as unreadable:
            self.fail(str(unreadable.text), param, ctx)
        return (
            date(day.year, day.month, day.day)
            if isinstance(day, date)
            else self.fail("give a date, like 2026-03-10", param, ctx)
        )


language_option = click.option(
    "--lang",
    "language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help="The Chinese script beside the English, or English alone.",
)
format_option = click.option(
    "--format", "output_format", type=click.Choice(["text", "json"]), default="text", show_default=True
)
parts_option = click.option(
    "--with",
    "parts",
    type=PATH,
    multiple=True,
    metavar="PART",
    help="A logger's file, fuel certificate, calibration or mapping, added to each record.",
)
lab_option = click.option(
    "--lab",
    type=PATH,
    metavar="DIR",
    help="The laboratory's folder of calibrations, fuel batches, families and mappings. A test takes what was in force.",
)
test_option = click.option(
    "--test", metavar="WHICH", help="Of several tests in a document, this one: its number or name."
)
reviews_option = click.option(
    "--review",
    "reviews",
    type=PATH,
    multiple=True,
    metavar="FILE",
    help="A review or a standing policy, or a folder of them, to lay over the verdict.",
)
issued_option = click.option("--issued", type=Day(), help="The date of issue. Default: today.")
stationery_option = click.option("--stationery", type=PATH, metavar="FILE.toml", help="Your own letterhead.")
sign_option = click.option(
    "--sign",
    "key",
    type=PATH,
    metavar="KEY.p12",
    help="Sign each PDF. The passphrase is asked for, or read from SHEDCHECK_KEY_PASSPHRASE.",
)
timestamp_option = click.option(
    "--timestamp", "timestamp_url", metavar="URL", help="Have each signature stamped by this RFC 3161 authority."
)


def catalog() -> Catalog:
    return default_validator().catalog


def _cache() -> Path | None:
    if (chosen := os.environ.get("SHEDCHECK_CACHE")) is not None:
        return Path(chosen) if chosen else None
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(usual, "shedcheck") if os.path.isabs(usual) else None


def laboratory(folder: Path | None) -> "Laboratory | None":
    return default_validator().laboratory(folder, cache=_cache()) if folder else None


def show(text: str, *, error: bool = False) -> None:
    click.echo(inert(text.rstrip("\n")), err=error)


def tell(text: Text, language: Language | None = None) -> None:
    """Progress, on standard error."""
    show(catalog().both(text, language or "en"), error=True)


class _Progress(logging.Handler):
    def __init__(self, language: Language | None) -> None:
        super().__init__()
        self._language = language

    def emit(self, record: logging.LogRecord) -> None:
        tell(cast(Text, record.msg), self._language)


@contextmanager
def showing_progress(language: Language | None) -> Iterator[None]:
    """Recognising a scan takes seconds a page."""
    logger, handler = logging.getLogger("shedcheck.progress"), _Progress(language)
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def show_problems(error: InputError, language: Language | None) -> None:
    for problem in error.problems:
        message = beside(catalog().say(problem.text, language or error.language), problem.message, "\n  ")
        show(f"{problem.where}\n  {message}" if problem.where else message, error=True)


def review_files(paths: Sequence[Path]) -> list[File]:
    found = (each for path in paths for each in (sorted(path.glob("*.toml")) if path.is_dir() else [path]))
    named = set(paths)
    return [file for path in found if is_review(file := load(path)) or path in named]


def exit_status(verdicts: Iterable[str]) -> int:
    return max(
        (
            OK if each in ("conforming", "measured") else UNREADABLE if each == "unreadable" else NOT_CONFORMING
            for each in verdicts
        ),
        default=OK,
    )


def unusable(error: OSError) -> InputError:
    text = _("This place cannot be used ({reason}). Check its name and its permissions.", reason=error.strerror)
    return refusal(printable(os.fsdecode(error.filename)), text)


def protect_inputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    def identity(path: Path) -> object:
        return (path.stat().st_dev, path.stat().st_ino) if path.exists() else os.path.realpath(path)

    taken = {identity(path) for path in inputs if path}
    for path in filter(None, outputs):
        if identity(path) in taken:
            raise refusal(
                str(path), _("This file is an input or another output, and would be overwritten. Choose another name.")
            )
        taken.add(identity(path))


def protect_laboratory(outputs: Iterable[Path | None], folder: Path | None) -> None:
    """A new report may be filed there, but no record is replaced."""
    for path in (each for each in outputs if folder and each and each.is_file()):
        if folder and path.resolve().is_relative_to(folder.resolve()):
            protect_inputs([path], [path])


def write_file(path: Path, data: bytes) -> None:
    """Whole or not at all."""
    draft = path.parent / f".shedcheck-{os.urandom(6).hex()}.part"
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(data)
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(
            str(path),
            _("The file cannot be written ({reason}). Close it, or choose another place.", reason=error.strerror),
        ) from None


def signer(key: Path | None, timestamp_url: str | None) -> Callable[[bytes], bytes] | None:
    if key is None:
        if timestamp_url is not None:
            raise click.UsageError("--timestamp needs --sign.")
        return None
    from shedcheck.evidence.signing import unlock

    file = load(key)
    return partial(
        default_validator().sign, key=file, passphrase=unlock(file, timestamp_url), timestamp_url=timestamp_url
    )
