"""Translations, from the host's catalogs and the plugins'."""

import gettext
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from shedcheck.model.errors import InputError
from shedcheck.model.messages import SCRIPTS, Joined, Language, Message, render

LOCALES: dict[Language, str] = {"zh-Hant": "zh_Hant_TW", "zh-Hans": "zh_Hans_CN"}
_Renderings = tuple[str, str, str]


def _read(folder: Path) -> dict[str, str]:
    messages: dict[str, str] = {}
    for stem in sorted({path.with_suffix("") for path in folder.glob("*.[pm]o")}):
        source, compiled = stem.with_suffix(".po"), stem.with_suffix(".mo")
        if compiled.exists() and (not source.exists() or compiled.stat().st_mtime >= source.stat().st_mtime):
            with compiled.open("rb") as stream:
                messages |= vars(gettext.GNUTranslations(stream))["_catalog"]
        else:
            from babel.messages.pofile import read_po

            with source.open("rb") as stream:
                messages |= {str(m.id): str(m.string) for m in read_po(stream) if m.string and not m.fuzzy}
    messages.pop("", None)
    return messages


def _in_terms(messages: Mapping[str, str], terms: Mapping[str, str]) -> dict[str, str]:
    usual = re.compile("|".join(map(re.escape, sorted(terms, key=len, reverse=True))))
    texts = usual.sub(lambda found: terms[found[0]], "\0".join(messages.values()))
    return dict(zip(messages, texts.split("\0"), strict=True))


class _Entries(dict[str, _Renderings]):
    """Each message in all languages, gathered at its first use."""

    def __init__(self, traditional: Mapping[str, str], simplified: Mapping[str, str]) -> None:
        self._traditional, self._simplified = traditional, simplified

    def __missing__(self, english: str) -> _Renderings:
        entry = self[english] = english, self._traditional.get(english, english), self._simplified.get(english, english)
        return entry


class Catalog:
    def __init__(self) -> None:
        self._messages: dict[Language, dict[str, str]] = {"en": {}, "zh-Hant": {}, "zh-Hans": {}}
        self.usual = self
        self._reworded: dict[str, Catalog] = {}

    def add(self, locales: Path) -> None:
        """A later catalog cannot reword an earlier one, because stored workbooks are read by those words."""
        for language, locale in LOCALES.items():
            self._messages[language] = _read(locales / locale / "LC_MESSAGES") | self._messages[language]

    def reworded(self, wording: Mapping[Language, Mapping[str, str]]) -> "Catalog":
        """The same, in one text's own terms. `usual` stays the catalog that it came from."""
        if not wording:
            return self
        if (key := repr(wording)) not in self._reworded:
            own = Catalog()
            own.usual = self
            own._messages = self._messages | {
                script: _in_terms(self[script], terms) for script, terms in wording.items()
            }
            self._reworded[key] = own
        return self._reworded[key]

    def __getitem__(self, language: Language) -> Mapping[str, str]:
        return self._messages[language]

    def say(self, text: object, language: Language) -> str:
        return render(text, self._messages[language])

    def both(self, text: object, language: Language, between: str = " ") -> str:
        return beside(self.say(text, language), render(text, {}), between)

    @cached_property
    def alphabet(self) -> frozenset[str]:
        """Every character of the translations: the evidence for telling Big5 from GBK."""
        return frozenset("".join(text for script in SCRIPTS for text in self._messages[script].values()))

    def translated(self, error: InputError, language: Language | None = None) -> InputError:
        problems = [replace(p, translations={s: self.say(p.text, s) for s in SCRIPTS}) for p in error.problems]
        return type(error)(problems, language or error.language)


def beside(chinese: str, english: str, between: str = " ") -> str:
    return english if chinese == english else f"{chinese}{between}{english}"


class Phrasebook:
    """Gives texts in English, and keeps their translations for the assessment that carries them."""

    def __init__(self, catalog: Catalog) -> None:
        self._entries = _Entries(catalog["zh-Hant"], catalog["zh-Hans"])
        self.translations: dict[str, dict[str, str]] = {script: {} for script in SCRIPTS}
        # A message is kept beside its renderings, so that its id cannot pass to another.
        self._rendered: dict[int, tuple[_Renderings, object]] = {}

    def _in_all(self, text: object) -> _Renderings:
        """As `render` would give it in each language, in one walk."""
        if type(text) is str:
            return text, text, text
        if isinstance(text, Message) and not text.values:
            return self._entries[text.text]
        if known := self._rendered.get(id(text)):
            return known[0]
        if isinstance(text, Message):
            first, second, third = {}, {}, {}
            for name, value in text.values:
                first[name], second[name], third[name] = (value,) * 3 if type(value) is str else self._in_all(value)
            english, traditional, simplified = self._entries[text.text]
            english, traditional = english.format_map(first), traditional.format_map(second)
            simplified = simplified.format_map(third)
        elif isinstance(text, Joined) and text.parts:
            parts = zip(*map(self._in_all, text.parts), strict=True)
            english, traditional, simplified = map(str.join, self._in_all(text.separator), parts)
        else:
            english = traditional = simplified = str(text)
        self._rendered[id(text)] = (renderings := (english, traditional, simplified)), text
        return renderings

    def __call__(self, text: object) -> str:
        if isinstance(text, str):
            return text
        english, traditional, simplified = self._in_all(text)
        if english not in (translated := self.translations["zh-Hant"]):
            translated[english], self.translations["zh-Hans"][english] = traditional, simplified
        return english

    def each(self, texts: Iterable[object]) -> tuple[str, ...]:
        return tuple(map(self, texts))
