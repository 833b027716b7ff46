"""A certification body's own letterhead."""

import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import msgspec

from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.limits import MIB
from shedcheck.reading.sources import read_path

_LONGEST_TEXT, _MOST_SIGNATORIES, _LARGEST_LOGO = 300, 4, 8 * MIB


class _Spec(msgspec.Struct, forbid_unknown_fields=True):
    name: str = ""
    address: str = ""
    footer: str = ""
    signatories: list[str] = []
    logo: str = ""


@dataclass(frozen=True)
class Stationery:
    """Texts are printed as they are given. `logo` is a PNG or JPEG."""

    name: str = ""
    address: str = ""
    footer: str = ""
    signatories: tuple[str, ...] = ()
    logo: bytes = field(default=b"", repr=False)

    def __post_init__(self) -> None:
        texts = (self.name, self.address, self.footer, *self.signatories)
        if len(self.signatories) > _MOST_SIGNATORIES or any(len(t) > _LONGEST_TEXT or t.count("\n") > 3 for t in texts):
            raise refusal("", _("Stationery takes up to 4 signatories, and texts of up to 300 characters on 4 lines."))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Stationery":
        """Read a TOML file. Its `logo` is the name of a file in the same folder, or below it."""
        file = Path(path)
        try:
            spec = msgspec.convert(tomllib.loads(read_path(file, MIB).decode("utf-8-sig")), _Spec)
        except (UnicodeDecodeError, tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
            raise refusal(
                file.name, _("The stationery cannot be read: {reason}. Correct it.", reason=str(error))
            ) from None
        logo = (file.parent / spec.logo).resolve()
        if not logo.is_relative_to(file.parent.resolve()):
            raise refusal(file.name, _("Put the logo in the same folder as this file."), "logo")
        data = read_path(logo, _LARGEST_LOGO) if spec.logo else b""
        return cls(spec.name, spec.address, spec.footer, tuple(spec.signatories), data)
