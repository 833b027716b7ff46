"""Reading records for one set of plugins, with each procedure's labels built once."""

from collections.abc import Sequence
from typing import NamedTuple

from shedcheck.host.registry import Registry
from shedcheck.model.assessment import File
from shedcheck.model.errors import NO_RECORD, InputError, Problem, refusal
from shedcheck.model.messages import Text, _, listed
from shedcheck.model.procedure import Procedure
from shedcheck.model.record import Notice, Provenance, Record
from shedcheck.model.schema import Schema
from shedcheck.reading.binding.binder import bind, bind_what_can_be
from shedcheck.reading.claims import Certificate, Fragment, Raw
from shedcheck.reading.finding.logger.logs import holds_a_log
from shedcheck.reading.finding.mapped.applying import Mapping
from shedcheck.reading.finding.procedures import Clues
from shedcheck.reading.finding.workbooks import find_in_workbook
from shedcheck.reading.formats.documents.kinds import is_document
from shedcheck.reading.intake import Intake, Named, open_file, unknown_procedure
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.text import is_blank

_MOST_LIKELY = 4
Opened = dict[str, object]


class _Reading(NamedTuple):
    record: Record
    fragments: list[Fragment]
    named: Named | None
    scans: list[str]


class Standing(NamedTuple):
    record: Record
    problems: list[Problem]
    unreadable: list[str]
    certificate: Certificate | None


def _summed_by(procedure: Procedure) -> set[tuple[str, str]]:
    return {(rule.clause.regulation, rule.clause.number) for rule in procedure.rules if rule.id == "declared.total"}


