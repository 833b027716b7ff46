"""Wordings that invite a wrong value. Each value must be right or left out."""

import pytest
from documents import CAR, printout, values, word

from support import read_record

WLTP, BIKE, TW, CN = "eu-car-wltp", "eu-motorcycle", "tw-car-2019", "cn-car-6"
TOTAL, PURPOSE, LIMIT = "declared.total", "report.purpose", "declared.limit"
HEAD = [["Report number", "R-1"], ["Test date", "2026-03-10"], ["Odometer (km)", "25000"]]
PHASES = [["Hot soak loss (g)", "0.2"], ["Diurnal loss (g)", "0.5"]]
TWO_DAYS = [
    ["Hot soak loss (g)", "0.3"],
    ["Diurnal day 1 (g)", "0.8"],
    ["Diurnal day 2 (g)", "0.8"],
    ["Permeability factor (g/24h)", "0.12"],
]
CASES = [
    (BIKE, ["The total emission including a DF of 300 mg was 1700 mg."], TOTAL, 1.7),
    (WLTP, ["The final result including a permeability factor of 0.12 g is 2.14 g/test."], TOTAL, 2.14),
    (TW, ["總排放量加計劣化係數0.3 g後為2.1 g/test。"], TOTAL, 2.1),
    (CN, ["最终结果含劣化修正值0.06 g，为0.72 g/test。"], TOTAL, 0.72),
    (BIKE, ["The final deterioration factor is 300 mg/test."], TOTAL, None),
    (
        TW,
        ["Without the DF, the result is 1.9 g/test, within the limit of 2 g/test. With the DF it rises to 2.1 g/test."],
        TOTAL,
        2.1,
    ),
    (
        CAR,
        [
            "For the hot soak, the result was 0.35 g/test; the limit is 2.0 g/test.",
            "For the diurnal, we measured 1.90 g/test.",
        ],
        TOTAL,
        2.25,
    ),
    (CAR, ["In 2024, the result was 1.2 g/test, within the limit. This time it came to 2.4 g/test."], TOTAL, 2.4),
    (BIKE, [[["Total emission, measured / final (mg)", "1400 / 1700"]]], TOTAL, 1.7),
    (TW, [[["Total emission / DF (g)", "1.9 / 0.2"]]], TOTAL, 2.1),
    (CN, [[["蒸发排放量/劣化修正值(g/test)", "0.66/0.06"]]], TOTAL, 0.72),
    (WLTP, [TWO_DAYS, "This report does not cover conformity of production."], PURPOSE, None),
    (WLTP, [[["In-service conformity family", "9-ABC-01"]], "", TWO_DAYS], PURPOSE, None),
    (WLTP, [TWO_DAYS, "This report is not valid for in-service conformity."], PURPOSE, None),
    (CN, [PHASES, "本报告不作为生产一致性检查的依据。"], PURPOSE, None),
    (CN, [[["生产一致性保证计划编号", "COP-2026-01"]], "", PHASES], PURPOSE, None),
    (WLTP, [[["Purpose", "Pre-COP screening"], *TWO_DAYS]], PURPOSE, None),
    (BIKE, [PHASES, "The vehicle was tested without aged control devices."], "vehicle.devices_aged", False),
    (BIKE, [PHASES, "A DF is added in place of an aged canister."], "vehicle.devices_aged", False),
    (
        WLTP,
        [PHASES, "The permeability factor was measured instead of taking the assigned value."],
        "permeability.assigned",
        False,
    ),
    (WLTP, [PHASES, "Euro 7 limits are given for information."], "vehicle.stage", None),
    (CAR, ["Canister loading", [["Total mass (g)", "1.9"]]], TOTAL, None),
    (CAR, ["Vehicle preconditioning", [["Total HC mass (g)", "0.66"]]], TOTAL, None),
    (CAR, [PHASES, "The vehicle volume in the enclosure, 1.42 m³, was subtracted."], "enclosure.volume", None),
    (CAR, [PHASES, "The tank was fuelled to 40 % (20 L)."], "vehicle.tank_capacity", 50),
    (CAR, [PHASES, "The vehicle has a plastic tank, canister volume 1.5 L."], "vehicle.tank_capacity", None),
    (CAR, [[*PHASES, ["LPG tank capacity (L)", "42"]]], "vehicle.tank_capacity", None),
    (CN, [[*PHASES, ["油箱剩余容积(L)", "12"]]], "vehicle.tank_capacity", None),
    (CN, [[["热浸排放量(g)", "0.02"], ["昼夜排放量预测(g)", "0.04"]]], "declared.diurnal", None),
    (
        WLTP,
        [[["Hot soak loss (g)", "0.2"], ["Diurnal mass 0-24 h (g)", "0.6"], ["Diurnal mass 0-48 h (g)", "1.1"]]],
        "declared.diurnal_2",
        0.5,
    ),
    (CAR, [PHASES, "The background was 0.02 g/test, within the limit of 0.05 g."], LIMIT, None),
    (TW, [PHASES, "本次測試所用之活性碳罐廠牌為愛三，型號為AC-200。"], "vehicle.make", None),
    (CN, [PHASES, "分析仪型号为MEXA-1170，密闭室品牌为Imtech。"], "vehicle.model", None),
    (CAR, [PHASES, "The analyser is a Horiba model MEXA-1170, serial 123."], "vehicle.model", None),
    (CAR, [PHASES, "The FID was calibrated with propane from lot 2291-07."], "fuel.batch", None),
    (CAR, [[*PHASES, ["Soak temperature (°C)", "28 - 22"]]], "preparation.area_temperature_min", 22),
]


