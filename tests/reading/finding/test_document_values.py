"""Single values in the ways that documents print them."""

import re
from pathlib import Path

import pytest
from documents import CAR, pdf, summary, values, word

from shedcheck.reading.vocabulary import Vocabulary

ROOT = Path(__file__).parents[3]
BASE = summary()


def beyond_the_summary(*blocks, procedure=CAR, make=word):
    usual = values(make(BASE), procedure=procedure)
    read = values(make([*BASE, *blocks]), procedure=procedure)
    return {key: str(value)[:16] for key, value in read.items() if usual.get(key) != value}


@pytest.mark.parametrize(
    ("label", "cell", "expected"),
    [
        ("Make / model", "Exa / Town 1.2", {"vehicle.make": "Exa", "vehicle.model": "Town 1.2"}),
        ("Type / commercial name", "CZ6 / Town", {"vehicle.model": "CZ6 / Town"}),
        (
            "Soak temperature (°C)",
            "22.1 - 24.6",
            {"preparation.area_temperature_min": "22.1", "preparation.area_temperature_max": "24.6"},
        ),
        ("Soak temperature limit (°C)", "20 - 30", {}),
        ("Mileage", "3.140 km", {"vehicle.run_in": "3140.0"}),
        ("Fuel tank capacity", "47 l", {"vehicle.tank_capacity": "47.0"}),
        ("Fuel tank capacity", "471", {}),
        ("Applicant", "Exa Motors Technician: A. Roe", {"report.applicant": "Exa Motors", "report.operator": "A. Roe"}),
        ("Remarks", "The purge valve was new.", {"report.remarks": "The purge valve "}),
    ],
)
def test_a_cell(label, cell, expected):
    assert beyond_the_summary([[label, cell]]) == expected


@pytest.mark.parametrize(
    ("tested_on", "printed", "expected"),
    [
        ("2025-03-04", "03-05 09:10", "2025-03-05 09:10"),
        ("2025-12-31", "1月1日 09:10", "2026-01-01 09:10"),
        ("2025-03-04", "07-05 09:10", None),
    ],
)
def test_a_time_takes_its_year_from_a_test_date_nearby(tested_on, printed, expected):
    read = beyond_the_summary([["Test date", tested_on], ["Engine off", printed]])
    assert read.get("drive.engine_off_at") == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The test was run in a variable volume enclosure (52.6 m³).", {"enclosure.volume": "52.6"}),
        ("The enclosure net volume (51.2 m³) was used.", {}),
    ],
)
def test_a_figure_that_only_its_unit_names(sentence, expected):
    read = beyond_the_summary(sentence)
    assert {key: value for key, value in read.items() if key != "enclosure.type"} == expected


def test_a_factor_in_a_sentence_is_never_the_total():
    file = word([[["Hot soak loss (g)", "0.21"]], "The result of the enclosure test includes a DF of 300 mg."])
    assert "declared.total" not in values(file, procedure="eu-motorcycle")


def test_the_one_who_tested_is_named_only_in_a_row_of_signatures():
    assert beyond_the_summary([["试验：李明", "审核：王芳"]]) == {"report.operator": "李明"}
    assert beyond_the_summary([["试验：蒸发", "地点：一号"]]) == {}


def test_one_unknown_word_is_forgiven_for_an_instrument_and_never_for_a_result():
    assert beyond_the_summary([["Aneroid barometer calibration date", "2025-01-07"]]) == {
        "instruments.pressure.calibrated_on": "2025-01-07"
    }
    assert "declared.total" not in values(word([[["Hot soak loss (g)", "0.2"], ["Provisional total (g)", "0.7"]]]))


def test_a_typed_rule_parts_no_heading_from_its_values():
    rows = [["Hot soak loss (g)", "Diurnal loss (g)", "Total (g)"], ["-" * 24] * 3, ["0.21", "0.55", "0.76"]]
    assert values(pdf([rows], ruled=False)) == {
        "declared.hot_soak": 0.21,
        "declared.diurnal": 0.55,
        "declared.total": 0.76,
    }


def test_a_procedure_may_give_words_its_own_meaning():
    rows = [["热浸排放量 (g)", "0.02"], ["浸样最低温度 (°C)", "19.2"]]
    assert values(word([rows]), procedure="cn-component")["soak.temperature_min"] == 19.2


def test_milligrams_in_a_heading_over_one_column():
    table = [["项目", "碳氢化合物质量/mg"], ["热浸排放", "21.1"], ["总排放量", "93.0"]]
    assert values(word([table]), procedure="cn-component") == {"declared.hot_soak": 0.0211, "declared.total": 0.093}


def test_every_character_of_the_vocabulary_has_its_simplified_form():
    vocabulary = Vocabulary(
        lambda: [*ROOT.glob("templates/vocabulary/*.toml"), *ROOT.glob("plugins/*/vocabulary.toml")]
    )
    characters = set(re.findall("[一-鿿]", vocabulary.one_script(str(vocabulary.tables | {"scripts": ""}))))
    assert {each for each in characters if not each.encode("gb2312", "ignore")} == set()


@pytest.mark.parametrize(
    ("label", "cell"),
    [
        ("Laboratory postcode", "300300"),
        ("Engine oil capacity (L)", "1.2"),
        ("NOx analyser serial number", "CLD-02"),
        ("Unwashed gum (mg/100 mL)", "6"),
        ("Vehicle trim", "GT 2"),
        ("Soak after 15 % fill (h)", "12"),
        ("丙烷回收率允差（%）", "±2"),
        ("Enclosure", "variable volume, 58 m³"),
    ],
)
def test_a_row_that_only_resembles_a_field(label, cell):
    read = beyond_the_summary([[label, cell]])
    assert read.keys() <= {"enclosure.type", "enclosure.volume"}


def test_an_exact_label_goes_before_a_loose_one():
    rows = [["Reserve tank capacity (L)", "7"], ["Fuel tank capacity (L)", "52"]]
    assert beyond_the_summary(rows) == {"vehicle.tank_capacity": "52.0"}


def test_a_title_says_which_instrument_is_meant():
    read = beyond_the_summary("Barometer", [["Calibrated on", "2025-01-07"], ["Valid until", "2026-01-06"]])
    assert read == {"instruments.pressure.calibrated_on": "2025-01-07", "instruments.pressure.due_on": "2026-01-06"}


def test_a_total_that_is_within_its_limit_is_not_the_limit():
    file = word([[["Mileage (km)", "3100"]], "The total of 1.17 g/test is within the limit of 2.0 g/test."])
    assert values(file) == {"vehicle.run_in": 3100, "declared.total": 1.17, "declared.limit": 2}


def test_words_that_name_one_figure_do_not_name_the_next():
    sentence = "We measured 0.518 g on the first diurnal day and 0.603 g on the second."
    read = values(word([[["Mileage (km)", "3100"]], sentence]), procedure="eu-car-wltp")
    assert read == {"vehicle.run_in": 3100, "declared.diurnal_1": 0.518, "declared.diurnal_2": 0.603}
