"""The time between two events of a test."""

from datetime import datetime

from shedcheck.model.messages import Text
from shedcheck.model.terms import Context, Term
from shedcheck.model.units import convert


class Span(Term[float]):
    """A rule whose subject is a span is drawn on the report's timeline."""

    def __init__(self, key: str, label: Text, start: Term[datetime], end: Term[datetime], unit: str) -> None:
        self.key, self.label, self.unit = key, label, unit
        self.start, self.end = self.inputs = start, end

    def evaluate(self, context: Context) -> float:
        first, last = context.all(self.inputs)
        return convert((last - first).total_seconds(), "s", self.unit)
