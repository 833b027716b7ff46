"""A laboratory's survey in words, and as text."""

from collections.abc import Iterator

from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.numbers import figure, quantity
from shedcheck.model.survey import ControlChart, ControlPoint, DueCheck, DueState, FailedCheck, Survey
from shedcheck.reports import words
from shedcheck.reports.report import ReportOptions, Wording
from shedcheck.reports.terminal import aligned, inert

TITLE, DUES, FAILURES, CHARTS = _("State of the laboratory"), _("Due dates"), _("Failed checks"), _("Control charts")
HEADINGS = (_("Enclosure"), _("Check"), _("Done on"), _("Next due by"), _("State"), _("File"))
# With the status whose colour each takes.
STATES: dict[DueState, tuple[Text, str]] = {
    "failed": (_("Failed"), "fail"),
    "absent": (_("None on file"), "missing"),
    "overdue": (_("Overdue"), "fail"),
    "undecided": (_("Cannot be decided"), "missing"),
    "due": (_("Due soon"), "warning"),
    "in_date": (_("In date"), "pass"),
    "no_interval": (_("No interval set"), "not_applicable"),
}
RAN = {"before": _("since the last good check"), "after": _("after the failed check")}
CONTROL_LIMITS = _(
    "Control limits are the mean of the checks that passed, ± 3 standard deviations from their moving range. They are no legal bound."
)
_GAUGE, _MOST_POINTS = 31, 12


def minute(time: str) -> str:
    return time[:16].replace("T", " ").removesuffix(" 00:00")


def most_urgent_first(survey: Survey) -> list[DueCheck]:
    return sorted(survey.dues, key=lambda each: (list(STATES).index(each.state), each.due, each.enclosure))


def conclusion(survey: Survey) -> Text:
    if survey.in_order:
        return _("On {day}, every check in force has passed and is in date.", day=survey.day)
    return _(
        "On {day}, checks that need attention: {checks}. Tests in doubt: {tests}.",
        day=survey.day,
        checks=sum(STATES[each.state][1] in ("fail", "missing") for each in survey.dues),
        tests=len({test.file for each in survey.failures for test in each.tests}),
    )


def failure_heading(failure: FailedCheck) -> Text:
    none = _("none")
    return _(
        "Failed on {day}. Last good check: {before}. Next good check: {after}.",
        day=minute(failure.time),
        before=minute(failure.last_good) or none,
        after=minute(failure.next_good) or none,
    )


def no_test_in_doubt(survey: Survey) -> Text:
    if survey.tests:
        return _("None of the {count} tests ran in that time.", count=survey.tests)
    return _("Add the tests, to see which ran in that time.")


def control_in_words(chart: ControlChart) -> Text:
    if not chart.control:
        return _("Control limits need eight checks that passed, and some scatter among them.")
    low, mean, high = chart.control
    limits = _("{low} to {high}", low=figure(low, 3), high=quantity(high, chart.unit, 3))
    return qualified(labelled(_("Control limits"), limits), labelled(_("mean"), quantity(mean, chart.unit, 3)))


def _gauge(point: ControlPoint, low: float, high: float) -> str:
    cells = [" "] * _GAUGE
    for value, mark in ((point.low, "["), (point.high, "]"), (point.value, "o" if point.passed else "X")):
        cells[round((value - low) / (high - low or 1) * (_GAUGE - 1))] = mark
    return "".join(cells)


def _chart(chart: ControlChart, say: Wording) -> Iterator[str]:
    yield f"\n  {chart.enclosure}  {say.both(chart.title)}"
    yield f"    {say.both(control_in_words(chart), ' / ')}"
    shown = chart.points[-_MOST_POINTS:]
    ends = [end for each in shown for end in (each.low, each.value, each.high)]
    yield from [f"    … {len(chart.points) - len(shown)}"] * (len(shown) < len(chart.points))
    for point in shown:
        remark = STATES["failed"][0] if not point.passed else _("Unusual") if point.unusual else ""
        value = f"{point.value:+.{2 if chart.unit == '%' else 3}f} {chart.unit}"
        yield f"    {point.time[:10]} {value:>10}  {_gauge(point, min(ends), max(ends))}  {say.both(remark)}".rstrip()


def _lines(survey: Survey, say: Wording) -> Iterator[str]:
    yield say.both(TITLE)
    yield from (f"  {line}" for line in say.lines(conclusion(survey)))
    rows = [
        [e.enclosure, f"{say.both(e.label)} {e.instrument}", e.done, e.due, say.both(STATES[e.state][0]), e.file]
        for e in most_urgent_first(survey)
    ]
    yield from ["", *aligned([list(map(say.both, HEADINGS)), *rows], "  ")] * bool(rows)
    yield from [f"\n{say.both(FAILURES)} ({len(survey.failures)})"] * bool(survey.failures)
    for failure in survey.failures:
        yield f"  {failure.enclosure}  {say.both(failure.label)}  {failure.file}"
        yield from (f"    {line}" for text in (failure_heading(failure), *failure.reasons) for line in say.lines(text))
        tests = [[each.file, each.number, minute(each.began), say.both(RAN[each.ran])] for each in failure.tests]
        yield from (
            aligned(tests, "      ") if tests else (f"      {each}" for each in say.lines(no_test_in_doubt(survey)))
        )
    yield from [f"\n{say.both(CHARTS)}"] * bool(survey.charts)
    yield from (line for chart in survey.charts for line in _chart(chart, say))
    yield from [f"\n{say.both(_('Warnings'))} ({len(survey.warnings)})"] * bool(survey.warnings)
    yield from (f"  {' '.join(line.split())}" for text in survey.warnings for line in say.lines(text))
    yield from ["", *say.lines(words.SYNTHETIC)] * survey.synthetic


def survey_text(survey: Survey, options: ReportOptions) -> bytes:
    say = Wording([survey], options.language, options.catalog)
    return inert("\n".join(_lines(survey, say)) + "\n").encode()
