"""The rows of a CSV, TSV or xlsx file, as text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from chipcal.inputs.tables.header import HEAD_ROWS, find_header
from chipcal.inputs.text import decode_text, read_bytes
from chipcal.specimen import InputError

MAX_BYTES = 250_000_000
MAX_COLUMNS = 500
# A tab comes first, so that a table of one column is never split at its decimal commas.
_SEPARATORS = "\t;,|"
# A script may write a formula without its value, which would read as a blank cell. A formula whose
# value is an empty text has the type "str".
_UNCALCULATED = re.compile(
    rb'<c (?![^>]{0,99}t="str")[^>]{0,99}><f[^>]{0,99}>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def open_rows(path: Path) -> tuple[Iterator[list[str]], str]:
    """Return every row of the file, blank ones too, and its separator ("" for a workbook)."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return _workbook_rows(path, data), ""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or protected workbook. Save it as .xlsx or CSV.")
    text = decode_text(path, data)
    head = text[:500_000]
    separator = max(_SEPARATORS, key=lambda candidate: _fit(path, head, candidate))
    return _text_rows(path, text, separator), separator


def _fit(path: Path, head: str, separator: str) -> tuple[bool, int, float]:
    """Rank a separator by how much of a table it makes of the file's first lines."""
    try:
        rows = list(islice(_text_rows(path, head, separator, check=False), HEAD_ROWS))
    except InputError:
        return False, -1, 0.0
    header = find_header(rows)
    if header is None:
        return False, -1, 0.0
    width = len(rows[header.row])
    below = [len(row) for row in rows[header.row :] if any(row)]
    splits = width > 1 and sum(length > 1 for length in below) > len(below) / 2
    return splits, header.familiar, below.count(width) / len(below)


def _text_rows(path: Path, text: str, separator: str, check: bool = True) -> Iterator[list[str]]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            # A cell may hold a line break, but one that holds whole rows is a stray quote.
            if check and reader.line_num > line + 1 and _swallows_rows(row, separator):
                raise InputError(f'{path}: row {line + 1}: a quote (") is not closed. Remove it.')
            line = reader.line_num
            yield row
    except csv.Error as error:
        raise InputError(f"{path}: row {line + 1}: is not a table's row: {error}.") from None


def _swallows_rows(row: list[str], separator: str) -> bool:
    later_lines = (line for cell in row for line in cell.split("\n")[1:])
    return any(line.count(separator) >= len(row) - 1 for line in later_lines)


def _lines(text: str) -> Iterator[str]:
    """Yield the lines a block at a time, with a code fence blanked."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 1_000_000) + 1 or len(text)
        block = text[start:end]
        lines = io.StringIO(block)
        yield from ("\n" if s.startswith("```") else s for s in lines) if "```" in block else lines
        start = end


def _workbook_rows(path: Path, data: bytes) -> Iterator[list[str]]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(item.file_size for item in archive.infolist()) > MAX_BYTES:
            raise InputError(f"{path}: unpacks to over {MAX_BYTES / 1e6:g} MB. Save it as CSV.")
        names = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        if any(_UNCALCULATED.search(archive.read(name)) for name in names):
            raise InputError(f"{path}: has a formula with no value. Open it and save it again.")
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no values.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            yield from _sheet_rows(max(sheets, key=_familiar_names))
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails in zipfile, in the XML parser or in openpyxl, in many ways.
        raise InputError(f"{path}: is not a readable .xlsx workbook. Save it again.") from error


def _familiar_names(sheet: Any) -> tuple[int, int]:
    header = find_header(list(islice(_sheet_rows(sheet), HEAD_ROWS)))
    return (header.familiar, len(header.headings)) if header else (-1, 0)


def _sheet_rows(sheet: Any) -> Iterator[list[str]]:
    # Some programs record a wrong extent, which would cut the table short.
    sheet.reset_dimensions()
    for row in sheet.iter_rows():
        cells = [_cell_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _cell_text(cell: Any) -> str:
    value = cell.value
    if cell.data_type == "n" and value is not None:
        shown_as_percent = "%" in cell.number_format.replace('"%"', "").replace("\\%", "")
        return f"{100 * value:.14g} %" if shown_as_percent else f"{value:.15g}"
    return "" if value is None else str(value)
