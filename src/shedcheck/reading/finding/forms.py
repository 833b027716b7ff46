"""Claims from a laboratory's own sheet. A value that is in doubt is left out and named."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.messages import _, listed
from shedcheck.reading import limits
from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.finding.anchors import Found, claim_of
from shedcheck.reading.finding.cells import has_clock, is_number, is_only_date, is_value
from shedcheck.reading.finding.layout import Layout
from shedcheck.reading.finding.patterns import Pattern
from shedcheck.reading.finding.readings import Readings
from shedcheck.reading.finding.row_kinds import TEXTUAL
from shedcheck.reading.finding.spots import Label, Spot, ideas_of, understood, units_of
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.vocabulary import Ideas

_DAYS = frozenset({"day_1", "day_2", "day_3", "hour_24", "hour_48", "hour_72"})
_MOST_NAMED = 25


class _Form:
    def __init__(self, layout: Layout, labels: Labels) -> None:
        self._layout, self._labels, self._sheet = layout, labels, layout.sheet
        self._patterns, self._groups = layout.kinds.patterns, layout.kinds.groups
        self._by_place = {(spot.row, spot.column): spot for spot in layout.spots}
        self._telling = self._groups["aside"] | self._groups["moment"] | self._groups["phase"]

    def _stated(self, spot: Spot) -> tuple[str, ...]:
        """The known units around a value, which tell a mass from a concentration."""
        typed = spot.value.lstrip("<>≤≥-+0123456789., ") if isinstance(spot.value, str) and is_value(spot.value) else ""
        above = () if spot.stale_headings else units_of(spot.headings)
        for stated in ((typed,), (*spot.units, *units_of(spot.labels[-1:])), units_of(spot.labels[-2:]), above):
            if known := tuple(unit.strip("[]/ ") for unit in stated if units.is_unit(unit.strip("[]/ "))):
                return known
        return ()

    def _label_groups(self, spot: Spot) -> Iterable[Sequence[Label]]:
        """All the labels to its left; or the last alone, where those before it are another pair or a word of its section."""
        yield spot.labels
        for cut in range(1, len(spot.labels)):
            before = spot.labels[:cut]
            telling = ideas_of(before) & (
                self._groups["aside"] - {"remark", "signature", "regulation", "verdict"}
                | self._groups["moment"]
                | self._groups["phase"]
            )
            grouping = all(each.known for each in before) and not ideas_of(before) & {"calibration", "instrument"}
            if not telling and (grouping or len(before) > 1):
                yield spot.labels[cut:]

    def _heading_ideas(self, spot: Spot) -> Iterable[Ideas]:
        """What its headings add. They may be dropped only for a row's single value."""
        ideas, single = understood(spot.headings), not spot.rivals
        if (
            ideas is not None
            and (ideas or single or spot.headings)
            and not (spot.stale_headings and single and not ideas & self._groups["moment"])
        ):
            yield ideas - ({"item"} if single else set())
        if not single or not spot.labels:
            return
        partial = ideas_of(spot.headings)
        beside_label = spot.column <= spot.labels[-1].column + 2
        if (
            (
                (spot.stale_headings and not partial & self._groups["phase"] - spot.section)
                or (spot.stale_headings and beside_label)
            )
            or (
                ideas is None
                and not partial & (self._groups["aside"] | self._groups["moment"] | self._groups["phase"])
                and (spot.only_results or units_of(spot.headings))
            )
            or (beside_label and units_of(spot.labels[-1:]) and not partial & self._telling)
            or (ideas is not None and ideas <= self._groups["moment"] and (beside_label or not ideas & _DAYS))
        ):
            yield frozenset()

    def _by_pattern(self, spot: Spot) -> Pattern | None:
        stated = self._stated(spot)
        kind = frozenset({"date"} if is_only_date(spot.value) else {"time"} if has_clock(spot.value) else ())
        for above in self._heading_ideas(spot):
            for labels in self._label_groups(spot):
                if (ideas := understood(labels)) is not None and (
                    found := self._patterns.find(ideas | above, spot.section, stated, kind)
                ):
                    return found
        return None

    def _in_a_list(self, spot: Spot) -> Pattern | None:
        """A row of a list may bear any name but that of a sum or a limit."""
        for naming, line in ((spot.headings, spot.labels), (spot.labels, spot.headings)):
            ideas, others = understood(naming), ideas_of(line)
            if ideas and not others & ({"total", "mean", "net"} | self._groups["aside"]):
                found = self._patterns.find(ideas | others & self._groups["phase"], spot.section, self._stated(spot))
                if found and found.listed:
                    return found
        return None

    def _by_own_label(self, spot: Spot) -> str | None:
        naming = spot.labels or spot.headings[-1:]
        named = [each for each in naming if each.own]
        if not named or (spot.section & {"other", "limit"} and named[-1].own != "limit"):
            return None
        key, others = named[-1].own, [each for each in naming if each.own != named[-1].own]
        after = [each for each in others if each.column > named[-1].column]
        if ideas_of(others) & ({"limit", "other"} | self._groups["moment"]) or any(
            each.known and each.ideas - named[-1].ideas for each in after
        ):
            return None
        if key and key.startswith("report.") and not self._patterns.allowed_under(spot.section, key):
            return None
        if not spot.labels:
            return key
        plain = any(
            not ideas - self._groups["neutral"] and (ideas or not spot.rivals) for ideas in self._heading_ideas(spot)
        )
        return key if plain else None

    def _find(self, spot: Spot) -> Found | None:
        own, pattern = self._by_own_label(spot), self._by_pattern(spot) or self._in_a_list(spot)
        if own and not (pattern and pattern.key != own and (pattern.row or pattern.required & spot.section)):
            return Found(spot, own, self._labels.fields[own], -1)
        if not pattern or (pattern.field.kind not in TEXTUAL and not is_value(spot.value)):
            return None
        ideas = ideas_of([*spot.labels, *spot.headings])
        if pattern.field.kind == "text" and is_number(spot.value) and not ideas & {"number", "batch", "model", "zone"}:
            return None
        if "total" in pattern.required and self._may_be_a_subtotal(spot, ideas):
            return None
        return Found(spot, pattern.key, pattern.field, pattern.rank, pattern)

    def _may_be_a_subtotal(self, spot: Spot, ideas: Ideas) -> bool:
        per_test = any("test" in (units.resolve(unit, "g") or "") for unit in self._stated(spot))
        whole = per_test or ideas & {"evaporative", "final"} or spot.stale_section
        return bool(spot.section & self._groups["phase"]) and not whole

    def _without_lone_days(self, found: list[Found]) -> list[Found]:
        """One figure under the days' headings may stand for all of them."""

        def lone(each: Found) -> bool:
            by_heading = not ideas_of(each.spot.labels) & _DAYS and each.spot.headings and not each.spot.rivals
            return bool(
                each.pattern
                and not each.pattern.row
                and each.key[-1].isdigit()
                and each.pattern.required & _DAYS
                and by_heading
            )

        kept = [each for each in found if not lone(each)]
        by_day = any(
            each.key[-1].isdigit() and each.pattern and not each.pattern.row and each.pattern.required & _DAYS
            for each in kept
        )

        def of_one_reading(each: Found) -> bool:
            ideas = ideas_of([*each.spot.labels, *each.spot.headings])
            if not each.key.startswith("declared.") or not each.pattern or "initial" not in each.pattern.allowed:
                return False
            last_day = by_day and "diurnal" in each.pattern.required and not each.pattern.required & _DAYS
            return bool(ideas & {"initial", "final"}) and (
                last_day or ("initial" in ideas and each.spot.value in (0, "0"))
            )

        return [each for each in kept if not of_one_reading(each) and not self._shares_its_heading(each.spot)]

    def _shares_its_heading(self, spot: Spot) -> bool:
        """A heading may be merged over this value and the next, which has none of its own."""
        following = self._by_place.get((spot.row, spot.column + 1))
        bare = following and not following.headings and not following.aside and following.labels == spot.labels
        return bool(
            bare
            and spot.headings
            and not spot.stale_headings
            and is_number(spot.value)
            and following
            and is_number(following.value)
        )

    def claims(self) -> tuple[list[tuple[str, Raw]], list[Spot]]:
        """The claims, and the values that none was made for."""
        spots = [spot for spot in self._layout.spots if not spot.aside or self._is_a_limit(spot)]
        found = self._without_lone_days([each for spot in spots if (each := self._find(spot)) and each.key not in META])
        readings = Readings([each for each in found if each.pattern and each.pattern.row], self._labels)
        scalars = [each for each in found if not (each.pattern and each.pattern.row)]
        best: dict[str, int] = {}
        for each in scalars:
            best[each.key] = min(each.rank, best.get(each.key, each.rank))
        scalars = [each for each in scalars if each.rank == best[each.key]]
        chosen = [*readings.dated(scalars), *readings.cells()]
        claims = [(each.key, raw) for each in chosen if (raw := self._worded(claim_of(each, self._sheet), each.field))]
        used = {raw.at for _key, raw in claims} | {self._sheet.at(e.day.row, e.day.column) for e in chosen if e.day}
        inline = {(each.spot.row, each.spot.column, shown(each.spot.value)) for each in chosen}
        return claims, [
            spot
            for spot in spots
            if not spot.aside
            and (
                (spot.row, spot.column, shown(spot.value)) not in inline
                if spot.inline
                else self._sheet.at(spot.row, spot.column) not in used
            )
        ]

    def _is_a_limit(self, spot: Spot) -> bool:
        """A column of limits is read where the record itself must give the limit."""
        return (
            "limit" in self._labels.fields
            and "limit" in ideas_of(spot.headings)
            and ideas_of(spot.labels) <= {"total", "mass", "hc", "evaporative", "result", "value"}
        )

    def _worded(self, raw: Raw, field: Field[Any]) -> Raw | None:
        """A laboratory's word for a choice is put into ours."""
        if field.kind not in ("choice", "flag") or self._patterns.is_ours(raw.value, field):
            return raw
        if not (choice := self._patterns.choice_for(raw.value, field)):
            return raw if raw.how == "labelled" else None
        entry, words = raw.entry, {shown(raw.value): choice}
        return replace(raw, value=choice, how="inferred", entry=entry and (lambda: {**entry(), "words": words}))

    def matters(self, spot: Spot) -> bool:
        """Limits, verdicts and signatures are no part of a record, and need not be named."""
        return not (
            ideas_of(spot.labels[-1:]) & self._groups["aside"]
            or spot.section & {"other", "limit"}
            or any(each.own in META for each in spot.labels)
        )


