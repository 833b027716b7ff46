"""An exhaust test at steady modes."""

from collections.abc import Sequence

from shedcheck.model.fields import Field, Table, at_most_rows, number
from shedcheck.model.messages import _, qualified
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Rule
from shedcheck.model.terms import Term, constant, derive
from shedcheck.rules.checks import within


class Modes:
    """A table with exactly one row for each steady mode of a cycle."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._table = Table("exhaust.modes", _("Modes"), _("One row for each mode, in the order of the cycle."))
        self.speed = self.column(number("speed", _("Engine speed"), "rpm", 200, 10_000))
        self.load = self.column(number("load", _("Load"), "%", -5, 120))
        self.duration = self.column(number("duration", _("Duration"), "min", 0, 600))

    def column(self, field: Field[float]) -> Term[list[float]]:
        column = self._table.column(field)

        def whole(values: list[float], _last: float) -> list[float]:
            at_most_rows(len(values), self._count)
            return values

        return derive(whole, column, column.at(self._count - 1), label=column.label, unit=column.unit)

    @staticmethod
    def _off(driven: list[float], targets: Sequence[float | None]) -> list[float]:
        return [value - target for value, target in zip(driven, targets, strict=True) if target is not None]

    def speeds_within(self, targets: Term[Sequence[float | None]], allowed: str, clause: Clause) -> Rule:
        """A target of None is idle, which has no set speed."""
        off = derive(self._off, self.speed, targets, label=_("Engine speed against each mode's"), unit="rpm")
        return within(off, allowed, clause, "exhaust.speed")

    def idles(self, targets: Term[Sequence[float | None]], clause: Clause) -> Rule:
        def shares(driven: list[float], set_speeds: Sequence[float | None]) -> list[float]:
            slowest = min(target for target in set_speeds if target)
            return [100 * speed / slowest for speed, target in zip(driven, set_speeds, strict=True) if not target]

        idle = derive(shares, self.speed, targets, label=_("Idle speed, of the slowest running mode's"), unit="%")
        return within(idle, "< 100 %", clause, "exhaust.idle_speed").cross_check()

    def loads_within(self, targets: Sequence[float], allowed: str, clause: Clause) -> Rule:
        off = derive(self._off, self.load, constant(targets), label=_("Load against each mode's"), unit="%")
        return within(off, allowed, clause, "exhaust.load")

    def load_plot(self, targets: Sequence[float], leeway: float) -> Term[Plot]:
        def draw(loads: list[float]) -> Plot:
            lines = [
                list(enumerate(each, 1))
                for each in (loads, [t - leeway for t in targets], [t + leeway for t in targets])
            ]
            return Plot(self._table.label, _("Mode"), qualified(self.load.label, "%"), lines[0], lines[1], lines[2])

        return derive(draw, self.load)
