"""Pick the fitted ceramic chips out of a parts list, and account for its other rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from chipcal.inputs.parts.columns import NO, POSITION, YES, PartColumns, part_columns
from chipcal.inputs.parts.footprints import Footprint
from chipcal.inputs.parts.lines import Line
from chipcal.inputs.parts.references import CAPACITOR, OTHER, RESISTOR, kind_of
from chipcal.inputs.parts.rows import Row, table_rows
from chipcal.inputs.results import FileRead
from chipcal.inputs.tables.body import REPEATS
from chipcal.inputs.tables.cases import row_changes
from chipcal.inputs.tables.headings import plain_name
from chipcal.inputs.tables.table import Table
from chipcal.notices import collecting, notify, repeat
from chipcal.specimen import InputError
from chipcal.specimen.errors import refuse
from chipcal.specimen.sizes import find_size

KIND, PLACEMENT = "parts list", "placement file"
MAX_ROWS = 20_000
_NOTES, _TWICE, _UNFITTED = "notes", "parts listed before", "parts not fitted"
_NO_CHIPS, _UNSIZED = "parts that are no ceramic chips", "chips of no known size"
_UNNAMED = "parts with no designator or quantity"


@dataclass(frozen=True)
class PartsList:
    """The lines of chips, every designator that the files name, and what was read."""

    lines: list[Line]
    named: set[str]
    files: list[FileRead]


def declared_footprints(sizes: Mapping[str, str] | None) -> dict[str, Footprint]:
    """Return the footprints that the user gave a size, or "skip"."""
    found = {}
    for name, size in (sizes or {}).items():
        try:
            known = None if plain_name(str(size)) == "skip" else find_size(size).code
        except InputError as error:
            raise refuse("footprint", str(error).removeprefix("chip.size: ")) from None
        found[plain_name(name)] = Footprint(known, "" if known else OTHER)
    return found


def read_chips(table: Table, declared: Mapping[str, Footprint]) -> PartsList:
    """Return a table's fitted chips. `declared` are the footprints whose size the user gave."""
    columns = part_columns(table)
    rows = table_rows(table, columns)
    has_chips = any(kind_of(row.names[0]) in (CAPACITOR, RESISTOR) for row in rows if row.names)
    twice = any(each["reason"] == REPEATS for each in table.skipped)
    _require_marked(table, columns)
    chips: list[tuple[Row, Footprint]] = []
    left: dict[str, list[Row]] = {}
    named: set[str] = set()
    for row in rows:
        # One of KiCad's bills lists every part singly, and then again in groups.
        reason = _TWICE if twice and row.names and named.issuperset(row.names) else ""
        reason = reason or ("" if row.is_fitted() else _UNFITTED)
        footprint = Footprint() if reason else row.footprint(declared)
        if reason := reason or _objection(row, footprint, has_chips):
            left.setdefault(reason, []).append(row)
        else:
            chips.append((row, footprint))
        named.update(row.names)
    with collecting() as found:
        _check_left_out(left)
        _check_chips(columns, chips)
    if not chips:
        reasons = (notice.text for notice in found)
        raise table.refuse(None, None, " ".join(["has no fitted ceramic chip.", *reasons]))
    repeat(found)
    for reason, each in left.items():
        numbers = [row.table.rows[row.index] for row in each]
        table = table.without(table.rows.searchsorted(numbers), reason)
    changes = row_changes(table, columns.keys)
    lines = [_line(*chip, own) for chip, own in zip(chips, changes, strict=True)]
    is_placed = any(re.fullmatch(POSITION, column.name) for column in table.columns)
    read = table.account(PLACEMENT if is_placed else KIND, columns.roles, [census(lines)])
    return PartsList(lines, named, [read])


def _require_marked(table: Table, columns: PartColumns) -> None:
    """Where only some rows are ticked as fitted, a blank may mean no as well as yes."""
    for column in columns.many["fitted"]:
        words = set(map(plain_name, table.text(column)))
        if "" in words and words & YES and not words & NO:
            index = table.text(column).index("")
            raise table.refuse(index, column, "is blank where others say yes. Write yes or no.")


