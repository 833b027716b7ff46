"""The results as a table that adds up."""

import re
from collections.abc import Iterator
from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from shedcheck.model.assessment import Assessment, Result
from shedcheck.model.numbers import as_decimal
from shedcheck.reports import words

_SUMMAND = re.compile(r"(?:(\d+) × )?(\w+)")


class Summand(NamedTuple):
    """A part of a total that is no result of its own, such as twice the permeability factor."""

    factor: str
    label: str
    value: str


def uncertainty_of(result: Result) -> str:
    """Rounded up to the last decimal of the reported value."""
    if not result.uncertainty:
        return ""
    step = Decimal(1).scaleb(-len(result.reported.partition(".")[2]))
    return f"{as_decimal(result.uncertainty.expanded).quantize(step, ROUND_CEILING):f}"


def with_uncertainty(result: Result) -> str:
    spread = uncertainty_of(result)
    return f"{result.reported}{f' ± {spread}' * bool(spread)} {result.unit}"


def _summands(result: Result, shown: list[Result]) -> Iterator[Summand]:
    inputs = {each.symbol: each for each in result.inputs}
    terms = [_SUMMAND.fullmatch(term) for term in result.formula.split(" + ")]
    if len(terms) < 2 or not all(term and term[2] in inputs for term in terms):
        return
    parts = [(term[1] or "", inputs[term[2]]) for term in terms if term]
    values = {each.value for each in shown if each is not result}
    for factor, part in parts if any(part.value in values for _factor, part in parts) else ():
        if part.value and part.value not in values:
            decimals = max(3, len(result.reported.partition(".")[2]))
            yield Summand(
                f"{factor} × " * bool(factor), part.label, f"{int(factor or 1) * part.value:.{decimals}f} {result.unit}"
            )


def result_rows(assessment: Assessment) -> list[Result | Summand]:
    shown = words.headline_results(assessment)
    rows: list[Result | Summand] = []
    for result in shown:
        rows += [*_summands(result, shown), result]
    return rows


def workings(assessment: Assessment) -> list[Result]:
    """The shown results that follow from other shown ones by more than a sum."""
    shown = words.headline_results(assessment)
    values = {each.value for each in shown if each.value}
    return [
        result
        for result in shown
        if any(each.value in values and each.value != result.value for each in result.inputs)
        and not all(map(_SUMMAND.fullmatch, result.formula.split(" + ")))
        and len(result.working) < 90
    ]
