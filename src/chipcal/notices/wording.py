"""Each code's level and message, from the files in `messages`.

A message is a format string of the notice's values, with these additions:

    {names}              a list, with commas; {names:and} and {names:or} join it by those words
    {names:few}          its first few, and how many more there are
    {names:quoted}       each in quotes, which show which commas and spaces are its own
    {strain:micro.0f}    in millionths
    {count:row|rows}     the first for one of anything, true or a text; else the second.
                         In either, * or *.1f stands for the value
    {keys}               the keys that the message opens with
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, Literal, TypeAlias

Level: TypeAlias = Literal["warning", "note"]
Setting: TypeAlias = Literal["", "field", "strength test"]
SETTINGS: dict[Setting, str] = {
    "": "{keys}{text}",
    "field": "field {keys}{text}",
    "strength test": "{keys}in its test, {text}",
}
_LEVELS: tuple[Level, ...] = ("warning", "note")


@dataclass(frozen=True)
class Span:
    """A number that differs between the parts or cases that share a notice."""

    least: float
    most: float


@cache
def catalogue() -> dict[str, tuple[Level, str]]:
    files = sorted((Path(__file__).parent / "messages").glob("*.toml"))
    tables = [tomllib.loads(file.read_text("utf-8")) for file in files]
    return {
        code: (level, text)
        for table in tables
        for level in _LEVELS
        for code, text in table.get(level, {}).items()
    }


def worded(code: str, values: Mapping[str, Any]) -> str:
    return _Wording().vformat(catalogue()[code][1], (), values)


def listed(labels: Sequence[object], most: int = 10) -> str:
    """Return the first few labels, and how many more there are."""
    more = f" and {len(labels) - most:,} more" * (len(labels) > most)
    return ", ".join(str(label)[:40] for label in labels[:most]) + more


class _Wording(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        if "|" in spec:
            count = len(value) if isinstance(value, tuple) else value
            is_one = count == 1 if isinstance(count, int) else value not in (None, "")
            chosen = spec.split("|")[not is_one]
            return re.sub(r"\*(\.\df)?", lambda m: self.format_field(value, m[1] or ""), chosen)
        if isinstance(value, Span):
            ends = (self.format_field(end, spec) for end in (value.least, value.most))
            return " to ".join(dict.fromkeys(ends))
        if isinstance(value, tuple):
            if spec == "few":
                return listed(value)
            joint, spec = (f" {spec} ", "") if spec in ("and", "or") else (", ", spec)
            return joint.join(self.format_field(each, spec) for each in value)
        if spec == "quoted":
            return repr(value)
        if spec.startswith("micro"):
            value, spec = 1e6 * value, spec.removeprefix("micro")
        return format(value, spec or "g" * isinstance(value, float))
