"""The work behind the Validator's corrections."""

from collections.abc import Mapping, Sequence
from typing import Any

from shedcheck.host.records import Opened, Records
from shedcheck.model.assessment import File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.finding.mapped import applying
from shedcheck.reading.formats.decoding import decode
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.sources import load_all
from shedcheck.writing.corrections import Corrected, read_corrections


def corrected_mapping(
    records: Records, files: Sequence[File], earlier: File | None, given: Mapping[str, Any], procedure: str | None
) -> str:
    corrections, opened = read_corrections(given), Opened()
    every = load_all(files[0], [*files[1:], *filter(None, [earlier])])
    if earlier and not isinstance(records.document(every[-1], opened), applying.Mapping):
        raise refusal(earlier.name, _("This is no mapping. Give the one that was made before, or none."))

    def workbook(name: str) -> Workbook:
        document = next((records.document(each, opened) for each in files if each.name == name), None)
        if not isinstance(document, Workbook):
            raise refusal(name[:200], _("A cell can be chosen only in one of the test's sheets or documents."))
        return document

    named = records.named(every, opened) if not procedure else None
    labels = (
        records.labels(chosen)
        if (chosen := procedure or named)
        else records.labels(records.read(every, None, opened).procedure)
    )
    mapping = Corrected(decode(earlier, labels.catalog) if earlier else "", labels, workbook)
    if corrections.accept:
        mapping.add(records.accept(every, procedure))
    return mapping.text(corrections)
