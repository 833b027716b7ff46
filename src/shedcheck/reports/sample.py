"""The decision on a sample in words, and as text."""

from collections.abc import Iterator

from shedcheck.model.messages import Text, _, labelled
from shedcheck.model.sample import Counts, Sample, SampledTest
from shedcheck.reports import words
from shedcheck.reports.report import ReportOptions, Wording
from shedcheck.reports.terminal import aligned, inert

TITLE, FAMILY = _("Decision on a sample of vehicles"), _("Engine or evaporative family")
HEADINGS = (_("Test date"), _("Vehicle"), _("Result"), _("Verdict"), _("In the sample"))
# With the status whose colour each takes.
COUNTS: dict[Counts, tuple[Text, str]] = {
    "passed": (_("Counts as passed"), "pass"),
    "failed": (_("Counts as failed"), "fail"),
    "open": (_("Still open"), "missing"),
    "left_out": (_("Does not count"), "not_applicable"),
    "not_needed": (_("Not needed"), "not_applicable"),
}
TONES = {"pass": "pass", "fail": "fail", "more": "warning", "incomplete": "missing"}


def conclusion(sample: Sample) -> Text:
    return {
        "pass": _("The sample passes"),
        "fail": _("The sample fails"),
        "more": _("Vehicles still to test, at the least: {count}", count=sample.more),
        "incomplete": _("The sample cannot be decided yet"),
    }[sample.outcome]


def result_of(test: SampledTest) -> str:
    return f"{test.result} ({test.limit})" if test.limit else test.result


def _lines(sample: Sample, say: Wording) -> Iterator[str]:
    yield f"{say.both(sample.title)}  {sample.clause}"
    yield say.both(conclusion(sample))
    yield from (
        f"  {line}" for text in (sample.reason, labelled(FAMILY, sample.family or "–")) for line in say.lines(text)
    )
    yield from (f"  ! {line}" for text in sample.warnings for line in say.lines(text))
    rows = [
        [
            each.day,
            each.vehicle,
            result_of(each),
            say.both(words.VERDICTS[each.verdict]),
            say.both(COUNTS[each.counts][0]),
            each.inputs[0].name if each.inputs else "",
        ]
        for each in sample.tests
    ]
    heading, *table = aligned([[*map(say.both, HEADINGS), say.both(_("File"))], *rows], "  ")
    yield f"\n{heading}"
    for line, test in zip(table, sample.tests, strict=True):
        yield line
        yield from (f"      {' '.join(each.split())}" for each in say.lines(test.reason))
    texts: list[Text] = [*(each.text for each in sample.notes), *[words.SYNTHETIC] * sample.synthetic]
    yield from (line for text in texts for line in ["", *say.lines(text)])


def sample_text(sample: Sample, options: ReportOptions) -> bytes:
    return inert("\n".join(_lines(sample, Wording([sample], options.language, options.catalog))) + "\n").encode()
