"""A laboratory's own sheet, with no mapping."""

import csv
import io
import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from samples import agrees, values_of

import shedcheck
import shedcheck_taiwan
from shedcheck import File
from shedcheck.kit import hookimpl
from support import VALIDATOR, example, finding, grams, problems, read_record, status

CAR = "tw-car-2008"
SAMPLES = sorted(path for path in (Path(__file__).parent / "samples/forms").iterdir() if path.is_dir())
FIRST, LAST = {"hc": 4, "pressure": 100.9, "temperature": 25}, {"hc": 21, "pressure": 100.8, "temperature": 26}
VOLUME = "Enclosure volume,46.8,m³\n"
GRIDS = {
    "readings across": """Hot soak
,Initial,Final
HC /ppmC,4,21
Barometer [mbar],1009,1008
Temperature (°C),25,26""",
    "readings down": """熱靜置測試
,碳氫濃度 (ppmC),大氣壓力 (kPa),溫度 (℃)
初值,4,100.9,25
終值,21,100.8,26""",
    "phases under two heading rows": """,,Diurnal,,Hot soak,
Item,Unit,Initial,Final,Initial,Final
HC,ppmC,3,30,4,21
Pressure,kPa,101,101,100.9,100.8
Temperature,K,297,298,298.15,299.15""",
    "phases as columns": """项目,昼间,热浸
初始浓度 ppmC,3,4
最终浓度 ppmC,30,21
初始压力 kPa,101,100.9
最终压力 kPa,101,100.8
初始温度 ℃,24,25
最终温度 ℃,25,26""",
    "pairs on a row": """Hot soak
Initial HC (ppmC),4,Final HC (ppmC),21
Initial pressure (hPa),1009,Final pressure (hPa),1008
Initial temperature (°F),77,Final temperature (°F),78.8""",
    "values below labels": """Hot soak test
Ci (ppmC),Cf (ppmC),Pi (kPa),Pf (kPa),Ti (°C),Tf (°C)
4,21,100.9,100.8,25,26""",
}


def sheet(text):
    return File("sheet.csv", text.encode())


def read(text, procedure=CAR):
    return VALIDATOR.validate(sheet(text), procedure=procedure)


@pytest.mark.parametrize("folder", SAMPLES, ids=lambda folder: folder.name)
def test_a_sample_has_no_wrong_value_and_loses_none(folder):
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    main, *parts = (folder / name for name in expected["files"])
    record = read_record(main, parts, expected["procedure"])
    found, true = values_of(record), expected["values"]
    assert {key: value for key, value in found.items() if key not in true or not agrees(value, true[key])} == {}
    assert true.keys() - found.keys() <= set(expected["may_be_left_out"])
    for key, row in expected["logged"].items():
        columns = record.tables[key].columns
        index = [moment.isoformat()[:19] for moment in columns["time"]].index(row["time"])
        assert all(agrees(column[index], row[name]) for name, column in columns.items())


@pytest.mark.parametrize("layout", GRIDS)
def test_a_phases_readings(layout):
    result = read(VOLUME + "\n" + GRIDS[layout]).results["hot_soak"]
    # k = 1.2 × (12 + 2.2), and 1.42 m³ is taken off for the vehicle.
    assert result.value == pytest.approx(grams(FIRST, LAST, 17.04 * (46.8 - 1.42)), abs=1e-4)


def test_the_result_is_taken_and_not_the_limits_beside_it():
    text = "Test fuel\nProperty,Unit,Min,Max,Result\nDensity at 15 °C,kg·m⁻³,740,754,748.2\nSulfur,mg/kg,,10,<3"
    found = read(text)
    assert (found.value_of("fuel.properties.density"), found.value_of("fuel.properties.sulfur")) == (
        "748.2 kg/m³",
        "<3 mg/kg",
    )


@pytest.mark.parametrize("second_row", [",,Min.,Max.,\n", ""])
def test_a_limit_under_a_merged_heading_is_never_the_result(second_row):
    text = f"Test fuel\nProperty,Unit,Specification,,Result\n{second_row}Lead,mg/L,,5,N.D.\nBenzene,vol%,,1,0.21"
    found = values_of(read_record(sheet(text), (), CAR))
    assert (found["fuel.properties.lead"][:2], found["fuel.properties.benzene"]) == ("ND", 0.21)


def test_milligrams_are_not_grams():
    assert values_of(read_record(sheet("Total emission (mg),3452,Limit (mg),2000"), (), CAR)) == {
        "declared.total": 3.452,
        "declared.limit": 2,
    }


def test_an_unknown_unit_is_not_taken_for_the_fields_own():
    found = read("Hot soak mass (g),0.3\nEnclosure volume (tsubo),46.8")
    assert not found.value_of("enclosure.volume")
    assert "tsubo" in finding(found, "data.all_read").message


