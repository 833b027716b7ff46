"""From a SENAITE sample to a verdict, and back."""

import hashlib
import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from shedcheck import Assessment, File, InputError, Language, Stationery, Validator
from shedcheck.kit import Text, _
from shedcheck.lims import attached
from shedcheck.lims.client import Senaite, name_of, references, remarks_of
from shedcheck.lims.results import VOID, as_repeated, in_force, is_pending_retest, sample_xml
from shedcheck.lims.site import Item, Unavailable
from shedcheck.reports.names import safe_name, safe_names

PASSING = ("conforming", "measured")
_CLOSED = ("published", "dispatched")
_WAITING, _AT_WORK = ("to_be_verified", "verified"), "sample_received"
_OUR_REMARK = "<p>shedcheck "
_KEYWORD = re.compile(r"""@(?:keyword|analysis)\s*=\s*\\?['"]([^'"\\]+)""")
_UNREADABLE = _("No verdict: the data has changed, and cannot be read.")


@dataclass(frozen=True)
class Settings:
    """`parts` hold the mapping. `patterns` pick the attachments to read; with none, all that could be data.

    `signer` tells one way of signing from another.
    """

    parts: Sequence[File]
    patterns: Sequence[str] = ()
    language: Language | None = None
    dry_run: bool = False
    stationery: Stationery | None = None
    sign: Callable[[bytes], bytes] = bytes
    signer: str = ""


@dataclass(frozen=True)
class Exchange:
    """`attached`, `remarked` and `withdrawn` say what this run wrote, or in a dry run would write.

    With no `report_name`, a passing verdict is held back for the `pending` retests.
    """

    assessment: Assessment
    report_name: str
    attached: bool
    remarked: bool
    withdrawn: Sequence[str]
    pending: Sequence[str]
    passed_over: Sequence[str]


def _digest(*things: object) -> str:
    return hashlib.sha256(json.dumps(things).encode()).hexdigest()[:12]


def _our_remarks(sample: Item) -> list[str]:
    return [remark for remark in remarks_of(sample) if remark.startswith(_OUR_REMARK)]


