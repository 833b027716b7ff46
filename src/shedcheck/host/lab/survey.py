"""The survey of a laboratory's folder. Each check is judged with what was in force when it was made."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.engine.assess import findings_alone
from shedcheck.engine.enclosure_checks import Checked, Figure, checked
from shedcheck.host.gathering import Compared, files_of, gathered
from shedcheck.host.lab.index import Contents
from shedcheck.host.lab.taking import Taker
from shedcheck.host.records import Records
from shedcheck.laboratory.lending import wanted_by
from shedcheck.laboratory.offers import (
    ANALYSER,
    ANY_INSTRUMENT,
    BACKGROUND,
    CERTIFICATE,
    CURVE,
    ENCLOSURE,
    IDS,
    PROPANE,
    Offer,
    identity,
    is_a_test,
    place_of,
    text_of,
)
from shedcheck.laboratory.shelf import Wanted
from shedcheck.methods.control import control_limits
from shedcheck.model.assessment import Assessment, File, Finding
from shedcheck.model.errors import InputError
from shedcheck.model.messages import SCRIPTS, Text, _, labelled
from shedcheck.model.record import FORMAT, Entry, Record
from shedcheck.model.schema import Schema
from shedcheck.model.survey import ControlChart, ControlPoint, DoubtedTest, DueCheck, DueState, FailedCheck, Survey
from shedcheck.reading.sources import load
from shedcheck.rules.equipment import instruments

SOON = timedelta(days=7)
_CHECKS: dict[tuple[str, str], Text] = {
    (ENCLOSURE, PROPANE): _("Propane check"),
    (ENCLOSURE, BACKGROUND): _("Background check"),
    (ANALYSER, CURVE): _("Analyser calibration"),
}
_INSTRUMENTS = {each.key: each.label for each in vars(instruments).values() if isinstance(each, instruments.Instrument)}


class Ran(NamedTuple):
    """A test that was given."""

    file: str
    number: str
    enclosure: str
    began: datetime | None


class _Done(NamedTuple):
    """`result` is None where no method is known."""

    when: datetime
    file: str
    result: Checked | None
    is_whole: bool
    open_points: Sequence[str] = ()

    @property
    def reasons(self) -> tuple[str, ...]:
        return tuple(each.message for each in (self.result.findings if self.result else ()) if each.status == "fail")

    @property
    def is_good(self) -> bool:
        statuses = {each.status for each in self.result.findings} if self.result else set()
        return self.is_whole and "pass" in statuses and statuses.isdisjoint({"fail", "missing", "error"})


def _by_date(due: date | None, day: date) -> DueState:
    return "no_interval" if not due else "overdue" if due < day else "due" if due <= day + SOON else "in_date"


def _time(done: _Done | None) -> str:
    return done.when.isoformat() if done else ""


class Surveyor:
    """`procedure` is the method for an enclosure whose records name none."""

    def __init__(self, records: Records, catalog: Catalog, lab: Contents, day: date, procedure: str | None) -> None:
        self._records, self._catalog, self._lab, self._procedure = records, catalog, lab, procedure
        self._day, self._until = day, datetime.combine(day, time.max)
        self._say, self._warnings = Phrasebook(catalog), list[Text]()
        self._reasons: list[tuple[str, str]] = []
        self._schemas: list[Schema] = []
        self._synthetic = False
        if procedure:
            records.schema(procedure)

    def _method(self, offers: Sequence[Offer]) -> str | None:
        newest = sorted(offers, key=lambda each: each.when or datetime.min, reverse=True)
        return next(filter(None, (self._lab.holdings[each.file].procedure for each in newest)), self._procedure)

    def _judged(self, offer: Offer, when: datetime, method: str | None) -> _Done:
        if not (method := self._lab.holdings[offer.file].procedure or method):
            return _Done(when, offer.file, None, False)
        taker, schema = Taker(self._records, self._catalog, [], self._lab), self._records.schema(method)
        lender = taker.lender(offer.file, method)
        own, place = lender.record, (offer.subject, offer.check)
        lacking = [key for key in schema.items if key not in own.entries and key not in own.tables]
        ids = {key: str(entry.value) for key, entry in own.entries.items() if key.endswith(".id")}
        record = taker.add_to(own, Wanted(lacking, ids, when)).record
        self._schemas.append(schema)
        self._synthetic |= bool((entry := record.entries.get("report.synthetic")) and entry.value)
        self._warnings += [labelled(each.where, each.text) for each in lender.problems]
        inferred = any(each.how == "inferred" for each in own.provenance)
        if inferred:
            text = _("Its values were inferred. Compare them with the file, then accept them with “shedcheck accept”.")
            self._warnings.append(labelled(offer.file, text))
        result = checked(record, schema, lambda key: place_of(key) == place, self._say)
        open_points = [each.message for each in result.findings if each.status in ("missing", "error")]
        return _Done(when, offer.file, result, not (lender.problems or inferred), open_points)

    def _history(self, offers: Sequence[Offer], method: str | None) -> list[_Done]:
        """Oldest first. Of two that began together, the failed one is the later."""
        distinct = {(each.when, *sorted(each.values.items())): each for each in reversed(offers)}.values()
        undated = _("A check in it has no date, so it is in no chart and stands against every other.")
        self._warnings += [labelled(each.file, undated) for each in distinct if not each.when]
        done = [self._judged(each, each.when, method) for each in distinct if each.when and each.when <= self._until]
        return sorted(done, key=lambda each: (each.when, bool(each.reasons), not each.is_good))

    def _due(self, enclosure: str, place: tuple[str, str], history: Sequence[_Done]) -> DueCheck:
        label = self._say(_CHECKS[place])
        if not history:
            return DueCheck(enclosure, place[1], label, "", "", "", "absent", "")
        last = history[-1]
        due = last.result.due.due if last.result and last.result.due else None
        state = _by_date(due, self._day)
        state = "failed" if last.reasons else state if last.is_good or state == "overdue" else "undecided"
        for point in last.open_points[:1] if state == "undecided" else ():
            self._reasons.append((last.file, point))
        return DueCheck(enclosure, place[1], label, "", str(last.when.date()), str(due or ""), state, last.file)

    def _certificate(self, enclosure: str, key: str, id: str, offers: Sequence[Offer]) -> DueCheck:
        offer = next((each for each in offers if each.due), offers[0])
        label = self._say(_INSTRUMENTS.get(key, key))
        done, due = str(offer.when.date()) if offer.when else "", str(offer.due or "")
        return DueCheck(enclosure, key, label, id, done, due, _by_date(offer.due, self._day), offer.file)

    def _inaccurate(self, enclosure: str, method: str | None) -> dict[str, Finding]:
        """By instrument, where the certificate in force misses the method's accuracy."""
        if not method:
            return {}
        schema, ids = self._records.schema(method), {IDS[ENCLOSURE]: enclosure}
        own = Record(method, method, {IDS[ENCLOSURE]: Entry(enclosure, "")})
        taker = Taker(self._records, self._catalog, [], self._lab)
        findings = findings_alone(taker.add_to(own, Wanted(schema.items, ids, self._until)).record, schema, self._say)
        return {each.rule.removesuffix(".accuracy"): each for each in findings if each.status == "fail"}

    def _instruments(self, enclosure: str, method: str | None) -> Iterator[DueCheck]:
        inaccurate = self._inaccurate(enclosure, method)
        keys = [f"{key}.{name}" for key in _INSTRUMENTS for name in ("id", "calibrated_on", "due_on", "errors")]
        for choice in self._lab.shelf.in_force(Wanted(keys, {IDS[ENCLOSURE]: enclosure}, self._until)):
            if choice.check == CERTIFICATE:
                due = self._certificate(enclosure, choice.subject, choice.instrument, list(choice.taken.values()))
                if failed := inaccurate.get(choice.subject):
                    self._reasons.append((due.file, failed.message))
                yield replace(due, state="failed") if failed else due

    def _other_instruments(self) -> Iterator[DueCheck]:
        """Those that no enclosure's record has ever named. One that was named and then replaced is left out."""
        shelf = self._lab.shelf
        placed = {each.file for offers in shelf.instruments() if any(o.owner for o in offers) for each in offers}
        listed = set()
        for offers in shelf.instruments():
            valid = [each for each in offers if each.check == CERTIFICATE and (each.when or self._until) <= self._until]
            if valid and valid[0].file not in placed and (valid[0].file, valid[0].subject) not in listed:
                listed.add((valid[0].file, valid[0].subject))
                key = valid[0].subject.replace(ANY_INSTRUMENT, "instruments.")
                yield self._certificate("", key, valid[0].instrument, valid[:1])

    def _charts(self, enclosure: str, history: Sequence[_Done]) -> Iterator[ControlChart]:
        series: dict[str, list[tuple[_Done, Figure]]] = {}
        for done in history:
            for figure in done.result.figures if done.result else ():
                series.setdefault(figure.rule, []).append((done, figure))
        for rule, pairs in series.items():
            control = control_limits([figure.value for _done, figure in pairs if figure.passed])
            points = tuple(
                ControlPoint(
                    _time(done),
                    figure.value,
                    figure.low,
                    figure.high,
                    figure.passed,
                    bool(control and not control[0] <= figure.value <= control[2]),
                    done.file,
                )
                for done, figure in pairs
            )
            yield ControlChart(enclosure, rule, self._say(pairs[-1][1].title), pairs[-1][1].unit, points, control)

    def _failures(
        self, enclosure: str, place: tuple[str, str], history: Sequence[_Done], tests: Sequence[Ran]
    ) -> Iterator[FailedCheck]:
        own = [each for each in tests if identity(each.enclosure) == identity(enclosure)]
        for failed in (each for each in history if each.reasons):
            before = next((each for each in reversed(history) if each.is_good and each.when < failed.when), None)
            after = next((each for each in history if each.is_good and each.when > failed.when), None)
            start, end = before.when if before else datetime.min, after.when if after else datetime.max
            doubted = tuple(
                DoubtedTest(
                    each.file, each.number, each.began.isoformat(), "before" if each.began < failed.when else "after"
                )
                for each in own
                if each.began and start <= each.began < end
            )
            label, times = self._say(_CHECKS[place]), (_time(before), _time(after))
            yield FailedCheck(enclosure, place[1], label, _time(failed), failed.file, failed.reasons, *times, doubted)

    def _ran(self, given: Iterable[Compared]) -> Iterator[Ran]:
        """A logger's file among them is no test."""
        for side in given:
            files: Sequence[File] = ()
            try:
                main, *parts = files_of(side, self._records.is_logger)
                name = (first := load(main)).name
                files, procedure = gathered(
                    first, parts, side.procedure if isinstance(side, Assessment) else None, None
                )
                record = Taker(self._records, self._catalog, files, self._lab).mapped(procedure)[0]
            except InputError as error:
                if not (len(files) == 1 and self._records.is_logger(files[0])):
                    self._warnings += [labelled(each.where, each.text) for each in error.problems[:1]]
                continue
            if is_a_test([*record.entries, *record.tables]):
                began = wanted_by(record, self._records.schema(record.procedure)).began
                yield Ran(name, text_of(record, "report.number"), text_of(record, IDS[ENCLOSURE]), began)

    def _placed(self, tests: Sequence[Ran]) -> list[Ran]:
        known = set(map(identity, self._lab.shelf.enclosures()))
        placed = [each for each in tests if each.began and identity(each.enclosure) in known]
        text = _("It has no date, or names no enclosure of this folder, so it was held against no check.")
        self._warnings += [labelled(each.file, text) for each in tests if each not in placed]
        return sorted(placed, key=lambda each: each.began or datetime.min)

    def survey(self, given: Iterable[Compared]) -> Survey:
        shelf, tests = self._lab.shelf, self._placed(list(self._ran(given)))
        dues, charts, failures = list[DueCheck](), list[ControlChart](), list[FailedCheck]()
        for enclosure in shelf.enclosures():
            offers = {place: shelf.of(place[0], enclosure).get(place[1], []) for place in _CHECKS}
            facts = shelf.of(ENCLOSURE, enclosure).get("", [])
            if not (method := self._method([*facts, *(each for own in offers.values() for each in own)])):
                text = _(
                    "No record of “{id}” names a procedure, so its checks were not judged. Choose one with --as.",
                    id=enclosure,
                )
                self._warnings.append(text)
            for place, own in offers.items():
                history = self._history(own, method)
                known = self._records.schema(method).items if method else ()
                if history or any(place_of(key) == place for key in known):
                    dues.append(self._due(enclosure, place, history))
                charts += self._charts(enclosure, history)
                failures += self._failures(enclosure, place, history, tests)
            dues += self._instruments(enclosure, method)
        dues += self._other_instruments()
        if not dues:
            self._warnings.append(_("The folder has no check of an enclosure and no certificate of an instrument."))
        warnings = [*self._say.each(self._warnings), *(each["en"] for each in self._lab.warnings)]
        warnings += [f"{file}: {reason}" for file, reason in self._reasons]
        for script in SCRIPTS:
            said = self._say.translations[script]
            said |= {f"{file}: {reason}": f"{file}: {said.get(reason, reason)}" for file, reason in self._reasons}
            self._say.translations[script] |= {each["en"]: each[script] for each in self._lab.warnings}
        procedure = self._schemas[0].procedure if self._schemas else None
        return Survey(
            FORMAT,
            str(self._day),
            tuple(dues),
            tuple(charts),
            tuple(failures),
            len(tests),
            tuple(dict.fromkeys(warnings)),
            procedure.language if procedure else "en",
            procedure.layout if procedure else "international",
            self._synthetic,
            self._say.translations,
        )
