"""CSV and JSON text."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from chipcal.records import plain


def json_text(value: Any) -> str:
    """Return strict, indented JSON."""
    return json.dumps(plain(value), indent=1, allow_nan=False) + "\n"


def csv_text(rows: Iterable[Mapping[str, Any]], columns: Sequence[str] | None = None) -> str:
    """Return CSV in which no text can run as a spreadsheet formula."""
    rows = list(rows)
    columns = columns or list(dict.fromkeys(key for row in rows for key in row))
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(plain(row.get(column))) for column in columns] for row in rows)
    return stream.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    if isinstance(value, str):
        value = value.replace("\r", " ")
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return value