class Records:
    def __init__(self, registry: Registry) -> None:
        self._registry, self._procedures = registry, registry.procedures
        self._ids = registry.owners.keys()
        self._first_pass = Labels(registry.catalog, registry.vocabulary)
        self._labels: dict[str, Labels] = {}

    def labels(self, procedure: str) -> Labels:
        if procedure not in self._procedures:
            raise refusal("", self._procedures.broken.get(procedure) or unknown_procedure(procedure, self._ids))
        if procedure not in self._labels:
            registry = self._registry
            self._labels[procedure] = Labels(registry.catalog, registry.vocabulary, Schema(self._procedures[procedure]))
        return self._labels[procedure]

    def schema(self, procedure: str) -> Schema:
        schema = self.labels(procedure).schema
        assert schema is not None
        return schema

    def markets(self, schema: Schema) -> list[Schema]:
        """For a fuel check, all the fuel checks."""

        def checks_fuel(procedure: Procedure) -> bool:
            return procedure.supports_tests and procedure.subject == "fuel"

        others = self._procedures.values() if checks_fuel(schema.procedure) else ()
        return [self.schema(each.id) for each in others if checks_fuel(each)]

    def _supports_tests(self, id: str) -> bool:
        return id in self._procedures and self._procedures[id].supports_tests

    def _open(self, files: Sequence[File], opened: Opened | None = None) -> Intake:
        return Intake(files, self._registry.readers, self._first_pass, self._ids, self._supports_tests, opened)

    def _stated(self, intake: Intake) -> Named | None:
        """The one procedure that a laboratory's sheet names in its own words."""
        stated = Clues(intake.workbooks, self._registry.vocabulary).stated(self._ids)
        return next(
            (Named(id, file, at, "inferred", text) for id, (file, at, text) in stated.items() if len(stated) == 1), None
        )

    def _likely(self, intake: Intake) -> list[str]:
        """The procedures that know most of the files' labels and words, best first."""
        clues, scores = Clues(intake.workbooks, self._registry.vocabulary), {}
        for id in (id for id, each in self._procedures.items() if each.subject != "fuel" or not each.supports_tests):
            labels = self.labels(id).unsuggesting
            fragments = [find_in_workbook(each, labels) for each in intake.workbooks] + intake.trees(labels)
            keys = {key for each in fragments for key, _raw in each.values if not key.startswith(("report.", "fuel."))}
            # Any instrument's export may have a sample's name.
            keys = set() if all(key in labels.fields and labels.fields[key].kind == "text" for key in keys) else keys
            if size := len(keys) + sum(
                len(table.columns) for each in fragments for table in each.tables if not table.from_logger
            ):
                scores[id] = size + 2 * clues.weight(id)
        # A test knows all that its enclosure's check does, so that check is likely only where it knows as much.
        alone = {id: score for id, score in scores.items() if self._supports_tests(id)}
        is_alone = max(alone.values(), default=0) >= max(scores.values(), default=0)
        ranked = sorted((id for id in scores if (id in alone) == is_alone), key=lambda id: -scores[id])
        return [id for id in ranked[:_MOST_LIKELY] if scores[id] >= 0.75 * scores[ranked[0]]]

    def _holds_a_test(self, intake: Intake) -> bool:
        return len(intake.documents) > 1 and not all(map(self._supports_tests, self._likely(intake)))

    def _no_procedure(self, intake: Intake) -> InputError:
        name = intake.documents[0][0]
        if likely := self._likely(intake):
            text = _(
                "The files do not say which procedure applies. The likely ones are: {ids}. Choose one with --as.",
                ids=listed(likely),
            )
            return refusal(name, text)
        return refusal(name, NO_RECORD)

    def _read(self, files: Sequence[File], judged_as: str | None, opened: Opened | None = None) -> _Reading:
        if judged_as is not None:
            self.labels(judged_as)
        intake = self._open(files, opened)
        named = intake.named_procedure(judged_as) or (None if judged_as else self._stated(intake))
        if named and not judged_as and self._supports_tests(named.procedure) and self._holds_a_test(intake):
            # A fuel's or an enclosure's record does not say how the test beside it is to be judged.
            stated = self._stated(intake)
            if not stated or self._supports_tests(stated.procedure):
                raise self._no_procedure(intake)
            named = intake.named_procedure(stated.procedure) or stated
        if not (named or judged_as):
            raise self._no_procedure(intake)
        filed = self.schema(named.procedure if named else judged_as or "").procedure
        judged = self._procedures[judged_as or filed.id]
        try:
            if filed.subject != judged.subject:
                reason = _(
                    "A {filed} test is of another kind than {judged}, and cannot stand in for it.",
                    filed=filed.id,
                    judged=judged.id,
                )
                raise refusal(files[0].name, reason)
            target = self.labels(judged.id)
            fragments = intake.fragments(self.labels(filed.id).with_those_of(target), self.labels)
            record = bind(fragments, target, judged.id, filed.id)
            if filed is not judged:
                self._declared_under(filed.id, record)
            record.supporting, record.printed = intake.supporting, len(intake.papers) > len(intake.supporting)
        except InputError as error:
            raise InputError(error.problems, judged.language) from None
        if named and named.how == "inferred":
            place = named.at if named.file == files[0].name else f"{named.file}: {named.at}"
            record.provenance.insert(
                0, Provenance("procedure", META["procedure"].label, filed.id, place, "inferred", named.text)
            )
        elif any(claim.how in ("mapped", "inferred") for claim in record.provenance):
            self._note_another_procedure(intake, record)
        intake.release()
        cautioned = {each.file for each in fragments if any(notice.blocks for notice in each.notices)}
        seen = [each.sha256 for each in intake.papers if each.recognised or each.name in cautioned]
        return _Reading(record, fragments, named, seen)

    def _declared_under(self, id: str, record: Record) -> None:
        filed, judged = self._procedures[id], self._procedures[record.procedure]
        record.filed_title, record.by_another_method = filed.title, _summed_by(filed) != _summed_by(judged)

    def _note_another_procedure(self, intake: Intake, record: Record) -> None:
        """A laboratory's sheet may name another test than its standing data or its mapping does."""
        stated = Clues(intake.laboratories_own, self._registry.vocabulary).stated(self._ids)
        if len(stated) != 1 or not stated.keys().isdisjoint((record.filed_as, record.procedure)):
            return
        [(id, (file, at, _text))] = stated.items()
        text = _(
            "This seems to name {stated}, and the record is for {used}. Check which applies.",
            stated=id,
            used=record.filed_as,
        )
        record.notices.append(Notice(at if file == intake.documents[0][0] else f"{file}: {at}", text))
        if not record.filed_title and id in self._procedures and not self._supports_tests(id):
            self._declared_under(id, record)

    def read(self, files: Sequence[File], judged_as: str | None, opened: Opened | None = None) -> Record:
        return self._read(files, judged_as, opened).record

    def named(self, files: Sequence[File], opened: Opened) -> str | None:
        named = self._open(files, opened).named_procedure(None)
        return named.procedure if named else None

    def checks_then_tests(self) -> list[str]:
        return sorted(self._procedures, key=lambda id: not self._supports_tests(id))

    def fitting(self, files: Sequence[File], mappings: Sequence[File], opened: Opened) -> tuple[list[File], list[Text]]:
        offered = [each for file in mappings if isinstance(each := self.document(file, opened), Mapping)]
        names, doubts = self._open(files, opened).fitting(offered)
        return [file for file in mappings if file.name in names], doubts

    def document(self, file: File, opened: Opened) -> object:
        if file.name not in opened:
            opened[file.name] = open_file(file, self._registry.readers, self._first_pass.catalog)
        return opened[file.name]

    def standing(
        self, files: Sequence[File], procedure: str, opened: Opened, ids: dict[str, str] | None = None
    ) -> Standing:
        """As much as can be read of a laboratory's file. A certificate is bound only to an instrument in `ids`."""
        intake, labels = self._open(files, opened), self.labels(procedure).unsuggesting
        fragments = intake.fragments(labels)
        certificate = fragments[0].certificate
        # With an empty first file, every place has its file's name.
        given = Fragment("", [(key, Raw(id, "")) for key, id in (ids or {}).items()])
        record, problems = bind_what_can_be(
            [given, *fragments * bool(ids or not certificate)], labels, procedure, procedure
        )
        intake.release()
        claimed = {
            *(
                (labels.cell_of(key) or (key,))[0]
                for each in fragments
                for key, raw in each.values
                if not is_blank(raw.value)
            ),
            *(table.keys[0] for each in fragments for table in each.tables if table.count and len(table.keys) == 1),
        }
        unreadable = claimed - record.entries.keys() - record.tables.keys() if problems or record.notices else set()
        known = sorted(key for key in unreadable if key in labels.fields or key in labels.tables)
        return Standing(record, problems, known, certificate)

    def is_logger(self, file: File, opened: Opened | None = None) -> bool:
        """Whether the file holds a logger's rows and nothing of a test besides."""
        if is_document(file):
            return False
        try:
            intake = self._open([file], opened)
            if intake.named_procedure(None) or not any(
                holds_a_log(each, self._first_pass) for each in intake.workbooks
            ):
                return False
        except InputError:
            return False
        labels = self.labels_with_logs()
        return bool(labels.timed_logs) and find_in_workbook(intake.workbooks[0], labels).is_logger

    def labels_with_logs(self) -> Labels:
        """For a logger's file, whose procedure is not known."""
        each = (self.labels(id) for id in self._ids if id in self._procedures)
        return next((labels for labels in each if labels.timed_logs), self._first_pass)

    def accept(self, files: Sequence[File], judged_as: str | None) -> str:
        from shedcheck.writing.mapping_draft import acceptance

        record, fragments, named, scans = self._read(files, judged_as)
        used = {(each.key, each.place) for each in record.provenance}
        procedure = record.filed_as if not named or named.how == "inferred" else None
        draft = acceptance(fragments, used, self.labels(record.procedure), procedure)
        draft.scans = scans
        return draft.text("# Where this laboratory's files hold each value, as a person accepted it.")

    def draft_mapping(self, file: File, procedure: str | None) -> str:
        """With no procedure given, the one that the file names, or else the one that knows most of its labels."""
        from shedcheck.reading.formats.xml_file import XmlDocument
        from shedcheck.writing.mapping_draft import Draft, draft_of
        from shedcheck.writing.xml_draft import draft_from_xml

        intake = self._open([file])
        document = intake.documents[0][1]
        named = None if procedure else intake.named_procedure(None) or self._stated(intake)
        chosen = procedure or (named.procedure if named else next(iter(self._likely(intake)), None))

        def drafted(id: str) -> tuple[Draft, Labels]:
            draft, labels = Draft(id), self.labels(id)
            if isinstance(document, XmlDocument):
                draft_from_xml(document.root, labels, draft)
            elif intake.workbooks:
                draft_of(find_in_workbook(intake.workbooks[0], labels), labels, draft)
            else:
                raise refusal(file.name, _("A mapping is for a workbook, CSV or XML file."))
            return draft, labels

        draft, labels = max(map(drafted, [chosen] if chosen else self._procedures), key=lambda pair: pair[0].size)
        if not (draft.size or procedure):
            raise refusal(
                file.name,
                _("No label was recognised. Name the procedure with --procedure to get a list of its fields."),
            )
        # A logger's file serves any procedure.
        draft.procedure = draft.procedure if chosen or draft.fields else None
        return draft.for_review(labels)
