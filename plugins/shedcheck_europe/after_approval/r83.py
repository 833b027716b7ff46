"""The R83 method for each purpose: Annex 7's production checks, and Annex II Part B of 2017/1151 in service."""

from shedcheck.kit import Rule, general
from shedcheck_europe import r83
from shedcheck_europe.after_approval import purposes
from shedcheck_europe.after_approval.purposes import ANNEX_7_CHECKS, NOT_IN_SERVICE, depending, in_service, part_b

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
    ANNEX_7_CHECKS,
)
