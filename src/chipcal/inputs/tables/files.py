"""The one reader of tables, as instruments, CAD programs, spreadsheets and people save them."""

import os
import re
from itertools import islice
from pathlib import Path

from chipcal.inputs.tables.body import gather
from chipcal.inputs.tables.delimited import SEPARATORS, find_separator, text_rows
from chipcal.inputs.tables.labview import LVM, TDMS, lvm_table, tdms_table
from chipcal.inputs.tables.layout import HEAD_ROWS, find_layout
from chipcal.inputs.tables.table import MAX_ROWS, Table, require_size
from chipcal.inputs.tables.workbooks import COMPOUND, ZIPPED, Sheet, open_workbook
from chipcal.inputs.text import decode_text, read_bytes
from chipcal.notices import notify
from chipcal.specimen import InputError
from chipcal.specimen.errors import suggest

MAX_BYTES = 250_000_000


def read_table(path: str | os.PathLike[str], max_rows: int = MAX_ROWS) -> Table:
    """Return the table in a file, whose format is told by its content.

    "FILE#NAME" chooses a workbook's sheet or a TDMS file's group, and "FILE#ROW" the table whose
    names are in that row of a text.
    """
    path, part = _split(Path(path))
    data = read_bytes(path, MAX_BYTES)
    if data.startswith((ZIPPED, COMPOUND)):
        return _workbook_table(path, data, part, max_rows)
    if data.startswith(TDMS):
        return tdms_table(path, data, part, max_rows)
    if part is not None and not re.fullmatch(r"[1-9][0-9]{0,8}", part):
        raise InputError(f"{path}: is text, so it has no sheet {part!r}.")
    text, encoding = decode_text(path, data)
    if text.startswith(LVM) and not part and (table := lvm_table(path, text, encoding)) is not None:
        require_size(path, len(table), len(table.columns), max_rows)
        return table
    separator = find_separator(path, text)
    form = f"{encoding} text separated by {SEPARATORS[separator]}"
    return gather(path, form, text_rows(path, text, separator), separator, max_rows, int(part or 0))


def _split(path: Path) -> tuple[Path, str | None]:
    name, _, part = path.name.rpartition("#")
    # Path's own test raises on a name that is too long.
    if name and not os.path.exists(path) and os.path.exists(path.with_name(name)):  # noqa: PTH110
        return path.with_name(name), part
    return path, None


def _workbook_table(path: Path, data: bytes, name: str | None, max_rows: int) -> Table:
    try:
        form, sheets = open_workbook(path, data, MAX_BYTES)
        ranks = {sheet.name: _rank(sheet) for sheet in sheets}
        chosen = max(ranks, key=ranks.__getitem__) if name is None else name
        if chosen not in ranks:
            raise InputError(f"{path}: has no sheet {name!r}. {suggest(chosen, ranks)}")
        sheet = next(sheet for sheet in sheets if sheet.name == chosen)
        if sheet.uncalculated:
            raise InputError(
                f"{path}: has formulas that were never calculated. Open it in a spreadsheet, "
                "recalculate everything (Ctrl+Shift+F9 in LibreOffice) and save it as .xlsx."
            )
        table = gather(path, f"sheet {chosen!r} of a {form} workbook", sheet.rows(), "", max_rows)
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails in zipfile, in the XML parser or in its library, in many ways.
        problem = "is not a readable .xlsx, .xls or .ods workbook. Save it again, with no password."
        raise InputError(f"{path}: {problem}") from error
    others = [each for each, rank in ranks.items() if each != chosen and rank[0]]
    if others and name is None:
        notify("sheets-unread", path=path, sheet=chosen, others=others)
    return table


def _rank(sheet: Sheet) -> tuple[bool, int, int]:
    """Whether the sheet holds a table, how many of its names are familiar, and how wide it is."""
    head = list(islice(sheet.rows(), HEAD_ROWS))
    layout = find_layout(head)
    if layout is None:
        return False, -1, 0
    return any(map(any, head[layout.data_row :])), layout.familiar, len(layout.headings)
