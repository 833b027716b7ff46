"""A laboratory's folder, read once: what each file has for which tests."""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from shedcheck.bundle.catalog import Catalog
from shedcheck.host.gathering import cannot_be_a_record, is_a_setting, is_hidden, is_review
from shedcheck.host.lab.files import LabReader, companions
from shedcheck.host.records import Records
from shedcheck.laboratory.offers import IDS, LABORATORY, Offer
from shedcheck.laboratory.shelf import Shelf
from shedcheck.model.assessment import File, LabFile
from shedcheck.model.copies import replace
from shedcheck.model.errors import NOTHING_FOUND, InputError, MissingExtra, ReaderFault, refusal
from shedcheck.model.messages import LANGUAGES, Text, _, labelled, sentences
from shedcheck.reading.archives import expanded, is_archive
from shedcheck.reading.sources import Names, Source, load, read_path
from shedcheck.reading.spelling.text import printable

Said = dict[str, str]
_LONGEST_NAME, _KEPT_INDEXES = 190, 16
_NOT_USED = _("It was not used.")
_NO_OWNER = _("It names no enclosure, instrument, fuel batch or family, so no test can take it.")


class Holding(Struct, frozen=True, array_like=True):
    """One file. `stamp` changes when it does. `logs` are the loggers' files that go with it, with their stamps."""

    name: str
    stamp: str
    sha256: str = ""
    role: str = "unread"
    procedure: str = ""
    offers: Sequence[Offer] = ()
    logs: dict[str, str] = {}
    warnings: Sequence[Said] = ()


class _Index(Struct, frozen=True):
    """`basis` stands for the code and the mappings that the files were read with."""

    basis: str
    holdings: list[Holding]


class Laboratory:
    """A laboratory's folder as `Validator.laboratory` read it. Threads and processes may share it."""

    @property
    def fingerprint(self) -> str:
        """It changes when a file of the folder does."""
        holdings = contents_of(self).holdings.values()
        return hashlib.sha256(repr([(each.name, each.sha256) for each in holdings]).encode()).hexdigest()

    @property
    def index(self) -> bytes:
        """For `Validator.laboratory` to start from."""
        return contents_of(self).packed


