"""What one file of a laboratory's folder has for tests: whose values they are, and from when."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from msgspec import Struct

from shedcheck.model.record import Record
from shedcheck.reading.claims import Certificate

ENCLOSURE, FUEL, FAMILY, LABORATORY, ANALYSER = "enclosure", "fuel", "family", "laboratory", "instruments.analyser"
ANY_INSTRUMENT = "instruments.*"
IDS = {ENCLOSURE: "enclosure.id", FUEL: "fuel.batch", FAMILY: "vehicle.family"}
PROPANE, BACKGROUND, CURVE, CERTIFICATE = "propane", "background", "curve", "certificate"
_OF_ONE_TEST = (
    *("enclosure.id", "enclosure.blank", "calibration.zero_span_record", "fuel.batch"),
    *(f"canister.{each}" for each in ("load", "fill", "log", "started_at", "ended_at", "butane_", "breakthrough")),
    *(f"vehicle.{each}" for each in ("family", "vin", "model", "run_in", "market_date", "volume", "test_mass")),
)
_ONLY_IN_A_TEST = (
    *("hot_soak.", "diurnal.", "exhaust.", "smoke.", "crankcase.", "trap.", "permeation."),
    *("declared.total", "declared.hot_soak", "declared.diurnal"),
)
# The first that a key begins with gives its subject, and the check that it is a part of.
_PLACES = (
    (("calibration.propane.", "calibration.clean_checks", "calibration.profile"), ENCLOSURE, PROPANE),
    (("declared.recovery", "declared.retention"), ENCLOSURE, PROPANE),
    (("calibration.background.", "declared.background"), ENCLOSURE, BACKGROUND),
    (tuple(f"calibration.analyser.{each}" for each in ("points", "degree", "calibrated_on")), ANALYSER, CURVE),
    (("calibration.analyser.",), ANALYSER, ""),
    (("enclosure.", "calibration.", "declarations.enclosure", "diurnal.air_speed"), ENCLOSURE, ""),
    (("fuel.",), FUEL, ""),
    (("canister.",), FAMILY, "ageing"),
    (("permeability.", "vehicle.permeability_factor"), FAMILY, "permeability"),
    (("vehicle.", "report.regulation", "declarations.valves_aged"), FAMILY, ""),
    (("report.laboratory", "report.accreditation"), LABORATORY, ""),
)
_DATED_BY = {
    PROPANE: "calibration.propane.readings",
    BACKGROUND: "calibration.background.readings",
    CURVE: "calibration.analyser.calibrated_on",
    "ageing": "canister.aged_on",
    "permeability": "permeability.tested_on",
}
# Alone, these are no check. The first kind then holds for the equipment, and the second says nothing.
_HABITS = (".accuracy", "calibration.analyser.degree")
_LONGEST_CHECK = timedelta(days=7)
_NOTHING_ALONE = ("calibration.clean_checks", "calibration.profile", ".log")


class Offer(Struct, frozen=True, array_like=True):
    """Values of one `subject` that hold from `when`. A `check` is taken whole, and other values one by one.

    `values` has a digest for each key. `owner` is the enclosure, batch or family, and `instrument` an instrument's id.
    """

    file: str
    subject: str
    check: str
    when: datetime | None
    values: dict[str, int]
    owner: str = ""
    instrument: str = ""
    due: date | None = None


@lru_cache(maxsize=1024)
def identity(name: str) -> str:
    """“SHED-1”, “shed 01” and “ＳＨＥＤ1” are one. “1-12” and “11-2” are not."""
    words = re.findall(r"\d+|[^\W\d_]+|\+", unicodedata.normalize("NFKC", name).casefold())
    return " ".join(word.lstrip("0") or "0" for word in words)


@lru_cache(maxsize=2048)
def place_of(key: str) -> tuple[str, str] | None:
    """Its subject and its check. None for what belongs to one test."""
    if key.startswith(_OF_ONE_TEST):
        return None
    if key.startswith("instruments.") and key.count(".") == 2:
        instrument, _dot, name = key.rpartition(".")
        return instrument, CERTIFICATE * (name in ("calibrated_on", "due_on", "errors", "accuracy"))
    return next(((subject, check) for beginnings, subject, check in _PLACES if key.startswith(beginnings)), None)


def _digest(value: object) -> int:
    return int.from_bytes(hashlib.blake2b(repr(value).encode(), digest_size=7).digest())


def digest_of(record: Record, key: str) -> int:
    """The same for the same value in another unit or spelling."""

    def rounded(value: object) -> object:
        return float(f"{value:.9g}") if isinstance(value, float) else value

    if entry := record.entries.get(key):
        value = identity(entry.value) if key.endswith(".id") else rounded(entry.value)
        return _digest((value, entry.written.relation if entry.written else ""))
    columns = record.tables[key].columns
    return _digest([(name, list(map(rounded, columns[name]))) for name in sorted(columns)])


def text_of(record: Record, key: str) -> str:
    return str(entry.value) if (entry := record.entries.get(key)) else ""


def _moment(record: Record, key: str) -> datetime | None:
    if rows := record.tables.get(key):
        times = list(filter(None, rows.columns.get("time", ())))
        # Readings so far apart have a slip in a date, and say nothing of when the check was.
        return min(times) if times and max(times) - min(times) <= _LONGEST_CHECK else None
    entry = record.entries.get(key)
    return datetime.combine(entry.value, time()) if entry and isinstance(entry.value, date) else None


def date_of(record: Record, subject: str, check: str) -> datetime | None:
    return _moment(record, _DATED_BY.get(check, f"{subject}.calibrated_on"))


def is_a_check(keys: Iterable[str]) -> bool:
    return any(not key.endswith((*_HABITS, *_NOTHING_ALONE)) for key in keys)


def is_a_test(keys: Iterable[str]) -> bool:
    return any(key.startswith(_ONLY_IN_A_TEST) and not place_of(key) for key in keys)


def offers_of(name: str, record: Record, unreadable: Iterable[str] = ()) -> list[Offer]:
    """A key that is `unreadable` agrees with nothing, so that a spoilt check is never passed over."""
    digests = {key: _digest((name, key)) for key in unreadable if place_of(key)}
    digests |= {key: digest_of(record, key) for key in (*record.entries, *record.tables) if place_of(key)}
    groups: dict[tuple[str, str], dict[str, int]] = {}
    for key, digest in digests.items():
        groups.setdefault(place_of(key) or ("", ""), {})[key] = digest
    for subject, check in [place for place, values in groups.items() if place[1] and not is_a_check(values)]:
        habits = {key: digest for key, digest in groups.pop((subject, check)).items() if key.endswith(_HABITS)}
        if habits:
            groups.setdefault((subject, ""), {}).update(habits)
    # Beside a check, a laboratory's name is that of whoever did the check.
    if len(groups) > 1 or any(key in record.entries for key in IDS.values()):
        groups.pop((LABORATORY, ""), None)
    tested, issued = _moment(record, "report.tested_on"), _moment(record, "report.issued_on")
    dates = {place: date_of(record, *place) for place in groups if place[1]}

    def whose(subject: str) -> str:
        return ENCLOSURE if subject.startswith("instruments.") else subject

    def since(subject: str) -> datetime | None:
        own = {place: day for place, day in dates.items() if day and whose(place[0]) == whose(subject)}
        checks = [tested, *(day for place, day in own.items() if place[1] != CERTIFICATE)]
        return max(filter(None, checks), default=None) or issued or max(own.values(), default=None)

    return [
        Offer(
            name,
            subject,
            check,
            (dates[subject, check] or tested or issued) if check else since(subject),
            values,
            text_of(record, IDS.get(whose(subject), "")),
            text_of(record, f"{subject}.id") if subject.startswith("instruments.") else "",
            due.value if check == CERTIFICATE and (due := record.entries.get(f"{subject}.due_on")) else None,
        )
        for (subject, check), values in groups.items()
    ]


def _days(certificate: Certificate) -> Mapping[str, date]:
    days = {}
    for key, raw in certificate.values.items():
        with suppress(ValueError):
            days[key] = date.fromisoformat(str(raw.value))
    return days


def certificate_offers(name: str, first: Certificate) -> Iterator[Offer]:
    """It does not say which of a test's instruments it is for, so its keys are the last words alone."""
    for certificate in (first, *first.others):
        days = _days(certificate)
        values = {key: _digest((day, "")) for key, day in days.items()}
        values["errors"] = _digest([each.values for each in certificate.points.columns.values()])
        when = datetime.combine(days["calibrated_on"], time()) if "calibrated_on" in days else None
        for id in certificate.ids:
            yield Offer(
                name, ANY_INSTRUMENT + certificate.quantity, CERTIFICATE, when, values, "", id, days.get("due_on")
            )
