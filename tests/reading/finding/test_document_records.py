"""Which record a document holds: a form's, one of several, none, or the one that our own report carries."""

from pathlib import Path

import pytest
from documents import ACCREDITATION, CAR, pdf, summary, values, word
from samples import differences

from shedcheck import File
from support import VALIDATOR, check, example_bytes, finding, problems, read_record, status, substance

SAMPLES = sorted((Path(__file__).parent / "samples/documents").iterdir())
FIRST, SECOND = summary(), summary("R-2", "0.30", "1.90", "2.20")
SEVERAL = {
    "in turn": [*FIRST, None, *SECOND],
    "in columns": [
        [
            ["Item", "Test 1", "Test 2"],
            ["Hot soak loss (g)", "0.21", "0.30"],
            ["Diurnal loss (g)", "0.55", "1.90"],
            ["Total emission (g)", "0.76", "2.20"],
        ]
    ],
    **{
        f"under {heads}": [
            [
                *filter(None, [heads]),
                ["Hot soak loss (g)", "0.21", "0.30"],
                ["Diurnal loss (g)", "0.55", "1.90"],
                ["Total emission (g)", "0.76", "2.20"],
            ]
        ]
        for heads in (
            ["Item", "Initial test", "Retest"],
            ["Item", "4,000 km", "100,000 km"],
            ["Item", "12/01/2026", "23/02/2026"],
            [],
        )
    },
    **{
        f"rows by {head}": [
            [
                [head, "Hot soak loss (g)", "Diurnal loss (g)", "Total emission (g)"],
                [one, "0.21", "0.55", "0.76"],
                [other, "0.30", "1.90", "2.20"],
                ["Mean", "0.26", "1.22", "1.48"],
            ]
        ]
        for head, one, other in (("No.", "1", "2"), ("Registration", "AB-1234", "CD-5678"))
    },
    "in rows": [
        [
            ["Vehicle", "Hot soak loss (g)", "Diurnal loss (g)", "Total emission (g)"],
            ["EX-101", "0.21", "0.55", "0.76"],
            ["EX-102", "0.30", "1.90", "2.20"],
        ]
    ],
}


@pytest.mark.parametrize("folder", SAMPLES, ids=lambda folder: folder.name)
def test_a_sample_has_no_wrong_value_and_loses_none(folder):
    assert differences(folder) == ({}, set())


@pytest.mark.parametrize("make", [pdf, word])
@pytest.mark.parametrize("layout", SEVERAL)
def test_several_tests_are_named_and_one_is_chosen(make, layout):
    file = make(SEVERAL[layout])
    assert "It holds 2 tests" in problems(file, procedure=CAR)[0].message
    assert "It holds 2 tests" in problems(file, procedure=CAR, test=3)[0].message
    chosen = [VALIDATOR.validate(file, procedure=CAR, test=number) for number in (1, 2)]
    assert [(each.value_of("declared.hot_soak"), each.value_of("declared.total"), each.verdict) for each in chosen] == [
        ("0.21 g", "0.76 g", "incomplete"),
        ("0.3 g", "2.2 g", "nonconforming"),
    ]


def test_a_test_is_chosen_by_name_and_the_choice_holds_in_the_report():
    assessment = VALIDATOR.validate(pdf(SEVERAL["in turn"]), procedure=CAR, test="r-2")
    report = File("ours.pdf", VALIDATOR.render(assessment))
    assert (VALIDATOR.verify(report).verified, VALIDATOR.validate(report).value_of("report.number")) == (
        True,
        "R-2",
    )


def test_a_summary_that_repeats_the_result_is_no_second_test():
    assert values(pdf([*FIRST, None, "Summary", [["Total emission (mg)", "760"]]]))["declared.total"] == 0.76


def test_one_test_cannot_be_chosen_from():
    assert "only one test" in problems(pdf(FIRST), procedure=CAR, test=2)[0].message


def test_two_vehicles_are_never_added_up():
    one, other = (
        [[["VIN", vin], [phase, "0.4"]]] for vin, phase in (("SYN1", "Hot soak loss (g)"), ("SYN2", "Diurnal loss (g)"))
    )
    assert "It holds 2 tests" in problems(pdf([*one, None, *other]), procedure=CAR)[0].message
    blended = VALIDATOR.validate(pdf(one), [pdf(other, "other.pdf")], procedure=CAR)
    assert "given twice" in finding(blended, "data.confirmed").message


