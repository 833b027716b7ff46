"""The WLTP method's further steps for a sealed fuel tank, with the puff loss."""

from shedcheck.kit import Rule, Term, Tolerance, _, at_least, by, labelled, logs, only_when, timeline, within
from shedcheck_europe.terms import wltp_sealed_tank as terms
from shedcheck_europe.texts import R154, WLTP


def rules(edition: Term[str]) -> list[Rule]:
    def differs(european: str, united_nations: str) -> Term[Tolerance]:
        return by(edition, {"eu-2017-1151": european, "un-r154": united_nations})

    return [
        within(terms.quantity("fill", _("first fill"), "%", 1, 100), "15 ± 2 %", WLTP("6.6.1.2")),
        within(
            terms.quantity("fill_temperature", _("fuel temperature at the first fill"), "°C", -10, 70),
            "18 ± 2 °C",
            WLTP("6.6.1.2"),
        ),
        within(
            terms.quantity("refill_delay", _("time from preconditioning to draining"), "min", 0, 10_000),
            "≤ 60 min",
            WLTP("6.6.1.2"),
        ).optional(),
        within(
            terms.quantity("parking_delay", _("time from the first fill to the soak"), "min", 0, 10_000),
            "≤ 5 min",
            WLTP("6.6.1.3"),
        ).optional(),
        within(terms.first_soak, "6 to 36 h", WLTP("6.6.1.3")),
        within(terms.extremes("soak_temperature", _("first soak temperature")), "20 ± 2 °C", WLTP("6.6.1.3")),
        within(
            terms.quantity("restored", _("time to restore the system after depressurising"), "min", 0, 600),
            "≤ 1 min",
            WLTP("6.6.1.4, 6.6.1.12"),
        ),
        *only_when(
            edition.equals("un-r154"),
            _("The text that the test followed has no such requirement."),
            [
                within(
                    terms.quantity(
                        "steps_time", _("time from the first soak's start to the end of purging"), "h", 0, 500
                    ),
                    "≤ 36 h",
                    R154("Annex C3, 6.6.1.2"),
                ),
                within(
                    terms.quantity(
                        "steps_temperature", _("highest temperature while depressurising and purging"), "°C", -10, 60
                    ),
                    "≤ 25 °C",
                    R154("Annex C3, 6.6.1.2"),
                ),
            ],
        ),
        within(
            terms.quantity("purge_rate", _("canister purge rate"), "L/min", 0.1, 1000), "25 ± 5 L/min", WLTP("6.6.1.5")
        ),
        within(terms.surplus_purge, "≤ 0 L", WLTP("6.6.1.5")),
        *timeline.marked(
            terms.warming,
            650,
            665,
            [
                terms.warm_up.rule("sealed_tank.warm_up", WLTP("6.6.1.6")),
                terms.warm_up.mean_rule("sealed_tank.warm_up_mean", "≤ 1 °C", WLTP("6.6.1.6")),
                at_least(terms.warm_up_time, 11, WLTP("6.6.1.6"), leeway=0.35),
                within(terms.warmed_to, "35 ± 2 °C", WLTP("6.6.1.6")),
                logs.logged(
                    "sealed_tank.logging",
                    labelled(terms.LABEL, _("temperature logging")),
                    "≤ 615 s",
                    WLTP("6.6.1.6"),
                    terms.warming_air,
                    every=10,
                ),
            ],
        ),
        terms.room_in_timeline.cross_check().when(
            terms.stand_alone.equals(False), _("The puff loss was measured in a run of its own.")
        ),
        at_least(terms.loaded_share, 100, WLTP("6.7.2.1.3")).when(
            terms.stand_alone, _("The puff loss was part of the test.")
        ),
        within(
            terms.quantity(
                "pressure_before_refuelling", _("pressure above ambient before refuelling"), "kPa", -50, 200
            ),
            "< 2.5 kPa",
            WLTP("6.6.1.7.1"),
        ).optional(),
        within(
            terms.quantity("relief_delay", _("time from reaching 35 °C to relief"), "min", 0, 600),
            "≤ 15 min",
            WLTP("6.6.1.7.2"),
        ),
        *only_when(
            terms.overflow_method.equals("enclosure"),
            _("The overflow was measured with an extra canister."),
            [
                within(
                    terms.quantity("overflow_temperature", _("air temperature during the overflow"), "°C", -10, 60),
                    "≥ 25 °C",
                    WLTP("6.6.1.8.2"),
                ),
                within(
                    terms.quantity("overflow_time", _("time to the final overflow reading"), "s", 0, 10_000),
                    differs("60 ± 5 s", "300 ± 5 s"),
                    WLTP("6.6.1.8.2"),
                ),
            ],
        ),
        within(
            terms.quantity("overflow", _("puff loss overflow"), "g", -50, 50),
            "± 0.5 g",
            WLTP("6.6.1.8.3"),
            "limit.puff_loss",
        ),
        within(terms.second_soak, "6 to 36 h", WLTP("6.6.1.9")),
        within(
            terms.extremes("second_soak_temperature", _("temperature after the puff loss")),
            differs("23 ± 2 °C", "23 ± 3 °C"),
            WLTP("6.6.1.9"),
        ),
        within(terms.quantity("refill", _("refill"), "%", 1, 100), "40 ± 2 %", WLTP("6.6.1.10")),
        within(
            terms.quantity("refill_temperature", _("fuel temperature at the refill"), "°C", -10, 70),
            "18 ± 2 °C",
            WLTP("6.6.1.10"),
        ),
        within(terms.last_soak, "6 to 36 h", WLTP("6.6.1.11")),
        within(terms.extremes("last_soak_temperature", _("last soak temperature")), "20 ± 2 °C", WLTP("6.6.1.11")),
    ]
