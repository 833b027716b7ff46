"""Bringing times with and without zones onto one clock."""

from datetime import datetime, tzinfo
from operator import attrgetter
from typing import Any

from shedcheck.model.messages import Text, _


class Clock:
    """The record's local time: its stated zone, or else that of the first time that has one."""

    def __init__(self, stated: tzinfo | None) -> None:
        self.zone, self._stated = stated, stated is not None
        self.zoned_at = ""
        self.unzoned_at = ""

    def local(self, moments: list[Any], at: str) -> list[Any]:
        present = moments if None not in moments else [moment for moment in moments if moment]
        zones = set(map(attrgetter("tzinfo"), present))
        if None in zones:
            self.unzoned_at = self.unzoned_at or at
        if not zones - {None}:
            return moments
        self.zoned_at = self.zoned_at or at
        self.zone = self.zone or next(moment.tzinfo for moment in present if moment.tzinfo)
        return [m.astimezone(self.zone).replace(tzinfo=None) if m and m.tzinfo else m for m in moments]

    @property
    def offset(self) -> str:
        return datetime(2000, 1, 1, tzinfo=self.zone).isoformat()[19:]

    def doubt(self) -> Text:
        if self._stated or not (self.zoned_at and self.unzoned_at):
            return ""
        return _(
            "This time has a zone and the one at {other} has none. Fill in “Time zone” for those that have none.",
            other=self.unzoned_at,
        )
