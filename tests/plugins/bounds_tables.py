"""Reads the tables under `bounds/` into cases."""

import copy
import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from support import GONE, example, get, put

COUNTS = ("drives", "cycles", "runs", "annual_units", "clean_checks", "degree")
_SIDES = {"at least": (False, -1), "above": (True, -1), "at most": (False, 1), "below": (True, 1)}
_OUTSIDE, _NO_ABSENCE = {"else a warning": "warning", "else missing": "missing"}, "absence not tried"
_TIME_APART = re.compile(r"in (s|min|h) (before|after) (\S+)")
HOURLY = [20.0, 20.2, 20.5, 21.2, 23.1, 25.1, 27.2, 29.8, 31.8, 33.3, 34.4, 35.0, 35.0]


def _at(minutes):
    return (datetime(2026, 3, 8) + timedelta(minutes=minutes)).isoformat()


def _three_weighings(r_squared):
    """4 g are lost in 14 days. With the middle one d off the line, r² is 12 / (12 + d²)."""
    masses = (10_000, 9998 + (12 / r_squared - 12) ** 0.5, 9996)
    return [{"time": _at(10_080 * n), "mass": mass} for n, mass in enumerate(masses)]


NAMED = {
    "absent": GONE,
    **{f"R2_{each}": _three_weighings(each) for each in (0.797, 0.803, 0.947, 0.953)},
    "TOO_FAST": [{"time": _at(1440 * n), "mass": 10_000 - 0.66 * n} for n in range(15)],
    "WITHOUT_SIGNS": [{"time": _at(1440 * n), "mass": abs(5 - 0.66 * n)} for n in range(15)],
    "EIGHT_WEEKS": [{"time": _at(0), "mass": 10_000}, {"time": _at(56 * 1440), "mass": 9900}],
    "CONDITIONS": [{"speed": speed, "load": load, "pressure": -0.1} for speed, load in ((0, 0), (50, 200), (50, 340))],
    "FOUR_READINGS": [
        {"time": _at(300 * n), "hc": 1 + 100 * bool(n), "pressure": 100, "temperature": 25} for n in range(4)
    ],
    "COLD_MIDWAY": [{"time": "2026-03-01T10:00", "temperature": 22}],
    "STEADY_RUN": [{"time": second, "speed": 1500, "torque": 180} for second in range(1200)],
    "LOADING": [{"time": _at(minute), "fuel_temperature": 20 + 0.2333 * minute} for minute in range(65)],
    "WARM_UP": [
        {"time": _at(10 * n), "temperature": HOURLY[n // 6] + (HOURLY[n // 6 + 1] - HOURLY[n // 6]) * (n % 6) / 6}
        for n in range(67)
    ],
}


@dataclass(frozen=True)
class Case:
    """`value` None removes the target."""

    line: str
    procedure: str
    rule: str
    edits: tuple
    expected: tuple
    target: str = ""
    value: float | None = None

    def record(self):
        record = example(self.procedure, logs=".log" in self.line)
        for path, value in self.edits:
            put(record, path, copy.deepcopy(value) if value is not GONE else value)
        if self.target:
            put(record, *self._setting(record))
        return record

    def _setting(self, record):
        path, _comma, how = self.target.partition(", ")
        if grams := re.fullmatch(r"as grams with k×V of (\S+)", how):
            row = path.removesuffix(".hc")
            put(record, f"{row.rpartition('.')[0]}.0.hc", 0)
            reading = get(record, row)
            per_gram = 10_000 / float(grams[1]) * (reading["temperature"] + 273.15) / reading["pressure"]
            return path, GONE if self.value is None else self.value * per_gram
        if self.value is None:
            return path, GONE
        if apart := _TIME_APART.fullmatch(how):
            seconds = self.value * {"s": 1, "min": 60, "h": 3600}[apart[1]] * (-1 if apart[2] == "before" else 1)
            return path, (datetime.fromisoformat(get(record, apart[3])) + timedelta(seconds=seconds)).isoformat()
        return path, f"{self.value!r} {how.removeprefix('in ')}" if how else self.value


def _edits(text):
    return tuple((path, NAMED.get(value, value)) for path, value in re.findall(r"(\S+)=(\S*)", text))


def _bounds(text):
    """Each bound, whether it is strict, and which way lies outside."""
    if both := re.fullmatch(r"from (\S+) to (\S+)", text):
        return [(float(both[1]), False, -1), (float(both[2]), False, 1)]
    phrases = (phrase.rpartition(" ") for phrase in text.split(" and "))
    return [(float(number), *_SIDES[words]) for words, _space, number in phrases]


def _around(case, inside, bounds, remarks):
    assert set(remarks) <= {*_OUTSIDE, _NO_ABSENCE, "optional"}, case.line
    outside = tuple(status for words, status in _OUTSIDE.items() if words in remarks) or ("fail",)
    for bound, strict, outwards in _bounds(bounds):
        step = max(abs(bound) * 1e-5, 1e-6)
        step = 1 if case.target.endswith(COUNTS) else 0.01 if _TIME_APART.search(case.target) else step
        yield replace(case, value=bound, expected=outside if strict else inside)
        yield replace(case, value=bound - outwards * step, expected=inside)
        yield replace(case, value=bound + outwards * step, expected=outside)
    if "optional" in remarks:
        yield replace(case, expected=("not_applicable",))
    elif _NO_ABSENCE not in remarks:
        yield replace(case, expected=("missing",) if outside == ("fail",) else ("missing", "not_applicable"))


def _cases_of(line, procedure, given):
    rule, _colon, claim = line.partition(": ")
    claim, _with, edits = re.sub(r";? with (?=\S+=)", "\n", claim).partition("\n")
    case = Case(f"{line} {given}", procedure, rule, _edits(f"{given} {edits}"), (claim,))
    first, *remarks = claim.split("; ")
    if not (bounded := re.fullmatch(r"(passes|warns) when (.+?),? is (.+)", first)):
        return [case]
    inside = ("pass",) if bounded[1] == "passes" else ("warning",)
    return _around(replace(case, target=re.sub(r"^it\b", rule, bounded[2])), inside, bounded[3], remarks)


def cases():
    for path in sorted((Path(__file__).parent / "bounds").glob("*.txt")):
        procedures, given = [], ""
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("for "):
                procedures, given = line.split()[1:], ""
            elif line.startswith("given "):
                given = line
            elif line and not line.startswith("#"):
                yield from (case for procedure in procedures for case in _cases_of(line, procedure, given))
