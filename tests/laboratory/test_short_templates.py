"""Templates without what is known, and the values that logs give in place of typed ones."""

import io
import json
from datetime import datetime, timedelta

import openpyxl
import pytest
import small_laboratory
from lab_folder import file

from shedcheck import File, InputError
from support import GONE, VALIDATOR, check, example, finding, get, status

CAR, MOTORCYCLE = "tw-car-2019", "tw-motorcycle-2017"


def yellow_cells(data):
    """By key: a field's own, or its table's with the cell. Those that are marked as optional or conditional are left out."""
    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(data)):
        for row in sheet.iter_rows():
            texts = [str(cell.value or "") for cell in row]
            if not any(text.startswith(("Optional", "Only where", "Leave as", "If ")) for text in texts):
                for cell in (cell for cell in row if cell.style == "input" or cell.fill.fgColor.rgb == YELLOW):
                    found[texts[5] if "." in "".join(texts[5:6]) else f"{sheet.title}!{cell.coordinate}"] = cell
    return found


_BLANK = openpyxl.load_workbook(io.BytesIO(VALIDATOR.template("tw-fuel", language="en"))).active
YELLOW = _BLANK["B4"].fill.fgColor.rgb


def asked(procedure, **options):
    return yellow_cells(VALIDATOR.template(procedure, language="en", **options))


@pytest.fixture(scope="module")
def files():
    wanted = ("lab/laboratory", "lab/f", "lab/SHED-1/equipment", "lab/SHED-1/2026-03", "tests/SYN-2026")
    made = small_laboratory.small_laboratory(VALIDATOR)
    return {name: each for name, each in made.items() if name.startswith(wanted)}


@pytest.fixture(scope="module")
def lab(files):
    return VALIDATOR.laboratory(file(f"{name}.json", tree) for name, tree in files.items() if name.startswith("lab/"))


def leaves(tree):
    branches = tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else None
    return 1 if branches is None else sum(map(leaves, branches))


def test_a_car_takes_44_values_and_they_are_enough(files, lab):
    typed, logger = files["tests/SYN-2026-0310/test"], File("logger.csv", files["tests/SYN-2026-0310/logger.csv"])
    cells = asked(CAR, lab=lab)
    for key in (key for key in cells if "." in key):
        assert get(typed, key) is not None
    del typed["declarations"]["crankcase"]
    not_typed = ("format", "procedure", "report.synthetic")
    assert len(cells) == leaves(typed) - len(not_typed) == 44
    assert VALIDATOR.validate(typed, [logger], lab=lab).verdict == "conforming"


def test_a_motorcycle_takes_33_values_and_they_are_enough():
    whole = example(MOTORCYCLE)
    family = {key: whole["vehicle"][key] for key in ("stage", "devices_aged", "engine_capacity", "tank_exposed")}
    lab = VALIDATOR.laboratory(
        [
            {"report": {"laboratory": "L"}},
            {"vehicle": {"family": "F", **family}, "declarations": {"valves_aged": True}},
            {"fuel": {**whole["fuel"], "batch": "B"}},
            {"declarations": {"enclosure": True}, **{k: whole[k] for k in ("enclosure", "calibration", "instruments")}},
        ]
    )
    whole["vehicle"]["family"], whole["fuel"]["batch"] = "F", "B"
    cells = asked(MOTORCYCLE, lab=lab)
    typed = {"procedure": MOTORCYCLE, **{key: get(whole, key) for key in cells if "." in key}}
    for phase in ("diurnal", "hot_soak"):
        typed[f"{phase}.readings"] = [{**row, "temperature": None} for row in whole[phase]["readings"]]
    assert len(cells) == len(typed) - 3 + 4 * 3 == 33
    parked = datetime.fromisoformat(whole["preparation"]["parked_at"])
    soak = [{"time": parked + timedelta(minutes=10 * n), "area_temperature": 24} for n in range(120)]
    logs = {"soak.log": soak, **{f"{phase}.log": whole[phase]["log"] for phase in ("diurnal", "hot_soak")}}
    assert VALIDATOR.validate(typed, [logs], lab=lab).verdict == "conforming"


@pytest.mark.parametrize(
    ("key", "answer", "brings"),
    [
        ("vehicle.sealed_tank", (True, False), "sealed_tank.relief_pressure"),
        ("enclosure.type", ("fixed", "variable"), "enclosure.flow_resolution"),
        ("vehicle.canister_aged", (True, False), "canister.vibration"),
    ],
)
def test_an_answer_is_filled_in_and_decides_what_is_asked(key, answer, brings):
    def keys(value):
        data = VALIDATOR.template(CAR, language="en", answers={"vehicle.annual_units": 100, key: value})
        assert json.loads(VALIDATOR.convert(data, "json")) == json.loads(
            VALIDATOR.template(CAR, format="json", answers={"vehicle.annual_units": 100, key: value})
        )
        return {row[5] for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet.values if len(row) > 5}

    assert [brings in keys(value) for value in answer] == [True, False]