@pytest.mark.parametrize("title", ["Test 1 - VOID", "Reference vehicle", "Original type approval, for information"])
def test_figures_of_a_void_or_another_test_are_left_out(title):
    assessment = VALIDATOR.validate(pdf([*FIRST[:1], title, *FIRST[1:]]), procedure=CAR)
    assert (assessment.value_of("declared.total"), title in finding(assessment, "data.confirmed").message) == ("", True)


@pytest.mark.parametrize(
    ("words", "heeded"),
    [
        ("Verdict: FAIL", True),
        ("The result on page 1 should read 2.68.", True),
        ("The retest gave 2.68 g/test.", True),
        ("The total emission was 0.68 g/test above the limit.", True),
        ("The result is not above the limit of 2.0 g/test.", False),
        ("This report is void if it is altered.", False),
        ("Conclusion: the vehicle failed the test.", True),
        ("The vehicle exceeded the limit when tested on 3 March.", True),
        ("Verdict: NOT PASSED", True),
        ("Conclusion: Non-compliant", True),
        ("Judgement: NG", True),
        ("Test status: Void", True),
        ("Test valid: No", True),
        ("The above test was declared void because the enclosure leaked.", True),
        ("This is a retest.", True),
        ("A second vehicle was also tested.", True),
        ("Decision rule: a result above the limit is reported as FAIL.", False),
        ("Key: P = PASS, F = FAIL", False),
        ("None of the results exceeds the limit.", False),
        ("Errata: none.", False),
    ],
)
def test_what_a_document_says_against_its_figures_stands_until_it_is_accepted(words, heeded):
    file = pdf([*FIRST, words])
    usual = File("lab.toml", VALIDATOR.accept(pdf(FIRST), procedure=CAR))
    assert status(VALIDATOR.validate(file, [usual]), "data.confirmed") == ("missing" if heeded else "pass")
    seen = VALIDATOR.validate(file, [File("lab.toml", VALIDATOR.accept(file, procedure=CAR))])
    assert (status(seen, "data.confirmed"), seen.value_of("declared.total")) == ("pass", "0.76 g")


@pytest.mark.parametrize(
    ("said", "heeded"),
    [
        ([["判定", "未通過"]], True),
        ("備註：本次測試無效，須重測。", True),
        ("結論：本車未符合排放標準。", True),
        ([["不符合事項", "無"]], False),
        ("判定：合格 Pass 不合格 Fail", False),
        ("判定規則：測試值大於標準值者判定為不合格。", False),
    ],
)
def test_what_a_document_says_in_chinese(said, heeded):
    usual = File("lab.toml", VALIDATOR.accept(word(FIRST), procedure=CAR))
    assert status(VALIDATOR.validate(word([*FIRST, said]), [usual]), "data.confirmed") == (
        "missing" if heeded else "pass"
    )


def test_a_label_that_is_spread_over_two_cells():
    assert values(word([*FIRST, [["車", "型", "EX 1.8"]]]))["vehicle.model"] == "EX 1.8"


def test_the_ageing_fuel_is_not_the_test_fuel():
    ageing, own = ([["RON", ron], ["Vapour pressure", f"{kpa} kPa"]] for ron, kpa in (("95.3", 59), ("96.8", 58)))
    read = values(pdf([*FIRST, "Fuel used for canister ageing", ageing, "Test fuel", own]))
    assert (read["fuel.properties.ron"], read["fuel.properties.vapour_pressure"]) == (96.8, 58)


@pytest.mark.parametrize("heading", ["Analysis", "Tank 4", "Batch X1"])
def test_a_fuels_one_other_column_holds_its_results(heading):
    table = [["Property", "Unit", "Min", "Max", heading], ["Sulphur", "mg/kg", "-", "10", "85"]]
    assert values(pdf(["Certificate of analysis", table])) == {"fuel.properties.sulfur": 85}


