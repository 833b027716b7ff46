"""Evaporative results against a separate calculation, and the findings that explain them."""

import math

import pytest

from support import GONE, VALIDATOR, check, example, finding, grams, one_finding, problems, status

HOT, DAY = 1.2 * 14.20, 1.2 * 14.33
# The standard vehicle volume, how the days combine, and what is added.
METHODS = {
    "tw-car-2008": (1.42, sum, 0), "tw-car-2012": (1.42, sum, 0), "eu-car-r83": (1.42, sum, 0),
    "eu-car-wltp": (1.42, sum, 0.24), "tw-motorcycle-shed": (0.1416, sum, 0), "eu-motorcycle": (0.14, sum, 0.3),
    "cn-component": (0.012, max, 0), "cn-car-6": (1.42, max, 0.06),
}  # fmt: skip


def masses(record, inside, hot=HOT, day=DAY, zero=273.15):
    volume, rows = record["enclosure"]["volume"] - inside, record["diurnal"]["readings"]
    days = [grams(rows[n], rows[n + 1], day * volume, zero) for n in range(len(rows) - 1)]
    return grams(*record["hot_soak"]["readings"], hot * volume, zero), days


def total(procedure, edits):
    return check(procedure, edits, logs=False).results["total"].value


@pytest.mark.parametrize("procedure", METHODS)
def test_total(procedure):
    inside, combine, added = METHODS[procedure]
    record = example(procedure, {"diurnal.readings.1.pressure": 99.1, "hot_soak.readings.0.hc": 0.5}, logs=False)
    hot_soak, days = masses(record, inside)
    results = VALIDATOR.validate(record).results
    assert results["hot_soak"].value == pytest.approx(hot_soak, abs=1e-9)
    assert results["diurnal"].value == pytest.approx(combine(days), abs=1e-9)
    assert results["total"].value == pytest.approx(hot_soak + combine(days) + added, abs=1e-9)


@pytest.mark.parametrize(
    ("procedure", "edits", "more"),
    [
        ("tw-car-2008", {"declared.running_loss": 0.4}, 0.4),
        ("eu-motorcycle", {"vehicle.devices_aged": True}, -0.3),
        ("eu-car-wltp", {"permeability.assigned": False, "vehicle.permeability_factor": 0.05}, -0.14),
        ("cn-car-6", {"vehicle.deterioration": 0.1}, 0.04),
        ("cn-car-6", {"vehicle.deterioration": -0.1}, -0.06),
        ("eu-car-r83", {"enclosure.type": "fixed", "diurnal.flows": [{"hc_out": 0.25, "hc_in": 0.05}]}, 0.2),
    ],
)
def test_terms_that_enter_the_total(procedure, edits, more):
    assert total(procedure, edits) - total(procedure, {}) == pytest.approx(more, abs=1e-9)


def test_small_volume_allowance():
    edits = {"vehicle.canister_aged": False, "vehicle.annual_units": 200}
    hot_soak, days = masses(example("tw-car-2019"), 1.42)
    assert total("tw-car-2019", edits) == pytest.approx(hot_soak + sum(days) + 0.24 + 0.06)
    assert check("tw-car-2019", {**edits, "vehicle.annual_units": 201}, logs=False).verdict == "invalid"


def test_variable_volume_equation_holds_pressure_and_temperature():
    edits = {"report.regulation": "un-r154", "enclosure.short_equation": True, "hot_soak.readings.1.pressure": 98}
    first, last = example("eu-car-wltp")["hot_soak"]["readings"]
    expected = grams(first, {**first, "hc": last["hc"]}, HOT * (46.8 - 1.42))
    assert check("eu-car-wltp", edits, logs=False).results["hot_soak"].value == pytest.approx(expected)


def test_us_constants_factor_and_two_roundings():
    edits = {"fuel.specification": "us-e10", "enclosure.volume": 46.8, "vehicle.deterioration": 0.0213}
    record = example("us-car-evap", edits, logs=False)
    record["enclosure"]["unit_system"] = "si"
    hot_soak, days = masses(record, 1.42, 17.16, 17.16)
    result = VALIDATOR.validate(record).results["total"]
    assert result.value == pytest.approx((hot_soak + max(days)) * 1.08 + 0.0213)
    assert result.reported == f"{round(round((hot_soak + max(days)) * 1.08, 4) + 0.0213, 3):.3f}"

    record["enclosure"] |= {"unit_system": "us", "volume": "1650 ft3"}
    amounts = [
        row["hc"] * row["pressure"] / 3.386389 / (row["temperature"] * 1.8 + 491.67)
        for row in record["hot_soak"]["readings"]
    ]
    expected = 2.97 * (1650 - 50) * 1e-4 * (amounts[1] - amounts[0])
    assert VALIDATOR.validate(record).results["hot_soak"].value == pytest.approx(expected, rel=1e-6)


