"""The R83 method for each purpose: Annex 7's production checks, and Annex II Part B of 2017/1151 in service."""

from shedcheck.kit import Clause, Rule, general, within
from shedcheck_europe import r83
from shedcheck_europe.after_approval import purposes
from shedcheck_europe.after_approval.purposes import NOT_IN_SERVICE, depending, in_service, limit_of
from shedcheck_europe.texts import ANNEX_7, EU_WLTP


def part_b(number: str) -> Clause:
    return EU_WLTP(f"Annex II, Part B, {number}")


CHECKS = [
    within(purposes.leak_start, "370 ± 10 mmH2O", ANNEX_7("7.2.2")),
    limit_of("leak", purposes.leak_drop, "≤ 50 mmH2O", ANNEX_7("7.2.4")),
    within(purposes.vent_start, "370 ± 10 mmH2O", ANNEX_7("7.3.2")),
    limit_of("vent", purposes.vent_time, "30 to 120 s", ANNEX_7("7.3.5")),
    limit_of("purge", purposes.purge_flow, "≥ 1.0 L/min", ANNEX_7("7.4.4")),
]
_usual: dict[str, Rule] = {each.id: each for each in r83.PROCEDURE.rules}
_in_service = {each.id: each for each in r83.results("≤ 2 g", part_b("5.10.3"))}

PROCEDURE = purposes.with_purposes(
    r83.PROCEDURE,
    [
        depending(general.purpose, _usual["limit.total"], {"in_service": _in_service["limit.total"]}),
        purposes.run_in_after_approval(_usual["vehicle.run_in"]),
        depending(
            general.purpose, _usual["vehicle.canister_aged"], {"in_service": purposes.not_aged(part_b("App. 2"))}
        ),
    ],
    [
        purposes.mileage_within("30000 to 100000 km", part_b("App. 1")).when(in_service, NOT_IN_SERVICE),
        purposes.age_within(5, part_b("App. 1")).when(in_service, NOT_IN_SERVICE),
        *purposes.from_the_road(part_b("App. 1"), part_b("App. 2")),
    ],
    CHECKS,
)
