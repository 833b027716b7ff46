"""The WLTP method stands in two texts. A finding cites the one that the test followed."""

import re
from dataclasses import replace
from functools import cache, partial

from shedcheck.kit import Clause, Rule, Unchecked, derive
from shedcheck_europe.terms.wltp import edition
from shedcheck_europe.texts import EU_WLTP, R83, R154, WLTP

EU, UN = "eu-2017-1151", "un-r154"
# 2017/1151 refers to these paragraphs of R83's Annex 7. R154 prints them itself, under these numbers.
_FROM_ANNEX_7 = {"4.2": "4.2", "4.3": "4.3", "4.5": "4.4", "4.6": "4.5", "4.8": "4.7"}
_FROM_APPENDIX = {"1.1": "4", "2": "4.2.3", "4": "4.3.3.2"}


def _renumbered(numbers: str, twins: dict[str, str]) -> str:
    start = re.compile(rf"(?<![\d.])({'|'.join(map(re.escape, twins))})(?!\d)")
    return start.sub(lambda found: twins[found[1]], numbers)


def cited(clause: Clause, text: str) -> Clause:
    if clause.regulation == WLTP.title:
        return R154(f"Annex C3, {clause.number}") if text == UN else EU_WLTP(f"Annex VI, App. 1, {clause.number}")
    if clause.regulation != R83.title or text != UN:
        return clause
    numbers = clause.number.removeprefix("Annex 7, ")
    twins = _FROM_APPENDIX if numbers.startswith("App. 1, ") else _FROM_ANNEX_7
    return R154(f"Annex C3, {_renumbered(numbers.removeprefix('App. 1, '), twins)}")


def _worded(rule: Rule, text: str) -> Rule:
    return replace(rule, clause=cited(rule.clause, text))


def by_edition(rules: list[Rule]) -> list[Rule]:
    """A rule that already differs by variant cites for itself."""
    return [
        replace(rule, variant=derive(cache(partial(_worded, rule)), edition))
        if rule.variant is None and rule.clause.regulation in (WLTP.title, R83.title)
        else rule
        for rule in rules
    ]


def listed_under(text: str, listed: list[Unchecked]) -> list[Unchecked]:
    followed = edition.otherwise(EU).equals(text)
    return [replace(each, clause=cited(each.clause, text), applies=followed) for each in listed]
