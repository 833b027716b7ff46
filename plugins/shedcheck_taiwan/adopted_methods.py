"""The stages that follow European methods, with Taiwan's limits, dates and allowance for small volumes."""

from dataclasses import replace

from shedcheck.kit import (
    Clause,
    Outcome,
    Rule,
    _,
    adopted,
    by,
    by_variant,
    choose,
    constant,
    crankcase,
    derive,
    evaporation,
    general,
    identified,
    only_when,
    outcome,
    rule,
    screening,
    shed,
)
from shedcheck_europe import motorcycle, r83, unchecked, wltp
from shedcheck_europe.terms import motorcycle as motorcycle_terms
from shedcheck_europe.terms import wltp as wltp_terms
from shedcheck_taiwan import car_crankcase, examples, fuels, stages
from shedcheck_taiwan.texts import (
    CAR,
    CAR_LIMIT,
    CAR_WORDING,
    DURABILITY,
    MOTORCYCLE,
    MOTORCYCLE_LIMIT,
    MOTORCYCLE_WORDING,
    NO_CRANKCASE_TEST,
)

_ADOPTION = CAR("壹、二")
_CRANKCASE = unchecked.if_crankcase(unchecked.CAR_CRANKCASE)
_IDENTITY = (*general.VEHICLE, general.market_date, shed.enclosure_id)


def _with_own_limit(adoption: Clause, on_results: list[Rule]) -> list[Rule]:
    """The limit is Taiwan's own, and the margin cites no law; the calculation between them is the adopted one."""
    limit, *calculation, margin = on_results
    return [limit, *adopted(adoption, calculation), margin, identified(*general.NAMES)]


def _unless_recalled(own: Rule) -> Rule:
    reason = _("A car that is surveyed for a recall keeps its own canister.")
    return own.when(general.purpose.equals("recall").equals(False), reason) if own.id == shed.canister_aged.key else own


CAR_2012 = replace(
    r83.PROCEDURE,
    id="tw-car-2012",
    title=_("Taiwan: evaporative emissions of petrol cars, 2012 stage"),
    layout="taiwan",
    identity=_IDENTITY,
    rules=[
        *_with_own_limit(_ADOPTION, r83.results("≤ 2 g", CAR_LIMIT)),
        stages.CAR_2012_OPEN,
        *adopted(_ADOPTION, map(_unless_recalled, r83.METHOD)),
        *crankcase.if_covered(car_crankcase.RULES_FROM_2012),
        *fuels.for_cars(shed.test_start, fuels.E5_AND_E10),
        *screening.screening(r83.profile),
    ],
    unchecked=(DURABILITY, *unchecked.R83_METHOD, *_CRANKCASE),
    wording=CAR_WORDING,
    example=examples.car_2012,
)

_AGED_OR_FEW = _("aged, unless there are 200 units or fewer")
_few_units = derive(lambda units: units <= stages.SMALL_VOLUME_UNITS, general.annual_units)
_small_volume = choose(
    _few_units.otherwise(True), {False: False, True: choose(shed.canister_aged, {True: False, False: _few_units})}
)
_total_with_allowances = evaporation.total_of(
    MHS=wltp_terms.losses.hot_soak,
    MD=wltp_terms.diurnal,
    leak=evaporation.allowance(constant(0.24, _("Assigned leak allowance"), "g")),
    DF=evaporation.allowance(constant(0.06, _("Deterioration allowance"), "g")),
)
_total_2019 = choose(_small_volume, {False: wltp_terms.total, True: _total_with_allowances})


def _canister(aged: bool, exempt: bool) -> Outcome:
    found = _("aged") if aged else _("not aged, 200 units or fewer") if exempt else _("not aged, over 200 units")
    return outcome(aged or exempt, found, _AGED_OR_FEW)


CAR_2019 = replace(
    wltp.PROCEDURE,
    id="tw-car-2019",
    title=_("Taiwan: evaporative emissions of petrol cars, 2019 stage"),
    layout="taiwan",
    identity=_IDENTITY,
    results=(wltp_terms.losses.hot_soak, wltp_terms.diurnal, _total_2019),
    rules=[
        *_with_own_limit(_ADOPTION, wltp.results("≤ 2 g", CAR_LIMIT, _total_2019)),
        _unless_recalled(
            rule(
                shed.canister_aged.key,
                shed.canister_aged.label,
                _ADOPTION,
                _canister,
                shed.canister_aged,
                _small_volume,
                required=_AGED_OR_FEW,
            )
        ),
        *only_when(
            _small_volume.equals(False),
            _("The allowances for small volumes replace the permeability factor."),
            adopted(_ADOPTION, wltp.PERMEABILITY),
        ),
        *adopted(_ADOPTION, wltp.METHOD),
        *crankcase.if_covered(car_crankcase.RULES_FROM_2012),
        *fuels.for_cars(shed.test_start, {"eu-e10": wltp_terms.E10}),
        *screening.screening(wltp_terms.profile),
    ],
    unchecked=(DURABILITY, *wltp.UNCHECKED, *_CRANKCASE),
    wording=CAR_WORDING,
    example=examples.car_2019,
)

stage = general.stage({"6": _("Stage 6, from 2017"), "7": _("Stage 7, from 2021")})

MOTORCYCLE_2017 = replace(
    motorcycle.PROCEDURE,
    id="tw-motorcycle-2017",
    title=_("Taiwan: evaporative emissions of motorcycles, stages 6 and 7"),
    layout="taiwan",
    identity=(*_IDENTITY, stage),
    rules=[
        *_with_own_limit(
            MOTORCYCLE("貳、二"), motorcycle.results(by(stage, {"6": "≤ 2.000 g", "7": "≤ 1.500 g"}), MOTORCYCLE_LIMIT)
        ),
        *by_variant(stage, {"6": [stages.STAGE_6_OPEN], "7": []}, stages.NO_END),
        *adopted(MOTORCYCLE("貳、一"), motorcycle.METHOD),
        *fuels.for_motorcycles(shed.test_start, MOTORCYCLE("貳、一")),
        *screening.screening(motorcycle_terms.fuel_ramp, motorcycle_terms.vapour_ramp.band),
    ],
    remarks=(NO_CRANKCASE_TEST,),
    unchecked=unchecked.MOTORCYCLE_METHOD,
    wording=MOTORCYCLE_WORDING,
    example=examples.motorcycle_2017,
)
