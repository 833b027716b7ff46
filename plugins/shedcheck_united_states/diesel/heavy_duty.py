"""Heavy-duty diesel engines: a cold and a hot transient run weighted to g/hp·h, and smoke opacity."""

from dataclasses import replace

from shedcheck.kit import (
    Calculation,
    Procedure,
    Rule,
    Text,
    Unchecked,
    _,
    declared,
    derive,
    exhaust,
    exhaust_checks,
    general,
    identified,
    labelled,
    number,
    within,
)
from shedcheck_united_states.diesel import bags, examples
from shedcheck_united_states.diesel.terms import heavy_duty as terms
from shedcheck_united_states.diesel.texts import SURVEY
from shedcheck_united_states.texts import CFR


def _opacity(mode: str, label: Text, limit: str) -> list[Rule]:
    symbols = {
        "Σ": derive(lambda kept: sum(kept[mode]), terms.kept, label=terms.columns[2].label, unit="%"),
        "n": derive(lambda kept: len(kept[mode]), terms.kept),
    }
    result = Calculation(
        f"smoke_{mode}",
        labelled(terms.smoke.label, label),
        "%",
        "{Σ} / {n}",
        lambda whole, n: whole / n,
        symbols,
        headline=True,
    )
    clause = terms.TABLE_15 if mode == "acceleration" else CFR("86.004-11(b)")
    against_limit, declared_figure = exhaust.judged_result(result.name, result, limit, clause, CFR("86.884-14"))
    later = _("The survey's copy shows only the acceleration limit. This one is from 40 CFR 86.004-11.")
    return [against_limit if mode == "acceleration" else against_limit.unconfirmed(later), declared_figure]


def _judged(position: int, name: str) -> list[Rule]:
    against_limit, *others = bags.judged(
        name, terms.RESULTS[name], terms.limit(position), terms.TABLE_15, CFR("86.144-94, 86.145-82")
    )
    if name == "nox":
        against_limit = against_limit.unconfirmed(
            _("The diesel humidity slope of 0.0026, from 40 CFR 86.1342-90, was not seen in that section.")
        )
    return [
        against_limit.unconfirmed(_("The weights of 1/7 for the cold run and 6/7 for the hot one were not confirmed.")),
        *others,
    ]


PROCEDURE = Procedure(
    id="us-diesel-heavy-duty",
    title=_("United States, historical: heavy-duty diesel engines"),
    subject="diesel, transient engine",
    identity=(*general.VEHICLE, bags.region, general.model_year, general.tested_on),
    fields=general.EXTRAS,
    results=tuple(terms.RESULTS.values()),
    rules=[
        *(each for position, name in enumerate(terms.RESULTS) for each in _judged(position, name)),
        *_opacity("acceleration", _("Acceleration"), "≤ 20 %"),
        *_opacity("lugging", _("Lugging"), "≤ 15 %"),
        *_opacity("peak", _("Peak"), "≤ 50 %"),
        identified(*general.NAMES, general.tested_on),
        within(
            number("exhaust.soak", _("Soak between the cold and the hot run"), "min", 0, 1000),
            "20 ± 1 min",
            CFR("86.007-11(a)"),
        ).unconfirmed(_("The figure is from a later text of the same test.")),
        exhaust_checks.barometer(),
        exhaust_checks.fuel_burnt("≥ 420 g/hp·h", *terms.fuel_burnt, spread=1.25),
        within(terms.work_apart, "± 15 %", SURVEY("二、2")).cross_check(),
        within(terms.load_factor, "≤ 40 %", SURVEY("二、2")).cross_check(),
        exhaust_checks.agree("data.work_logged", _("Stated work against the log's"), "≤ 2 %", *terms.work_ways),
        replace(
            exhaust_checks.channels_respond(terms.kept_opacities),
            id="data.smoke_meter_responds",
            title=_("Response of the smoke meter"),
        ),
        *bags.cross_checks(*terms.runs),
        declared.cycles(SURVEY("二、2")),
        declared.analysers(SURVEY("二、2")),
    ],
    remarks=(exhaust.HISTORICAL,),
    unchecked=(
        Unchecked(
            SURVEY("二、2"),
            _(
                "The survey gives no speeds and loads for the cycle, and no test conditions, fuel or deterioration factors."
            ),
        ),
    ),
    example=examples.heavy_duty,
)
