"""One notice for each cause, however many parts or cases share it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from chipcal.notices.notice import Notice
from chipcal.notices.wording import Span


def grouped(found: Iterable[tuple[str, Iterable[Notice]]], noun: str = "part") -> list[Notice]:
    """Merge the notices of named parts or cases that differ in nothing but their numbers.

    >>> few = [Notice.of("few-failures", failures=count) for count in (5, 3)]
    >>> grouped([("C1", few[:1]), ("C2", few[1:])])[0].values
    {'failures': Span(least=3, most=5)}
    """
    causes: dict[object, tuple[list[str], set[Notice]]] = {}
    for name, notices in found:
        named = set()
        for notice in notices:
            words = tuple((key, value) for key, value in notice.items if not _is_number(value))
            cause = notice.code, notice.keys, notice.setting, words
            names, members = causes.setdefault(cause, ([], set()))
            names += [name] * (cause not in named)
            named.add(cause)
            members.add(notice)
    return [_merged(list(members), tuple(names), noun) for names, members in causes.values()]


def failures(code: str, errors: Mapping[str, str]) -> Notice:
    """Return one notice for the errors of some named cases. It shows the first."""
    first, *others = dict.fromkeys(errors.values())
    return replace(
        Notice.of(code, error=first, varies=bool(others)), about=tuple(errors), noun="case"
    )


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _merged(notices: list[Notice], about: tuple[str, ...], noun: str) -> Notice:
    items, members = [], [each.values for each in notices]
    for key, value in notices[0].items:
        values = {each[key] for each in members}
        items.append((key, value if len(values) == 1 else Span(min(values), max(values))))
    return replace(notices[0], items=tuple(items), about=about, noun=noun)
