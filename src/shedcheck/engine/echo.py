"""The record as a report shows it, and fingerprints of its raw data."""

import hashlib
import math
from array import array
from datetime import datetime
from typing import Any

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.model import units
from shedcheck.model.assessment import Claim, Detail, Listing
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, qualified
from shedcheck.model.numbers import figure, quantity
from shedcheck.model.record import Entry, Record
from shedcheck.model.schema import Schema
from shedcheck.rules.checks import show_written

TEST_DATE = "report.tested_on"
_LONGEST_LISTING = 60
_FEWEST_TO_FINGERPRINT = 6


def shown_value(field: Field[Any], value: Any) -> Text:
    if value is None:
        return ""
    if field.kind == "flag":
        return _("yes") if value else _("no")
    if field.kind == "number":
        return figure(value, 7)
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return field.choices.get(value) or str(value)


def _as_written(field: Field[Any], entry: Entry, printed: bool) -> str:
    """A document's unit may stand far from its figure, so what we took the figure for comes first."""
    assert entry.written
    if not printed or math.isclose(entry.value, entry.written.number):
        return show_written(entry.written)
    return f"{entry.written.relation}{quantity(entry.value, field.unit, 7)} ({show_written(entry.written)})"


def details(record: Record, schema: Schema, say: Phrasebook) -> list[Detail]:
    return [
        Detail(
            key,
            say(field.label),
            _as_written(field, entry, record.printed) if entry.written else say(shown_value(field, entry.value)),
            "text" if field.kind == "choice" and entry.value not in field.choices else field.kind,
            say(schema.section_label(key)),
        )
        for items in schema.by_section().values()
        for key, field in items.items()
        if isinstance(field, Field) and (entry := record.entries.get(key))
    ]


def claims(record: Record, say: Phrasebook) -> tuple[Claim, ...]:
    return tuple(Claim(e.key, say(e.label), say(e.value), e.place, e.how, e.heading[:120]) for e in record.provenance)


def test_date(record: Record, say: Phrasebook) -> list[Detail]:
    """The day of the first measurement, or with no timed readings the day that the record states."""
    tables = [rows for key, rows in record.tables.items() if not key.startswith("calibration.")]
    times = [time for rows in tables for time in rows.columns.get("time", ())[:1] if isinstance(time, datetime)]
    stated = record.entries.get(TEST_DATE)
    if not (day := min(times).date() if times else stated and stated.value):
        return []
    return [Detail(TEST_DATE, say(_("Test date")), day.isoformat(), "day", say(_("Report")))]


def listings(record: Record, schema: Schema, say: Phrasebook) -> list[Listing]:
    tables = []
    for key, known in schema.tables.items():
        rows = record.tables.get(key)
        if not rows or known.table.log or rows.count > _LONGEST_LISTING:
            continue
        fields = [field for name, field in known.columns.items() if name in rows.columns]
        headings = [qualified(f.label, units.shown(f.unit)) if f.unit else f.label for f in fields]
        body = [say.each(shown_value(f, rows.columns[f.key][row]) for f in fields) for row in range(rows.count)]
        tables.append(Listing(say(known.table.label), say.each(headings), tuple(body)))
    return tables


def fingerprints(record: Record, schema: Schema) -> dict[str, str]:
    """Hashes of measured values without their times, so that data reused under another date still matches.

    Calibrations are left out: one rightly serves many tests.
    """
    prints = {}
    for key, rows in sorted(record.tables.items()):
        if key.startswith(("calibration.", "instruments.")):
            continue
        numeric = [name for name in sorted(rows.columns) if schema.tables[key].columns[name].kind == "number"]
        values = array("f", [value for name in numeric for value in rows.columns[name] if value is not None])
        if len(values) >= _FEWEST_TO_FINGERPRINT:
            prints[key] = hashlib.sha256(values.tobytes()).hexdigest()[:24]
    return prints
