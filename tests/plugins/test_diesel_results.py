"""Diesel results against the published example and separate calculations, and limits against the survey's tables."""

import pytest

from support import GONE, VALIDATOR, check, example, finding, one_finding

PRINTED = {
    "cold_volume": "2595.0", "humidity": "62", "kh": "0.9424", "cold_co_corrected": "293.4",
    "cold_co_background_corrected": "15.1", "cold_dilution_factor": "9.116", "cold_hc_net": "95.03",
    "cold_hc_mass": "4.027", "cold_nox_net": "10.49", "cold_nox_mass": "1.389", "cold_co_net": "280.0",
    "cold_co_mass": "23.96", "cold_co2_net": "1.402", "cold_ch4_net": "8.78", "cold_nmhc_net": "86.25",
    "cold_nmhc_mass": "3.655", "hc": "0.352", "nox": "0.354", "co": "2.55", "nmhc": "0.310",
}  # fmt: skip


def bag_holding(miles, hc, nox, co, co2, nmhc):
    """The example gives the other two bags as grams, so these are the readings that hold them."""
    cubic_feet, pump = (
        2595.0117,
        {"pump_volume": "0.29344 ft3", "pump_turns": 10485, "pump_depression": "70 mmHg", "pump_temperature": "570 °R"},
    )
    percent = co2 / 51.81 / cubic_feet * 100
    ppm = 1e6 / cubic_feet
    gases = {
        "hc": hc / 16.33 * ppm,
        "ch4": (hc - nmhc) / 16.33 * ppm,
        "nox": nox / 54.16 / 0.942395 * ppm,
        "co2": percent,
    }
    gases["co"] = co / 32.97 * ppm / (1 - 0.01925 * percent - 0.000323 * 48)
    return {**pump, **gases, **{f"{gas}_background": 0 for gas in gases}, "distance": miles}


def test_worked_example_of_86_144_94():
    cold = bag_holding(3.598, 0, 0, 0, 0, 0) | {
        "hc": 105.8, "nox": 11.2, "co": 306.6, "co2": 1.43, "ch4": 10.74, "hc_background": 12.1, "nox_background": 0.8,
        "co_background": 15.3, "co2_background": 0.032, "ch4_background": 2.2,
    }  # fmt: skip
    bags = {
        "cold": cold,
        "stabilised": bag_holding(3.902, 0.62, 1.27, 5.98, 2346, 0.5),
        "hot": bag_holding(3.598, 0.51, 1.38, 5.01, 1758, 0.44),
    }
    conditions = {"pressure": "762 mmHg", "humidity": 48.2, "saturation_pressure": "22.225 mmHg"}
    record = {
        "procedure": "us-diesel-ftp",
        "conditions": conditions,
        "exhaust": {**bags, "humidity": 48.0, "absorbent": True},
    }
    results = VALIDATOR.validate(record).results
    assert {name: f"{results[name].value:.{len(text.partition('.')[2])}f}" for name, text in PRINTED.items()} == PRINTED
    # The example uses 51.85 g/ft³ for CO2, where the section itself prescribes 51.81.
    assert results["cold_co2_mass"].value * 51.85 / 51.81 == pytest.approx(1886, abs=0.5)
    assert results["co2"].value == pytest.approx(554.44, abs=0.01)
    assert results["fuel_economy"].value == pytest.approx(
        2778 / (0.866 * 0.3523 + 0.429 * 2.5516 + 0.273 * 554.44), rel=1e-4
    )


def test_ten_mode_by_a_separate_calculation():
    # Saturation pressures at 17.5 °C and 24.0 °C, from the survey's Table 10.
    vapour = 14.997 - 0.5 * (24.0 - 17.5) * 756 / 755
    kh = 1 / (1 - 0.0047 * (7 * 622 * vapour / (756 - vapour) - 75))
    litres = 8.31 * 10_900 * (756 - 9.3 * 7.50062) / 316.65 * 293 / 760
    co = (1 - 0.01925 * 0.46 - 0.000323 * 100 * vapour / 22.377) * 34.0
    background = 1 - (0.46 + (16.5 + co) * 1e-4) / 13.4
    expected = {
        "co": 1.17 * (co - background),
        "hc": 0.577 * (16.5 - 2.9 * background),
        "nox": 1.91 * kh * (12.6 - 0.1 * background),
    }
    results = check("jp-diesel-10mode", logs=False).results
    assert {gas: results[gas].value for gas in expected} == pytest.approx(
        {gas: g * litres / 1e6 / 3.32 for gas, g in expected.items()}, rel=5e-4
    )


