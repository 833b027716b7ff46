"""A review lies over the verdict."""

import io
import json
import tomllib

import pikepdf
import pytest
from reviews import GROUNDS, completed, reviewed

from pdfs import pages, pdf_of, shows
from shedcheck import Assessment, File, InputError
from support import GONE, VALIDATOR, check

CAR = "tw-car-2008"
FAULTS = {"diurnal.fill": 47, "calibration": GONE, "report.accreditation": "TAF 0000"}
POLICY = b'[review]\nbody = "Example Body"\n[[area]]\nid = "calibration"\naccreditation = ["taf 0000", "TAF 0001"]\n'
AREAS = ("result", "calculation", "vehicle", "procedure", "fuel", "calibration")


@pytest.fixture(scope="module")
def faulty():
    return check(CAR, FAULTS)


@pytest.fixture(scope="module")
def accepting(faulty):
    return completed(faulty, accept=["diurnal.fill"], areas=["calibration"])


def states(assessment):
    return {each.area or each.rule: each.state for each in assessment.review.rulings}


def summary(total):
    return VALIDATOR.validate({"procedure": "eu-car-r83", "report": {"number": "R-1"}, "declared": {"total": total}})


def test_the_draft_is_valid_and_decides_nothing(faulty):
    review = reviewed(faulty, VALIDATOR.draft_review(faulty)).review
    assert (review.decision, review.rulings, "diurnal.fill" in review.open) == ("open", (), True)


def test_an_acceptance_leaves_the_verdict_and_the_findings(faulty, accepting):
    after = reviewed(faulty, accepting)
    assert (after.verdict, after.findings, after.areas) == ("invalid", faulty.findings, faulty.areas)
    assert (after.review.decision, after.review.open) == ("accepted", ())
    assert Assessment.from_dict(after.to_dict()).review == after.review


@pytest.mark.parametrize("settled", [{"accept": ["diurnal.fill"]}, {"areas": AREAS}])
def test_no_acceptance_with_a_point_left_open(faulty, settled):
    with pytest.raises(InputError, match="points left open"):
        reviewed(faulty, completed(faulty, **settled))
    assert reviewed(faulty, completed(faulty, "returned", **settled)).review.decision == "returned"


def test_a_returned_point_is_open():
    assessment = check(CAR, {"fuel.properties.sulfur": GONE})
    with pytest.raises(InputError, match="points left open"):
        reviewed(assessment, completed(assessment, areas=["fuel"], returned=["fuel.sulfur"]))


def test_a_limit_cannot_be_waived():
    over = summary(2.4)
    with pytest.raises(InputError, match="cannot be waived"):
        reviewed(over, completed(over, accept=["limit.declared"]))
    with pytest.raises(InputError, match=r"points left open: limit\.declared"):
        reviewed(over, completed(over, areas=AREAS))
    by_hand = completed(over, "returned") | {"area": [{"id": "result", "accreditation": "TAF 0000"}]}
    with pytest.raises(InputError, match="cannot be waived"):
        reviewed(over, by_hand)


def test_a_declared_result_within_its_limit_can_be_taken_on_accreditation():
    within = summary(0.76)
    assert reviewed(within, completed(within, areas=AREAS)).review.decision == "accepted"
    nothing = summary(None)
    with pytest.raises(InputError, match=r"points left open: limit\.total"):
        reviewed(nothing, completed(nothing, areas=AREAS))


@pytest.mark.parametrize(
    ("edits", "lapsed"),
    [
        ({"diurnal.fill": 48}, {"diurnal.fill"}),
        ({"calibration.volume": 46.8}, {"calibration"}),
        ({"report.operator": "7"}, set()),
    ],
)
def test_other_data_ends_the_decision_and_the_acceptances_that_it_touches(accepting, edits, lapsed):
    after = reviewed(check(CAR, FAULTS | edits), accepting)
    assert {name for name, state in states(after).items() if state == "lapsed"} == lapsed
    assert (after.review.decision, after.review.stated, bool(after.review.open)) == ("lapsed", "accepted", bool(lapsed))
    assert shows(pages(pdf_of(after, language="en"))[0], "Lapsed: the decision “Accepted” was made on other data")
    assert "Lapsed" in VALIDATOR.render(after, "text").decode()


