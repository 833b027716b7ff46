"""A document's cells that hold several values, or only part of one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shedcheck.reading.finding.cells import has_clock, has_date, is_number, is_unit, is_value
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of
from shedcheck.reading.finding.form.words import Words
from shedcheck.reading.spelling.headings import plain, split_heading
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.times import full_year
from shedcheck.reading.vocabulary import Meaning

_FIGURE = r"[-+−]?\d+(?:[.,]\d+)?"
_RANGE = re.compile(rf"({_FIGURE})\s*([^\d\s~–-]{{0,3}})\s*(?:[~–-]|to|至|…|\.\.\.)\s*({_FIGURE})\s*(\D{{0,4}})")
_NAMED_ENDS = re.compile(
    rf"(?:min\.?|最低)\s*({_FIGURE})\s*(\D{{0,3}}?)[,;/ ]+(?:max\.?|最高)\s*({_FIGURE})\s*(\D{{0,4}})", re.I
)
_BETWEEN_VALUES = re.compile(r"\s+/\s*|\s*/\s+|(?<=[一-鿿])/|(?<=[a-zL³])/(?=\d+ ?[a-zL])|\s*[／∕]\s*")
_UNIT_AFTER = re.compile(rf"[<>≤≥±]?\s?{_FIGURE}\s*(.*)")
_MONTH_AND_DAY = re.compile(r"(?:(\d\d?)\s*月\s*(\d\d?)\s*日|(\d\d)[-/](\d\d))\s*(\d\d?:\d\d(?::\d\d)?)")
_STAMP = r"(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4} )?\d\d?:\d\d(?::\d\d)?"
_PERIOD = re.compile(rf"({_STAMP})\s*(?:[~–-]|to|至)\s*({_STAMP})")
_WHOLE_DATE = re.compile(r"(?<![\w./-])(20\d\d|1[01]\d)\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*\d", re.ASCII)
# Nobody gives a mileage to the metre, or a car's mass to the gram.
_IN_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3} ?(?:km|kg|cm³|cm3|ccm?|c\.c\.?|公里|公斤)")
_BEFORE_AN_ADDRESS = re.compile(
    r"(\D+? (?:AB|AG|GmbH|Ltd\.?|Inc\.?|SAS|plc|S\.p\.A\.|S\.r\.l\.|[BN]\.V\.|S\.[AL]\.))[,\s]+\w.*\d"
)
_BEFORE_A_REMARK = re.compile(rf"({_FIGURE} ?([^\d\s，(（]+))\s*(?:以下|[，(（]\D*(?:外露|合格)\D*)")
_OF_A_VEHICLE = frozenset({"odometer", "test_mass", "reference_mass", "inertia", "engine"})
_ENDS = frozenset({"lowest", "highest"})


def without_thousands(text: str) -> str:
    return re.sub("[.,]", "", text, count=1) if _IN_THOUSANDS.fullmatch(text) else text


def _part(spot: Spot, value: str, label: Label | None = None) -> Spot:
    return replace(spot, value=value, labels=[*spot.labels[:-1], label] if label else spot.labels, is_part=True)


def _names_in(label: Label, words: Words, count: int) -> Iterator[list[Label]]:
    """“Make / model”, in either language of the label. In “Temperature, min / max” the first name serves both."""
    heading = split_heading(label.text)
    unit = f" ({heading.units[0]})" if len(heading.units) == 1 else ""
    halves = re.findall(r"[一-鿿][一-鿿/、 ]*[一-鿿]|[A-Za-z][^一-鿿]*", heading.name)
    for text in dict.fromkeys([heading.name, *halves]):
        names = [words.label(label.row, label.column, f"{each.strip()}{unit}") for each in re.split("[/、]", text)]
        if len(names) != count or not all(each.known and each.ideas for each in names):
            continue
        apart = _ENDS | words.moments | words.phases | {"recovery", "retention", "make", "model", "type", "mean"}
        shared = [names[0].ideas - apart, names[-1].ideas - apart]
        yield [
            each if each.ideas - apart else replace(each, meaning=Meaning(each.ideas.union(*shared), True), own=None)
            for each in names
        ]


def _one_for_each_name(spot: Spot, words: Words) -> list[Spot]:
    values = [each.strip() for each in _BETWEEN_VALUES.split(spot.value)]
    if len(values) < 2 and re.fullmatch(rf"{_FIGURE}/{_FIGURE}\s*\D{{0,4}}|[^/\d]+/[^/]+", spot.value):
        values = spot.value.split("/")
    if len(values) < 2 or not (names := next(_names_in(spot.labels[-1], words, len(values)), None)):
        return []
    fields = [field.key for each in names if (field := words.field([each]))]
    if len(set(fields)) < len(fields):
        # “Type / commercial name” is one name in two parts.
        return []
    if "declared.total" in fields and ideas_of(names) & {"value", "final", *words.groups["allowance"]}:
        # Which of them is held against the limit is in doubt.
        return []
    last = _UNIT_AFTER.fullmatch(values[-1])
    unit = f" {last[1]}" if last and is_unit(last[1]) else ""
    return [_part(spot, value + unit * is_number(value), name) for value, name in zip(values, names, strict=True)]


def _size(figure: str) -> float:
    return float(figure.replace(",", ".").replace("−", "-"))


def _ends_of_a_range(spot: Spot) -> list[Spot]:
    label, text = spot.labels[-1], plain(spot.value)
    match = _RANGE.fullmatch(text) or _NAMED_ENDS.fullmatch(text)
    if not match or (match[2] and match[4] and match[2].strip() != match[4].strip()):
        return []
    if "temperature" not in spot.ideas or label.ideas & {"limit", "specification"}:
        return []
    return [
        _part(
            spot,
            f"{figure} {match[4] or match[2]}".strip(),
            replace(label, meaning=Meaning(label.ideas - _ENDS | {end}, label.meaning.whole), own=None),
        )
        for figure, end in zip(sorted(match.group(1, 3), key=_size), ("lowest", "highest"), strict=True)
    ]


def _start_and_end(spot: Spot) -> list[Spot]:
    label = spot.labels[-1]
    if not (match := _PERIOD.fullmatch(plain(spot.value))) or label.ideas & {"initial", "final", "tested"}:
        return []
    day = match[1].rpartition(" ")[0] if match[2].count(" ") < 1 and match[2] > match[1].rpartition(" ")[2] else ""
    return [
        _part(spot, time, replace(label, meaning=Meaning(label.ideas | {end, "time"}, label.meaning.whole), own=None))
        for time, end in ((match[1], "initial"), (f"{day} {match[2]}".strip(), "final"))
    ]


def _months_of(spots: Sequence[Spot]) -> dict[int, int]:
    """The year of each month that a test's date is in, or just before."""
    dated = (
        _WHOLE_DATE.search(plain(shown(spot.value))) for spot in spots if spot.ideas & {"tested", "issue", "report"}
    )
    years: dict[int, set[int]] = {}
    for match in filter(None, dated):
        year, month = full_year(match[1]), int(match[2])
        for step in (-1, 0, 1):
            later, index = divmod(month - 1 + step, 12)
            years.setdefault(index + 1, set()).add(year + later)
    return {month: min(each) for month, each in years.items() if len(each) == 1}


