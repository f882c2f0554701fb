"""Find a table's header below any title, and split headings into name and unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from chipcal.inputs.keys import KEYS
from chipcal.inputs.quantities import UNITS, plain_unit

HEAD_ROWS = 200

_ALL_UNITS = {unit for units in UNITS.values() for unit in units}
# Names that mark a row as the header. A header needs none of them.
_FAMILIAR = {
    *(re.sub(r"[._]", " ", name) for key in KEYS for name in (key, key.partition(".")[2])),
    *("ref", "refdes", "reference", "designator", "part", "name", "label", "id", "package"),
    *("time", "timestamp", "date", "temperature", "temp", "gauge", "angle", "strength"),
    *("count", "quantity", "failed", "cracked", "cumulative", "status", "from", "to"),
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[]\s*([^()\[\]]*?)\s*[)\]]")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|\s*[,/]\s*|[\s_]+)(\S+)")
_VALUE = re.compile(r"[<>≤≥=+\-−(\s]*[.,]?\d[\d\s.,:/\-–+TZeE)]*(.*)")
_ANGLE = re.compile(r"(0|45|90)\s*(°|deg)?")


@dataclass(frozen=True)
class Column:
    """A heading as written, its `name` as `plain_name` gives it, and its unit or ""."""

    index: int
    heading: str
    name: str
    unit: str


@dataclass(frozen=True)
class Header:
    """Where the header is and where the data start, counting rows from zero."""

    row: int
    data_row: int
    headings: list[str]
    familiar: int


def plain_name(text: str) -> str:
    """Return a name in lower case, its words one space apart.

    >>> plain_name(" Chip.Fillet_height ")
    'chip fillet height'
    """
    return re.sub(r"[\s._-]+", " ", unicodedata.normalize("NFKC", text).casefold()).strip()


def split_heading(heading: str) -> tuple[str, str]:
    """Return a heading's name, as written, and its unit.

    >>> split_heading("standoff (um)"), split_heading("time_s"), split_heading("gauge C")
    (('standoff', 'um'), ('time', 's'), ('gauge C', ''))
    """
    text = " ".join(unicodedata.normalize("NFKC", heading.replace("º", "°")).split())
    text = text.lstrip("#").strip() or text
    if match := _BRACKETED.fullmatch(text):
        return match[1] or match[2], match[2]
    match = _SUFFIXED.fullmatch(text)
    if match and plain_unit(match[2]) in _ALL_UNITS - {"strain", "deg", "-"}:
        # A lone letter is a label ("gauge C") unless the name says what is measured.
        measured = re.search(r"time|temp|elapsed|dwell|ramp|period|delta", match[1], re.I)
        if measured or len(match[2]) > 1 or match[2] == "%":
            return match[1], match[2]
    return text, ""


def find_header(rows: Sequence[Sequence[str]]) -> Header | None:
    """Return the row of names that best fits the rows below it, or None if there is none."""
    filled = {
        index: cells
        for index, row in enumerate(rows)
        if (cells := [cell.strip()[:200] for cell in row if cell.strip()])
    }
    width = max(map(len, list(filled.values())[-max(1, len(filled) // 2) :]), default=0)
    ranks: dict[int, tuple[int, int, int]] = {}
    for index, cells in filled.items():
        familiar = sum(plain_name(split_heading(cell)[0]) in _FAMILIAR for cell in cells)
        values = [cell for cell in cells if _is_value(cell)]
        names_angles = len(values) >= 3 and all(map(_ANGLE.fullmatch, values))
        if not values or (names_angles and (familiar or not values[0].isdigit())):
            if not (ranks and _is_units(cells)):
                # Of equals, titles come before the header and repeats of it after.
                ranks[index] = (familiar, min(len(cells), width), -index if familiar else index)
        elif _is_value(cells[0]) and len(cells) >= min(2, width) and ranks:
            break
    if not ranks:
        return None
    row = max(ranks, key=ranks.__getitem__)
    headings = [cell.strip() for cell in rows[row]]
    below = next((index for index in filled if index > row), None)
    if below is None or not _is_units(filled[below]):
        return Header(row, row + 1, headings, ranks[row][0])
    for index, cell in enumerate(rows[below][: len(headings)]):
        unit = cell.strip(" ()[]")
        if unit not in ("", "-") and not split_heading(headings[index])[1]:
            headings[index] += f" ({unit})"
    return Header(row, below + 1, headings, ranks[row][0])


def _is_value(cell: str) -> bool:
    match = _VALUE.fullmatch(cell)
    return bool(match and (not match[1] or plain_unit(match[1]) in _ALL_UNITS))


def _is_units(cells: list[str]) -> bool:
    bracketed = [cell[0] in "([" and not _is_value(cell) for cell in cells]
    known = [plain_unit(cell) in _ALL_UNITS - {"strain"} or cell == "hh:mm:ss" for cell in cells]
    return all(a or b for a, b in zip(bracketed, known, strict=True))
