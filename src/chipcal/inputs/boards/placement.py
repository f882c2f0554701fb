"""A board from any CAD program: a placement file, and a rectangle for its outline."""

import cmath
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import shapely

from chipcal.inputs.boards.layout import Layout, PlacedChip, Site
from chipcal.inputs.boards.outline import extent_text, pieces_of
from chipcal.inputs.parts.columns import BOTTOM, TOP, part_columns
from chipcal.inputs.parts.lines import Line
from chipcal.inputs.parts.placement import read_parts
from chipcal.inputs.quantities import parse_quantity
from chipcal.inputs.tables.headings import Column
from chipcal.inputs.tables.table import Table
from chipcal.notices import notify
from chipcal.notices.wording import listed
from chipcal.specimen import InputError
from chipcal.specimen.errors import naming, refuse

# A part's centre comes before its origin, which some libraries put on a pad.
_PREFIXES = ("(mid|center|centre)", "(pos|position)?", "ref")
# Parts that fill less of the rectangle's diagonal than this were probably placed in inches.
_BUNCHED = 0.05


def read_placement(
    table: Table, rectangle: str | Sequence[float | str], sizes: Mapping[str, str] | None = None
) -> Layout:
    """Return the board. Seen from the top, y points up and angles run anticlockwise from x."""
    piece = _rectangle(rectangle)
    listing = read_parts(table, [], sizes)
    columns = [position_column(table, axis) for axis in "xy"]
    unit = table.stated_unit("length")
    x, y = (table.numbers(column, "length", unit, re.compile(r"\D*")) for column in columns)
    places = {
        f"{table.path}: row {row}": complex(*at) for row, *at in zip(table.rows, x, y, strict=True)
    }
    chips = [_chip(line, places[line.place]) for line in listing.lines if line.count]
    spread = shapely.MultiPoint([(chip.at.real, chip.at.imag) for chip in chips])
    if off := [c.line.ref for c in chips if not shapely.intersects_xy(piece, c.at.real, c.at.imag)]:
        raise refuse(
            "rectangle",
            f"does not hold {listed(off)}. The chips lie from {extent_text(spread)}. Check the "
            "origin, the sign of y and the unit.",
        )
    filled, whole = (math.dist(each.bounds[:2], each.bounds[2:]) for each in (spread, piece))
    if len(chips) > 2 and filled < _BUNCHED * whole:
        notify("chips-bunched", "rectangle", least=spread.bounds[:2], most=spread.bounds[2:])
    if doubtful := [chip.line.ref for chip in chips if len(chip.axes) > 1]:
        notify("bottom-rotation-unsure", "parts", parts=doubtful)
    read = listing.files[0]
    for column in columns:
        entry = next(each for each in read["columns"] if each["heading"] == column.heading)
        entry["role"], entry["unit"] = "position", column.unit or unit or "mm, unless a cell says"
    named = part_columns(table).one.get("ref")
    refs = zip(table.text(named), places.values(), strict=True) if named else ()
    sites = [Site(ref, at) for ref, at in refs if ref and cmath.isfinite(at)]
    return Layout([piece], {}, sites, chips, False, read)


def position_column(table: Table, axis: str) -> Column:
    """Return the column of the x or the y coordinate."""
    for prefix in _PREFIXES:
        pattern = re.compile(rf"{prefix} ?{axis}|{axis} ?{prefix}")
        if name := next((c.name for c in table.columns if pattern.fullmatch(c.name)), None):
            return table.require(name)
    mend = f'Name it with --column "HEADING={axis}".'
    raise table.refuse(None, None, f"has no column of {axis}. {mend} {table.listing}")


def _rectangle(given: str | Sequence[float | str]) -> shapely.Polygon:
    words = given.split(",") if isinstance(given, str) else given
    with naming("rectangle", "rectangle"):
        values = [parse_quantity(word, "length") for word in words]
        if len(values) != 4:
            raise InputError("give two opposite corners as X1,Y1,X2,Y2, such as 0,0,100,60.")
        x, y = sorted(values[::2]), sorted(values[1::2])
        return pieces_of(shapely.box(x[0], y[0], x[1], y[1]))[0]


def _chip(line: Line, at: complex) -> PlacedChip:
    lacks = {
        "a position": not cmath.isfinite(at),
        "a rotation": line.angle is None,
        "a side": line.side not in (TOP, BOTTOM),
        "a row for each of its parts": line.count > 1,
    }
    if lacking := [name for name, is_lacking in lacks.items() if is_lacking]:
        raise InputError(f"{line.place}: {line.ref[:40]} needs {' and '.join(lacking)}.")
    if own := [key for key in line.changes if key.startswith(("load.", "board."))]:
        raise InputError(f"{line.place}: {own[0]} is not a part's to set. Remove that column.")
    if line.gauge:
        raise InputError(f"{line.place}: a part's strain is computed, so it takes no gauge.")
    angle = line.angle or 0.0
    axis = cmath.rect(1, math.radians(angle))
    axes = (axis, axis.conjugate()) if line.side == BOTTOM and angle % 90 else (axis,)
    return PlacedChip(replace(line, angle=None, rotated=False), at, axes)