@pytest.mark.parametrize(("procedure", "blocks", "key", "right"), CASES)
def test_a_value_is_right_or_left_out(procedure, blocks, key, right):
    read = values(word(["Evaporative emission test report", HEAD, *blocks]), procedure=procedure)
    assert (read["report.number"], read.get(key, right)) == ("R-1", right)


@pytest.mark.parametrize(
    ("procedure", "sentence", "key", "stated"),
    [
        (WLTP, "We ran a conformity of production test.", PURPOSE, "production"),
        (BIKE, "It had aged control devices, so no factor is added.", "vehicle.devices_aged", True),
        (BIKE, "The total including the DF was 1700 mg.", TOTAL, 1.7),
        (CAR, "The result is 1.9 g/test, within the limit of 2 g/test.", TOTAL, 1.9),
    ],
)
def test_the_plain_wording_is_read(procedure, sentence, key, stated):
    assert values(word([HEAD, sentence]), procedure=procedure)[key] == stated


@pytest.mark.parametrize(
    ("procedure", "key", "block"),
    [
        (BIKE, TOTAL, "The total emission including the DF value of 300 mg was 1700 mg."),
        (BIKE, TOTAL, "The total emission was 1400 mg, or 1700 mg with the DF."),
        (TW, TOTAL, "測試結果所加計之劣化係數為0.3 g/test。"),
        (CN, TOTAL, "最终结果中的劣化修正值为0.06 g/test。"),
        (CAR, TOTAL, "In 2024, the total emission was 1.2 g/test. This time it came to 2.4 g/test."),
        (WLTP, PURPOSE, "A conformity of production test was not carried out."),
        (WLTP, PURPOSE, "A conformity of production test is due in 2027."),
        (WLTP, PURPOSE, [["In-service conformity test", "N/A"]]),
        (CN, "declared.diurnal", "两昼夜换气排放量分别为 0.376 克和 0.421 克。"),
        (CAR, "report.issued_on", [["Tested / issued", "22 October 2024 / 5 November 2024"]]),
        (CN, PURPOSE, "本次没有进行生产一致性检查。"),
        (CN, PURPOSE, "本报告严禁用于生产一致性检查。"),
        (BIKE, "vehicle.devices_aged", "The vehicle didn't have an aged canister."),
        (BIKE, "vehicle.devices_aged", "Aged control devices were not available, so the DF is added."),
        (WLTP, "permeability.assigned", "The manufacturer declined to use the assigned permeability factor."),
        (WLTP, "report.laboratory", "This report excludes conformity of production testing."),
        (CAR, "preparation.area_temperature_max", [["Soak temperature (°C)", "72 °F - 28 °C"]]),
    ],
)
def test_a_value_in_doubt_is_left_out(procedure, key, block):
    read = values(word([HEAD, block]), procedure=procedure)
    assert (read["report.number"], read.get(key)) == ("R-1", None)