def test_ece_15_by_a_separate_calculation():
    litres = 8.31 * 12_400 * (100.9 - 9.3) / 316.65 * 273.2 / 101.33
    background = 1 - (0.58 + (24.5 + 62.0) * 1e-4) / 13.4
    kh = 1 / (1 - 0.0329 * (6.211 * 52 * 2.9858 / (100.9 - 2.9858 * 0.52) - 10.71))
    results = check("eec-diesel-ece15", logs=False).results
    assert results["co"].value == pytest.approx(litres * 1.25 * (62.0 - 1.1 * background) / 1e6)
    assert results["hc_nox"].value == pytest.approx(
        litres * (0.619 * (24.5 - 3.2 * background) + 2.05 * kh * (21.4 - 0.2 * background)) / 1e6, rel=1e-4
    )


def test_weighted_modes():
    rows = example("jp-diesel-6mode")["exhaust"]["modes"]
    weighted = sum(
        row["nox"] * row["k"] * weight
        for row, weight in zip(rows, (0.355, 0.071, 0.059, 0.107, 0.122, 0.286), strict=True)
    )
    assert check("jp-diesel-6mode").results["nox"].value == pytest.approx(weighted * 1.012)

    weights = [0.25 / 3, 0.08, 0.08, 0.08, 0.08, 0.25, 0.25 / 3, 0.10, 0.02, 0.02, 0.02, 0.02, 0.25 / 3]
    rows = list(zip(example("eec-diesel-r49")["exhaust"]["modes"], weights, strict=True))
    grams = sum(0.001587 * row["nox"] * row["kh"] * row["exhaust_flow"] * weight for row, weight in rows)
    assert check("eec-diesel-r49").results["nox"].value == pytest.approx(
        grams / sum(row["power"] * weight for row, weight in rows)
    )


def test_smoke_results():
    assert check("jp-diesel-smoke-full-load").results["smoke_40"].value == pytest.approx(
        (41 + 43) / 2 - 0.24 * 4 + 0.16 * -4
    )
    assert check("eec-diesel-r24").results["free_acceleration"].value == pytest.approx((1.42 + 1.38 + 1.44 + 1.40) / 4)
    results = check("us-diesel-heavy-duty").results
    assert [results[f"smoke_{mode}"].value for mode in ("acceleration", "lugging", "peak")] == pytest.approx(
        [16.4 - 2.8, 7.4 - 0.8, 16.4 - 0.4]
    )


def test_particulates_and_the_weights_of_cold_and_hot_runs():
    edits = {"exhaust.cold.filter_mass": 2, "exhaust.cold.filter_volume": "10 ft3"}
    results = {name: result.value for name, result in check("us-diesel-heavy-duty", edits).results.items()}
    assert results["cold_particulates_mass"] == pytest.approx((results["cold_volume"] + 10) * 0.002 / 10)
    assert results["co"] == pytest.approx(
        (results["cold_co_mass"] / 7 + results["hot_co_mass"] * 6 / 7) / (12.4 / 7 + 12.6 * 6 / 7)
    )


def car(region, year, **more):
    return {"vehicle.region": region, "vehicle.model_year": year, **more}


def truck(region, year, pounds, high=False):
    return car(region, year) | {"vehicle.category": "truck", "vehicle.weight": pounds, "conditions.high_altitude": high}