def test_a_document_with_figures_that_cannot_be_placed_is_no_supporting_evidence():
    table = [["Property", "Unit", "Top", "Bottom"], ["Sulphur", "mg/kg", "4", "85"]]
    assessment = VALIDATOR.validate(File("test.json", example_bytes(CAR)), [pdf(["Certificate of analysis", table])])
    assert (assessment.verdict, status(assessment, "data.confirmed")) == ("incomplete", "missing")


@pytest.mark.parametrize(
    ("sentence", "sealed"),
    [
        ("No crankcase gases escape.", True),
        ("No crankcase gases escape at idle, but gases escape at 50 km/h.", None),
        ("It could not be confirmed that no crankcase gases escape.", None),
    ],
)
def test_a_hedged_statement_is_not_taken(sentence, sealed):
    file = pdf([[["Road load (N)", "230"]], sentence])
    assert values(file, procedure="eu-car-crankcase").get("declared.crankcase_sealed") == sealed


def test_a_document_with_no_record_goes_along():
    record, certificate = File("test.json", example_bytes(CAR)), pdf(ACCREDITATION, "accreditation.pdf")
    assessment = VALIDATOR.validate(record, [certificate])
    assert (assessment.verdict, assessment.value_of("report.accreditation")) == ("conforming", "")
    assert "Attached as supporting evidence, and not checked: accreditation.pdf." in assessment.remarks
    assert certificate.sha256 in [each.sha256 for each in assessment.inputs]
    assert "No part of a record" in problems(certificate, procedure=CAR)[0].message


def test_our_own_report_is_the_record_that_it_carries():
    first = check("tw-car-crankcase", {"crankcase.conditions.1.pressure": 0.2})
    again = VALIDATOR.validate(File("ours.pdf", VALIDATOR.render(first)))
    assert (substance(again), again.verdict) == (substance(first), first.verdict)


@pytest.mark.parametrize("make", [pdf, word])
def test_an_accepted_document_serves_the_next(make):
    def report(number, total):
        return make([*summary(number)[:1], [["Report number", number]], f"The total emission was {total} g."])

    assert status(VALIDATOR.validate(report("R-1", 0.76), procedure=CAR), "data.confirmed") == "missing"
    mapping = File("lab.toml", VALIDATOR.accept(report("R-1", 0.76), procedure=CAR))
    following = VALIDATOR.validate(report("R-2", 2.4), [mapping])
    assert (status(following, "data.confirmed"), following.verdict) == ("pass", "nonconforming")


def test_an_official_forms_rows_need_no_acceptance():
    folder = next(each for each in SAMPLES if each.name == "eu-8d")
    assessment = VALIDATOR.validate(next(folder.glob("*.pdf")), procedure="eu-car-wltp")
    declared = {each.key: each.how for each in assessment.claims if each.key.startswith("declared.")}
    assert set(declared.values()) == {"labelled"}
    assert {"declared.total", "declared.diurnal_2", "declared.hot_soak_temperature"} <= set(declared)


OVER = summary("R-2", "0.30", "1.90", "2.20")


@pytest.mark.parametrize("test", [pdf(OVER), File("test.json", b'{"declared": {"hot_soak": 0.3, "total": 2.2}}')])
@pytest.mark.parametrize("record", ["eu-fuel", "tw-car-enclosure"])
def test_a_record_without_a_vehicle_does_not_choose_a_tests_procedure(test, record):
    lender = File("lender.json", example_bytes(record))
    assert all("--as" in problems(main, [part])[0].message for main, part in ((test, lender), (lender, test)))


def test_a_test_that_names_its_method_is_judged_beside_a_fuels_record():
    named = pdf([*OVER, "Tested according to UN Regulation No. 83, 07 series, Annex 7."])
    assessment = VALIDATOR.validate(named, [File("fuel.json", example_bytes("eu-fuel"))])
    assert (assessment.procedure, status(assessment, "limit.declared")) == ("eu-car-r83", "fail")


def results(*rows):
    return [["Item", "Result (g)"], *map(list, rows)]


R83 = "Tested according to UN Regulation No. 83, 07 series, Annex 7."


