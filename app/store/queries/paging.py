"""Lists in pieces. A cursor names the last item seen, so no page costs more than the first."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from app.errors import RequestError, quoted
from app.settings import Settings

Item = TypeVar("Item")


def default_page_size(settings: Settings) -> int:
    return min(100, settings.max_page_size)


@dataclass(frozen=True)
class Slice(Generic[Item]):
    """Some consecutive items of a list."""

    items: list[Item]
    total: int
    cursor: str | None
    """Where the list goes on, or None at its end."""


@dataclass(frozen=True)
class Paging:
    """At most `limit` items, from the start or from a `Slice.cursor` on."""

    limit: int
    cursor: str | None = None

    @staticmethod
    def parse(parameters: Mapping[str, str], settings: Settings) -> "Paging":
        most = settings.max_page_size
        text = parameters.get("limit", str(default_page_size(settings)))
        limit = _natural(text)
        if limit is None or not 1 <= limit <= most:
            raise RequestError(
                f"limit must be a whole number from 1 to {most}, not {quoted(text)}. "
                "Follow `next` to get more."
            )
        return Paging(limit, parameters.get("cursor"))

    def window(self, total: int) -> range:
        """The positions, from 0, of this page in a list whose items are numbered without gaps."""
        start = 0 if self.cursor is None else _natural(self.cursor)
        if start is None or start > total:
            raise self.bad_cursor()
        return range(start, min(start + self.limit, total))

    def bad_cursor(self) -> RequestError:
        return RequestError(
            f"The cursor {quoted(self.cursor or '')} does not belong to this list. "
            "Use the `next` of an earlier page as it is, or leave the cursor out."
        )

    def cut(self, items: list[Item], keys: list[str], total: int) -> Slice[Item]:
        """The page among up to ``limit + 1`` items that follow the cursor."""
        more = len(items) > self.limit
        return Slice(items[: self.limit], total, keys[self.limit - 1] if more else None)


EVERYTHING = Paging(limit=2**30)


def windowed(items: list[Item], window: range, total: int) -> Slice[Item]:
    """The page of the items at `Paging.window`."""
    return Slice(items, total, str(window.stop) if window.stop < total else None)


def _natural(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,18}", text) else None