MAXIMUM = {"vehicle.limit_basis": "maximum"}
# HC, CO, NOx and particulates; a dash is no limit.
LIMITS = [
    ("us-diesel-ftp", car("federal", 1986), "0.41 3.4 1.0 0.6"), ("us-diesel-ftp", car("federal", 1990), "0.41 3.4 1.0 0.2"),
    ("us-diesel-ftp", car("california", 1988), "0.41 7.0 1.0 0.2"), ("us-diesel-ftp", car("california", 1989), "0.41 7.0 1.0 0.08"),
    ("us-diesel-ftp", car("california", 1989) | {"conditions.high_altitude": True}, "- 7.0 - -"),
    ("us-diesel-ftp", truck("federal", 1986, 8500), "0.80 10.0 2.3 0.6"), ("us-diesel-ftp", truck("federal", 1987, 3000), "0.80 10.0 2.3 0.26"),
    ("us-diesel-ftp", truck("federal", 1988, 3999), "0.80 10.0 1.2 0.26"), ("us-diesel-ftp", truck("federal", 1988, 4000), "0.80 10.0 1.7 0.26"),
    ("us-diesel-ftp", truck("federal", 1989, 4000, True), "1.0 14.0 1.7 -"), ("us-diesel-ftp", truck("california", 1986, 3999), "0.46 10.6 1.0 0.2"),
    ("us-diesel-ftp", truck("california", 1987, 5999), "0.50 9.0 1.5 0.2"), ("us-diesel-ftp", truck("california", 1987, 6000), "0.60 9.0 2.0 0.2"),
    ("us-diesel-ftp", truck("california", 1988, 6000), "0.50 9.0 2.0 0.2"), ("us-diesel-ftp", truck("california", 1989, 6000), "0.50 9.0 2.0 0.08"),
    ("us-diesel-heavy-duty", car("federal", 1987), "1.3 15.5 10.7 -"), ("us-diesel-heavy-duty", car("california", 1990), "1.3 15.5 6.0 0.6"),
    ("us-diesel-heavy-duty", car("federal", 1991), "1.3 15.5 5.0 0.25"), ("us-diesel-heavy-duty", car("federal", 1994), "1.3 15.5 5.0 0.10"),
    ("jp-diesel-10mode", {}, "0.40 2.10 0.70"), ("jp-diesel-10mode", MAXIMUM, "0.62 2.70 0.98"),
    ("jp-diesel-10mode", {"vehicle.kerb_mass": 1266}, "0.40 2.10 0.90"), ("jp-diesel-10mode", {"vehicle.kerb_mass": 1266, **MAXIMUM}, "0.62 2.70 1.26"),
]  # fmt: skip


def scaled(procedure, edits, gas, target):
    """The example with one gas scaled to give about `target`, and no background."""
    record = example(procedure, edits, logs=False)
    bags = [bag for bag in record["exhaust"].values() if isinstance(bag, dict)]
    key = "filter_mass" if gas == "particulates" else gas
    for bag in bags:
        bag[f"{gas}_background" if key == gas else key] = 0 if key == gas else bag[key]
    factor = target / VALIDATOR.validate(record).results[gas].value
    for bag in bags:
        bag[key] *= factor
    return record


@pytest.mark.parametrize(("procedure", "edits", "limits"), LIMITS)
def test_limits(procedure, edits, limits):
    for gas, limit in zip(("hc", "co", "nox", "particulates"), limits.split(), strict=False):
        if limit == "-":
            assert one_finding(example(procedure, edits), f"limit.{gas}").status == "not_applicable"
            continue
        found = [
            one_finding(scaled(procedure, edits, gas, float(limit) * share), f"limit.{gas}").status
            for share in (1, 1.0001)
        ]
        assert found == ["pass", "fail"], gas
        assert (
            one_finding(example(procedure, {**edits, "conditions.pressure": GONE}, logs=False), f"limit.{gas}").status
            == "missing"
        )


@pytest.mark.parametrize(
    ("nox", "particulates", "expected"),
    [
        (5.1, 9, ["pass", "not_applicable"]),
        (5.2, 0.6, ["pass", "pass"]),
        (5.2, 0.61, ["pass", "fail"]),
        (6.01, 0.1, ["fail", "pass"]),
    ],
)
def test_californias_either_or_footnote(nox, particulates, expected):
    record = scaled("us-diesel-heavy-duty", car("california", 1987), "nox", nox)
    factor = particulates / VALIDATOR.validate(record).results["particulates"].value
    for run in ("cold", "hot"):
        record["exhaust"][run]["filter_mass"] *= factor
    assessment = VALIDATOR.validate(record)
    assert [finding(assessment, f"limit.{gas}").status for gas in ("nox", "particulates")] == expected
    assert finding(assessment, "limit.nox").unconfirmed


def test_a_year_outside_the_tables_is_not_judged():
    assert check("us-diesel-ftp", car("federal", 1991)).verdict == "incomplete"


@pytest.mark.parametrize("procedure", [id for id in VALIDATOR.procedures if "diesel" in id])
def test_reports_say_that_the_rules_are_historical(procedure):
    assert any("historical" in remark and "survey" in remark for remark in check(procedure, logs=False).remarks)
