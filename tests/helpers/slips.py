"""The usual slips of a hand at a keyboard, made one at a time in the inputs that can move a result."""

import random
import re
from itertools import combinations

_SCALING = re.compile(
    r"(hot_soak|diurnal)\.(readings|flows|traps)\..*|(enclosure|vehicle|sample)\.volume|limit"
    r"|vehicle\.(deterioration|family_limit|test_mass|permeability_factor)|permeability\.week_.*"
)
_FIGURE = re.compile(r"(\d+(?:\.\d+)?)( [^\d\s]\S*)?")
_CONFUSED_WITH = {
    "hc": ["ppm propane", "ppmC"],
    "pressure": ["kPa", "hPa", "inHg"],
    "temperature": ["°C", "°F", "K"],
    "volume": ["m³", "ft³", "L"],
    "hc_out": ["mg"],
    "hc_in": ["mg"],
    "deterioration": ["mg"],
    "week_3": ["mg"],
    "week_20": ["mg"],
}


def _leaves(tree, path=()):
    if isinstance(tree, dict | list):
        for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
            if key != "log":
                yield from _leaves(value, (*path, str(key)))
    else:
        yield ".".join(path), tree


def kind_of(path):
    return re.sub(r"\.\d+\.", ".", path)


def _mistyped(name, digits, unit):
    for at in range(len(digits) - 1):
        if digits[at : at + 2].isdigit():
            yield "swapped digits", f"{digits[:at]}{digits[at + 1]}{digits[at]}{digits[at + 2 :]}{unit}"
    for factor in (10, 0.1):
        yield "shifted point", f"{float(digits) * factor:.10g}{unit}"
    for other in _CONFUSED_WITH.get(name, ()):
        yield "wrong unit", f"{digits} {other}"


def _neighbours(one, other):
    """Cells of one row, or of one column in any table of the test."""
    return one.rpartition(".")[0] == other.rpartition(".")[0] or one.split(".")[-1] == other.split(".")[-1]


def slips(record, most_swaps):
    """Each slip's name, with the edits that make it."""
    cells = {
        path: found
        for path, value in _leaves(record)
        if _SCALING.fullmatch(path) and (found := _FIGURE.fullmatch(str(value)))
    }
    for path, found in cells.items():
        for slip, value in _mistyped(path.split(".")[-1], found[1], found[2] or ""):
            yield slip, {path: value}
    pairs = [pair for pair in combinations(cells, 2) if _neighbours(*pair)]
    for one, other in random.Random(0).sample(pairs, min(len(pairs), most_swaps)):
        swapped = ((one, other), (other, one))
        yield "swapped cells", {to: cells[source][1] + (cells[to][2] or "") for to, source in swapped}
