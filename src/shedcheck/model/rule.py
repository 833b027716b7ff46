"""A rule: one requirement, its citation, and the term that judges it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from shedcheck.model.messages import Text, _, clauses, labelled
from shedcheck.model.terms import Context, Inapplicable, Lazy, Term, choose
from shedcheck.model.tolerance import Note

Status = Literal["pass", "fail", "warning", "missing", "not_applicable", "error"]


@dataclass(frozen=True, slots=True)
class Clause:
    regulation: str
    number: str
    adopted_by: "Clause | None" = None
    text: "Regulation | None" = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        own = f"{self.regulation} {self.number}".rstrip()
        return f"{self.adopted_by} → {own}" if self.adopted_by else own


@dataclass(frozen=True, slots=True)
class Regulation:
    """A text by its title. Call it with a clause number to cite it.

    Reports print its `edition`, and `english` beside a title in another language.
    """

    title: str
    edition: Text = field(default="", compare=False)
    english: str = field(default="", compare=False)

    def __call__(self, number: str = "") -> Clause:
        return Clause(self.title, number, None, self)


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a rule found. `places` narrows the sources to the offending cells.

    `about` adds to the result that was judged: its name, then attributes of `Result`.
    """

    status: Status
    found: Text = ""
    required: Text = ""
    detail: Text = ""
    places: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    about: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


def outcome(
    passed: bool, found: Text = "", required: Text = "", detail: Text = "", places: Iterable[str] = ()
) -> Outcome:
    """A pass or a fail. `detail` is shown for a fail only."""
    return Outcome("pass" if passed else "fail", found, required, "" if passed else detail, tuple(places))


@dataclass(frozen=True, slots=True)
class Rule:
    """`subject` is the term that it bounds. `variant` picks the wording and clause that fit one record."""

    id: str
    title: Text
    clause: Clause
    judge: Term[Outcome]
    required: Text = ""
    notes: tuple[Note, ...] = ()
    subject: Term[Any] | None = None
    on_failure: Status = "fail"
    on_absence: Status = "missing"
    exemptions: tuple[Text, ...] = ()
    variant: "Term[Rule] | None" = None

    def when(self, applies: Term[bool], otherwise: Text) -> "Rule":
        """Bind only where `applies` holds; elsewhere the finding gives the reason `otherwise`."""

        def judge(context: Context) -> Outcome:
            if not context.get(applies):
                raise Inapplicable(otherwise)
            return context.get(self.judge)

        return replace(self, judge=Lazy(judge, (applies, self.judge)), exemptions=(otherwise, *self.exemptions))

    def warning(self) -> "Rule":
        """A breach is a warning. The evidence is still needed."""
        return replace(self, on_failure="warning")

    def advisory(self) -> "Rule":
        """A breach is a warning, and the evidence may be left out."""
        return replace(self, on_failure="warning", on_absence="not_applicable")

    def optional(self) -> "Rule":
        """The evidence may be left out. Where it is given, it must pass."""
        return replace(self, on_absence="not_applicable")

    def cross_check(self) -> "Rule":
        """A check of figures against each other. A breach is `missing` until the figures are corrected."""
        why = _("A cross-check of the record, with no legal figure. Correct the entries that disagree.")
        return replace(self.optional().reading(why), on_failure="missing")

    def reading(self, text: Text) -> "Rule":
        """Say how an open or misprinted clause is read."""
        return replace(self, notes=(*self.notes, Note("reading", text)))

    def unconfirmed(self, text: Text = "") -> "Rule":
        note = Note("unconfirmed", text or _("The figure was not seen in the regulation's own text."))
        return replace(self, notes=(*self.notes, note))


def only_when(applies: Term[bool], otherwise: Text, rules: Iterable[Rule]) -> list[Rule]:
    return [rule.when(applies, otherwise) for rule in rules]


def by_variant(selector: Term[Any], variants: Mapping[Any, Iterable[Rule]], otherwise: Text) -> list[Rule]:
    """One rule for each id, judged as the variant that the selector names. A variant without it is exempt."""

    def exempt(_context: Context) -> Outcome:
        raise Inapplicable(otherwise)

    tables = {key: {rule.id: rule for rule in rules} for key, rules in variants.items()}
    merged = []
    for rule_id in dict.fromkeys(rule_id for table in tables.values() for rule_id in table):
        own = {key: table[rule_id] for key, table in tables.items() if rule_id in table}
        first = next(iter(own.values()))
        judge = choose(selector, {key: own[key].judge if key in own else Lazy(exempt, ()) for key in tables})
        required = first.required
        if any(rule.required != required for rule in own.values()) or len(own) < len(tables):
            required = clauses(labelled(key, rule.required) for key, rule in own.items() if rule.required)
        merged.append(replace(first, judge=judge, required=required, variant=choose(selector, own)))
    return merged


def adopted(by: Clause, rules: Iterable[Rule]) -> list[Rule]:
    """The same rules, citing the adopting clause before their own."""
    return [replace(rule, clause=replace(rule.clause, adopted_by=by)) for rule in rules]
