"""The names of a batch's outputs."""

from shedcheck.reports.names import safe_names


def test_a_repeated_name_is_numbered_whatever_its_case():
    names = ["a.pdf", "A.pdf", "a (2).pdf", "a.pdf", "b?.pdf", "taken"]
    assert safe_names(names, ["Taken"]) == ["a.pdf", "A (2).pdf", "a (2) (2).pdf", "a (3).pdf", "b_.pdf", "taken (2)"]


def test_many_of_one_name():
    assert safe_names(["a.pdf"] * 20_000)[-1] == "a (20000).pdf"