def test_the_next_draft_keeps_what_still_holds(accepting):
    tree = tomllib.loads(
        VALIDATOR.draft_review(reviewed(check(CAR, FAULTS | {"diurnal.fill": 48}), accepting)).decode()
    )
    assert (tree["review"]["amends"], tree["review"]["number"], tree["review"]["decision"]) == ("EB-1", "", "")
    assert (tree["area"][0]["accreditation"], tree["finding"][0]["reason"]) == ("TAF 0000", "")


@pytest.mark.parametrize(("accreditation", "taken"), [("TAF 0000", True), ("TAF 9999", False), (GONE, False)])
def test_a_policy_holds_for_the_laboratories_that_it_names(accreditation, taken):
    after = reviewed(check(CAR, FAULTS | {"report.accreditation": accreditation}), POLICY)
    assert (after.review.decision, after.review.open == ("diurnal.fill",)) == ("open", taken)
    assert ("Calibration record" in VALIDATOR.request(after, "text").decode()) != taken


def test_an_accreditation_covers_no_failure():
    assert (
        "calibration.recovery"
        in reviewed(
            check(CAR, {"calibration.propane.injected": 5, "report.accreditation": "TAF 0000"}), POLICY
        ).review.open
    )


def test_a_review_of_another_submission(accepting):
    other = check(CAR, FAULTS | {"report.number": "R-2"})
    with pytest.raises(InputError, match="another submission"):
        reviewed(other, accepting)
    assert reviewed(other, accepting, skip_others=True).review is None


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda tree: tree["review"].update(number=" "), "review.number"),
        (lambda tree: tree["review"].update(body=""), "review.body"),
        (lambda tree: tree["review"].update(decision="fine"), "review.decision"),
        (lambda tree: tree["review"].update(decision="rejected"), "review.reason"),
        (lambda tree: tree["finding"][0].update(reference=""), "diurnal.fill: reference"),
        (lambda tree: tree["finding"].append({"rule": "no.such", **GROUNDS}), "no such rule"),
        (lambda tree: tree.pop("submission"), "standing policy"),
        (lambda tree: tree.update(waive=True), "unknown field"),
    ],
)
def test_a_faulty_review_is_refused_with_its_place(faulty, accepting, change, words):
    change(tree := json.loads(json.dumps(accepting)))
    with pytest.raises(InputError, match=words):
        reviewed(faulty, tree)


def resaved(pdf, name, change):
    document, buffer = pikepdf.open(io.BytesIO(pdf)), io.BytesIO()
    attached = document.attachments[name].get_file()
    attached.obj.write(change(attached.read_bytes()))
    document.save(buffer)
    return buffer.getvalue()


def test_verify_checks_the_attached_review(faulty):
    pdf = pdf_of(reviewed(faulty, completed(faulty, "returned", accept=["diurnal.fill"]), POLICY))

    def found(data):
        return {each.name: each.status for each in VALIDATOR.verify(File("r.pdf", data)).checks}

    def accept_in_the_result(data):
        tree = json.loads(data)
        tree["review"]["decision"] = "accepted"
        return json.dumps(tree).encode()

    assert found(pdf)["review"] == "ok"
    assert (
        found(resaved(pdf, "shedcheck-review-1.txt", lambda data: data.replace(b"returned", b"accepted")))[
            "attachments"
        ]
        == "file_changed"
    )
    assert found(resaved(pdf, "shedcheck-result.json", accept_in_the_result))["review"] == "file_changed"


def test_a_users_words_stay_words():
    hostile = check(CAR, FAULTS | {"report.number": 'x"\n[[finding]]\x7f'})
    tree = tomllib.loads(VALIDATOR.draft_review(hostile).decode())
    assert reviewed(hostile, completed(hostile, "returned", body="<b>{x}</b>")).review.body == "<b>{x}</b>"
    assert [each["rule"] for each in tree["finding"]] == ["diurnal.fill"]