def test_a_total_that_stands_apart_keeps_its_headings():
    lines = [
        "Item                  Result        Limit",
        "Hot soak loss (g)       0.55",
        "Diurnal loss (g)        1.15",
        "",
        "Total emission (g)         -          1.5",
    ]
    read = values(printout(lines), procedure=BIKE)
    assert (read["declared.diurnal"], read.get(TOTAL)) == (1.15, None)


def test_a_table_that_is_drawn_with_bars():
    rule = "+--------------------+-------+--------+"
    lines = [
        rule,
        "| Item               | Limit | Result |",
        rule,
        "| Hot soak loss (g)  |       |   0.35 |",
        "| Diurnal loss (g)   |       |   1.90 |",
        "| Total emission (g) |   2.0 |   2.25 |",
        rule,
    ]
    assert values(printout(lines))[TOTAL] == 2.25


def test_two_strips_of_headings_are_one_test():
    lines = [
        "Hot soak loss (g)    Diurnal loss (g)    Total emission (g)",
        "0.35                 1.90                2.25",
        "Odometer (km)        Tank capacity (L)   Limit (g)",
        "3500                 50                  2.0",
    ]
    assert values(printout(lines))[TOTAL] == 2.25


def test_a_total_before_its_ethanol_factor_is_not_the_result():
    rows = [
        ["Hot soak (g)", "0.07"],
        ["Highest day + hot soak (g)", "0.27"],
        ["Reported (x 1.08 ethanol adj.)", "0.292"],
    ]
    read = values(word([HEAD, rows]), procedure="us-car-evap")
    assert (read["declared.hot_soak"], read.get(TOTAL, 0.292), read.get("fuel.properties.ethanol")) == (
        0.07,
        0.292,
        None,
    )


def test_one_phases_readings_given_twice_are_left_out_and_are_no_second_test():
    first, second = (
        [["", "HC (ppmC)", "Pressure (kPa)"], ["Initial", a, p], ["Final", b, p]]
        for a, b, p in (("4", "7", "99.1"), ("5", "36", "99.8"))
    )
    first[0][0], second[0][0] = "Hot soak", "Hot soak"
    read = read_record(word([HEAD, PHASES, first, second]), procedure=CAR)
    assert (read.entries["declared.diurnal"].value, "hot_soak.readings" in read.tables) == (0.5, False)


def test_an_enclosures_check_holds_no_diurnal_reading():
    table = [["Step", "HC (ppmC)", "Pressure (kPa)"], ["Diurnal initial", "3.3", "99.5"]]
    check = [["Step", "HC (ppmC)", "Pressure (kPa)"], ["After 24 h", "150.6", "99.4"]]
    read = read_record(word([HEAD, table, "Enclosure checks", check]), procedure=CAR)
    assert read.tables["diurnal.readings"].columns["hc"] == [3.3]


def test_a_log_of_events_gives_the_time_first():
    log = [
        ["When", "Event"],
        ["2026-03-10 09:02", "Dynamometer test started"],
        ["2026-03-10 09:30", "Engine switched off"],
    ]
    read = values(word([HEAD, log]))
    assert [f"{read[key]:%H:%M}" for key in ("drive.started_at", "drive.engine_off_at")] == ["09:02", "09:30"]


def test_a_pair_is_not_read_again_as_a_sentence():
    read = values(word([HEAD, "SHED", [["SHED ID: VT-3", "VEH. VOLUME: 1.42 M3"]]]))
    assert (read["vehicle.volume"], read.get("enclosure.volume")) == (1.42, None)


def test_a_result_under_a_title_about_limits_is_no_limit():
    table = [["項目", "測值 (克/次)", "標準 (克/次)"], ["碳氫化合物總量", "2.27", "2.00"]]
    assert values(word([HEAD, "排放標準", table]), procedure="tw-car-2008").get(LIMIT, 2) == 2
