"""Join a bill of materials, which says what is fitted, with placement files, which say where."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from chipcal.inputs.parts.chips import PLACEMENT, PartsList, declared_footprints, read_chips
from chipcal.inputs.parts.columns import part_columns
from chipcal.inputs.parts.footprints import Footprint
from chipcal.inputs.parts.lines import EITHER, Line
from chipcal.inputs.parts.references import CAPACITOR, RESISTOR, kind_of
from chipcal.inputs.parts.rows import Row, table_rows
from chipcal.inputs.tables.headings import plain_name
from chipcal.inputs.tables.table import Table
from chipcal.notices import collecting, notify, repeat
from chipcal.specimen.errors import refuse


def read_parts(
    bill: Table, placements: Sequence[Table], sizes: Mapping[str, str] | None = None
) -> PartsList:
    """Return the chips of a board. `sizes` gives footprints that name none a size, or "skip"."""
    declared = declared_footprints(sizes)
    tables = [bill, *placements] if sizes else []
    cells = {plain_name(cell) for t in tables for c in t.columns for cell in set(t.text(c))}
    for name in sizes or ():
        if plain_name(name) not in cells:
            raise refuse("footprint", f"no part has the footprint {name!r}.")
    if not placements:
        return read_chips(bill, declared)
    with collecting() as found:
        chips = _placed(read_chips(bill, declared), placements, declared)
    # A placement file may give the sizes that the bill lacks.
    is_sized = all("chip.size" in line.changes for line in chips.lines)
    repeat(each for each in found if not (is_sized and each.code == "size-not-given"))
    return chips


def _placed(
    bill: PartsList, placements: Sequence[Table], declared: Mapping[str, Footprint]
) -> PartsList:
    wanted = {name.upper() for line in bill.lines for name in line.names}
    known = {name.upper() for name in bill.named}
    places: dict[str, Row] = {}
    files, strangers = list(bill.files), []
    for table in placements:
        columns = part_columns(table)
        if "ref" not in columns.one or not columns.one.keys() & {"side", "mirror", "angle"}:
            raise table.lacks("needs a designator, and a side or a rotation.")
        unused = []
        for row in table_rows(table, columns):
            names = [name.upper() for name in row.names if name.upper() in wanted]
            for name in names:
                if places.setdefault(name, row) is not row:
                    raise table.refuse(row.index, None, f"places {name} a second time.")
            unused += [row.index] * (not names)
            chips = (name for name in row.names if kind_of(name) in (CAPACITOR, RESISTOR))
            strangers += [name for name in chips if name.upper() not in known]
        roles = {c: role for c, role in columns.roles.items() if c not in columns.keys.values()}
        used = table.without(unused, "parts that are no chips of the bill")
        files.append(used.account(PLACEMENT, roles))
    lines = [each for line in bill.lines for each in _split(line, places, declared)]
    if missing := [line.ref for line in lines if line.side == EITHER]:
        notify("side-not-given", "placement", parts=missing)
    if strangers:
        notify("not-in-bill", "placement", parts=strangers)
    return PartsList(lines, bill.named, files)


def _split(line: Line, places: Mapping[str, Row], declared: Mapping[str, Footprint]) -> list[Line]:
    """Return a line for each part that a line of the bill names."""
    if not line.names:
        return [replace(line, side=line.side or EITHER)]
    each, rest = divmod(line.count, len(line.names))
    if rest:
        problem = f"{line.count} parts cannot be shared among {len(line.names)} places."
        raise refuse("placement", f"{line.place}: {problem}")
    lines = []
    for name in line.names:
        own = replace(line, ref=name, names=(name,), count=each, side=line.side or EITHER)
        if row := places.get(name.upper()):
            footprint, size = row.footprint(declared), line.changes.get("chip.size")
            if size and footprint.size not in (None, size):
                problem = f"{name} is {footprint.size} here, but {size} in {line.place}."
                raise row.table.refuse(row.index, None, problem)
            changes = footprint.changes() | dict(line.changes)
            angle, side = row.placing()
            own = replace(own, changes=changes, side=side or own.side)
            # An angle from the rosette, written into the bill by hand, is the more exact.
            if angle is not None and (line.angle is None or line.rotated):
                own = replace(own, angle=angle, rotated=True)
        lines.append(own)
    return lines