def test_a_note_beside_a_value_is_named():
    found = read("Hot soak mass (g),0.312,analyser drifted during the test")
    assert "analyser drifted" in finding(found, "data.all_read").message


@pytest.mark.parametrize(
    "rows", ["測試人員,,審核", "Operator:,,Released for filing:", "Operator,,Signature\nForm no.: 7"]
)
def test_an_empty_field_does_not_take_the_next_label(rows):
    assert not read("Item,Result,Limit\nTotal emission (g),0.7,2\n\n" + rows).value_of("report.operator")


def test_a_list_of_items_goes_on_after_a_blank_row():
    text = (
        "Section,Parameter,Value,Unit,Spec\nVehicle,Model,Example 650,,\n\nFuel,Reid vapour pressure,574,mbar,560-600"
    )
    found = values_of(read_record(sheet(text), (), CAR))
    assert found == {"vehicle.model": "Example 650", "fuel.properties.vapour_pressure": pytest.approx(57.4)}


def test_two_tests_side_by_side_give_neither_figure():
    found = read("Applicant,Example Motors\nItem,Vehicle 1,Vehicle 2\nTotal emission (g),0.7,2.9")
    assert not found.value_of("declared.total")


def test_each_claim_has_its_place_and_says_how_it_was_found():
    claims = {
        each.key: (each.value, each.place, each.how) for each in read("Enclosure volume,46.8\nSHED No.,S-1").claims
    }
    assert claims["enclosure.volume"] == ("46.8 m³", "B1", "labelled")
    assert claims["enclosure.id"] == ("S-1", "B2", "inferred")


def test_the_sheets_title_tells_the_procedure():
    assert read("汽油汽車蒸發排放測試紀錄（第四期）\n總排放量 (g),0.7", None).procedure == CAR


def test_with_no_such_title_the_likely_procedures_are_named():
    assert CAR in problems(sheet("蒸發排放測試紀錄\n總排放量 (g),0.7"))[0].message


def weekly_form(record):
    lines = [["SHED test sheet"], ["Job ref", record["report"].pop("number")]]
    for phase, title in (("diurnal", "Diurnal test"), ("hot_soak", "Hot soak test")):
        readings = record[phase].pop("readings")
        lines += [[], [title], ["", "Start", "End"]]
        for label, name in (
            ("Time", "time"),
            ("THC /ppmC", "hc"),
            ("Baro /kPa", "pressure"),
            ("SHED temp /°C", "temperature"),
        ):
            lines.append([label, *(each[name] for each in readings)])
    buffer = io.StringIO()
    csv.writer(buffer).writerows(lines)
    return buffer.getvalue()


def test_inferred_values_conform_only_once_accepted():
    record = example(CAR)
    form = sheet(weekly_form(record))
    before = VALIDATOR.validate(form, [record])
    assert (before.verdict, [each.rule for each in before.having("missing")]) == ("incomplete", ["data.confirmed"])
    after = VALIDATOR.validate(form, [record, VALIDATOR.accept(form, [record])])
    assert (after.verdict, {each.how for each in after.claims}) == ("conforming", {"labelled", "mapped"})
    assert after.results["total"].value == before.results["total"].value


def test_an_accepted_mapping_reads_the_next_sheet_after_its_rows_have_moved():
    record, later = example(CAR), example(CAR, {"hot_soak.readings.1.hc": 300})
    accepted = VALIDATOR.accept(sheet(weekly_form(record)), [record])
    moved = sheet("Example Laboratory\n\n" + weekly_form(later))
    found = VALIDATOR.validate(moved, [later, accepted])
    assert status(found, "data.confirmed") == "pass"
    assert status(found, "limit.total") == "fail"


def with_vocabulary(path):
    words = SimpleNamespace(__name__="words", shedcheck_vocabulary=hookimpl(lambda: path))
    return shedcheck.Validator([shedcheck_taiwan, words])


def test_a_plugin_adds_to_the_vocabulary(tmp_path):
    (tmp_path / "words.toml").write_text('[words]\nenclosure = "kammer"\nvolume = "volumen"')
    form = sheet("Total emission (g),0.7\nKammer Volumen (m3),46.8")
    assert not VALIDATOR.validate(form, procedure=CAR).value_of("enclosure.volume")
    assert (
        with_vocabulary(tmp_path / "words.toml").validate(form, procedure=CAR).value_of("enclosure.volume") == "46.8 m³"
    )


def test_a_broken_vocabulary_is_named_and_costs_only_itself(tmp_path):
    (tmp_path / "words.toml").write_text("[words]\nenclosure = 3")
    validator = with_vocabulary(tmp_path / "words.toml")
    assert validator.validate(sheet("Total emission (g),0.7"), procedure=CAR).value_of("declared.total") == "0.7 g"
    assert any("words.toml" in problem for plugin in validator.plugins for problem in plugin.problems)
