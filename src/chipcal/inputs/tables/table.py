"""The one reader of tables: CSV, TSV and xlsx, as loggers, spreadsheets and people save them."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chipcal.inputs.quantities import parse_quantity, unit_conversion
from chipcal.inputs.tables.files import MAX_COLUMNS, open_rows
from chipcal.inputs.tables.header import HEAD_ROWS, Column, find_header, plain_name, split_heading
from chipcal.specimen import InputError

MAX_ROWS = 5_000_000
MAX_CELLS = 30_000_000
_FOOTERS = ("total", "totals", "grand total", "sum")
_TEXT = np.dtypes.StringDType()
_AMBIGUOUS = re.compile(r"[+\-−]?[1-9]\d{0,2}[.,]\d{3}(?!\d)(?![.,eE])")
_DECIMAL = re.compile(r"[+\-−]?[\d\s.,']*([.,])\d+(?:[eE][+-]?\d+)?\s*[^\d.,]*")


@dataclass(frozen=True, eq=False)
class Table:
    """The cells below a header, trimmed, without blank rows.

    `rows` holds each row's number in the file. `decimal` is "." or "," where the file shows its
    habit, and is what `parse_quantity` takes.
    """

    path: Path
    columns: tuple[Column, ...]
    rows: NDArray[np.int64]
    cells: NDArray[Any]
    decimal: str | None
    separator: str

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, *names: str) -> Column | None:
        """Return the column with the first of these names that the table has."""
        for name in map(plain_name, names):
            found = [column for column in self.columns if column.name == name]
            if len(found) > 1:
                raise InputError(f"{self.path}: two columns are named {name!r}. Rename one.")
            if found:
                return found[0]
        return None

    def require(self, *names: str) -> Column:
        """Return what `find` does, or refuse a table that has no such column."""
        if column := self.find(*names):
            return column
        raise InputError(f"{self.path}: needs a column named {names[0]!r}. {self.listing}")

    @property
    def listing(self) -> str:
        """A sentence that names the columns, for messages."""
        return f"Its columns are {', '.join(repr(c.heading[:40]) for c in self.columns[:20])}."

    def refuse(self, index: int | None, column: Column | None, problem: str) -> InputError:
        """Return an error that names the file, the row of this index and the column."""
        places = [] if index is None else [f"row {self.rows[index]}"]
        places += [] if column is None else [f"column {column.heading[:60]!r}"]
        return InputError(": ".join(filter(None, [str(self.path), ", ".join(places), problem])))

    def text(self, column: Column) -> list[str]:
        """Return a column's cells as they were written."""
        return list(self.cells[:, column.index].tolist())

    def numbers(
        self, column: Column, kind: str, unit: str = "", allow_blank: bool = False
    ) -> NDArray[np.float64]:
        """Return a column in the base unit of `kind`. Blank cells, if allowed, are NaN.

        A cell's own unit counts first, then the heading's, then `unit`.
        """
        unit = column.unit or unit
        try:
            zero, scale = unit_conversion(unit, kind)
        except InputError as error:
            raise self.refuse(None, column, str(error)) from None
        cells = self.cells[:, column.index]
        blank = cells == ""
        if blank.any() and not allow_blank:
            raise self.refuse(int(blank.argmax()), column, "is empty. Fill it or delete the row.")
        values = (self._plain_numbers(cells, blank, scale) - zero) * scale
        parsed: dict[str, float] = {}
        for index in np.flatnonzero(~np.isfinite(values) & ~blank).tolist():
            cell = cells[index]
            if cell not in parsed:
                parsed[cell] = self.quantity(index, column, cell, kind, unit)
            values[index] = parsed[cell]
        return values

    def quantity(self, index: int, column: Column, text: str, kind: str, unit: str = "") -> float:
        """Return one cell, or a part of one, in the base unit of `kind`."""
        unit = column.unit or unit
        try:
            if self._may_group(unit_conversion(unit, kind)[1]) and _AMBIGUOUS.match(text):
                raise InputError(f"{text!r} is ambiguous. Write it with no thousands mark.")
            return parse_quantity(text, kind, unit, self.decimal)
        except InputError as error:
            raise self.refuse(index, column, str(error)) from None

    def _may_group(self, scale: float) -> bool:
        """Between semicolons, and in a unit as small as microstrain, 1.234 may be 1234."""
        return self.decimal is None and self.separator == ";" and scale <= 1e-6

    def _plain_numbers(self, cells: NDArray[Any], skip: NDArray[Any], scale: float) -> Any:
        """Convert bare numbers in bulk, leaving NaN for the cells that need a closer look."""
        if self.decimal == "," or self._may_group(scale):
            skip = skip | (np.strings.find(cells, ".") >= 0)
        if self.decimal == ",":
            cells = np.strings.replace(cells, ",", ".")
        if skip.any():
            cells = cells.copy()
            cells[skip] = "nan"
        values = np.full(len(cells), np.nan)
        for start in range(0, len(cells), 1000):
            try:
                with np.errstate(over="ignore"):
                    values[start : start + 1000] = cells[start : start + 1000].astype(float)
            except ValueError:
                continue
        return values


