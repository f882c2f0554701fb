"""Read columns under other headings than a file gives them, as `--column` asks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from chipcal.inputs.tables.headings import Column, plain_name, split_heading
from chipcal.inputs.tables.table import Table
from chipcal.specimen.errors import refuse


def renamed(tables: Sequence[Table], headings: Mapping[str, str] | None) -> list[Table]:
    """Return the tables with each heading read as another, or set aside if that is "ignore"."""
    tables = list(tables)
    for old, new in (headings or {}).items():
        if not any(columns_called(table, old) for table in tables):
            listings = " ".join(table.listing for table in tables)
            raise refuse("column", f"no table has one headed {old!r}. {listings}".strip())
        tables = [_renamed(table, old, new) for table in tables]
    return tables


def columns_called(table: Table, text: str) -> list[Column]:
    """Return the columns with this heading, or failing those with this name."""
    wanted = plain_name(text)
    whole = [column for column in table.columns if plain_name(column.heading) == wanted]
    return whole or [column for column in table.columns if column.name == wanted]


def _renamed(table: Table, old: str, new: str) -> Table:
    columns = columns_called(table, old)
    if plain_name(new) == "ignore":
        return table.set_aside(columns, "ignored, as asked")
    label, unit = split_heading(new)
    changed = {c: replace(c, label=label, unit=unit or c.unit, declared=True) for c in columns}
    return table.with_columns(changed)
