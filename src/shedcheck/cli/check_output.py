"""What `check` shows while it works, and after."""

import json
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

import click

from shedcheck.cli import common
from shedcheck.cli.check_run import Checked, Run
from shedcheck.host.validator import default_validator
from shedcheck.model.errors import InputError
from shedcheck.model.messages import Language
from shedcheck.reports.summary import SummaryRow, link, summarise
from shedcheck.reports.summary_table import Summary
from shedcheck.reports.words import VERDICTS

SUMMARIES = {".xlsx": "xlsx", ".jsonl": "jsonl", ".txt": "text"}
_COLOURS = {"conforming": "green", "measured": "blue", "incomplete": "yellow"}


class _Printer:
    """A batch's results wait on disk until the last is known, since that may bring a warning to the first."""

    def __init__(self, output_format: str) -> None:
        self._format, self._spool = output_format, tempfile.SpooledTemporaryFile(1 << 23)  # noqa: SIM115
        self._held: dict[int, tuple[int, int, str]] = {}

    def hold(self, index: int, printed: bytes, verdict: str) -> None:
        if printed:
            self._held[index] = self._spool.tell(), self._spool.write(printed), verdict

    def release(self) -> None:
        with self._spool:
            for start, size, verdict in self._held.values():
                self._spool.seek(start)
                printed = self._spool.read(size)
                if self._format == "json":
                    click.echo(printed, nl=False)
                    continue
                name, verdict_line, rest = printed.decode().split("\n", 2)
                coloured = click.style(verdict_line, fg=_COLOURS.get(verdict, "red"), bold=True)
                click.echo("\n".join([name, coloured, rest]))


def _unreadable(name: str, error: InputError) -> bytes:
    problems = [problem.to_dict() for problem in common.catalog().translated(error).problems]
    return (
        json.dumps({"file": name, "verdict": "unreadable", "problems": problems}, ensure_ascii=False).encode() + b"\n"
    )


def work_through(
    run: Run, executor: Executor | None, in_flight: int, many: bool, output_format: str, language: Language | None
) -> list[SummaryRow]:
    rows, printer = dict[int, SummaryRow](), _Printer(output_format)

    def take(index: int, outcome: Checked | InputError) -> None:
        if isinstance(outcome, InputError):
            common.show_problems(outcome, language)
            rows[index] = summarise(run.items[index].name, outcome)
            printer.hold(index, _unreadable(run.items[index].name, outcome) * (output_format == "json"), "unreadable")
            return
        for problem in outcome.passed_over if index not in rows else ():
            told = common.catalog().both(problem.text, language or "en", "\n  ")
            common.show(f"{problem.file}\n  {told}", error=True)
        if outcome.row:
            rows[index] = outcome.row
            printer.hold(index, outcome.printed, outcome.row.verdict)

    try:
        hidden = not (many and sys.stderr.isatty())
        first = run.outcomes(executor, in_flight)
        with click.progressbar(first, len(run.items), file=sys.stderr, show_pos=True, hidden=hidden) as outcomes:
            for index, outcome in outcomes:
                take(index, outcome)
        link(list(rows.values()))
        stale = {index: row.links for index, row in rows.items() if row.links != row.noted}
        for index, outcome in run.again(stale, executor, in_flight):
            take(index, outcome)
        link(list(rows.values()))
    finally:
        printer.release()
    return list(rows.values())


def show_summary(rows: Sequence[SummaryRow], paths: Sequence[Path], as_table: bool, language: Language | None) -> None:
    procedures = default_validator().procedures
    language = language or next(
        (procedures[row.procedure].language for row in rows if row.procedure in procedures), "en"
    )
    summary = Summary(rows, common.catalog(), language)
    for path in paths:
        common.write_file(path, summary.written_as(SUMMARIES[path.suffix.lower()]))
    if as_table:
        counts = Counter(row.verdict for row in rows)
        common.show(summary.text())
        common.show("\n" + " · ".join(f"{common.catalog().both(VERDICTS[v], language)} {n}" for v, n in counts.items()))
    for warning in summary.warnings():
        common.show(warning, error=True)
