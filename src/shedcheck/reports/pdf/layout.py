"""A report layout from `templates/report`."""

import tomllib
from datetime import date
from functools import cache
from typing import Any

from shedcheck.bundle.resources import resource
from shedcheck.model.messages import LANGUAGES, Language

_TONES = {
    "good": ("conforming", "pass", "verified", "accepted"),
    "bad": ("nonconforming", "invalid", "fail", "error", "unreadable", "failed", "rejected"),
    "open": ("incomplete", "missing", "warning", "returned", "lapsed"),
}


@cache
def _read(name: str) -> dict[str, Any]:
    folder = resource("templates") / "report"
    known = {path.stem: path for path in folder.glob("*.toml")}
    base, own = (tomllib.loads(known.get(each, known["base"]).read_text(encoding="utf-8")) for each in ("base", name))
    return base | own


class Layout:
    def __init__(self, name: str, language: Language) -> None:
        self._settings, self._language = _read(name), language
        self.sections: list[str] = self._settings["sections"]

    def _lines(self, translations: list[str]) -> list[str]:
        return list(dict.fromkeys([translations[LANGUAGES.index(self._language)], translations[-1]]))

    def text(self, key: str) -> list[str]:
        return self._lines(self._settings[key])

    def texts(self, key: str) -> list[list[str]]:
        return [self._lines(each) for each in self._settings[key]]

    def colour(self, name: str) -> str:
        return str(self._settings["colours"][name])

    def tone(self, verdict_or_status: str) -> tuple[str, str]:
        """The ink and the background."""
        ink, background = self._settings["colours"][
            next((t for t, words in _TONES.items() if verdict_or_status in words), "neutral")
        ]
        return ink, background

    def day(self, day: date) -> str:
        style = self._settings["dates"] if self._language != "en" else "iso"
        if style == "roc":
            era = "民國" if self._language == "zh-Hant" else "民国"
            return f"{day}（{era}{day.year - 1911}年{day.month}月{day.day}日）"
        return f"{day}（{day.year}年{day.month}月{day.day}日）" if style == "chinese" else str(day)
