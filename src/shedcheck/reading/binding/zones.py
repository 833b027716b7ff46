"""Bringing times with and without zones onto one clock."""

from datetime import datetime, tzinfo
from operator import attrgetter
from typing import Any

from shedcheck.model.messages import Text, _
from shedcheck.reading.claims import Unreadable
from shedcheck.reading.spelling.zones import named_zone


class Clock:
    """The record's local time: its stated zone, or else that of the first time that has one.

    `taken_as_local` holds each zone from a heading that had to be taken for the laboratory's own, with its place.
    """

    def __init__(self, stated: tzinfo | None) -> None:
        self.zone, self._stated = stated, stated is not None
        self.zoned_at = ""
        self.unzoned_at = ""
        self.taken_as_local: dict[str, str] = {}

    def _in_zone(self, moments: list[Any], stated: str, at: str) -> list[Any]:
        """A logger is set to its laboratory's zone or to UTC. Only the first can be assumed."""
        first = next((moment for moment in moments if moment), None)
        try:
            zone = named_zone(stated)
        except Unreadable:
            if self.zone:
                raise Unreadable(
                    _(
                        "The time zone “{text}” is not known. Give it as zone in a mapping, like +08:00.",
                        text=stated[:40],
                    )
                ) from None
            zone = None
        may_be_local = zone is None or (first is not None and bool(zone.utcoffset(first.replace(tzinfo=None))))
        if not self.zone and may_be_local and set(self.taken_as_local) <= {stated}:
            self.taken_as_local.setdefault(stated, at)
            return moments
        return [moment.replace(tzinfo=zone) if moment and not moment.tzinfo else moment for moment in moments]

    def local(self, moments: list[Any], at: str, stated: str = "") -> list[Any]:
        """`stated` is the zone that a heading gives for them."""
        moments = self._in_zone(moments, stated, at) if stated else moments
        present = list(filter(None, moments))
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