def test_a_result_just_over_the_limit_is_not_shown_as_the_limit():
    hot_soak, days = masses(example("tw-car-2008"), 1.42)
    assessment = check(
        "tw-car-2008", {"declared.running_loss": 2.00004 - hot_soak - days[0], "declared.total": "2.000"}
    )
    assert (assessment.verdict, assessment.results["total"].reported) == ("nonconforming", "2.00004")


def test_a_component_without_a_limit_is_only_measured():
    assert check("cn-component", {"limit": GONE}).verdict == "measured"


def test_every_input_names_its_place():
    inputs = check("tw-car-2008").results["hot_soak"].inputs
    assert any("/hot_soak/readings/1/hc" in place for each in inputs if each.symbol == "Cf" for place in each.sources)


def _declared(procedure, value, edits=None):
    return one_finding(
        example(procedure, {"declared.total": f"{value:.5f}", **(edits or {})}, logs=False), "declared.total"
    )


def test_slips_are_named():
    record = example("cn-car-6")
    hot_soak, days = masses(record, 1.42)

    def with_(*arguments, **more):
        soak, each = masses(record, *arguments, **more)
        return soak + max(each) + 0.06

    for value, words in (
        (with_(0), "volume not subtracted"),
        (with_(1.42, 17.6, 17.6), "calibration constant"),
        (with_(1.42, zero=0), "°C used in place of K"),
        ((hot_soak + max(days)) / 3 + 0.06, "ppm propane used"),
        (hot_soak + max(days), "deterioration or permeation term left out"),
        (hot_soak + sum(days) + 0.06, "the days summed"),
        (5, "None of the usual slips"),
    ):
        found = _declared("cn-car-6", value)
        assert (found.status, words in found.detail) == ("fail", True), found.detail


def test_more_slips_are_named():
    hot_soak, days = masses(example("eu-car-wltp"), 1.42)
    assert "the larger day taken" in _declared("eu-car-wltp", hot_soak + max(days) + 0.24).detail
    flows = {"enclosure.type": "fixed", "diurnal.flows": [{"hc_out": 0.25, "hc_in": 0.05}]}
    assert "flows in and out left out" in _declared("eu-car-r83", 0.760, flows).detail
    swapped = masses(example("eu-car-r83"), 1.42, DAY, HOT)[0]
    assert (
        "H/C ratios swapped"
        in one_finding(example("eu-car-r83", {"declared.hot_soak": f"{swapped:.5f}"}), "declared.hot_soak").detail
    )


def test_several_slips_are_called_several():
    hot_soak, days = masses(example("eu-car-r83"), 1.42)
    assert "Several slips" in _declared("eu-car-r83", (hot_soak + days[0]) * 1.028).detail


@pytest.mark.parametrize(
    ("declared", "expected"),
    [
        ("0.8", "pass"),
        ("0.7", "fail"),
        ("0.75", "fail"),
        ("0.763", "pass"),
        ("0.764", "fail"),
        ("0.757", "pass"),
        ("0.756", "fail"),
        ("760 mg", "pass"),
    ],
)
def test_a_declared_figure_agrees_within_its_last_decimal_or_half_a_percent(declared, expected):
    assert (
        one_finding(example("eu-car-r83", {"declared.total": declared}, logs=False), "declared.total").status
        == expected
    )


def test_uncertainty_budget():
    record = example("eu-car-r83")
    hot_soak, (day,) = masses(record, 1.42)
    whole = hot_soak + day
    # The analyser, the volume, the thermometer and the barometer, each to first order.
    shares = [
        whole * 0.02,
        whole * 0.01 * 46.8 / 45.38,
        hot_soak * 0.5 / 300.35 + day * 0.5 / 293.25,
        whole * 0.05 / 100.85,
    ]
    assessment = VALIDATOR.validate(record)
    result = assessment.results["total"]
    assert result.uncertainty.expanded == pytest.approx(2 * math.hypot(*shares) / math.sqrt(3), rel=1e-3)
    assert (result.margin, len(result.uncertainty.budget)) == (pytest.approx(2 - whole), 4)
    assert status(assessment, "result.total_margin") == "pass"


