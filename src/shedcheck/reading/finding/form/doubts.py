"""Values that their words name, and that the rest of the sheet puts in doubt. Absent is safe, and wrong is not."""

import re
from collections.abc import Sequence
from operator import attrgetter

from shedcheck.reading.finding.cells import has_date, is_number, is_value
from shedcheck.reading.finding.form.anchors import Found
from shedcheck.reading.finding.form.naming import is_per_test, stated_units
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of
from shedcheck.reading.finding.form.words import Words

_TOTAL = "declared.total"
_OF_A_FACTOR = frozenset({"additive", "factor", "mass", "value", "evaporative", "n2", "assigned"})
_STEPS = frozenset(
    {
        "canister",
        "loading",
        "aged",
        "preconditioning",
        "preparation",
        "drive",
        "puff",
        "leak",
        "running",
        "fill",
        "drained",
        "soak",
        "purge",
        "permeability",
    }
)
_OF_AN_END_RESULT = frozenset({"total", "result", "final", "after", "including", "evaporative"})


class Doubts:
    def __init__(self, found: Sequence[Found], spots: Sequence[Spot], words: Words) -> None:
        self._words, self._days, self._allowances = words, words.groups["day"], words.groups["allowance"]
        self._by_place = {(spot.row, spot.column): spot for spot in spots}
        self._has_days = any(self._is_one_days_mass(each) and not self._may_span_the_days(each) for each in found)
        self._one_of_several = {spot.row + n for spot in spots if self._has_a_like_row_below(spot) for n in (0, 1)}
        named = {
            id(each.spot) for each in found if each.key.startswith(("declared.", "vehicle.", "permeability.", "limit"))
        }
        self._has_unread_end_result = any(self._is_end_result(spot) for spot in spots if id(spot) not in named)

    def _is_one_days_mass(self, found: Found) -> bool:
        return found.key.startswith("declared.diurnal_")

    def _is_bare_allowance(self, names: Sequence[Label]) -> bool:
        ideas = names[-1].ideas if names else frozenset()
        return bool(ideas & self._allowances - {"corrected"}) and ideas <= self._allowances | _OF_A_FACTOR

    def _is_the_allowance_itself(self, spot: Spot) -> bool:
        """Under or beside “DF” alone stands the factor, whatever its row or column is called."""
        is_in_a_grid = bool(spot.labels and spot.headings) and not spot.stale_headings
        return is_in_a_grid and (self._is_bare_allowance(spot.headings) or self._is_bare_allowance(spot.labels))

    def _comes_before_the_allowance(self, spot: Spot) -> bool:
        """One line names the total, and runs across “Measured”, “DF” and “Final”."""
        for line, place, names in (
            map(attrgetter, each) for each in (("row", "column", "headings"), ("column", "row", "labels"))
        ):
            own = ideas_of(names(spot))
            if spot.stale_headings or not names(spot) or own & {"final", "including", "after"}:
                continue
            is_as_measured = own <= {"value", "mass", "hc"}
            for other in self._by_place.values():
                if line(other) != line(spot) or other.aside or other.title != spot.title or not names(other):
                    continue
                is_later, is_factor = place(other) > place(spot), self._is_bare_allowance(names(other))
                if (is_factor and (is_later or is_as_measured)) or (is_later and names(other)[-1].ideas == {"final"}):
                    return True
        return False

    def _is_end_result(self, spot: Spot) -> bool:
        ideas = spot.ideas
        if self._is_the_allowance_itself(spot):
            return False
        is_a_result = ideas & _OF_AN_END_RESULT or ("ethanol" in ideas and "factor" not in ideas)
        with_allowance = ideas & self._allowances and is_a_result and not ideas & {"before", "other"}
        return bool(with_allowance) and is_value(spot.value) and not spot.aside

    def _may_span_the_days(self, found: Found) -> bool:
        """One figure under the days' headings may be merged across all of them."""
        spot = found.spot
        by_heading = (
            bool(spot.labels and ideas_of(spot.headings) & self._days) and not ideas_of(spot.labels) & self._days
        )
        return self._is_one_days_mass(found) and by_heading and not spot.rivals

    def _is_mass_at_one_reading(self, found: Found) -> bool:
        ideas = found.spot.ideas
        if found.key not in ("declared.hot_soak", "declared.diurnal") or not ideas & {"initial", "final"}:
            return False
        return (found.key == "declared.diurnal" and self._has_days) or (
            "initial" in ideas and found.spot.value in (0, "0")
        )

    def _may_be_a_subtotal(self, found: Found) -> bool:
        spot = found.spot
        if found.key != _TOTAL or not found.pattern:
            return False
        if spot.ideas & self._allowances:
            return self._is_the_allowance_itself(spot)
        if self._comes_before_the_allowance(spot):
            return True
        titled = (
            spot.title.ideas if spot.title and spot.sheet.places and "result" not in spot.title.ideas else frozenset()
        )
        is_a_steps = spot.section & self._words.phases or (titled & _STEPS and "evaporative" not in titled)
        beyond_phase = is_per_test(spot) or spot.stale_section or spot.ideas & {"evaporative", "final"}
        return (self._has_unread_end_result and "certification" not in spot.ideas) or bool(
            is_a_steps and not beyond_phase
        )

    def _shares_its_heading(self, spot: Spot) -> bool:
        """A heading may be merged over this value and the next, which has none of its own."""
        following = self._by_place.get((spot.row, spot.column + 1))
        if not following or following.headings or following.aside or following.labels != spot.labels:
            return False
        return bool(spot.headings) and not spot.stale_headings and is_number(spot.value) and is_number(following.value)

    def _has_a_like_row_below(self, spot: Spot) -> bool:
        below = self._by_place.get((spot.row + 1, spot.column))
        bare = (
            below
            and ideas_of(spot.headings) != {"item"}
            and spot.headings
            and not spot.labels
            and below.rivals
            and not (below.stale_headings or spot.aside)
        )
        return bool(
            bare and below and below.headings == spot.headings and is_number(spot.value) and is_number(below.value)
        )

    def _is_one_of_several_tests(self, found: Found) -> bool:
        return not (found.pattern and found.pattern.row) and found.spot.row in self._one_of_several

    def _is_in_a_row_of_signatures(self, found: Found) -> bool:
        """What follows “Tested by” there is an empty box, and then the next signer's title."""
        spot = found.spot
        if found.key != "report.operator":
            return False
        if re.fullmatch(r"[A-Z]\.", str(spot.value)):
            return True
        is_label = "signature" in self._words.ideas(spot.value) or bool(re.search("[:：，。]", str(spot.value)))
        return is_label or (
            not spot.inline
            and bool(spot.labels)
            and spot.column > spot.labels[-1].column + 1
            and spot.column not in self._value_columns(spot)
        )

    def _value_columns(self, spot: Spot) -> set[int]:
        return {column for row, column in self._by_place if 0 < abs(row - spot.row) <= 1}

    def _may_end_in_its_unit(self, found: Found) -> bool:
        """Recognition takes “47 l” for 471."""
        is_bare = found.field.unit == "L" and found.spot.sheet.places and not stated_units(found.spot)
        return bool(is_bare and re.fullmatch(r"[\d.,]{2,}1", str(found.spot.value)))

    def _describes_the_enclosure(self, found: Found) -> bool:
        """Under “Enclosure” or “Test room” may stand its kind and size, which are no name."""
        first = re.split("[,，(（]", str(found.spot.value))[0]
        if found.key == "report.laboratory":
            return self._words.ideas(first) >= {"enclosure", "number"}
        return found.key == "enclosure.id" and "volume" in self._words.ideas(first)

    def _is_no_limit(self, found: Found) -> bool:
        """A standard's date is none, and nor is a measured value under a title that mentions the limit."""
        spot = found.spot
        is_measured = ideas_of(spot.headings) & {"value", "result"} and "limit" not in spot.ideas
        return found.key in ("limit", "declared.limit") and bool(has_date(spot.value) or (spot.labels and is_measured))

    def _holds_more_than_its_value(self, found: Found) -> bool:
        text = str(found.spot.value)
        if found.field.kind == "day":
            return " / " in text and all(map(has_date, text.split(" / ")))
        if found.key == "report.operator":
            return not text[0].isascii() and "synthetic" in self._words.ideas(re.split("[(（]", text)[0])
        return found.key == "vehicle.model" and text.count("，") > 1

    def _is_under_a_days_number(self, found: Found) -> bool:
        left = self._by_place.get((found.spot.row, found.spot.column - 1))
        return found.key == "declared.diurnal" and bool(
            left and ideas_of(left.headings) == {"date"} and is_number(left.value)
        )

    def about(self, found: Found) -> bool:
        tests = (
            self._may_span_the_days,
            self._is_mass_at_one_reading,
            self._may_be_a_subtotal,
            self._is_one_of_several_tests,
            self._is_in_a_row_of_signatures,
            self._may_end_in_its_unit,
            self._describes_the_enclosure,
            self._is_no_limit,
            self._is_under_a_days_number,
            self._holds_more_than_its_value,
        )
        return any(test(found) for test in tests) or self._shares_its_heading(found.spot)