def _with_its_year(spot: Spot, years: dict[int, int]) -> list[Spot]:
    """Month first, as in the dates that begin with their year."""
    match = _MONTH_AND_DAY.fullmatch(plain(spot.value))
    if not match or (month := int(match[1] or match[3])) not in years:
        return []
    return [_part(spot, f"{years[month]}-{month:02}-{int(match[2] or match[4]):02} {match[5]}")]


def _pair_that_ran_on(spot: Spot, words: Words) -> list[Spot]:
    """A long value may leave only one space before the next label."""
    head, colon, value = re.sub(r"\s*[:：]\s*", ":", spot.value).partition(":")
    for start in (match.end() for match in re.finditer(r"\s+", head) if colon and value and not is_value(spot.value)):
        label = words.label(spot.row, spot.column, head[start:])
        if label.known and head[start].isupper() and words.field([label]):
            return [_part(spot, head[:start].strip()), replace(_part(spot, value), labels=[label])]
    return []


def _as_meant(spot: Spot) -> list[Spot]:
    if "corrosion" in spot.ideas and re.fullmatch("[lI][ab]", spot.value):
        # Recognition takes the class 1a for a word.
        return [_part(spot, f"1{spot.value[1]}")]
    if spot.labels and "address" in spot.labels[-1].text and (name := _BEFORE_AN_ADDRESS.match(spot.value)):
        return [_part(spot, name[1])]
    if spot.ideas & {"limit", "tank"} and (figure := _BEFORE_A_REMARK.fullmatch(spot.value)) and is_unit(figure[2]):
        return [_part(spot, figure[1])]
    if "cycles" in spot.ideas and (count := re.fullmatch(r"(\d+) ?(?:次|cycles)", spot.value)):
        return [_part(spot, count[1])]
    if spot.ideas & _OF_A_VEHICLE and without_thousands(spot.value) != spot.value:
        return [_part(spot, without_thousands(spot.value))]
    return []


def _named_by_its_event(spot: Spot, words: Words) -> list[Spot]:
    """In a log of events, the time comes before its name."""
    columns = [column for column, _cell in spot.sheet.filled(spot.row)]
    if len(columns) != 2 or spot.column != columns[0]:
        return []
    return [replace(spot, labels=[words.label(spot.row, columns[1])], is_part=True)]


def single_values(spots: Sequence[Spot], words: Words) -> list[Spot]:
    years = _months_of(spots)

    def parts(spot: Spot) -> list[Spot]:
        if spot.aside or not isinstance(spot.value, str):
            return []
        if not spot.labels and has_date(spot.value) and has_clock(spot.value):
            return _named_by_its_event(spot, words)
        under_its_label = spot.labels and (
            _one_for_each_name(spot, words)
            or _ends_of_a_range(spot)
            or _start_and_end(spot)
            or _pair_that_ran_on(spot, words)
        )
        return under_its_label or _with_its_year(spot, years) or _as_meant(spot)

    return [each for spot in spots for each in parts(spot) or [spot]]