@pytest.mark.parametrize(
    ("answers", "text"), [({"vehicle.seald_tank": "no"}, "sealed_tank"), ({"enclosure.type": "round"}, "fixed")]
)
def test_a_wrong_answer_is_refused(answers, text):
    with pytest.raises(InputError, match=text):
        VALIDATOR.template(CAR, answers=answers)


def test_a_familys_template_has_nothing_of_one_test():
    keys = asked(CAR, family=True).keys()
    assert {"vehicle.family", "canister.ageing_cycles", "permeability.week_20"} <= keys
    assert not {"vehicle.vin", "enclosure.id", "declared.total", "canister.breakthrough"} & keys


def test_readings_take_their_temperatures_from_the_log():
    whole = example("tw-car-2008")
    logged = {row["time"]: row["temperature"] for row in whole["hot_soak"]["log"]}
    typed = {
        f"hot_soak.readings.{row}.temperature": logged[each["time"]]
        for row, each in enumerate(whole["hot_soak"]["readings"])
    }
    derived = check("tw-car-2008", {"hot_soak.readings.*.temperature": GONE})
    assert derived.results["hot_soak"].value == check("tw-car-2008", typed).results["hot_soak"].value
    assert any("/hot_soak/log/" in place for each in derived.results["hot_soak"].inputs for place in each.sources)


@pytest.mark.parametrize(("rows_lost", "known"), [(1, True), (2, False)])
def test_the_logged_temperature_is_within_a_minute_of_the_reading(rows_lost, known):
    edits = {"hot_soak.readings.*.temperature": GONE, f"hot_soak.log.:{rows_lost}": GONE}
    assert ("hot_soak" in check("tw-car-2008", edits).results) == known


def test_with_two_air_sensors_no_temperature_is_derived():
    assert "diurnal" not in check("us-car-evap", {"diurnal.readings.*.temperature": GONE}).results


UNTYPED_WALL = {"hot_soak.wall_temperature_min": GONE, "hot_soak.wall_temperature_max": GONE}


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({**UNTYPED_WALL, "hot_soak.log.30.wall_surface": 52}, "pass"),
        ({**UNTYPED_WALL, "hot_soak.log.30.wall_surface": 52.1}, "fail"),
        ({"hot_soak.log.30.wall_surface": 52.1}, "fail"),
        ({**UNTYPED_WALL, "hot_soak.log.10:24.wall_surface": GONE}, "pass"),
        ({**UNTYPED_WALL, "hot_soak.log.10:25.wall_surface": GONE}, "missing"),
    ],
)
def test_the_walls_by_their_log(edits, expected):
    rows = example("eu-car-r83")["hot_soak"]["log"]
    record = {"hot_soak.log": rows, "hot_soak.log.*.wall_surface": 26, **edits}
    assert status(check("eu-car-r83", record, logs=False), "hot_soak.wall_temperature") == expected


def test_a_method_with_no_parking_time_asks_for_the_areas_extremes():
    assert "preparation.area_temperature_min" in asked("us-car-evap", answers={})


def soak(held_for, first=None, warm=23, typed=None):
    """A row every five minutes from the first parking, at 20 °C for the last minutes before sealing."""
    whole = example("eu-car-wltp", logs=False)
    start, end = map(datetime.fromisoformat, (whole["preparation"]["filled_at"], whole["diurnal"]["sealed_at"]))
    before = range(first or int((end - start) / timedelta(minutes=1)) // 5 * 5, -1, -5)
    rows = [
        {"time": (end - timedelta(minutes=m)).isoformat(), "area_temperature": 20 if m <= held_for else warm}
        for m in before
    ]
    edits = {
        "soak": {"log": rows, **(typed or {})},
        "preparation.area_temperature_min": GONE,
        "preparation.area_temperature_max": GONE,
    }
    assessment = check("eu-car-wltp", edits, logs=False)
    return [
        status(assessment, each) for each in ("soak.conditioned", "soak.temperature", "preparation.area_temperature")
    ], assessment


def test_the_soak_by_its_log():
    statuses, assessment = soak(360)
    assert (statuses, finding(assessment, "soak.conditioned").found) == (["pass"] * 3, "6 h")
    assert soak(355)[0] == ["fail", "fail", "pass"]
    assert soak(360, warm=26.1)[0] == ["pass", "pass", "fail"]
    typed = {"conditioned": 12, "temperature_min": 19.6, "temperature_max": 20.7}
    assert [soak(minutes, typed=typed)[0][:2] for minutes in (360, 355)] == [["pass"] * 2, ["missing"] * 2]
    assert soak(360, first=300)[0] == ["missing"] * 3
