"""What the caller is told when input cannot be read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from shedcheck.model.messages import Language, Text, _


@dataclass(frozen=True)
class Problem:
    """One reason why input cannot be read: the file, the place in it, and what to do."""

    file: str
    place: str
    text: Text
    translations: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def message(self) -> str:
        return str(self.text)

    @property
    def where(self) -> str:
        return ": ".join(part for part in (self.file, self.place) if part)

    def to_dict(self) -> dict[str, object]:
        return {"file": self.file, "place": self.place, "message": self.message, "translations": {**self.translations}}

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(ValueError):
    """The input cannot be read. `problems` lists every reason, each with its place."""

    def __init__(self, problems: Iterable[Problem], language: Language = "en") -> None:
        self.problems = tuple(problems)
        self.language = language
        super().__init__(self.problems, language)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(file: str, text: Text, place: str = "") -> InputError:
    return InputError([Problem(file, place, text)])


class MissingExtra(InputError):
    """The installation is at fault, and not the input."""


class ReaderFault(InputError):
    """A plugin's reader crashed, so nothing is known of the input."""


def missing_extra(extra: str, file: str = "") -> MissingExtra:
    return MissingExtra(
        [Problem(file, "", _("This needs the “{extra}” extra. Install shedcheck with it.", extra=extra))]
    )


DAMAGED = _("The file is damaged or cut off. Get a complete copy.")
PROTECTED = _("The file is protected by a password. Save a copy without one.")
EMPTY = _("The file is empty. Get a complete copy.")
UNKNOWN_FORMAT = _("This is not a workbook, CSV, XML, JSON, PDF, Word or picture file. Save it as one of those.")
NOTHING_FOUND = _("No part of a record was found here. Use the template's labels, or a mapping.")
NO_RECORD = _("No record was found: nothing names a procedure. Start from “shedcheck template”, or add a mapping.")