@pytest.mark.parametrize(
    ("blocks", "expected"),
    [
        ([results(("Hot soak", "0.2"), ("Diurnal day 1", "1.1"), ("Total", "1.3"))], "missing"),
        ([results(("Hot soak", "0.2"), ("Diurnal", "1.1"), ("Total", "1.3")), R83], "missing"),
        ([results(("Hot soak", "0.2"), ("Diurnal", "2.1"), ("Total", "2.3")), R83], "fail"),
        ([results(("Hot soak", "0.2"), ("Diurnal day 1", "1.1"), ("Total", "1.54"))], "missing"),
        (
            [results(("Hot soak", "0.2"), ("Diurnal day 1", "0.9"), ("Diurnal day 2", "0.8"), ("Total", "1.9"))],
            "missing",
        ),
        ([results(("Hot soak", "0.2"), ("Diurnal day 1", "0.4"), ("Diurnal day 2", "0.4"), ("Total", "1.24"))], "pass"),
        (
            [
                results(("Hot soak", "0.05"), ("Total", "0.26")),
                "EPA two-day diurnal plus hot soak test, 40 CFR part 86.",
            ],
            "missing",
        ),
    ],
)
def test_one_days_total_does_not_meet_the_limit_for_two(blocks, expected):
    assert status(VALIDATOR.validate(pdf(blocks), procedure="tw-car-2019"), "limit.declared") == expected


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("EPA two-day diurnal plus hot soak test, 40 CFR part 86.", "missing"),
        ("Type 4 test of Regulation (EU) 2017/1151.", "fail"),
    ],
)
def test_only_another_methods_sum_is_no_fault(method, expected):
    days = results(("Hot soak", "0.050"), ("Diurnal day 1", "0.210"), ("Diurnal day 2", "0.180"), ("Total", "0.260"))
    file = pdf([days, method])
    assert status(VALIDATOR.validate(file, procedure="tw-car-2019"), "declared.sum") == expected


TOTAL = "Total evaporative emission"


@pytest.mark.parametrize(
    "table",
    [
        *(
            [["Item", "Measured (g)", factor, "Final (g)", "Limit (g)"], [TOTAL, "1.85", "0.30", "2.15", "2.0"]]
            for factor in ("DF", "DF value", "Evap DF", "D.F.", "2 x PF", "Zuschlag")
        ),
        [["Item", "Measured total (g)", "DF", "Deteriorated (g)"], [TOTAL, "1.85", "0.30", "2.15"]],
        [["Item", "DF", "Measured (g)", "Certification level (g)"], [TOTAL, "0.30", "1.85", "2.15"]],
        [
            ["", "Hot soak (g)", "Diurnal (g)", "Total (g)"],
            ["Measured", "0.25", "1.60", "1.85"],
            ["DF", "", "", "0.30"],
            ["Final", "", "", "2.15"],
        ],
    ],
)
def test_neither_a_factor_nor_the_figure_before_it_is_the_total(table):
    assert VALIDATOR.validate(pdf([table]), procedure="tw-car-2019").value_of("declared.total") in ("", "2.15 g")


def test_the_result_after_the_factor_is_the_total():
    table = [["Item", "Measured (g)", "DF", "Result (g)", "Limit (g)"], [TOTAL, "1.85", "0.30", "2.15", "2.0"]]
    assert VALIDATOR.validate(pdf([table]), procedure="tw-car-2012").value_of("declared.total") == "2.15 g"


@pytest.mark.parametrize(
    ("line", "number"),
    [
        ("Test report A-22-0354", "A-22-0354"),
        ("Replaces report A-21-0001", ""),
        ("Engine No. K20-12345", ""),
        ("Test report 13-MAY-2024", ""),
    ],
)
def test_a_head_that_ends_in_the_reports_number(line, number):
    file = pdf([f"Almarza – {line}", results(("Hot soak", "0.2"), ("Diurnal", "1.1"), ("Total", "1.3"))])
    assert VALIDATOR.validate(file, procedure=CAR).value_of("report.number") == number


@pytest.mark.parametrize("numbers", ["123", "234", "134"])
def test_a_lists_own_numbers_need_not_be_its_rows(numbers):
    rows = [[n, speed, "-0.2"] for n, speed in zip(numbers, ("0", "50.1", "49.9"), strict=True)]
    file = pdf(["Crankcase test", [["No.", "Vehicle speed (km/h)", "Crankcase pressure (kPa)"], *rows]])
    assert read_record(file, (), "eu-car-crankcase").tables["crankcase.conditions"].columns["speed"] == [0, 50.1, 49.9]
