"""Which of the mappings that merely lie in a folder belong to a file. Nobody chose them, so each needs evidence."""

from collections.abc import Collection, Sequence

from shedcheck.model.messages import Text, _
from shedcheck.reading.finding.mapped.applying import Applied, Mapping

_LEAST_SHARE_FOUND = 0.8


def _evidence(mapping: Mapping, applied: Applied) -> int:
    """How many of its labels and headings were found. A cell or a column's position is found in any file."""
    spec = mapping.spec
    located = {key: each for key, each in spec.fields.items() if each.value is None and not each.ignore}
    found = [each for key, each in located.items() if key not in applied.missed]
    if applied.own.problems or spec.test is not None or len(found) < _LEAST_SHARE_FOUND * len(located):
        return 0
    columns = [each for key, table in spec.each_table() if key not in applied.missed for each in table.columns.values()]
    named = sum(bool(each.label or each.xpath or each.says) for each in found)
    headed = sum(bool(isinstance(each.column, str) or each.xpath) for each in columns)
    return named + headed if named or not located else 0


def _meaning(mapping: Mapping, applied: Applied) -> object:
    fragments = [applied.own, *applied.files.values()]
    values = {(key, raw.at, repr(raw.value), raw.around) for each in fragments for key, raw in each.values}
    columns = {
        (table.keys, name, column.locate(0), column.around, repr(column.timing.mapped_start))
        for each in fragments
        for table in each.tables
        for name, column in table.columns.items()
        if table.count
    }
    return values, columns, mapping.spec.decimal, mapping.spec.date_order, mapping.ignored


def best_fitting(offered: Sequence[tuple[Mapping, Applied]], mapped: Collection[str]) -> tuple[list[str], list[Text]]:
    """Each file that is not `mapped` gets the mapping with most evidence, unless another has as much and reads otherwise."""
    ranked = sorted(((_evidence(*each), *each) for each in offered), key=lambda each: -each[0])
    names, doubts, taken = list[str](), list[Text](), set(mapped)
    for evidence, mapping, applied in ranked:
        if not evidence or not taken.isdisjoint(applied.files):
            continue
        taken |= applied.files.keys()
        equals = [
            (other, each)
            for count, other, each in ranked
            if count == evidence and other is not mapping and each.files.keys() & applied.files.keys()
        ]
        if rival := next(
            (other for other, each in equals if _meaning(other, each) != _meaning(mapping, applied)), None
        ):
            text = _(
                "The mappings {first} and {second} both fit {file}, and read it differently. Neither was used. Keep one.",
                first=mapping.name,
                second=rival.name,
                file=next(iter(applied.files)),
            )
            doubts.append(text)
        else:
            names += [mapping.name, *(other.name for other, _each in equals if other.spec.scans)]
    return names, doubts