class _Check:
    def __init__(self, lims: Senaite, validator: Validator, sample: Item, settings: Settings) -> None:
        self._lims, self._validator, self._sample, self._settings = lims, validator, sample, settings
        self._language: Language = settings.language or "en"
        if (state := lims.state_of(sample)) in VOID:
            text = _(
                "The sample is {state}, so its results do not count. Check the sample that replaces it.", state=state
            )
            raise lims.problem(text, sample["id"])
        partitions, analyses = lims.contents(sample)
        void = {each["uid"] for each in partitions if each["review_state"] in VOID}
        self._partitions = [each for each in partitions if each["uid"] not in void]
        self.analyses = [each for each in in_force(analyses) if each["parent_uid"] not in void]
        self._replaced = references(sample.get("Invalidated"))
        if self._replaced:
            self.analyses = list(map(as_repeated, self.analyses))

    def _data(self, on_sample: Sequence[Item], taken: Sequence[str]) -> tuple[list[File], list[str]]:
        """The files to read, each once, and the names of the others."""
        below = (each for holder in (*self._partitions, *self.analyses) for each in self._lims.attachments(holder))
        every = {each["uid"]: each for each in (*on_sample, *below) if not attached.is_ours(each)}
        wanted = sorted(
            (each for each in every.values() if attached.is_wanted(each, self._settings.patterns)), key=name_of
        )
        files = list(dict.fromkeys(File(name_of(each), self._lims.download(each)) for each in wanted))
        names = safe_names((" ".join(file.name.split()) for file in files), taken)
        others = [name_of(each) or each["id"] for each in every.values() if each not in wanted]
        return [File(name, file.data) for name, file in zip(names, files, strict=True)], others

    def _may_write(self) -> bool:
        sample = self._sample
        if self._settings.dry_run:
            return False
        if (state := sample["review_state"]) in _CLOSED:
            text = _(
                "The sample is {state}, and takes no more remarks, so nothing was written. Use --dry-run to see the verdict.",
                state=state,
            )
            raise self._lims.problem(text, sample["id"])
        self._lims.check_role(sample)
        self._lims.try_writing(sample)
        return True

    def _write(self, lines: Sequence[str], old: Sequence[Item], report: File | None = None, keys: str = "") -> None:
        """Each step can be repeated, and the sample never shows two reports."""
        lims, sample = self._lims, self._sample
        new = [lims.upload(sample, report, keys)["uid"]] if report else []
        # The invalid sample's own report is only shared with this one.
        shared = {uid for each in self._replaced for uid in references(lims.get(each).get("Attachment"))}
        for each in (each for each in old if each["uid"] not in shared):
            lims.set_aside(each, f"{attached.MARK}, superseded, of {sample['id']}")
        if new or old:
            lims.swap_attachments(sample, [each["uid"] for each in old], new)
        lims.remark(sample, [*lines, *(f"{self._say(_('Withdrawn'))}: {name_of(each)} ({each['id']})" for each in old)])

    def _say(self, text: Text) -> str:
        return self._validator.catalog.both(text, self._language)

    def run(self) -> Exchange:
        sample, settings, validator = self._sample, self._settings, self._validator
        on_sample, record = self._lims.attachments(sample), sample_xml(sample, self.analyses)
        reports = list(filter(attached.is_ours, on_sample))
        files, passed_over = self._data(on_sample, [record.name, *(part.name for part in settings.parts)])
        source = f"{attached.MARK} {_digest([file.sha256 for file in (record, *files)])}"
        try:
            assessment, idle = attached.assess(validator, record, files, settings.parts)
        except InputError:
            # A wrong mapping is no reason to withdraw a report, but changed data is.
            outdated = [each for each in reports if not str(each.get("AttachmentKeys")).startswith(source)]
            if outdated and sample["review_state"] not in _CLOSED and self._may_write():
                self._write([f"shedcheck {sample['id']}", self._say(_UNREADABLE)], outdated)
            raise

        language = self._language = settings.language or assessment.language
        pending = sorted(each["Keyword"] for each in self.analyses if is_pending_retest(each))
        held_back = bool(pending) and assessment.verdict in PASSING
        paper = settings.stationery and (repr(settings.stationery), File("", settings.stationery.logo).sha256)
        keys = f"{source} {_digest(language, assessment.to_dict(), paper, settings.signer)}"
        current = None if held_back else next((each for each in reports if each.get("AttachmentKeys") == keys), None)
        old, remarks = [each for each in reports if each is not current], _our_remarks(sample)
        name = name_of(current) if current else "" if held_back else _report_name(sample, assessment, remarks)

        lines = [f"shedcheck {assessment.procedure} {assessment.value_of('report.number')}".strip()]
        if not held_back:
            lines.append(validator.render(assessment, "text", language=language).decode().splitlines()[1])
            lines += filter(None, [", ".join(finding.rule for finding in assessment.having("fail", "error")), name])
        lines += [self._say(awaiting(pending))] * bool(pending)
        unread = [*passed_over, *idle]
        lines += [f"{self._say(_('Not read'))}: {', '.join(unread)}"] * bool(unread)
        is_new = bool(name) and not current
        remarked = is_new or bool(old) or not (remarks and all(line in remarks[0] for line in lines))
        if remarked and self._may_write():
            pdf = (
                validator.render(assessment, "pdf", language=language, stationery=settings.stationery)
                if is_new
                else None
            )
            self._write(lines, old, File(name, settings.sign(pdf)) if pdf else None, keys)
        return Exchange(assessment, name, is_new, remarked, [*map(name_of, old)], pending, unread)


def awaiting(keywords: Sequence[str]) -> Text:
    return _("A retest of {analyses} has no result yet, so there is no final verdict.", analyses=", ".join(keywords))


def _report_name(sample: Item, assessment: Assessment, remarks: Sequence[str]) -> str:
    earlier = (int(number) for remark in remarks for number in re.findall(r" shedcheck report (\d{1,6}) ", remark))
    return safe_name(f"{sample['id']} shedcheck report {max(earlier, default=0) + 1} {assessment.verdict}.pdf")


def check_sample(lims: Senaite, validator: Validator, sample_id: str, settings: Settings) -> Exchange:
    lims.log_in()
    return _Check(lims, validator, lims.sample(sample_id), settings).run()


def check_waiting(
    lims: Senaite, validator: Validator, settings: Settings, sample_types: Sequence[str] = ()
) -> Iterator[tuple[str, Exchange | InputError]]:
    """Samples that wait to be verified or published, and those that went back to work with a verdict on them.

    With no `sample_types`, a sample counts if the mapping names one of its analyses.
    """
    lims.log_in()
    named = set(_KEYWORD.findall(settings.parts[-1].data.decode(errors="replace")))
    for brief in [each for state in (*_WAITING, _AT_WORK) for each in lims.samples_in(state)]:
        if sample_types and brief.get("getSampleTypeTitle") not in sample_types:
            continue
        try:
            sample = lims.get(brief["uid"])
            if sample["review_state"] not in _WAITING and not (
                _our_remarks(sample) or references(sample.get("Invalidated"))
            ):
                continue
            check = _Check(lims, validator, sample, settings)
            if sample_types or any(each["Keyword"] in named for each in check.analyses):
                yield sample["id"], check.run()
        except InputError as error:
            # With the site gone, every further sample would fail as slowly.
            if isinstance(error, Unavailable):
                lims.log_in()
            yield brief["id"], error
