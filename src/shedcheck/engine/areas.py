"""The six areas that a reviewer takes in at a glance."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache

from shedcheck.engine.stated import CRANKCASE_DECLARED
from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Area, AreaId, Finding, Standing
from shedcheck.model.messages import Text, _
from shedcheck.model.rule import Status
from shedcheck.rules import crankcase

AREAS: dict[AreaId, Text] = {
    "result": _("Result"),
    "calculation": _("Calculation"),
    "vehicle": _("Vehicle"),
    "procedure": _("Procedure"),
    "fuel": _("Fuel"),
    "calibration": _("Calibration"),
}
# The first that a rule's id begins with. Any other rule is on the procedure.
_BEGINNINGS: tuple[tuple[AreaId, tuple[str, ...]], ...] = (
    ("procedure", ("declared.method", "enclosure.purge", "enclosure.blank", "enclosure.air_speed")),
    ("result", ("declared.limit", "declared.share_of_limit")),
    ("calculation", ("declared.", "data.", "result.")),
    (
        "vehicle",
        (
            "vehicle.",
            "sample.",
            "durability.",
            "permeability.",
            "report.identity",
            "declarations.vehicle",
            "declarations.sample",
        ),
    ),
    ("fuel", ("fuel.", "declarations.reference_fuel")),
    ("calibration", ("calibration.", "instruments.", "enclosure.", "declarations.enclosure", "declarations.analysers")),
)
_WORST_FIRST: tuple[Status, ...] = ("fail", "error", "missing", "warning", "pass", "not_applicable")
_ENCLOSURE_CHECKS = ("calibration.background", "calibration.recovery", "calibration.retention")
_ON_THE_FILES = ("data.all_read", "data.confirmed")


@lru_cache(maxsize=4096)
def area_of(rule: str) -> AreaId:
    if is_emission_limit(rule) or (rule.startswith("result.") and rule.endswith("_margin")):
        return "result"
    return next((area for area, beginnings in _BEGINNINGS if rule.startswith(beginnings)), "procedure")


def _rests_on_a_statement(rule: str) -> bool:
    return rule.startswith("declarations.") or rule.endswith("declared") or rule == "declared.sum"


def limits_met_as_declared(findings: Sequence[Finding], declared: Collection[str]) -> set[str]:
    """The limits that nothing could be recomputed for, and that the `declared` figures of these names meet."""
    passed = {each.rule for each in findings if each.status == "pass"}
    met = {f"limit.{name}" for name in declared} if "limit.declared" in passed else set()
    return met | ({crankcase.SEALED} if CRANKCASE_DECLARED in passed else set())


def _standing(area: AreaId, status: Status, passed: Collection[str]) -> Standing:
    if status in ("fail", "not_applicable"):
        return "failed" if status == "fail" else "not_applicable"
    if status in ("pass", "warning"):
        evidence = [rule for rule in passed if rule not in _ON_THE_FILES]
        if not evidence:
            return "not_applicable"
        return "declared" if all(map(_rests_on_a_statement, evidence)) else "verified"
    if area == "calibration":
        stated = [f"{rule}_declared" in passed for rule in _ENCLOSURE_CHECKS]
        is_stated = any(stated) and all(s or rule in passed for s, rule in zip(stated, _ENCLOSURE_CHECKS, strict=True))
    else:
        is_stated = any(rule in passed for rule in ("limit.declared", CRANKCASE_DECLARED, "declared.sum"))
    return "declared" if is_stated and status == "missing" else "missing"


def areas_of(findings: Sequence[Finding], say: Callable[[Text], str]) -> tuple[Area, ...]:
    grouped: dict[AreaId, list[Finding]] = {area: [] for area in AREAS}
    for finding in findings:
        grouped[area_of(finding.rule)].append(finding)
    areas = []
    for area, own in grouped.items():
        seen = {each.status for each in own}
        status = next((each for each in _WORST_FIRST if each in seen), _WORST_FIRST[-1])
        passed = {each.rule for each in own if each.status == "pass"}
        areas.append(Area(area, status, _standing(area, status, passed), say(AREAS[area]), tuple(f.rule for f in own)))
    return tuple(areas)
