"""Text that is written in English and put into a language when it is shown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

Language: TypeAlias = Literal["en", "zh-Hant", "zh-Hans"]
SCRIPTS: tuple[Language, ...] = ("zh-Hant", "zh-Hans")
LANGUAGES: tuple[Language, ...] = (*SCRIPTS, "en")


@dataclass(frozen=True, slots=True)
class Message:
    """A catalog entry and the values for its placeholders. A plain `str` value is never translated."""

    text: str
    values: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> str:
        return render(self, {})


@dataclass(frozen=True, slots=True)
class Joined:
    parts: tuple[object, ...]
    separator: Message | str

    def __str__(self) -> str:
        return render(self, {})


Text: TypeAlias = Message | Joined | str


def _(text: str, /, **values: object) -> Message:
    """Mark English text for translation; keyword arguments fill its `{placeholders}`."""
    return Message(text, tuple(values.items()))


def render(text: object, catalog: Mapping[str, str]) -> str:
    if type(text) is str:
        return text
    if isinstance(text, Message):
        template = catalog.get(text.text, text.text)
        if not text.values:
            return template
        return template.format_map({name: render(value, catalog) for name, value in text.values})
    if isinstance(text, Joined):
        return render(text.separator, catalog).join(render(part, catalog) for part in text.parts)
    return str(text)


_COMMA, _SEMICOLON = _(", "), _("; ")


def listed(parts: Iterable[object]) -> Joined:
    return Joined(tuple(parts), _COMMA)


def clauses(parts: Iterable[object]) -> Joined:
    return Joined(tuple(filter(None, parts)), _SEMICOLON)


def sentences(parts: Iterable[object]) -> Joined:
    return Joined(tuple(filter(None, parts)), " ")


def labelled(label: object, value: object) -> Message:
    return _("{label}: {value}", label=label, value=value)


def qualified(subject: object, detail: object) -> Message:
    return _("{subject} ({detail})", subject=subject, detail=detail)
