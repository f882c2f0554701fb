"""A case: the values that a user set, and the specimen that follows from them."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from chipcal.inputs.keys import canonical_key, key_kind, parse_value
from chipcal.inputs.toml import flatten, read_toml
from chipcal.notices import Notice, collecting, notify
from chipcal.specimen import InputError, Specimen, build_specimen
from chipcal.specimen.errors import refuse
from chipcal.specimen.loads import LOAD_KINDS

_LOADS = {f"load.{kind}" for kind in LOAD_KINDS}
_OF_A_LAND = ("pad.length", "pad.width", "pad.gap")
_OF_A_SIZE = (
    "chip.length",
    "chip.width",
    "chip.thickness",
    "chip.band",
    *_OF_A_LAND,
    "joint.volume",
)


@dataclass(frozen=True)
class Case:
    """Dotted keys with their values in base units. Make one with `read_case`.

    `notices` say what a change of size or land did to the dimensions that were set before it.
    `warnings` are their messages. A program may pass further ones, which become notices.
    """

    values: Mapping[str, Any]
    warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)
    notices: tuple[Notice, ...] = field(default=(), repr=False, compare=False)
    specimen: Specimen = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        known = {notice.message: notice for notice in self.notices}
        for text in self.warnings:
            known.setdefault(text, Notice.of("case-warning", text=text))
        object.__setattr__(self, "warnings", tuple(known))
        object.__setattr__(self, "notices", tuple(known.values()))
        object.__setattr__(self, "specimen", build_specimen(self.values))

    def changed(self, changes: Mapping[str, Any]) -> "Case":
        """Return a copy with these keys set. A new load, size or land replaces the old, whole."""
        return _merge(self.values, _parse(changes), self.notices)

    def table(self, name: str) -> dict[str, Any]:
        """Return the values set in one table, such as "cycle", by their short keys."""
        split = ((*key.split(".", 1), value) for key, value in self.values.items())
        return {key: value for table, key, value in split if table == name}

    def to_toml(self) -> str:
        """Return a case file that reads back as this case."""
        tables: dict[str, list[str]] = {}
        for key, value in self.values.items():
            table, _, name = key.rpartition(".")
            head, _, material = table.partition(".")
            if material and not re.fullmatch(r"[A-Za-z0-9_-]+", material):
                table = f"{head}.{json.dumps(material, ensure_ascii=False)}"
            tables.setdefault(table, []).append(f"{name} = {json.dumps(value, ensure_ascii=False)}")
        return "\n".join("\n".join([f"[{table}]", *lines, ""]) for table, lines in tables.items())


CaseSource: TypeAlias = Case | str | os.PathLike[str] | Mapping[str, Any]


def read_case(source: CaseSource, changes: Mapping[str, Any] | None = None) -> Case:
    """Return the case in a TOML file or a mapping, with `changes` applied.

    Keys are dotted or nested. Values may carry units; bare numbers are in mm, MPa, C and minutes.

    Args:
        source: The path of a case file, a mapping of case keys, or a `Case`.
        changes: Keys to set. A new load, size or land replaces the old, whole.

    >>> read_case({"joint.standoff": "5 mil", "load": {"strain": "0.2 %"}}).specimen.strain
    0.002
    """
    changed = _parse(changes or {})
    if isinstance(source, Case):
        return _merge(source.values, changed, source.notices)
    if isinstance(source, Mapping):
        return _merge(_parse(source), changed)
    path = Path(source)
    tables = read_toml(path)
    try:
        values = _parse(tables)
        for key in values:
            if key_kind(key) == "path":
                values[key] = str(path.parent / values[key].replace("\\", "/"))
        return _merge(values, changed)
    except InputError as error:
        if error.key in changed:
            raise
        raise InputError(f"{path}: {error}", error.key) from None


def read_chip_case(source: CaseSource) -> Case:
    """Return a case that describes a chip. An area array would be taken for the default one."""
    case = read_case(source)
    if case.table("array"):
        raise refuse("array", "this command is for chips. Use `chipcal loop` for an area array.")
    return case


def parse_settings(settings: Iterable[str] | None, option: str = "--set") -> dict[str, str]:
    """Split each "KEY=VALUE" of a command line."""
    pairs = {}
    for setting in settings or ():
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"{option} {setting}: write KEY=VALUE, as in chip.thickness=0.8.")
        if option != "--set" and canonical_key(key) in pairs:
            raise refuse(key, f"is given twice to {option}. Keep one.")
        pairs[canonical_key(key)] = value.strip().strip("\"'")
    return pairs


def _parse(tables: Mapping[str, Any]) -> dict[str, Any]:
    values = {}
    for written, value in flatten(tables):
        key = canonical_key(written)
        if key in values:
            raise refuse(key, "is set twice. Keep one.")
        values[key] = parse_value(key, value)
    return values


def _merge(
    values: Mapping[str, Any], changes: Mapping[str, Any], notices: tuple[Notice, ...] = ()
) -> Case:
    replaced = _LOADS if _LOADS & changes.keys() else set()
    kept = {key: value for key, value in values.items() if key not in replaced}
    old = values.get("chip.size")
    with collecting() as found:
        if changes.get("chip.size", old) != old:
            _check_resizing(kept, changes)
            kept = {key: value for key, value in kept.items() if not old or key not in _OF_A_SIZE}
        pads = [key for key in _OF_A_LAND if key in kept and key not in changes]
        if pads and "pad.land" in changes:
            notify("land-replaces-pads", "pad.land", dimensions=pads)
            kept = {key: value for key, value in kept.items() if key not in pads}
    return Case(kept | dict(changes), notices=(*notices, *found))


def _check_resizing(values: Mapping[str, Any], changes: Mapping[str, Any]) -> None:
    old, inherited = values.get("chip.size"), values.keys() - changes.keys()
    if not inherited.isdisjoint(_OF_A_SIZE):
        code = "size-replaces-dimensions" if old else "size-keeps-dimensions"
        notify(code, "chip.size", size=old, dimensions=[key for key in _OF_A_SIZE if key in values])
    if "load.moment" in inherited:
        notify("moment-over-width", "load.moment")
