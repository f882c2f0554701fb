"""A notice, and how a result holds it."""

from collections.abc import KeysView, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from typing import Any, NotRequired, Self, TypedDict

from chipcal.notices.wording import SETTINGS, Level, Setting, catalogue, listed, worded
from chipcal.records import plain


class NoticeRecord(TypedDict):
    """A "warning" could make the answer unsafe, or says that an input was passed over.

    A "note" records an assumption. `key` is the case key or option to look at, and `parts` or
    `cases` are those that share the notice. `values` are what the message was made from.
    """

    code: str
    level: Level
    message: str
    key: NotRequired[str]
    parts: NotRequired[list[str]]
    cases: NotRequired[list[str]]
    values: dict[str, Any]


class Reported(TypedDict):
    """What every result has. `warnings` are the messages of all its `notices`."""

    notices: list[NoticeRecord]
    warnings: list[str]


@dataclass(frozen=True)
class Notice:
    """A code with its values. Once `grouped`, it is `about` some parts or cases, by `noun`.

    One with a `setting` is about another case than the command's own.
    """

    code: str
    keys: tuple[str, ...] = ()
    items: tuple[tuple[str, Any], ...] = ()
    about: tuple[str, ...] = ()
    noun: str = "part"
    setting: Setting = ""

    @classmethod
    def of(cls, code: str, key: str | Sequence[str] = (), /, **values: Any) -> Self:
        """Return a notice on one key, on several or on none."""
        keys = (key,) if isinstance(key, str) else tuple(key)
        return cls(code, keys, tuple((name, _frozen(each)) for name, each in values.items()))

    @property
    def level(self) -> Level:
        return catalogue()[self.code][0]

    @property
    def values(self) -> dict[str, Any]:
        return dict(self.items)

    @property
    def text(self) -> str:
        """The message without its keys."""
        text = worded(self.code, {"keys": self.keys, **self.values})
        if count := len(self.about):
            text += f" ({count:,} {self.noun}{'s' * (count > 1)}: {listed(self.about, 5)})"
        return text

    @property
    def message(self) -> str:
        keys = f"{', '.join(self.keys)}: " if self.keys else ""
        return SETTINGS[self.setting].format(keys=keys, text=self.text)

    def record(self) -> NoticeRecord:
        values = self.values | ({"keys": self.keys} if len(self.keys) > 1 else {})
        values |= {"setting": self.setting} if self.setting else {}
        where = {"key": self.keys and self.keys[0], "parts": values.pop("parts", ())}
        where |= {f"{self.noun}s": self.about} if self.about else {}
        found = {"code": self.code, "level": self.level, "message": self.message}
        return plain(found | {k: v for k, v in where.items() if v} | {"values": values})


def notice_line(notice: NoticeRecord) -> str:
    """Return a notice as the terminal, the pages and JUnit show it."""
    return f"{notice['level']}: {notice['message']} [{notice['code']}]"


def _frozen(value: Any) -> Any:
    """Repeats are found by hashing."""
    if isinstance(value, PathLike):
        return fspath(value)
    if isinstance(value, list | tuple | KeysView):
        return tuple(map(_frozen, value))
    return value.item() if hasattr(value, "item") else value
