"""Which record a document holds: a form's, one of several, none, or the one that our own report carries."""

from pathlib import Path

import pytest
from documents import ACCREDITATION, CAR, pdf, summary, values, word
from samples import differences

from shedcheck import File
from support import VALIDATOR, check, example_bytes, problems, status, substance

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