def read_form(sheet: Sheet, rows: Iterable[int], labels: Labels, fragment: Fragment) -> None:
    layout = Layout(sheet, rows, labels)
    form = _Form(layout, labels)
    claims, unread = form.claims()
    foreign = any(raw.how == "inferred" for _key, raw in claims)
    # On a sheet in a laboratory's own words, even our label may mean something else, so no value refuses the file.
    fragment.values += [(key, replace(raw, tentative=foreign)) for key, raw in claims]
    naming: dict[tuple[int, int, str], Spot | None] = {}
    for spot in filter(form.matters, unread):
        label = (spot.labels or spot.headings or [layout.kinds.label(spot.row, spot.column)])[-1]
        naming.setdefault((label.row, label.column, label.text), spot)
    naming |= {(each.row, each.column, each.text): None for each in layout.unknown_pairs if not foreign}
    if foreign and naming:
        names = [f"“{' '.join(text.split())[:40]}” {Sheet('', []).at(row, column)}" for row, column, text in naming]
        first = next(iter(naming))
        text = _(
            "These were not read: {names}.", names=listed([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
        )
        fragment.notice(sheet.at(*first[:2]), text)
    for (row, column, name), left in list(naming.items())[: 0 if foreign else limits.NOTICES + 1]:
        unclear = _("It is not clear which value belongs to “{name}”, so none was read.", name=name[:80])
        fragment.notice(
            sheet.at(row, column), unclear if left and labels.field_index.key(name) else labels.unknown_label(name)
        )
