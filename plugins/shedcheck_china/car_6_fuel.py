"""GB 18352.6-2016, Annex K: the reference fuel. The annex was not found, so a record brings its limits."""

import re

from shedcheck.kit import (
    Outcome,
    Rule,
    Tolerance,
    Undecided,
    _,
    derive,
    figure,
    fuel_fields,
    labelled,
    number,
    outcome,
    rule,
    tolerance,
    within,
)
from shedcheck_china.texts import CHINA_6

_FUEL_PROPERTIES = (
    "ron density vapour_pressure t10 t50 t90 final_boiling_point olefins aromatics benzene sulfur oxygen".split()
)
_FROM_THE_PUMP = re.compile(r"市售|市场|市場|商品|加油站|17930|commercial|market|pump", re.IGNORECASE)
_ANNEX_K = re.compile(
    r"(annex|附录|附錄) ?k|18352|基[准準]|(china|cn)[ -]?(6|vi\b).*ref|ref.*(china|cn)[ -]?(6|vi\b)", re.IGNORECASE
)
_REFERENCE_FUEL = _("the reference fuel of Annex K")


def _named(name: str) -> Outcome:
    if not (_FROM_THE_PUMP.search(name) or _ANNEX_K.search(name)):
        raise Undecided(
            _("“{name}” does not show that this is the fuel of Annex K. Name the annex, if it is.", name=name)
        )
    return outcome(not _FROM_THE_PUMP.search(name), name, _REFERENCE_FUEL)


def _fuel_rule(name: str) -> Rule:
    measured = fuel_fields.PROPERTIES[name]
    least, most = (
        number(
            f"fuel.limits.{name}.{end}",
            labelled(measured.label, label),
            measured.unit,
            *measured.plausible,
            _("From Annex K. Give one or both."),
        )
        for end, label in (("minimum", _("specified minimum")), ("maximum", _("specified maximum")))
    )

    def span(low: float | None, high: float | None, _either: float) -> Tolerance:
        bounds = (
            f"≤ {figure(high or 0)}"
            if low is None
            else f"≥ {figure(low)}"
            if high is None
            else f"{figure(low)} to {figure(high)}"
        )
        return tolerance(f"{bounds} {measured.unit}")

    allowed = derive(
        span, least.otherwise(None), most.otherwise(None), most.otherwise(least), label=_("the limits in the record")
    )
    return within(measured, allowed, CHINA_6("附录K"), f"fuel.{name}").unconfirmed(
        _("Annex K was not found, so the limits are the record's own.")
    )


RULES = [
    rule(
        "fuel.specification",
        fuel_fields.specification.label,
        CHINA_6("附录K"),
        _named,
        fuel_fields.specification,
        required=_REFERENCE_FUEL,
    ),
    *map(_fuel_rule, _FUEL_PROPERTIES),
    within(fuel_fields.PROPERTIES["vapour_pressure"], "≥ 56 kPa", CHINA_6("附录K"), "data.vapour_pressure")
    .cross_check()
    .unconfirmed(
        _("A less volatile fuel lowers the result, whatever limits the record gives. The figure was not confirmed.")
    ),
]