def test_a_limit_inside_the_interval_warns_and_leaves_the_verdict():
    assessment = check(
        "tw-car-2008", {"declared.running_loss": 1.999 - total("tw-car-2008", {}), "declared.total": "1.999"}
    )
    assert (assessment.verdict, status(assessment, "result.total_margin")) == ("conforming", "warning")
    assert (
        status(check("tw-car-2008", {"instruments.analyser.accuracy": GONE}), "result.total_margin") == "not_applicable"
    )


def test_a_log_that_equals_the_nominal_line_warns():
    record = example("eu-motorcycle")
    for minute, row in enumerate(record["diurnal"]["log"]):
        row["fuel_temperature"] = round(15.5 + minute / 3, 1)
    assessment = VALIDATOR.validate(record)
    assert (assessment.verdict, status(assessment, "data.scatter")) == ("conforming", "warning")


@pytest.mark.parametrize(
    ("procedure", "shift", "expected"),
    [
        ("eu-car-r83", 0.95, "pass"),
        ("eu-car-r83", 1.05, "fail"),
        ("cn-component", -0.95, "pass"),
        ("cn-component", -1.05, "fail"),
        ("us-car-evap", 1.06, "pass"),
        ("us-car-evap", 1.16, "fail"),
    ],
)
def test_mean_deviation_from_the_profile(procedure, shift, expected):
    record = example(procedure)
    for row in record["diurnal"]["log"]:
        row["temperature"] += shift
    assert one_finding(record, "diurnal.profile_mean").status == expected
    assert one_finding(record, "diurnal.profile").status == "pass"
    del record["diurnal"]["log"]
    assert one_finding(record, "diurnal.profile_mean").status == "missing"


def test_a_european_record_under_taiwans_procedure():
    assessment = VALIDATOR.validate(example("eu-car-r83"), procedure="tw-car-2012")
    assert (assessment.procedure, assessment.filed_as, assessment.verdict) == (
        "tw-car-2012",
        "eu-car-r83",
        "incomplete",
    )
    assert [need.key for each in assessment.having("missing") for need in each.needs] == ["vehicle.market_date"]
    assert "壹、二 → " in finding(assessment, "diurnal.profile").clause


def test_one_day_never_stands_in_for_two():
    assessment = VALIDATOR.validate(example("eu-car-r83"), procedure="tw-car-2019")
    assert (status(assessment, "limit.total"), status(assessment, "diurnal.duration")) == ("missing", "missing")
    assert "total" not in assessment.results
    assert status(VALIDATOR.validate(example("eu-car-wltp"), procedure="tw-car-2012"), "diurnal.duration") == "pass"
    assert "another kind" in problems(example("eu-motorcycle"), procedure="tw-car-2012")[0].message


@pytest.mark.parametrize(
    ("year", "benzene", "sulfur", "flagged"),
    [
        (2005, 1.0, 180, False),
        (2010, 1.0, 50, False),
        (2013, 1.0, 10, False),
        (2021, 0.9, 10, True),
        (2024, 0.8, 10, True),
    ],
)
def test_market_petrol_goes_by_the_date_of_the_test(year, benzene, sulfur, flagged):
    edits = {"fuel.specification": "tw-market", "diurnal.readings.0.time": f"{year}-03-10T09:00"}
    for name, most in (("benzene", benzene), ("sulfur", sulfur)):
        found = [
            one_finding(example("tw-car-2008", {**edits, f"fuel.properties.{name}": value}, logs=False), f"fuel.{name}")
            for value in (most, most + 0.01)
        ]
        assert [each.status for each in found] == ["pass", "fail"]
    assert found[0].unconfirmed == flagged


def test_the_other_procedures_template_completes_a_record():
    rest = VALIDATOR.convert({"procedure": "tw-car-2012", "vehicle": {"market_date": "2015-03-01"}}, "xlsx")
    assert VALIDATOR.validate(example("eu-car-r83"), [rest], procedure="tw-car-2012").verdict == "conforming"


def test_a_second_day_is_not_held_to_the_first_days_end():
    assert status(VALIDATOR.validate(example("eu-car-wltp"), procedure="tw-car-2012"), "diurnal.profile") == "pass"
