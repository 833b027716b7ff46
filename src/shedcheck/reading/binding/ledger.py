"""What binding writes down as it goes: problems, notices and where each value came from."""

from collections.abc import Sequence

from shedcheck.model.errors import Problem
from shedcheck.model.messages import Text, _, sentences
from shedcheck.model.record import Notice, Record
from shedcheck.reading.binding.zones import Clock


def conflict_with(other: str) -> Text:
    return _("This disagrees with {other}. Correct one of them, or leave one out.", other=other)


class Ledger:
    def __init__(self, record: Record, files: Sequence[str]) -> None:
        self.record, self._main, self._parts = record, files[0], files[1:]
        self.problems: list[Problem] = []
        self.clock = Clock(None)

    def place(self, file: str, at: str) -> str:
        """A place in the main file stands alone; one in a part follows the part's name."""
        return at if file == self._main else f"{file}: {at}" if at else file

    def _split(self, place: str) -> tuple[str, str]:
        file = next((name for name in self._parts if place == name or place.startswith(f"{name}: ")), self._main)
        return file, "" if place == file else place.removeprefix(f"{file}: ")

    def refuse(self, place: str, text: Text, tentative: bool = False) -> None:
        """A tentative claim is left out and named, and the check goes on."""
        if tentative:
            self.notice(place, sentences([_("This was left out."), text]))
        else:
            self.problems.append(Problem(*self._split(place), text))

    def conflict(self, first: str, second: str, what: Text = "", tentative: bool = False) -> None:
        self.refuse(second, sentences([what, conflict_with(": ".join(self._split(first)))]), tentative)

    def contest(self, used: str, rival: str, what: Text = "") -> None:
        """An inferred figure differs from the one that is used. The check goes on, and cannot end in conformity."""
        self.notice(rival, sentences([what, conflict_with(": ".join(self._split(used)))]), blocks=True)

    def notice(self, place: str, text: Text, blocks: bool = False) -> None:
        self.record.notices.append(Notice(place, text, blocks))
