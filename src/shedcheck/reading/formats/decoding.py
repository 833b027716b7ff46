"""From bytes to text. Big5 and GBK decode under each other with no error, so known characters decide."""

import codecs
import re

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.assessment import File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"), (b"\x84\x31\x95\x33", "gb18030"),
)  # fmt: skip
_SUPERSETS = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "iso8859-1": "cp1252"}
_DECLARED = re.compile(
    rb"""\s*<\?xml[^>]*encoding=["']([\w.:-]+)|.{0,2000}?<meta[^>]*charset=["']?([\w-]+)""", re.DOTALL | re.IGNORECASE
)
_WESTERN = frozenset("°³²µ±–—·×‰äöüßéèêàâçñÄÖÜÉ’“”\xa0")
_SYMBOLS = frozenset("°℃±×—（）：，．％　－＜＞０１２３４５６７８９民國国年月日上下午")


# Full-width kana, and the characters that Japanese loggers write. Half-width kana are what Big5 and GBK turn into.
_JAPANESE = frozenset(map(chr, range(0x3041, 0x30FD))) | frozenset(
    "ﾟ番号日付時間測定値温度圧気燃料室内開始終了単位秒分隔設名称種類警報"
)


def _marked(data: bytes) -> str | None:
    if codec := next((codec for mark, codec in _MARKS if data.startswith(mark)), None):
        return codec
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:2000]) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def opening(data: bytes) -> str:
    """The first characters, good enough to tell the format by."""
    return data[:4096].decode(_marked(data) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")


def _declared(data: bytes) -> str | None:
    match = _DECLARED.match(data[:4096])
    try:
        codec = codecs.lookup((match[1] or match[2]).decode()).name if match else None
    except LookupError:
        return None
    return None if not codec or codec.startswith("utf") else _SUPERSETS.get(codec, codec)


def _guessed(file: File, catalog: Catalog) -> str:
    scored = []
    for codec, known in (
        ("cp950", catalog.alphabet | _SYMBOLS),
        ("gb18030", catalog.alphabet | _SYMBOLS),
        ("cp932", catalog.alphabet | _SYMBOLS | _JAPANESE),
        ("cp1252", _WESTERN),
    ):
        try:
            text = file.data.decode(codec)
        except UnicodeDecodeError:
            continue
        foreign = re.findall(r"[^\x00-\x7f]", text[:1_000_000]) or re.findall(r"[^\x00-\x7f]", text)
        scored.append((sum(character in known for character in foreign) / len(foreign), text))
    # Several code pages may agree on a short text.
    scored = list({text: (score, text) for score, text in sorted(scored)}.values())
    scored.sort(key=lambda pair: -pair[0])
    if scored and scored[0][0] >= 0.5 and all(score <= scored[0][0] - 0.25 for score, _text in scored[1:]):
        return scored[0][1]
    raise refusal(file.name, _("Its text encoding cannot be told. Save it as UTF-8."))


def decode(file: File, catalog: Catalog) -> str:
    if codec := _marked(file.data):
        try:
            return file.data.decode(codec).lstrip("\ufeff")
        except UnicodeDecodeError:
            raise refusal(file.name, _("The file is damaged or cut off. Get a complete copy.")) from None
    # UTF-8 comes first: other encodings are hardly ever valid UTF-8, and editors re-save without mending the declaration.
    for codec in filter(None, ("utf-8", _declared(file.data))):
        try:
            return file.data.decode(codec)
        except (UnicodeError, LookupError):
            continue
    return _guessed(file, catalog)
