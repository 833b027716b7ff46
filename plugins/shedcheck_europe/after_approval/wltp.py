"""The WLTP method for each purpose. In service, and from 20,000 km in production, no permeability factor is added."""

from dataclasses import replace

from shedcheck.kit import Rule, _, by, by_variant, choose, derive, evaporation, general, settled, within
from shedcheck_europe import wltp
from shedcheck_europe.after_approval import purposes
from shedcheck_europe.after_approval.purposes import (
    ANNEX_7_CHECKS,
    NOT_IN_SERVICE,
    age_within,
    depending,
    in_service,
    limit_of,
    mileage_within,
    not_aged,
    part_b,
)
from shedcheck_europe.terms import wltp as terms
from shedcheck_europe.texts import EU_WLTP, EURO_7_METHODS, IN_SERVICE, R154
from shedcheck_europe.wltp_editions import EU, UN

_text = choose(terms.under_r154, {False: EU, True: UN})
_run_in_far = choose(terms.edition, {EU: False, UN: derive(lambda km: settled(km) >= 20_000, general.run_in)})
# “road” is in service, and “driven” is from production with 20,000 km or more.
_case = choose(
    derive(lambda purpose: purpose if purpose in ("in_service", "production") else "", general.purpose),
    {"": "new", "in_service": "road", "production": choose(_run_in_far, {False: "new", True: "driven"})},
)
_has_factor = _case.equals("new")
total = choose(
    _has_factor, {True: terms.total, False: evaporation.total_of(MHS=terms.losses.hot_soak, MD=terms.diurnal)}
)

_APPROVAL_LIMIT = by(terms.stage, {"euro-6": "< 2.0 g", "euro-7": "< 1.5 g"})
_ROAD_LIMIT = by(terms.stage, {"euro-6": "≤ 2.0 g", "euro-7": "≤ 1.5 g"})
_usual: dict[str, Rule] = {each.id: each for each in wltp.PROCEDURE.rules}
_limit, *_on_results = wltp.results(
    choose(in_service, {False: _APPROVAL_LIMIT, True: _ROAD_LIMIT}), R154("6.6.2, Table 2"), total
)


def _by_text(european: Rule, united_nations: Rule) -> Rule:
    return depending(_text, european, {UN: united_nations})


def _cited(rule: Rule, number: str) -> Rule:
    return _by_text(
        replace(rule, clause=part_b(number), variant=None),
        replace(rule, clause=IN_SERVICE(f"Annex 4, {number}"), variant=None),
    )


_R154_CHECKS = [
    within(purposes.leak_start, "3.70 ± 0.10 kPa", R154("App. 4, 2.2")),
    limit_of("leak", purposes.leak_drop, "≤ 0.50 kPa", R154("App. 4, 2.4")),
    within(purposes.vent_start, "3.70 ± 0.10 kPa", R154("App. 4, 3.2")),
    limit_of("vent", purposes.vent_time, "≤ 60 s", R154("App. 4, 3.5")),
    limit_of("purge", purposes.purge_flow, "≥ 1.0 L/min", R154("App. 4, 4.4")),
]
_EURO_7_WINDOW = EURO_7_METHODS("Art. 10(3)")
_mileage = by_variant(
    general.purpose,
    {
        **{purpose: [] for purpose in general.purpose_stated.choices},
        "in_service": [
            depending(
                terms.stage,
                _by_text(
                    mileage_within("30000 to 100000 km", part_b("App. 1")),
                    mileage_within("30000 to 100000 km", IN_SERVICE("9.3")),
                ),
                {"euro-7": mileage_within("30000 to 200000 km", _EURO_7_WINDOW)},
            )
        ],
        "production": [
            depending(
                terms.edition,
                mileage_within("≤ 15000 km", EU_WLTP("Annex I, 4.6.1.3")).reading(
                    _("The text bounds the further sample's mileage, and the first vehicle is held to the same.")
                ),
                {UN: mileage_within("≤ 30000 km", R154("8.3.4, 8.3.5"))},
            )
        ],
    },
    _("Only a test in production or in service has a highest mileage."),
)
_age = depending(
    terms.stage,
    _by_text(age_within(5, part_b("App. 1")), age_within(5, IN_SERVICE("9.3"))),
    {"euro-7": age_within(10, _EURO_7_WINDOW)},
)
_NO_FACTOR = _("No permeability factor is added for this purpose.")
_approval_limit = replace(_usual["limit.total"], judge=_limit.judge)

PROCEDURE = replace(
    purposes.with_purposes(
        wltp.PROCEDURE,
        [
            depending(general.purpose, _approval_limit, {"in_service": _cited(_limit, "5.10.3")}),
            *_on_results,
            purposes.run_in_after_approval(_usual["vehicle.run_in"]),
            depending(
                _case,
                _usual["vehicle.canister_aged"],
                {"road": _cited(not_aged(part_b("App. 2")), "App. 2"), "driven": not_aged(R154("8.3.5"))},
            ),
            *(_usual[each.id].when(_has_factor, _NO_FACTOR) for each in wltp.PERMEABILITY),
        ],
        [
            *_mileage,
            _age.when(in_service, NOT_IN_SERVICE),
            *map(
                _by_text,
                purposes.from_the_road(part_b("App. 1"), part_b("App. 2")),
                purposes.from_the_road(IN_SERVICE("Annex 4, App. 1"), IN_SERVICE("Annex 4, App. 2")),
            ),
        ],
        [depending(terms.edition, older, {UN: own}) for older, own in zip(ANNEX_7_CHECKS, _R154_CHECKS, strict=True)],
    ),
    results=(total,),
)
