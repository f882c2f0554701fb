"""TOML as people type it."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from chipcal.inputs.text import read_text
from chipcal.specimen import InputError

MAX_BYTES = 1_000_000
_TYPOGRAPHY = str.maketrans(dict.fromkeys("“”„", '"') | {"\u00a0": " ", "\u200b": ""})
_BARE_VALUE = re.compile(r"(\s*[\w.\- ]+=\s*)([^\s\"'\[{#][^#]*?)\s*(#.*)?")


def read_toml(path: Path) -> dict[str, Any]:
    """Return the file's tables. Values such as 0805, 0,8 or 5 mil need no quotes."""
    text = read_text(path, MAX_BYTES)
    if not text.strip():
        raise InputError(f"{path}: is empty.")
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            lines = text.translate(_TYPOGRAPHY).split("\n")
            return tomllib.loads("\n".join(map(_quote_bare_value, _without_title(lines))))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: is not valid TOML: {error}. Lines read [table] or key = value."
        ) from None


def flatten(tables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each dotted key with its value."""
    for name, value in tables.items():
        if isinstance(value, Mapping):
            yield from flatten(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _without_title(lines: list[str]) -> list[str]:
    """Blank a first line of prose; the line stays so that errors keep their line numbers."""
    first = next((index for index, line in enumerate(lines) if line.strip()), 0)
    followed_by_table = any(line.lstrip().startswith("[") for line in lines[first + 1 :])
    if followed_by_table and not re.search(r"[=\[\]]|\w\.[a-z]", lines[first]):
        return [*lines[:first], "", *lines[first + 1 :]]
    return lines


def _quote_bare_value(line: str) -> str:
    match = _BARE_VALUE.fullmatch(line.rstrip())
    if match:
        try:
            tomllib.loads(f"value = {match[2]}")
        except tomllib.TOMLDecodeError:
            return match[1] + json.dumps(match[2], ensure_ascii=False)
    return line
