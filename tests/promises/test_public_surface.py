"""A program written against a release keeps working."""

import subprocess
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]


def by_name(text):
    """Each name, with the parameters that it takes by position and those that it takes by keyword alone."""
    found = {}
    for line in text.splitlines():
        name, _bracket, listed = line.removesuffix(")").partition("(")
        words = listed.split()
        star = next((index for index, word in enumerate(words) if word.startswith("*")), len(words))
        found[name] = words[:star], set(words[star:]) - {"*"}
    return found


def still_takes(old, new):
    def same(before, now):
        return now in (before, f"{before}?")

    (old_places, old_keywords), (places, keywords) = old, new
    kept = len(places) >= len(old_places) and all(map(same, old_places, places))
    added = [*places[len(old_places) :], *(keywords - old_keywords)]
    return (
        kept and all({each, f"{each}?"} & keywords for each in old_keywords) and all(each[-1] == "?" for each in added)
    )


@pytest.fixture(scope="module")
def surface():
    script = TESTS.parent / "scripts/surface.py"
    return subprocess.run([sys.executable, script], capture_output=True, text=True, check=True).stdout


def test_the_list_is_current(surface):
    """A name that is added is promised for good, so it must show in a review. Run `make docs`."""
    assert surface.splitlines() == (TESTS / "promises/public_surface.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("release", sorted(TESTS.glob("stored/surface-*.txt")), ids=lambda path: path.stem)
def test_nothing_of_a_release_is_lost(surface, release):
    now, then = by_name(surface), by_name(release.read_text(encoding="utf-8"))
    assert [name for name, old in then.items() if name not in now or not still_takes(old, now[name])] == []


@pytest.mark.parametrize(
    ("old", "new", "works"),
    [
        ("a b?", "a b? c?", True), ("a", "a?", True), ("a * k?", "a * j? k?", True), ("a b", "b a", False),
        ("a", "a b", False), ("a?", "a", False), ("a * k?", "a", False), ("a", "a * k", False),
    ],
)  # fmt: skip
def test_which_changes_break_a_caller(old, new, works):
    assert still_takes(by_name(f"f({old})")["f"], by_name(f"f({new})")["f"]) is works
