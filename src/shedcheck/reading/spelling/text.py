"""A cell as text, and the cells that hold no value."""

import math
import re
import unicodedata

from shedcheck.model.messages import _
from shedcheck.model.numbers import figure
from shedcheck.reading import limits
from shedcheck.reading.claims import Broken, Unreadable

_BLANKS = {"", "n/a", "n.a.", "na", "/", "-", "--", "---", "—", "——", "–", "不適用", "不适用", "未測", "未测", "null"}
_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)|Err:\d+")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not value or (len(value) < 200 and unicodedata.normalize("NFKC", value).strip().casefold() in _BLANKS)
    return value is None


def error_cell(text: str) -> Broken:
    return Broken(_("The cell shows the error {error}. Mend its formula, or type the value.", error=text))


def is_broken(value: object) -> bool:
    return isinstance(value, Broken) or (isinstance(value, str) and bool(_SPREADSHEET_ERROR.fullmatch(value.strip())))


def refuse_broken(value: object) -> None:
    if is_broken(value):
        raise Unreadable((value if isinstance(value, Broken) else error_cell(str(value).strip())).text)
    if isinstance(value, dict | list | tuple):
        raise Unreadable(_("A single value belongs here, not a list or a group."))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n")).strip()


def shown(value: object) -> str:
    return figure(value, 15) if isinstance(value, float) and math.isfinite(value) else printable(str(value))


def as_text(value: object) -> str:
    if len(text := shown(value)) > limits.TEXT_LENGTH:
        raise Unreadable(_("The text is longer than {limit} characters. Shorten it.", limit=limits.TEXT_LENGTH))
    return text