def read_table(path: str | os.PathLike[str], max_rows: int = MAX_ROWS) -> Table:
    """Return the table in a CSV, TSV or xlsx file, refusing one of more than `max_rows` rows."""
    path = Path(path)
    rows, separator = open_rows(path)
    head = list(islice(rows, HEAD_ROWS))
    if max(map(len, head), default=0) > MAX_COLUMNS:
        raise InputError(f"{path}: has more than the limit of {MAX_COLUMNS} columns.")
    header = find_header(head)
    if header is None:
        problem = "has no row of column names" if any(map(any, head)) else "is empty"
        raise InputError(f"{path}: {problem}. A table starts with the names of its columns.")
    body = chain(head[header.data_row :], rows)
    limit = min(max_rows, MAX_CELLS // len(header.headings))
    numbers, cells = _read_body(path, body, header.data_row + 1, len(header.headings), limit)
    while len(cells) > 1 and plain_name(next(filter(None, cells[-1]))).rstrip(":") in _FOOTERS:
        numbers, cells = numbers[:-1], cells[:-1]
    columns = []
    for index, heading in enumerate(header.headings):
        if heading or (cells[:, index] != "").any():
            heading = heading or f"column {index + 1}"
            name, unit = split_heading(heading[:200])
            columns.append(Column(index, heading, plain_name(name), unit))
    return Table(path, tuple(columns), numbers, cells, _decimal(cells, separator), separator)


def _read_body(
    path: Path, rows: Iterator[list[str]], first: int, width: int, limit: int
) -> tuple[NDArray[np.int64], NDArray[Any]]:
    numbers, blocks, count = [], [], 0
    while block := list(islice(rows, 500)):
        if set(map(len, block)) != {width}:
            for offset, row in enumerate(block):
                if any(cell.strip() for cell in row[width:]):
                    raise InputError(
                        f"{path}: row {first + offset}: has more cells than the header's {width}. "
                        "Name every column; with decimal commas, separate cells by semicolons."
                    )
                block[offset] = row[:width] + [""] * (width - len(row))
        cells = np.strings.strip(np.array(block, dtype=_TEXT))
        filled = (cells != "").any(axis=1)
        blocks.append(cells if filled.all() else cells[filled])
        numbers.append(first + np.flatnonzero(filled))
        first, count = first + len(block), count + len(blocks[-1])
        if count > limit or first > 2 * MAX_ROWS:
            raise InputError(f"{path}: has more than the limit of {limit:,} rows. Split it.")
    if not count:
        raise InputError(f"{path}: has column names but no rows below them.")
    return np.concatenate(numbers), np.concatenate(blocks)


def _decimal(cells: NDArray[Any], separator: str) -> str | None:
    """Return the decimal mark if the numbers that can be read only one way agree on it."""
    sample = cells[:: max(1, cells.size // 20_000)].ravel().tolist()
    matches = [match for cell in sample if (match := _DECIMAL.fullmatch(cell[:60]))]
    # A mark that comes twice is a date's or a thousands mark.
    clear = [m for m in matches if not _AMBIGUOUS.match(m[0]) and m[0].count(m[1]) == 1]
    marks = {match[1] for match in clear}
    if not marks and separator == ";" and {match[1] for match in matches} == {","}:
        return ","
    # A workbook's own numbers always come with a point, whatever its text cells hold.
    return marks.pop() if len(marks) == 1 and separator else None
