"""UN Regulation No. 24: smoke at steady speeds and in free acceleration, read from the directive that mirrors it."""

from shedcheck.kit import (
    Procedure,
    Unchecked,
    _,
    declared,
    derive,
    exhaust,
    exhaust_checks,
    general,
    identified,
    instruments,
    within,
)
from shedcheck_europe.diesel import examples
from shedcheck_europe.diesel.terms import r24 as terms
from shedcheck_europe.diesel.texts import TRACTOR_SMOKE

_MIRRORED = [
    terms.steady_rule,
    terms.free_rule.when(terms.turbocharged, _("Only an engine with an exhaust-driven supercharger has this limit.")),
    within(
        derive(lambda rpm: len(set(rpm)), terms.speeds, label=_("Number of steady speeds")),
        "≥ 6",
        TRACTOR_SMOKE("Annex III, 2.1"),
        "smoke.speeds",
    ),
    within(
        derive(len, terms.peaks, label=_("Number of accelerations")),
        "≥ 6",
        TRACTOR_SMOKE("Annex IV, 2.4"),
        "smoke.accelerations",
    ),
    within(terms.factor, "0.98 to 1.02", TRACTOR_SMOKE("Annex III, 3.3.2"), "conditions.factor"),
]

PROCEDURE = Procedure(
    id="eec-diesel-r24",
    title=_("EEC, historical: diesel smoke"),
    subject="diesel, absorption",
    identity=(*general.VEHICLE, general.tested_on),
    fields=general.EXTRAS,
    results=(terms.steady, terms.free, terms.corrected),
    rules=[
        *(
            each.unconfirmed(
                _(
                    "The figure is from Directive 77/537/EEC, which follows UN Regulation No. 24. That regulation was not seen."
                )
            )
            for each in _MIRRORED
        ),
        terms.steady_declared,
        terms.free_declared,
        terms.corrected_declared.optional(),
        exhaust_checks.channels_respond(terms.all_readings),
        exhaust_checks.alike(_("Agreement of the samples"), terms.steepest_step),
        *instruments.dated(terms.opacimeter, instruments.barometer),
        identified(*general.NAMES, general.tested_on),
        declared.engine(TRACTOR_SMOKE("Annex III, 3.1")),
    ],
    exhibits=(derive(terms.draw, terms.points, terms.closest),),
    remarks=(exhaust.HISTORICAL,),
    unchecked=(
        Unchecked(
            TRACTOR_SMOKE("Annex III, 2.1, 3.2, 3.4"),
            _("Load, range of speeds, fuel and opacimeter may differ in Regulation No. 24, which was not seen."),
        ),
    ),
    example=examples.r24,
)
