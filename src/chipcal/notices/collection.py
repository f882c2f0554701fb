"""Gather notices where they arise, so that no function has to hand them on."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any

from chipcal.notices.notice import Notice, Reported

_FOUND: ContextVar[list[Notice]] = ContextVar("notices")


@contextlib.contextmanager
def collecting() -> Iterator[list[Notice]]:
    """Keep the notices of a block, or of a function that this decorates, from those around it.

    Pass them on with `repeat`, or let them go where the block is only a trial.
    """
    found: list[Notice] = []
    token = _FOUND.set(found)
    try:
        yield found
    finally:
        _FOUND.reset(token)


def notify(code: str, key: str | Sequence[str] = (), /, **values: Any) -> None:
    """Add a notice about a case key or an option, or about several. Values are in base units."""
    repeat([Notice.of(code, key, **values)])


def repeat(notices: Iterable[Notice]) -> None:
    _FOUND.get([]).extend(notices)


def reported(notices: Iterable[Notice] | None = None) -> Reported:
    """Return these notices, or all that are collected so far, once each and as a result's keys."""
    records = [
        each.record() for each in dict.fromkeys(_FOUND.get() if notices is None else notices)
    ]
    return {"notices": records, "warnings": [each["message"] for each in records]}
