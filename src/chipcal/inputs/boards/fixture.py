"""A fixture file: supports and pushes, in one or more load cases."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from chipcal.inputs.parts.columns import BOTTOM, SIDES, TOP
from chipcal.inputs.quantities import parse_named
from chipcal.inputs.tables.headings import plain_name
from chipcal.inputs.toml import read_toml
from chipcal.specimen import InputError
from chipcal.specimen.errors import (
    naming,
    refuse,
    require_choice,
    require_length,
    require_within,
    suggest,
)

FixtureSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]

MAX_CASES = 20
MAX_PLACES = 2000
SUPPORT, PUSH = "support", "push"
KINDS = ("rest", "hinge", "clamp")
EDGES = ("all", "left", "right", "upper", "lower")
_PLACES = ("at", "hole", "ref", "edge", "line")
_SHARED = (*_PLACES, "name", "diameter", "side", "displacement")
_KEYS = {SUPPORT: (*_SHARED, "kind"), PUSH: (*_SHARED, "force")}
_LONGEST_NAME = 80
_FAR = 10_000


@dataclass(frozen=True)
class Entry:
    """One [[support]] or [[push]]. `key` says which kind of place its `names` or `points` are.

    `kind` is one of `KINDS`, or "push". Force and displacement are positive downwards, and `side`
    is the one that a rest or a push touches.
    """

    name: str
    kind: str
    key: str
    names: tuple[str, ...]
    points: tuple[complex, ...]
    diameter: float | None
    side: str
    force: float | None
    displacement: float


@dataclass(frozen=True)
class Fixture:
    """The entries of each load case, by its name. `source` is for messages."""

    source: str
    cases: dict[str, list[Entry]]


def read_fixture(source: FixtureSource) -> Fixture:
    """Return the fixture in a TOML file or a mapping. What stands outside a case is in each."""
    tables = source if isinstance(source, Mapping) else read_toml(Path(source))
    origin = "fixture" if isinstance(source, Mapping) else os.fspath(source)
    with naming(origin):
        return Fixture(origin, _cases(_known(tables, (SUPPORT, PUSH, "case"))))


def _cases(tables: dict[str, Any]) -> dict[str, list[Entry]]:
    shared, given = _entries(tables, ""), _tables(tables, "case") or [{}]
    cases: dict[str, list[Entry]] = {}
    if len(given) > MAX_CASES:
        raise InputError(f"has more than the limit of {MAX_CASES} load cases.")
    for number, table in enumerate(given, 1):
        own = _known(table, ("name", SUPPORT, PUSH))
        name = _name(own, f"load case {number}")
        if plain_name(name) in map(plain_name, cases):
            raise refuse("case", f"two are named {name!r}. Rename one.")
        entries = cases[name] = shared + _entries(own, f" of {name}")
        if all(entry.kind == PUSH for entry in entries):
            raise InputError(f"{name}: has no [[support]], so the board is free to move.")
        if not any(entry.force or entry.displacement for entry in entries):
            raise InputError(f"{name}: has no [[push]], and no support with a displacement.")
    return cases


def _known(table: Mapping[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    found = {}
    for written, value in table.items():
        if (key := str(written).strip().lower()) not in keys:
            raise InputError(f"{key[:60]!r} is not known here. {suggest(key, keys)}", key)
        if key in found:
            raise refuse(key, "is set twice. Keep one.")
        found[key] = value
    return found


def _tables(owner: Mapping[str, Any], key: str) -> list[Mapping[str, Any]]:
    given = owner.get(key, [])
    tables = list(given) if isinstance(given, list | tuple) else [given]
    if not all(isinstance(table, Mapping) for table in tables):
        raise refuse(key, f"must be a table. Head each with [[{key}]].")
    return tables


def _name(table: Mapping[str, Any], otherwise: str) -> str:
    return " ".join(str(table.get("name", "")).split())[:_LONGEST_NAME] or otherwise


def _entries(owner: Mapping[str, Any], suffix: str) -> list[Entry]:
    entries = []
    for role in (SUPPORT, PUSH):
        for number, table in enumerate(_tables(owner, role), 1):
            label = f"{role} {number}{suffix}"
            with naming(label):
                entries.append(_entry(role, label, _known(table, _KEYS[role])))
    return entries


def _entry(role: str, label: str, table: dict[str, Any]) -> Entry:
    key = _one_of(table, _PLACES)
    names, points = _place(key, table[key])
    diameter = parse_named("diameter", table["diameter"], "length") if "diameter" in table else None
    if diameter is not None:
        require_length("diameter", diameter, 0.1, 2000)
    if key in ("edge", "line") and diameter is not None:
        raise refuse("diameter", f"does not apply to {key}, which has no width.")
    if key == "at" and diameter is None:
        raise refuse("diameter", "is needed with at, since the strain near a point depends on it.")
    displacement = parse_named("displacement", table.get("displacement", 0), "length")
    require_within("displacement", displacement, -200, 200, "mm")
    side = _side(table["side"]) if "side" in table else None
    name = _name(table, label)
    if role == SUPPORT:
        if "kind" not in table:
            raise refuse("kind", f"is needed. Choose from {', '.join(KINDS)}.")
        require_choice("kind", kind := str(table["kind"]).strip().lower(), KINDS)
        if side and kind != "rest":
            raise refuse("side", f"applies to a rest. A {kind} holds both sides.")
        return Entry(name, kind, key, names, points, diameter, side or BOTTOM, None, displacement)
    how = _one_of(table, ("force", "displacement"))
    size = parse_named(how, table[how], "force") if how == "force" else displacement
    require_within(how, size, -1e6, 1e6)
    if not size:
        raise refuse(how, "is zero. Remove the push, or make it a support.")
    if side and size < 0:
        raise refuse(how, "is negative, which means from the bottom. With a side, give its size.")
    size = -size if side == BOTTOM else size
    force, displacement = (size, 0.0) if how == "force" else (None, size)
    side = TOP if size > 0 else BOTTOM
    return Entry(name, PUSH, key, names, points, diameter, side, force, displacement)


def _one_of(table: Mapping[str, Any], keys: tuple[str, ...]) -> str:
    if len(given := [key for key in keys if key in table]) == 1:
        return given[0]
    raise InputError(f"give one of {', '.join(keys)}{', not ' * bool(given)}{' and '.join(given)}.")


def _side(value: Any) -> str:
    if (word := plain_name(str(value))) not in SIDES:
        raise refuse("side", f"must be top or bottom, not {str(value)[:40]!r}.")
    return SIDES[word]


def _place(key: str, value: Any) -> tuple[tuple[str, ...], tuple[complex, ...]]:
    values = list(value) if isinstance(value, list | tuple) else [value]
    if not 0 < len(values) <= MAX_PLACES:
        raise refuse(key, f"takes from 1 to {MAX_PLACES:,} places.")
    are_words = all(isinstance(each, str) and each.strip() for each in values)
    if key in ("hole", "ref"):
        if not are_words:
            raise refuse(key, 'takes designators, such as "H1", ["H1", "H2"] or "TP*".')
        return tuple(each.strip() for each in values), ()
    if key == "edge" and are_words and not any(map(str.isdigit, "".join(values))):
        for word in (words := tuple(each.strip().lower() for each in values)):
            if word not in EDGES:
                raise refuse(
                    key, f"must be a line, or one of {', '.join(EDGES)}, not {word[:40]!r}."
                )
        return words, ()
    nested = all(isinstance(each, list | tuple) and len(each) == 2 for each in values)
    flat = [number for pair in values for number in pair] if nested else values
    if key == "at" and not (nested or len(flat) == 2):
        raise refuse(key, "takes [x, y], or several as [[x1, y1], [x2, y2]].")
    if key != "at" and not (len(flat) == 4 or (nested and len(flat) > 4)):
        raise refuse(key, "takes a line, as [[x1, y1], [x2, y2]].")
    numbers = [parse_named(key, each, "length") for each in flat]
    for number in numbers:
        require_within(key, number, -_FAR, _FAR, "mm")
    return (), tuple(map(complex, numbers[::2], numbers[1::2]))