def warmer(rows, by):
    """The diurnal starts at 16 °C and rises 14 °C in 60 min."""
    return {f"diurnal.log.{row}.fuel_temperature": round(16 + 14 * row / 60 + by, 2) for row in rows}


@pytest.mark.parametrize(
    ("rule", "then", "now"),
    [
        ("diurnal.fuel_ramp", warmer([30], 3), warmer([30], -3)),
        ("diurnal.fill", {"diurnal.fill": 47, "vehicle.vin": "A1"}, {"diurnal.fill": 47, "vehicle.vin": "B2"}),
        ("diurnal.fill", {"diurnal.fill": 47}, {"diurnal.fill": 47, "report.laboratory": "Another Laboratory"}),
    ],
)
def test_an_acceptance_lapses_with_its_sign_its_vehicle_and_its_laboratory(rule, then, now):
    review = completed(check(CAR, then), "returned", accept=[rule])
    assert [states(reviewed(check(CAR, each), review))[rule] for each in (then, now)] == ["accepted", "lapsed"]


def test_an_acceptance_lapses_when_more_rows_are_as_bad():
    one, many = (check("eu-car-r83", {f"hot_soak.log.{rows}.temperature": 33}) for rows in ("10", "10:55"))
    assert states(reviewed(many, completed(one, accept=["hot_soak.temperature"]))) == {"hot_soak.temperature": "lapsed"}


def test_an_area_lapses_when_another_accreditation_is_stated():
    review = completed(check(CAR, {"calibration": GONE}), areas=["calibration"])
    after = [check(CAR, {"calibration": GONE, "report.accreditation": each}) for each in ("TAF 0000", "none")]
    assert [states(reviewed(each, review))["calibration"] for each in after] == ["accepted", "lapsed"]


@pytest.mark.parametrize(("hc", "verdict"), [(200, "nonconforming"), (50, "incomplete")])
def test_a_declared_total_does_not_hide_a_greater_part(hc, verdict):
    """The diurnal alone comes to over 2 g, or to between 1 and 2 g, and 0.8 g is declared for the whole."""
    edits = {"hot_soak.readings": GONE, "diurnal.readings.1.hc": hc, "declared": {"total": "0.8"}}
    assessment = check("eu-car-r83", edits)
    assert assessment.verdict == verdict
    with pytest.raises(InputError, match="points left open: limit"):
        reviewed(assessment, completed(assessment, areas=AREAS))


def test_a_record_with_no_result_cannot_be_accepted():
    empty = VALIDATOR.validate({"procedure": "cn-component", "report": {"number": "R-1"}})
    with pytest.raises(InputError, match="no measured or declared result"):
        reviewed(empty, completed(empty, areas=AREAS))


@pytest.mark.parametrize(("decision", "words"), [("rejected", "cannot accept it"), ("returned", "returning it")])
def test_the_letter_gives_the_decision_and_its_reason(decision, words):
    whole = check(CAR)
    letter = VALIDATOR.request(reviewed(whole, completed(whole, decision, reason="Not this model.")), "text").decode()
    assert (words in letter, "Not this model." in letter, "nothing further" in letter) == (True, True, False)


@pytest.mark.parametrize(
    "edits",
    [
        {"hot_soak.readings": GONE, "diurnal.readings": GONE, "declared": {"diurnal": "1.5", "total": "0.5"}},
        {"permeability": GONE, "declared": {"total": "0.45"}, "hot_soak.readings.1.hc": 15},
    ],
)
def test_the_known_parts_together_belie_a_declared_total(edits):
    assessment = check("eu-car-wltp", edits)
    with pytest.raises(InputError, match="points left open: limit"):
        reviewed(assessment, completed(assessment, areas=AREAS))


def test_an_acceptance_lapses_with_its_batch():
    one, other = (check("eu-fuel", {"fuel.properties.ron": 90, "fuel.batch": batch}) for batch in "AB")
    assert states(reviewed(other, completed(one, accept=["fuel.ron"]))) == {"fuel.ron": "lapsed"}
