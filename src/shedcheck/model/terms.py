"""Terms: typed quantities that know what they are made of.

Because a term names its inputs, the host can list every absent value at once, trace a result to its cells,
build a procedure's template, and work a calculation again with one part changed.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Generic, TypeVar, overload

from msgspec import Struct

from shedcheck.model.messages import Text, _
from shedcheck.model.record import Record

T = TypeVar("T")
U = TypeVar("U")
T_co = TypeVar("T_co", covariant=True)


class Need(Struct, frozen=True):
    key: str
    label: Text


class Gap(Exception):
    """A term has no value for this record."""


class Absent(Gap):
    def __init__(self, *needs: Need) -> None:
        self.needs = tuple(dict.fromkeys(needs))


class Undecided(Gap):
    """The evidence is there, yet it cannot decide. The finding is `missing`, with this reason."""

    def __init__(self, reason: Text) -> None:
        self.reason = reason


class Inapplicable(Gap):
    """The requirement does not bind this record. The finding is `not_applicable`, with this reason."""

    def __init__(self, reason: Text) -> None:
        self.reason = reason


class Term(Generic[T_co]):
    """A value that a record yields: a field, or something worked out from fields.

    A rule on a term takes the term's `key` as its id. `optional` are the inputs that it can do without.
    """

    key: str = ""
    label: Text = ""
    unit: str = ""
    inputs: tuple["Term[Any]", ...] = ()
    optional: tuple["Term[Any]", ...] = ()

    def evaluate(self, context: "Context") -> T_co:
        raise NotImplementedError

    @overload
    def otherwise(self, fallback: "Term[U]") -> "Term[T_co | U]": ...
    @overload
    def otherwise(self, fallback: U) -> "Term[T_co | U]": ...
    def otherwise(self, fallback: Any) -> "Term[Any]":
        """This term, or `fallback` where its evidence is absent."""
        other = term_of(fallback)

        def either(context: Context) -> Any:
            try:
                return context.get(self)
            except Absent as absent:
                try:
                    return context.get(other)
                except Absent:
                    raise absent from None

        return Lazy(either, (self, other), self.label, self.unit, key=self.key, optional=(self,))

    def equals(self, *values: object) -> "Term[bool]":
        return derive(lambda value: value in values, self)

    def named(self, key: str, label: Text) -> "Term[T_co]":
        return derive(lambda value: value, self, key=key, label=label, unit=self.unit)


class Lazy(Term[T_co]):
    """A term that reads only those of its inputs that it turns out to need."""

    def __init__(
        self,
        read: Callable[["Context"], T_co],
        inputs: Iterable[Term[Any]],
        label: Text = "",
        unit: str = "",
        *,
        key: str = "",
        optional: Iterable[Term[Any]] = (),
    ) -> None:
        self._read, self.key, self.label, self.unit = read, key, label, unit
        self.optional = tuple(optional)
        self.inputs = (*inputs, *self.optional)

    def evaluate(self, context: "Context") -> T_co:
        return self._read(context)


def constant(value: T, label: Text = "", unit: str = "") -> Term[T]:
    return Lazy(lambda _context: value, (), label, unit)


def term_of(value: object) -> Term[Any]:
    return value if isinstance(value, Term) else constant(value)


def derive(function: Callable[..., T], *inputs: Term[Any], key: str = "", label: Text = "", unit: str = "") -> Term[T]:
    """`function` of the inputs' values. It is called only when all of them are there."""
    return Lazy(lambda context: function(*context.all(inputs)), inputs, label, unit, key=key)


def gather(terms: Iterable[Term[T]]) -> Term[list[T]]:
    return derive(lambda *values: list(values), *terms)


@overload
def choose(selector: Term[Any], options: Mapping[Any, Term[T]], label: Text = "", unit: str = "") -> Term[T]: ...
@overload
def choose(selector: Term[Any], options: Mapping[Any, object], label: Text = "", unit: str = "") -> Term[Any]: ...
def choose(selector: Term[Any], options: Mapping[Any, object], label: Text = "", unit: str = "") -> Term[Any]:
    """The option that the selector's value names. The other options ask for no evidence."""
    branches = {key: term_of(option) for key, option in options.items()}

    def chosen(context: Context) -> Any:
        key = context.get(selector)
        if key not in branches:
            raise Undecided(_("No requirement is known for “{value}”.", value=key))
        return context.get(branches[key])

    first = next(iter(branches.values()))
    return Lazy(chosen, (selector, *branches.values()), label or first.label, unit or first.unit, key=first.key)


def given(term: Term[Any]) -> Term[bool]:
    return derive(lambda value: value is not None, term.otherwise(None))


def walk(terms: Iterable[Term[Any]], *, needed_only: bool = False) -> Iterator[Term[Any]]:
    """Every term that these rest on, once, in the order of first use."""
    seen: set[Term[Any]] = set()
    pending = list(terms)[::-1]
    while pending:
        term = pending.pop()
        if term not in seen:
            seen.add(term)
            yield term
            pending += [each for each in reversed(term.inputs) if not (needed_only and each in term.optional)]


# A value, or why there is none, and the places that it came from.
_Trace = tuple[Any, Gap | None, dict[str, None]]
_NOTHING: Any = None


class Context:
    """One record's values, each worked out once and remembered with the places that it came from."""

    def __init__(self, record: Record, swaps: Mapping[Term[Any], Term[Any]] | None = None) -> None:
        self.record = record
        self._swaps = swaps or {}
        self._traces: dict[Term[Any], _Trace] = {}
        self._places: dict[str, None] = {}
        self._offshoots: list[Context] = []
        self._gaps: list[Gap] = []

    def get(self, term: Term[T]) -> T:
        outer = self._places
        trace: _Trace | None
        if (trace := self._traces.get(term)) is None:
            places = self._places = {}
            try:
                trace = (self._swaps.get(term, term) if self._swaps else term).evaluate(self), None, places
            except Gap as found:
                trace = _NOTHING, found, places
                self._gaps.append(found)
            finally:
                self._places = outer
            self._traces[term] = trace
        known: T
        known, gap, places = trace
        if places:
            outer.update(places)
        if gap:
            raise gap.with_traceback(None)
        return known

    def all(self, terms: Iterable[Term[Any]]) -> list[Any]:
        values: list[Any] = []
        gaps: list[Gap] = []
        for term in terms:
            try:
                values.append(self.get(term))
            except Gap as gap:
                gaps.append(gap)
        if gaps:
            raise merged(gaps)
        return values

    def cite(self, place: str) -> None:
        if place:
            self._places[place] = None

    def places(self, term: Term[Any]) -> tuple[str, ...]:
        return tuple(self._traces[term][2]) if term in self._traces else ()

    def known(self) -> list[tuple[Term[Any], Any]]:
        return [(term, value) for term, (value, gap, _places) in self._traces.items() if not gap]

    def swapped(self, swaps: Mapping[Term[Any], Term[Any]]) -> "Context":
        self._offshoots.append(offshoot := Context(self.record, swaps))
        return offshoot

    def release(self) -> None:
        """A gap's traceback leads back here, and would keep the whole record alive until a full collection."""
        for context in self._offshoots:
            context.release()
        for gap in self._gaps:
            gap.__traceback__ = gap.__context__ = None


def merged(gaps: list[Gap]) -> Gap:
    for gap in gaps:
        if isinstance(gap, Inapplicable):
            return gap
    needs = [need for gap in gaps if isinstance(gap, Absent) for need in gap.needs]
    return Absent(*needs) if needs else gaps[0]
