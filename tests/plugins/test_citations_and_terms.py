"""A report cites the text that the test followed, in that text's own words."""

import pytest

from pdfs import pages, pdf_of, shows
from shedcheck import File
from support import VALIDATOR, check, example, substance


def cited(assessment):
    binding = [each for each in assessment.findings if each.status != "not_applicable"]
    return {each.clause for each in (*binding, *assessment.unchecked)}


def test_an_r154_test_cites_r154_for_its_method():
    clauses = cited(check("eu-car-wltp", {"report.regulation": "un-r154"}, logs=False))
    assert any("No. 154 Annex C3" in clause for clause in clauses)
    assert not [clause for clause in clauses if "2017/1151" in clause or "No. 83 Annex 7" in clause]


@pytest.mark.parametrize(
    "procedure", ["eu-motorcycle", "eu-motorcycle-crankcase", "tw-motorcycle-2017", "tw-motorcycle-shed"]
)
def test_a_motorcycle_cites_no_car_regulation(procedure):
    assert not [clause for clause in cited(check(procedure, logs=False)) if "No. 83" in clause or "汽油汽車" in clause]


@pytest.mark.parametrize(
    ("procedure", "its_own", "another_texts"),
    [
        ("tw-car-2008", ["預備駕駛", "背景濃度", "運轉洩漏"], ["預先調整駕駛", "背景排放量", "運轉損失"]),
        ("tw-car-2019", ["劣化"], ["老化"]),
        ("tw-motorcycle-shed", ["日間加熱", "密閉室測定法", "全刻度校正"], ["日間蒸發", "跨距確認"]),
        ("cn-component", ["平均泄漏速率", "气密性测试", "气流速度", "丙烷喷入量"], ["漏气率", "风速", "注入"]),
    ],
)
def test_a_report_uses_its_texts_terms(procedure, its_own, another_texts):
    text = "".join(pages(pdf_of(check(procedure, logs=False))))
    assert [term for term in its_own + another_texts if shows(text, term)] == its_own


@pytest.mark.parametrize("label", ["預備駕駛次數", "預先調整駕駛次數"])
def test_either_term_is_read(label):
    record = example("tw-car-2008")
    drives = record["preparation"].pop("drives")
    sheet = File("part.csv", f"{label},{drives}\n".encode())
    assert substance(VALIDATOR.validate(record, [sheet])) == substance(check("tw-car-2008"))
