"""What the approval certificate and the evaporative test report state beyond the method's own data."""

from datetime import date, datetime

from shedcheck.kit import Outcome, Rule, _, choice, day, derive, general, outcome, rule, shed
from shedcheck_europe.texts import EU_WLTP

_METHODS = {"nedc-1-day": _("1-day NEDC"), "nedc-2-day": _("2-day NEDC"), "wltp-2-day": _("2-day WLTP")}
method = choice("declared.method", _("Type 4 procedure that the certificate names"), _METHODS)
canister_aged_on = day("canister.aged_on", _("Date of the canister's bench ageing"))
permeability_tested_on = day("permeability.tested_on", _("Date of the permeability test"))
OF_WLTP = (method, canister_aged_on, permeability_tested_on)


def names_method(wanted: str) -> Rule:
    def judge(named: str) -> Outcome:
        return outcome(named == wanted, _METHODS[named], _METHODS[wanted])

    clause = EU_WLTP("Annex I, Appendix 4, Addendum, 2.1")
    return rule(method.key, method.label, clause, judge, method.unasked, required=_METHODS[wanted]).optional()


def _prepared_first(one: date, other: date | None, tested: date) -> Outcome:
    last = max(one, other or one)
    return outcome(last <= tested, last.isoformat(), _("before the test of {day}", day=tested))


PREPARED_FIRST = rule(
    "canister.aged_before_test",
    _("Canister ageing and permeability test come before the evaporative test"),
    EU_WLTP("Annex I, Appendix 8d, 2.1 to 2.3"),
    _prepared_first,
    canister_aged_on.unasked.otherwise(permeability_tested_on.unasked),
    permeability_tested_on.unasked.otherwise(None),
    derive(datetime.date, shed.test_start).otherwise(general.tested_on.unasked),
    required=_("before the test"),
).advisory()
