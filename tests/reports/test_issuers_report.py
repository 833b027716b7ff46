"""The PDF as a body would sign it, and the request letter."""

import re

import pytest
from reviews import completed, reviewed

from pdfs import CAR, FAULTS, ISSUED, pages, pdf_of, shows
from shedcheck import Stationery
from support import GONE, PROCEDURES, VALIDATOR, check, example


def every_number_doubled(procedure):
    def doubled(tree):
        return {
            k: doubled(v) if isinstance(v, dict) else v * 1.09 if type(v) is float else False if v is True else v
            for k, v in tree.items()
        }

    record = example(procedure, {"fuel": GONE, "hot_soak.readings": GONE}, logs=False)
    return VALIDATOR.validate(
        record | {key: doubled(record[key]) for key in ("preparation", "declarations", "canister", "soak")}
    )


def test_it_is_the_issuers():
    assessment = check(CAR, FAULTS)
    review = completed(assessment, "returned", ["diurnal.fill"], number="EB-2", amends="EB-1", amendment="A new fill.")
    first, *rest = pages(pdf_of(reviewed(assessment, review), language="en"))
    assert shows(
        first, "Issued by Example Body", "Laboratory's report number SYN-2026-0310", "Replaces EB-1", "Returned"
    )
    assert all(shows(page, "Example Body Report number: EB-2") for page in (first, *rest))
    assert shows("".join(rest), "Deviations from the method", "It cannot favour the vehicle.", "Memo 12", "A new fill.")
    assert shows("".join(rest), "Test Methods and Procedures for Petrol Vehicles", "The text of 2020-07-27")
    assert "Headoflaboratory" not in first


def test_with_no_issuer_it_does_not_wear_the_laboratorys_name():
    first, second, *_rest = pages(pdf_of(check(CAR), language="en"))
    assert (shows(first, "No body is named", "First issue"), "ExampleLaboratory" in second[:60]) == (True, False)
    assert shows(
        pages(pdf_of(check(CAR), language="en", stationery=Stationery("Example Body")))[0], "Issued by Example Body"
    )


@pytest.mark.parametrize("procedure", [each for each in PROCEDURES if "diesel" not in each and "crankcase" not in each])
def test_the_results_add_up(procedure):
    lines = (
        VALIDATOR.render(check(procedure, logs=False), "text", language="en").decode().split("\n\n")[2].splitlines()[1:]
    )
    figures = [float(re.search(r"  (\d+\.\d+)", line)[1]) for line in lines if " = " not in line]
    if procedure == "us-car-evap":
        assert any("× 1.08" in line for line in lines) or sum(figures[:2]) == pytest.approx(figures[2], abs=0.0011)
        figures = figures[2:]
    if procedure == "eu-motorcycle-permeation":
        assert figures[0] * figures[1] == pytest.approx(figures[2], abs=0.5)
    else:
        assert sum(figures[:-1]) == pytest.approx(figures[-1], abs=0.05 if procedure == "us-permeation" else 0.0051)


def test_a_value_and_its_uncertainty_end_on_one_decimal():
    for procedure in (CAR, "eu-car-wltp", "us-car-evap", "cn-car-6"):
        found = re.findall(r"\d\.(\d+) ± \d\.(\d+) g", VALIDATOR.render(check(procedure, logs=False), "text").decode())
        assert {len(value) - len(spread) for value, spread in found} == {0}


def test_no_green_pass_stands_under_an_invalid_test():
    """The area, the total and the crankcase say why, and only the tally counts passes."""
    first = pages(pdf_of(check(CAR, FAULTS), language="en"))[0]
    assert (first.count("Withinthelimit,butthetestdoesnotcount"), first.count("Pass")) == (3, 1)


@pytest.mark.parametrize(
    "procedure", ["tw-car-2019", "tw-motorcycle-2017", "cn-car-6", "us-car-evap", "jp-diesel-10mode"]
)
def test_no_internal_code_and_each_symbol_once(procedure):
    assessment = check(procedure, {"fuel.specification": GONE} if procedure == "tw-car-2019" else {}, logs=False)
    text = "".join(pages(pdf_of(assessment, language="en")))
    codes = {
        *PROCEDURES,
        *(each.rule for each in assessment.findings),
        "tw-eu4",
        "tw-tier2",
        "eu-e5",
        "eu-e10",
        "us-e10",
        "euro-5",
        "tier-3",
    }
    assert [code for code in codes if code in text] == []
    symbols = {each.symbol for result in assessment.results.values() for each in result.inputs}
    assert all(len(re.findall(rf";{re.escape(symbol)}:", text)) <= 1 for symbol in symbols)


@pytest.mark.parametrize(
    "assessment",
    [
        lambda: check("tw-car-2019"),
        lambda: VALIDATOR.validate({"procedure": "tw-car-2019"}),
        lambda: check(CAR, FAULTS),
    ],
)
def test_the_short_report(assessment):
    found = pages(pdf_of(assessment(), short=True))
    assert (len(found) in (2, 3), shows(found[-1], "End of report"), "Allotherchecks" in "".join(found)) == (
        True,
        True,
        False,
    )


@pytest.mark.parametrize("language", ["zh-Hant", "zh-Hans"])
@pytest.mark.parametrize(
    "assessment",
    [lambda: VALIDATOR.validate({"procedure": "tw-car-2019"}), lambda: every_number_doubled("tw-car-2019")],
)
def test_the_longest_letters_take_two_pages(assessment, language):
    found = pages(VALIDATOR.request(assessment(), language=language))
    assert (len(found), shows(found[-1], "kind regards")) == (2, True)


def test_the_letter_names_what_failed_and_its_clause_and_leaves_out_what_was_accepted():
    assessment = check(CAR, FAULTS)
    [page] = pages(VALIDATOR.request(assessment, issued=ISSUED))
    text = VALIDATOR.request(assessment, "text").decode()
    for each in (page, "".join(text.split())):
        assert shows(
            each,
            "Dear Sir or Madam",
            "敬啟者",
            "47 %",
            "肆、三、(一)、4",
            "Fuel certificate",
            "Sulfur",
            "SYN-2026-0310",
        )
    settled = reviewed(assessment, completed(assessment, "returned", ["diurnal.fill"], returned=["fuel.sulfur"]))
    text = VALIDATOR.request(settled, "text").decode()
    assert ("47 %" in text, "Please repeat it." in text) == (False, True)


def test_a_letter_that_lies_beside_a_record_is_not_read_as_one():
    letter = VALIDATOR.request(check(CAR, FAULTS))
    assert VALIDATOR.validate(example(CAR), [letter]).verdict == "conforming"
