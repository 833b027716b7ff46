"""What shows only when records are seen together: shared data, and resubmissions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from msgspec import Struct

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Text, _

_MOST_NAMED = 3


class Links(Struct, frozen=True):
    """The names of a few other records."""

    same_data: tuple[str, ...] = ()
    same_test: tuple[str, ...] = ()

    def warnings(self) -> Iterator[Text]:
        if self.same_data:
            yield _("Its log or readings are the same as in: {files}.", files=", ".join(self.same_data))
        if self.same_test:
            yield _(
                "Its report number or vehicle is the same as in: {files}. If it was sent again, compare the two.",
                files=", ".join(self.same_test),
            )


def marks_of(assessment: Assessment) -> list[str]:
    """Records that share one may be one test. A vehicle's crankcase test is no resubmission of its evaporative test."""
    values = ((key, "".join(assessment.value_of(key).casefold().split())) for key in ("report.number", "vehicle.vin"))
    return [f"{assessment.procedure} {key} {value}" for key, value in values if value]


def _sharing(names: Sequence[str], marks: Sequence[Iterable[str]]) -> Iterator[tuple[str, ...]]:
    holders: dict[str, list[int]] = {}
    for index, own in enumerate(marks):
        for mark in set(own):
            holders.setdefault(mark, []).append(index)
    for index, own in enumerate(marks):
        others = dict.fromkeys(other for mark in own for other in holders[mark][: _MOST_NAMED + 1] if other != index)
        yield tuple(names[other] for other in others)[:_MOST_NAMED]


def links_between(
    names: Sequence[str], fingerprints: Sequence[Mapping[str, str]], marks: Sequence[Sequence[str]]
) -> list[Links]:
    data = _sharing(names, [list(each.values()) for each in fingerprints])
    return list(map(Links, data, _sharing(names, marks)))


def with_links(assessment: Assessment, links: Links, catalog: Catalog) -> Assessment:
    say = Phrasebook(catalog)
    warnings = say.each(links.warnings())
    if warnings == assessment.batch_warnings:
        return assessment
    translations = {
        script: texts | say.translations.get(script, {}) for script, texts in assessment.translations.items()
    }
    return replace(assessment, batch_warnings=warnings, translations=translations)