def _objection(row: Row, footprint: Footprint, has_chips: bool) -> str:
    """Return why a fitted row is no chip to assess, or ""."""
    kind, columns = row.kind(footprint), row.columns
    written = row.filled("size", "footprint")
    # A row that was given its own gauge, load or material is meant, whatever it is called.
    own = (row.cells[column.index] for column in columns.keys.values())
    by_hand = any([row.cell("gauge"), row.cell("strength"), *own])
    if not (written or by_hand or row.names):
        is_part = not columns.many["footprint"] and (row.cell("ref") or row.cell("count"))
        return "" if is_part else _NOTES
    if by_hand and not row.filled("footprint") and footprint.kind != OTHER:
        return ""
    # A bill may list a second source below the first.
    if has_chips and row.filled("footprint") and not (row.cell("ref") or row.cell("count")):
        return _UNNAMED
    if kind == OTHER or (not kind and row.names and has_chips and not footprint.size):
        return _NO_CHIPS
    if written and not footprint.size:
        return _UNSIZED if kind else _NO_CHIPS if row.cell("ref") else _NOTES
    return ""


def _line(row: Row, footprint: Footprint, own: dict[str, Any]) -> Line:
    kind = row.kind(footprint)
    found = footprint.changes()
    if kind != RESISTOR and (dielectric := row.dielectric()):
        found["chip.material"] = dielectric
    angle, side = row.placing()
    column = row.columns.one.get("angle")
    return Line(
        f"{row.table.path}: row {row.table.rows[row.index]}",
        row.label,
        row.names,
        row.count(),
        kind,
        found | own,
        row.cell("strength"),
        row.cell("gauge"),
        angle,
        angle is not None and column is not None and column.name != "angle",
        side,
    )


def _check_left_out(left: Mapping[str, list[Row]]) -> None:
    for reason, rows in left.items():
        if reason not in (_NOTES, _TWICE):
            labels = [row.label for row in rows]
            notify("rows-skipped", "parts", count=len(rows), reason=reason, parts=labels)
    if _UNSIZED in left:
        names = dict.fromkeys(row.filled("size", "footprint")[0][1] for row in left[_UNSIZED])
        notify("footprint-unknown", "parts", footprints=list(names))


def _check_chips(columns: PartColumns, chips: list[tuple[Row, Footprint]]) -> None:
    if columns.unknown:
        notify("columns-unused", "parts", columns=[c.heading for c in columns.unknown])
    sized = columns.many["size"] or "chip.length" in columns.keys
    if not sized and (labels := [row.label for row, each in chips if not each.size]):
        notify("size-not-given", "parts", parts=labels)
    if columns.many["footprint"] and (labels := [r.label for r, each in chips if not r.kind(each)]):
        notify("kind-not-given", "parts", parts=labels)
    loose = (row for row, _ in chips if not (row.names or row.cell("count")))
    if labels := [row.label for row in loose if len(re.findall(r"\b[CR]\d+\b", row.label)) > 1]:
        notify("counted-as-one", "parts", parts=labels)
    bare = {footprint.bare for _, footprint in chips}
    if bare & {"1005", "1608"} and (both := sorted(bare & {"0402", "0603"})):
        notify("size-may-be-metric", "parts", sizes=both)
    if labels := [row.label for row, _ in chips if 1 < len(row.names) < row.count()]:
        notify("more-counted-than-named", "parts", parts=labels)


def census(lines: list[Line]) -> str:
    """Return how many there are of each kind, in words."""
    counts: dict[str, int] = {}
    for line in lines:
        name = line.kind if line.kind in (CAPACITOR, RESISTOR) else "chip"
        counts[name] = counts.get(name, 0) + line.count
    return ", ".join(f"{count:,} {name}{'s' * (count != 1)}" for name, count in counts.items())
