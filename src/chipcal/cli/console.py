"""What commands print: results on standard output, everything else on standard error."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from chipcal.inputs.results import FileRead
from chipcal.notices import notice_line
from chipcal.output.formats import json_text

Result = TypeVar("Result", bound=Mapping[str, Any])
_SHOWN_ROLES, _SHOWN_COLUMNS = 16, 8


def note(message: str) -> None:
    """Tell the user something that is not the result."""
    print(message, file=sys.stderr, flush=True)


def show(result: Result, as_json: bool, describe: Callable[[Result], None]) -> None:
    """Print what was read and the `notices`, then the result as JSON or through `describe`."""
    for file in result.get("files", ()) if not as_json else ():
        _print_file(file)
    for notice in result.get("notices", ()):
        note(_text(notice_line(notice)))
    if as_json:
        sys.stdout.write(json_text(result))
    else:
        describe(result)


def _print_file(file: FileRead) -> None:
    counts = row_counts(file) if file["columns"] else []
    print_line(" ".join([f"Read {file['path']} as a {file['kind']}.", *counts]))
    for line in () if file["columns"] else file["notes"]:
        print_line(f"  {line}")
    roles: dict[str, list[str]] = {}
    for column in file["columns"]:
        unit = f" ({column['unit']})" if column["unit"] and column["role"] != "not used" else ""
        roles.setdefault(column["role"] + unit, []).append(column["heading"][:40])
    for role, headings in [*roles.items()][:_SHOWN_ROLES]:
        more = f" and {len(headings) - _SHOWN_COLUMNS} more" * (len(headings) > _SHOWN_COLUMNS)
        print_line(f"  {role}: {', '.join(headings[:_SHOWN_COLUMNS])}{more}")
    if len(roles) > _SHOWN_ROLES:
        print("  and more, which chipcal inspect shows.")
    print(flush=True)


def row_counts(file: FileRead) -> list[str]:
    """Return a sentence on the rows that were used, and one for each reason to skip some."""
    lines = [f"{file['rows_used']:,} row{'s' * (file['rows_used'] != 1)} used."]
    for each in file["skipped"]:
        rows = ", ".join(map(str, each["rows"])) + ", ..." * (each["count"] > len(each["rows"]))
        rows = f"row{'s' * (each['count'] > 1)} {rows}"
        lines.append(f"{each['count']:,} skipped as {each['reason']} ({rows}).")
    return lines


def print_line(text: str) -> None:
    """Print a line that holds a user's own words, without any control codes among them."""
    print(_text(text))


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]], numbers: bool = True) -> None:
    """Print aligned columns, with floats to four digits. A heading may have two lines."""
    align = str.rjust if numbers else str.ljust
    above, _, below = zip(*(heading.rpartition("\n") for heading in header), strict=True)
    headings = [[_text(cell) for cell in line] for line in (above, below) if any(line)]
    lines = [*headings, *([_text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for first, *others in lines:
        cells = (align(cell, width) for cell, width in zip(others, widths[1:], strict=True))
        print("  ".join([first.ljust(widths[0]), *cells]).rstrip())


def _text(cell: Any) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1e4 <= abs(cell) < 1e7 else f"{cell:.4g}"
    return "".join(letter if letter.isprintable() else " " for letter in str(cell))