class Contents(Laboratory):
    """It travels to a worker packed. `memo` keeps the files that tests have read."""

    def __init__(self, packed: bytes, places: Mapping[str, str | File]) -> None:
        self.packed, self._places = packed, places
        self.memo: dict[object, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Contents, (self.packed, self._places)

    @cached_property
    def holdings(self) -> dict[str, Holding]:
        return {each.name: each for each in msgspec.msgpack.decode(self.packed, type=_Index).holdings}

    @cached_property
    def shelf(self) -> Shelf:
        by_content = {(each.sha256, *each.logs): each for each in reversed(self.holdings.values())}
        return Shelf(offer for key in sorted(by_content) for offer in by_content[key].offers)

    def file(self, name: str) -> LabFile:
        return _file(name, self._places[name])

    def having(self, role: str) -> list[Holding]:
        return [each for each in self.holdings.values() if each.role == role]

    @property
    def warnings(self) -> list[Said]:
        return [warning for each in self.holdings.values() for warning in each.warnings]


def contents_of(lab: Laboratory) -> Contents:
    if not isinstance(lab, Contents):
        raise TypeError("lab is what Validator.laboratory gives")
    return lab


def _file(name: str, place: str | File) -> LabFile:
    return (
        LabFile(name, place.data, place.extract) if isinstance(place, File) else LabFile(name, read_path(Path(place)))
    )


def _is_wanted(name: str) -> bool:
    return not (is_hidden([name]) or cannot_be_a_record(name))


def _below(folder: str, prefix: str, seen: set[tuple[int, int]]) -> Iterable[tuple[str, str, str]]:
    """Each file's name, path and stamp. Links are followed, each folder once."""
    if (own := ((status := os.stat(folder)).st_dev, status.st_ino)) in seen:
        return
    seen.add(own)
    for entry in sorted(os.scandir(folder), key=lambda each: each.name):
        if entry.is_dir():
            yield from () if is_hidden([entry.name]) else _below(entry.path, f"{prefix}{entry.name}/", seen)
        elif _is_wanted(entry.name) and (entry.is_file() or entry.is_symlink()):
            status = entry.stat(follow_symlinks=entry.is_file())
            yield prefix + entry.name, entry.path, f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _listed(source: Source | Iterable[Source], catalog: Catalog) -> Iterable[tuple[str, str | File, str]]:
    if isinstance(source, str | os.PathLike) and not (os.path.isfile(source) and is_archive(Path(source))):
        try:
            return list(_below(os.path.abspath(source), "", set()))
        except OSError as error:
            text = _("The laboratory's folder cannot be read ({reason}). Check its name.", reason=error.strerror)
            raise refusal(printable(os.fsdecode(error.filename or source)), text) from None
    if isinstance(source, bytes | Mapping | File) or hasattr(source, "read"):
        raise TypeError("a laboratory is a folder, a zip's path, or a list of sources")
    sources = [source] if isinstance(source, str | os.PathLike) else source
    loaded = (load(each, f"lab-{number}") for number, each in enumerate(sources, 1))
    return [
        (file.name, file, file.sha256)
        for each in loaded
        for file in expanded(each, catalog)
        if _is_wanted(file.name.rpartition("/")[2]) and not is_hidden(file.name.split("/"))
    ]


def _shown(name: str) -> str:
    plain = name.isascii() and name.isprintable() and "  " not in name
    return (name if plain else " ".join(printable(name).split()))[-_LONGEST_NAME:].strip() or "lab"


class _Indexer:
    def __init__(self, records: Records, catalog: Catalog, places: Mapping[str, str | File]) -> None:
        self._records, self._catalog, self._places = records, catalog, places
        self._reader = LabReader(records, ())

    def _said(self, texts: Iterable[Text]) -> list[Said]:
        return [{language: self._catalog.say(text, language) for language in LANGUAGES} for text in texts]

    def _guarded(self, name: str, stamp: str, read: Callable[[LabFile], Holding]) -> Holding:
        """One file of many years' must not stop every test."""
        sha256 = ""
        try:
            sha256 = (file := _file(name, self._places[name])).sha256
            return read(file)
        except InputError as error:
            lasting = bool(sha256) and not isinstance(error, MissingExtra | ReaderFault)
            text = labelled(name, sentences([_NOT_USED, *(each.text for each in error.problems[:1])]))
            return Holding(name, stamp * lasting, sha256, warnings=self._said([text]))
        finally:
            self._reader.forget_documents()

    def settings(self, stamps: Mapping[str, str]) -> list[Holding]:
        mappings = []

        def read(file: LabFile) -> Holding:
            if is_review(file):
                return Holding(file.name, stamps[file.name], file.sha256, "review")
            self._records.document(file, {})
            mappings.append(file)
            return Holding(file.name, stamps[file.name], file.sha256, "mapping")

        holdings = [self._guarded(name, stamp, read) for name, stamp in stamps.items()]
        self._reader = LabReader(self._records, mappings)
        return holdings

    def _read(self, stamp: str, logs: dict[str, str], file: LabFile) -> Holding:
        if self._reader.is_logger(file):
            return Holding(file.name, stamp, file.sha256, "logger")
        filed = self._reader.read([file, *(_file(name, self._places[name]) for name in logs)], None)
        warnings = list(filed.doubts)
        owned = [each for each in filed.offers if each.owner or each.instrument or each.subject == LABORATORY]
        reason = next((each.text for each in filed.lender.problems), NOTHING_FOUND)
        if not (owned or filed.is_test):
            warnings.append(labelled(file.name, sentences([_NOT_USED, _NO_OWNER if filed.offers else reason])))
        elif unowned := [each for each in filed.offers if each not in owned and each.subject in IDS]:
            text = _("Some of its values are for no test, because it gives no {key}.", key=IDS[unowned[0].subject])
            warnings.append(labelled(file.name, text))
        role = "test" if filed.is_test else "record"
        return Holding(file.name, stamp, file.sha256, role, filed.procedure, filed.offers, logs, self._said(warnings))

    def holding(self, name: str, stamp: str, logs: dict[str, str]) -> Holding:
        return replace(self._guarded(name, stamp, partial(self._read, stamp, logs)), logs=logs)


def _holdings(indexer: _Indexer, stamps: Mapping[str, str], known: Mapping[str, Holding]) -> list[Holding]:
    settings = {name: stamp for name, stamp in stamps.items() if is_a_setting(File(name, b""))}
    found = {each.name: each for each in indexer.settings(settings)}
    for name, stamp in stamps.items():
        if name not in found:
            is_known = name in known and known[name].stamp == stamp
            found[name] = known[name] if is_known else indexer.holding(name, stamp, {})
    records = [name for name, each in found.items() if each.role in ("record", "test") or each.logs]
    paired = companions(records, (name for name, each in found.items() if each.role == "logger"))
    for name in records:
        logs = {each: stamps[each] for each in paired.get(name, ())} if found[name].role != "test" else {}
        if logs != found[name].logs:
            found[name] = indexer.holding(name, stamps[name], logs)
    return [found[name] for name in stamps]


def _store(path: Path, packed: bytes) -> None:
    """The index only saves time, so a place that cannot be written is no fault."""
    draft = path.with_suffix(f".{os.urandom(6).hex()}")
    with suppress(OSError):
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        try:
            draft.write_bytes(packed)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        for old in sorted(path.parent.glob("lab-*.index"), key=os.path.getmtime)[:-_KEPT_INDEXES]:
            old.unlink()


def read_laboratory(
    source: Source | Iterable[Source], records: Records, catalog: Catalog, build: str, cache: Path | None, packed: bytes
) -> Laboratory:
    names, places, stamps = Names(), dict[str, str | File](), dict[str, str]()
    for name, place, stamp in _listed(source, catalog):
        places[shown := names.distinct(_shown(name))], stamps[shown] = place, stamp
    basis = repr([build, *(each for each in stamps.items() if each[0].lower().endswith(".toml"))])
    path, known = None, dict[str, Holding]()
    if cache and isinstance(source, str | os.PathLike):
        path = cache / f"lab-{hashlib.sha256(os.fsencode(os.path.realpath(source))).hexdigest()[:24]}.index"
        with suppress(OSError):
            packed = path.read_bytes()
    with suppress(msgspec.MsgspecError, ValueError):
        index = msgspec.msgpack.decode(packed, type=_Index)
        known = {each.name: each for each in index.holdings} if index.basis == basis else {}
    if known and {name: each.stamp for name, each in known.items()} == stamps:
        (lab := Contents(packed, places)).holdings = known
        return lab
    packed = msgspec.msgpack.encode(_Index(basis, _holdings(_Indexer(records, catalog, places), stamps, known)))
    if path:
        _store(path, packed)
    return Contents(packed, places)
