"""Every clause of a text is checked or listed, and no rule cites a clause that the text lacks."""

import re
import tomllib
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

import pytest

from support import PROCEDURES, check

LEDGERS = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parent / "ledgers").glob("*.toml"))
}
_CHINESE_LEVELS = (
    "[壹貳參肆]|附件",
    "[一二三四五六]",
    r"\([一二三四五六七八九]\)",
    "[表圖註]",
    r"\d",
    r"\(\d",
    "[①-⑨]",
    "[a-z]",
)
_PARTS = re.compile(r"(?:Annex [\w]+(?:, App\. [\d.]+)?)?")


def _steps(token):
    """`9-14` and `②-④` are ranges. A section such as `86.107-96` is not."""
    if ends := re.fullmatch(r"(\d+)-(\d+)", token):
        return [str(number) for number in range(int(ends[1]), int(ends[2]) + 1)]
    if ends := re.fullmatch(r"(\D)-(\D)", token):
        return [chr(code) for code in range(ord(ends[1]), ord(ends[2]) + 1)]
    return [token]


def _chinese(citation):
    """`肆、三、(一)、7、8` names two clauses: a step that goes no deeper replaces the one at its level."""
    path, found = {}, []
    for token in (step for each in re.split("、|; |, ", re.sub(r"(?<!;) \(.*", "", citation)) for step in _steps(each)):
        level = next(level for level, pattern in enumerate(_CHINESE_LEVELS) if re.match(pattern, token))
        if path and level <= max(path):
            found.append(tuple(path.values()))
        path = {above: step for above, step in path.items() if above < level} | {level: token}
    return [*found, tuple(path.values())]


def _numbered(citation):
    """In `5.1 e), g)` and `86.107-96(e), (f)` the second item replaces the last step of the first."""
    found = []
    for item in citation.split(", "):
        steps = tuple(re.findall(r"[^\s.()]+", item))
        found.append(found[-1][: -len(steps)] + steps if found and re.match(r"\(|[a-z]\)", item) else steps)
    return found


def paths(citation):
    return _chinese(citation) if re.match("[壹貳參肆一二三]|附件", citation) else _numbered(citation)


def cited_in(ledger, citation):
    """The clauses of this ledger's text that a citation names."""
    for link in citation.split(" → "):
        number = link.removeprefix(ledger["regulation"]).strip()
        part = _PARTS.match(number)[0]
        is_inside = part == ledger.get("part", "") and number.startswith(ledger.get("beginning", ""))
        if link.startswith(ledger["regulation"]) and is_inside:
            yield from paths(number.removeprefix(part).removeprefix(", "))


def related(one, other):
    return one[: len(other)] == other[: len(one)]


@cache
def restated(rule):
    """The host judges a stated figure by one of the procedure's own rules, and cites that."""
    own = {
        "limit.crankcase_declared": "crankcase.sealed",
        "declared.limit": "limit.total",
        "declared.share_of_limit": "limit.total",
    }
    return own.get(rule) or rule.removesuffix("_declared")


def citations(name):
    """Each rule's id with its citation, and the citations of what is listed as not checked."""
    assessments = [
        check(procedure, LEDGERS[name].get("edits"), logs=False) for procedure in LEDGERS[name]["procedures"]
    ]
    rules = {(restated(each.rule), each.clause) for assessment in assessments for each in assessment.findings}
    return sorted(rules), [each.clause for assessment in assessments for each in assessment.unchecked]


def test_citations_are_taken_apart():
    assert paths("肆、三、(一)、7、8; (二)、1") == [
        ("肆", "三", "(一)", "7"),
        ("肆", "三", "(一)", "8"),
        ("肆", "三", "(二)", "1"),
    ]
    assert paths("5.1 e), g), 7.1.1") == [("5", "1", "e"), ("5", "1", "g"), ("7", "1", "1")]
    assert paths("86.107-96(e), (f)") == [("86", "107-96", "e"), ("86", "107-96", "f")]


def test_every_procedure_has_a_ledger():
    assert {procedure for ledger in LEDGERS.values() for procedure in ledger["procedures"]} == set(PROCEDURES)


@pytest.mark.parametrize("name", LEDGERS)
def test_every_clause_is_checked_or_listed(name):
    ledger, (rules, listed), open_points = LEDGERS[name], citations(name), []
    listed_paths = [path for citation in listed for path in cited_in(ledger, citation)]
    for number, entry in ledger["clauses"].items():
        if not entry["asks"] or set(entry) - {"asks", "rules", "listed"}:
            open_points.append(f"{number}: {entry}")
        for pattern in entry.get("rules", ()):
            if not any(fnmatch(rule, pattern) for rule, _citation in rules):
                open_points.append(f"{number}: no rule {pattern}")
        if entry.get("listed") and not any(related(paths(number)[0], path) for path in listed_paths):
            open_points.append(f"{number}: not listed")
    assert not open_points, "\n".join(open_points)


@pytest.mark.parametrize("name", LEDGERS)
def test_no_citation_is_invented(name):
    ledger, (rules, listed), invented = LEDGERS[name], citations(name), []
    entries = [(paths(number)[0], entry) for number, entry in ledger["clauses"].items()]
    for rule, citation in [*rules, *((None, citation) for citation in listed)]:
        cited = [[entry for number, entry in entries if related(number, path)] for path in cited_in(ledger, citation)]
        patterns = [pattern for under in cited for entry in under for pattern in entry.get("rules", ())]
        if not all(cited) or (rule and cited and not any(fnmatch(rule, pattern) for pattern in patterns)):
            invented.append(f"{rule or 'listed'}: {citation}")
    assert not invented, "\n".join(invented)
