"""Reading the files of a laboratory's folder, each with the mappings and the loggers' files that go with it."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath

from msgspec import Struct

from shedcheck.host.gathering import unpacked
from shedcheck.host.records import Opened, Records, Standing
from shedcheck.laboratory.lending import Lender
from shedcheck.laboratory.offers import Offer, certificate_offers, is_a_test, offers_of, place_of
from shedcheck.model.assessment import File, LabFile
from shedcheck.model.copies import replace
from shedcheck.model.errors import InputError
from shedcheck.model.messages import Text
from shedcheck.model.record import Record


class Filed(Struct, frozen=True):
    """`files` are the record, its loggers' files and its mappings. `procedure` is the one that it names."""

    files: Sequence[File]
    offers: Sequence[Offer]
    lender: Lender
    procedure: str
    is_test: bool
    doubts: Sequence[Text]


def companions(records: Iterable[str], loggers: Iterable[str]) -> dict[str, list[str]]:
    """A logger's file goes with the record beside it whose name begins its own, or else with the only one there."""
    beside: dict[PurePosixPath, list[PurePosixPath]] = {}
    for name in records:
        beside.setdefault(PurePosixPath(name).parent, []).append(PurePosixPath(name))
    found: dict[str, list[str]] = {}
    for logger in map(PurePosixPath, loggers):
        others = beside.get(logger.parent, [])
        # “check-1” begins “check-1 log”, and not “check-12”.
        named = [
            each
            for each in others
            if logger.name.startswith(each.stem) and not logger.name[len(each.stem) :][:1].isdigit()
        ]
        for record in sorted(named, key=lambda each: -len(each.stem))[:1] or others * (len(others) == 1):
            found.setdefault(str(record), []).append(str(logger))
    return found


def _keys(standing: Standing) -> frozenset[str]:
    return frozenset((*standing.record.entries, *standing.record.tables, *standing.unreadable))


class LabReader:
    def __init__(self, records: Records, mappings: Iterable[File]) -> None:
        self._records, self._opened = records, Opened()
        self._mappings = sorted(mappings, key=lambda each: each.sha256)
        self._layouts: set[tuple[str, frozenset[str], int]] = set()
        self._winners: list[str] = []

    def forget_documents(self) -> None:
        for name in [name for name in self._opened if not name.lower().endswith(".toml")]:
            del self._opened[name]

    def is_logger(self, file: File) -> bool:
        return self._records.is_logger(file, self._opened)

    def with_mappings(self, files: Sequence[File]) -> tuple[list[File], list[Text]]:
        """With those of the folder's mappings that fit them, and any doubt about which does."""
        if not self._mappings:
            return list(files), []
        mappings, doubts = self._records.fitting(files, self._mappings, self._opened)
        return [*files, *mappings], doubts

    def test(self, files: Sequence[File], procedure: str | None) -> Record:
        return self._records.read(files, procedure, self._opened)

    def _candidates(self) -> Iterator[str]:
        yield from self._winners
        yield from (id for id in self._records.checks_then_tests() if id not in self._winners)

    def _under_the_best(self, files: Sequence[File]) -> Standing:
        """Files of one layout are many, so a procedure that read one best is taken for the next that reads alike."""
        trials: list[Standing] = []
        refused: InputError | None = None
        for id in self._candidates():
            try:
                trial = self._records.standing(files, id, self._opened)
            except InputError as error:
                refused = error
                continue
            if trial.certificate or (id, _keys(trial), len(trial.record.notices)) in self._layouts:
                return trial
            trials.append(trial)
        if not trials:
            raise refused or InputError([])
        best = max(trials, key=lambda each: (is_a_test(_keys(each)), sum(bool(place_of(key)) for key in _keys(each))))
        id = best.record.procedure
        self._layouts.add((id, _keys(best), len(best.record.notices)))
        self._winners = list(dict.fromkeys([id, *self._winners]))
        return best

    def read(self, own: Sequence[File], test: str | None) -> Filed:
        """A file that names no procedure is read under the `test`'s, or with none under the one that knows most of it."""
        name = own[0].name
        inner, stated = unpacked([File(name, own[0].data, own[0].extract)], None)
        if inner[0].data is not own[0].data:
            carried = (File(f"{name}: {each.name}", each.data) for each in inner if not isinstance(each, LabFile))
            files, doubts, attached = list(carried), list[Text](), list(own[:1])
        else:
            files, doubts = self.with_mappings(own)
            attached = files
        named = stated or self._records.named(files, self._opened)
        chosen = named or test
        read = self._records.standing(files, chosen, self._opened) if chosen else self._under_the_best(files)
        is_test = is_a_test(_keys(read))
        offers = offers_of(name, read.record, read.unreadable) if not is_test else []
        offers += certificate_offers(name, read.certificate) if read.certificate else []
        lender = Lender(read.record, self._records.schema(read.record.procedure), read.problems)
        return Filed(attached, offers, lender, named or "", is_test, doubts)

    def certificate(self, filed: Filed, instrument: str, id: str, test: str) -> Lender:
        """A digital certificate is bound to the instrument that it was found for."""
        read = self._records.standing(filed.files, test, self._opened, {f"{instrument}.id": id})
        return replace(filed.lender, record=read.record, schema=self._records.schema(test), problems=read.problems)
