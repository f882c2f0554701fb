"""A table whose columns are case keys, as the changes that each row makes to a case."""

import difflib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from chipcal.inputs.case import Case
from chipcal.inputs.keys import KEYS, canonical_key, key_kind, parse_value
from chipcal.inputs.tables.header import Column, plain_name, split_heading
from chipcal.inputs.tables.table import Table
from chipcal.specimen import InputError

_FULL = {plain_name(key): key for key in KEYS} | {
    "package": "chip.size",
    "case size": "chip.size",
    "dielectric": "chip.material",
    "pcb thickness": "board.thickness",
}
# The keys that a column such as "standoff" or "thickness" may mean.
_SHORT: dict[str, list[str]] = {}
for _key in KEYS:
    if not _key.startswith(("cycle.", "loop.")):
        _SHORT.setdefault(plain_name(_key.partition(".")[2]), []).append(_key)
_TABLES = (*{key.partition(".")[0] + "." for key in KEYS}, "materials.")


@dataclass(frozen=True)
class CaseRow:
    """One row: its `place` for messages, its `labels` by heading, and `changes` in base units."""

    place: str
    labels: dict[str, str]
    changes: dict[str, Any]

    def applied_to(self, case: Case) -> Case:
        """Return the case with this row's changes, or refuse it by file and row."""
        try:
            return case.changed(self.changes)
        except InputError as error:
            raise InputError(f"{self.place}: {error}", error.key) from None


def case_columns(table: Table, labels: Collection[str] = ()) -> dict[str, Column]:
    """Return the columns that set case keys, by key. Columns named in `labels` never do."""
    found: dict[str, Column] = {}
    for column in table.columns:
        try:
            key = None if column.name in labels else _key_of(column)
        except InputError as error:
            raise table.refuse(None, column, str(error)) from None
        if key in found:
            raise table.refuse(None, column, f"sets {key} a second time. Keep one column.")
        if key:
            found[key] = column
    return found


def case_rows(table: Table, labels: Collection[str] = ()) -> list[CaseRow]:
    """Return each row's changes. A blank cell changes nothing; other columns are labels.

    A heading is a key ("joint.standoff", "joint standoff") or the end of only one ("standoff").
    """
    keys = case_columns(table, labels)
    others = [column for column in table.columns if column not in keys.values()]
    rows = []
    for index, cells in enumerate(table.cells.tolist()):
        changes = {
            key: _value(table, index, column, key, cells[column.index])
            for key, column in keys.items()
            if cells[column.index]
        }
        texts = {column.heading: cells[column.index] for column in others}
        rows.append(CaseRow(f"{table.path}: row {table.rows[index]}", texts, changes))
    return rows


def _value(table: Table, index: int, column: Column, key: str, cell: str) -> Any:
    kind = key_kind(key)
    if kind == "path":
        return str(table.path.parent / cell.replace("\\", "/"))
    if kind == "strain":
        return table.quantity(index, column, cell, kind)
    if kind == "size" and cell.isdigit() and column.unit.lower() in ("metric", "mm"):
        cell += "M"
    try:
        return parse_value(key, cell, column.unit, table.decimal)
    except InputError as error:
        raise table.refuse(index, None, str(error)) from None


def _key_of(column: Column) -> str | None:
    if column.name in _FULL:
        return _FULL[column.name]
    meant = _SHORT.get(column.name, [])
    if len(meant) > 1:
        raise InputError(f"could be {' or '.join(meant)}. Write the whole key.")
    if meant:
        return meant[0]
    written = split_heading(column.heading)[0]
    if written.lower().startswith(_TABLES):
        return canonical_key(written)
    # Taking a misspelt key for a label would silently leave its default in place.
    for near in difflib.get_close_matches(column.name, [*_FULL, *_SHORT], n=1, cutoff=0.87):
        key = _FULL.get(near) or " or ".join(_SHORT[near])
        raise InputError(f"is not a key. Did you mean {key}? If it is a label, rename it.")
    return None
