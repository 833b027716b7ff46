"""Reading records for one set of plugins, with each procedure's labels built once."""

from collections.abc import Sequence

from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import _
from shedcheck.model.record import Record
from shedcheck.model.schema import Schema
from shedcheck.reading.binding.binder import bind
from shedcheck.reading.intake import Intake, open_file, unknown_procedure
from shedcheck.reading.labels import Labels
from shedcheck.registry import Registry


class Records:
    def __init__(self, registry: Registry) -> None:
        self._registry, self._procedures = registry, registry.procedures
        self._first_pass = Labels(registry.catalog)
        self._labels: dict[str, Labels] = {}

    def labels(self, procedure: str) -> Labels:
        if procedure not in self._procedures:
            raise refusal("", unknown_procedure(procedure, self._procedures))
        if procedure not in self._labels:
            self._labels[procedure] = Labels(self._registry.catalog, Schema(self._procedures[procedure]))
        return self._labels[procedure]

    def schema(self, procedure: str) -> Schema:
        schema = self.labels(procedure).schema
        assert schema is not None
        return schema

    def read(self, files: Sequence[File], judged_as: str | None) -> Record:
        if judged_as is not None:
            self.labels(judged_as)
        intake = Intake(files, self._registry.readers, self._registry.catalog)
        filed = self._procedures[intake.procedure(self._first_pass, self._procedures, judged_as)]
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
            return bind(intake.fragments(self.labels(filed.id).with_those_of(target)), target, judged.id, filed.id)
        except InputError as error:
            raise InputError(error.problems, judged.language) from None

    def draft_mapping(self, file: File, procedure: str | None) -> str:
        """With no procedure given, the one that the file names, or else the one that knows most of its labels."""
        from shedcheck.writers.mapping_draft import draft_mapping

        document = open_file(file, self._registry.readers, self._registry.catalog)
        named = [str(raw.value) for key, raw in document.extract(self._first_pass).values if key == "procedure"]
        candidates = (
            [procedure] if procedure else [each for each in named if each in self._procedures] or self._procedures
        )
        best = max(
            (draft_mapping(file.name, document, self.labels(each)) for each in candidates), key=lambda draft: draft.size
        )
        if not (best.size or procedure):
            raise refusal(
                file.name,
                _("No label was recognised. Name the procedure with --procedure to get a list of its fields."),
            )
        return best.text(self.labels(best.procedure))
