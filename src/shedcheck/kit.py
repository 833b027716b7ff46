"""Everything that a plugin may use. The bundled plugins import nothing else from shedcheck."""

import tomllib
from importlib import import_module
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from shedcheck.examples import synthetic
from shedcheck.hookspecs import hookimpl
from shedcheck.methods import enclosure, humidity, rounding, traces
from shedcheck.model import units
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.calculation import Calculation, mean_of, sum_of
from shedcheck.model.fields import Column, Field, Table, at_most_rows, choice, count, day, flag, moment, number, text
from shedcheck.model.messages import Language, Text, _, labelled, listed, qualified
from shedcheck.model.numbers import decimals_of, figure, quantity, settled
from shedcheck.model.plan import Plan, Ruled, Tested
from shedcheck.model.procedure import Applicability, Grid, Plot, Procedure, Unchecked
from shedcheck.model.record import Written
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, adopted, by_variant, only_when, outcome
from shedcheck.model.terms import Inapplicable, Term, Undecided, choose, constant, derive, gather, given
from shedcheck.model.tolerance import Note, Tolerance, tolerance
from shedcheck.reading.claims import Document, Fragment, Raw, Reader
from shedcheck.reports.report import Report, ReportOptions
from shedcheck.rules import crankcase, declared, general, results, uncertainty
from shedcheck.rules.checks import (
    Allowed,
    about,
    all_of,
    answered_yes,
    at_least,
    by,
    declaration,
    difference,
    each_within,
    identified,
    in_order,
    judged,
    nominal,
    percent_off,
    rule,
    stated,
    within,
)
from shedcheck.rules.equipment import analyser, calibration, instruments
from shedcheck.rules.evaporative import evaporation, logs, masses, plausibility, screening, timeline
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.conditioning import conditioning
from shedcheck.rules.exhaust import driving
from shedcheck.rules.fuel import fields as fuel_fields
from shedcheck.rules.fuel import specification as fuel

# Few procedures use these, so they are loaded when a plugin asks for them.
_SELDOM_USED = {
    "exhaust": "exhaust.emissions",
    "exhaust_checks": "exhaust.witnesses",
    "heat_build": "evaporative.heat_build",
    "permeation": "permeation",
    "standalone": "standalone",
}
if TYPE_CHECKING:
    from shedcheck.rules import permeation, standalone
    from shedcheck.rules.evaporative import heat_build
    from shedcheck.rules.exhaust import emissions as exhaust
    from shedcheck.rules.exhaust import witnesses as exhaust_checks
else:

    def __getattr__(name: str) -> object:
        if name not in _SELDOM_USED:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(f"shedcheck.rules.{_SELDOM_USED[name]}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_SELDOM_USED})


def load_table(package: str, name: str) -> dict[str, Any]:
    """A TOML file that ships beside a plugin's code."""
    return tomllib.loads(files(package).joinpath(name).read_text(encoding="utf-8"))


__all__ = [
    "Allowed",
    "Applicability",
    "Assessment",
    "Calculation",
    "Clause",
    "Column",
    "Document",
    "Field",
    "File",
    "Fragment",
    "Grid",
    "Inapplicable",
    "Language",
    "Note",
    "Outcome",
    "Plan",
    "Plot",
    "Procedure",
    "Raw",
    "Reader",
    "Regulation",
    "Report",
    "ReportOptions",
    "Rule",
    "Ruled",
    "Table",
    "Term",
    "Tested",
    "Text",
    "Tolerance",
    "Unchecked",
    "Undecided",
    "Written",
    "_",
    "about",
    "adopted",
    "all_of",
    "analyser",
    "answered_yes",
    "at_least",
    "at_most_rows",
    "by",
    "by_variant",
    "calibration",
    "choice",
    "choose",
    "conditioning",
    "constant",
    "count",
    "crankcase",
    "day",
    "decimals_of",
    "declaration",
    "declared",
    "derive",
    "difference",
    "driving",
    "each_within",
    "enclosure",
    "evaporation",
    "exhaust",
    "exhaust_checks",
    "figure",
    "flag",
    "fuel",
    "fuel_fields",
    "gather",
    "general",
    "given",
    "heat_build",
    "hookimpl",
    "humidity",
    "identified",
    "in_order",
    "instruments",
    "judged",
    "labelled",
    "listed",
    "load_table",
    "logs",
    "masses",
    "mean_of",
    "moment",
    "nominal",
    "number",
    "only_when",
    "outcome",
    "percent_off",
    "permeation",
    "plausibility",
    "qualified",
    "quantity",
    "results",
    "rounding",
    "rule",
    "screening",
    "settled",
    "shed",
    "standalone",
    "stated",
    "sum_of",
    "synthetic",
    "text",
    "timeline",
    "tolerance",
    "traces",
    "uncertainty",
    "units",
    "within",
]  # fmt: skip
