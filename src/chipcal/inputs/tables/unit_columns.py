"""Units that stand in a column of their own."""

import re
from dataclasses import replace

from chipcal.inputs.quantities import UNITS, plain_unit
from chipcal.inputs.tables.headings import TIME, Column, is_unit
from chipcal.inputs.tables.rows import is_value
from chipcal.inputs.tables.table import Table


def with_unit_columns(table: Table) -> Table:
    """Give what a column headed "Unit" holds to the column of bare numbers beside it."""
    for place, column in enumerate(table.columns):
        if not _holds_units(table, column):
            continue
        units = set(table.text(column)) - {""}
        beside = table.columns[max(place - 1, 0) : place + 2]
        takers = [each for each in beside if _takes_unit(table, each, units)]
        if takers and any(map(is_unit, units)):
            taker = takers[0]
            if len(units) == 1:
                table = table.with_columns({taker: replace(taker, unit=units.pop())})
            else:
                pairs = zip(table.text(taker), table.text(column), strict=True)
                table = table.with_text(taker, (cell and f"{cell} {unit}" for cell, unit in pairs))
            return with_unit_columns(table.set_aside([column], f"unit of {taker.heading!r}"))
    return table


def _holds_units(table: Table, column: Column) -> bool:
    if re.fullmatch(r"column \d+", column.name):
        # With no heading to say so, a lone letter may as well be a code.
        cells = set(table.text(column, slice(20))) - {""}
        return len(cells) == 1 and all(is_unit(cell) and len(cell) > 1 for cell in cells)
    return bool(re.fullmatch(r"(.*[ \d])?(units?|einheit|uom)( ?\d+)?|scale", column.name))


def _takes_unit(table: Table, column: Column, units: set[str]) -> bool:
    of_time = any(plain_unit(unit) in UNITS["time"] for unit in units)
    counts = re.fullmatch(r"#|no|n|id|index|count|quantity|qty|sample|specimen|record", column.name)
    numeric = any(map(is_value, table.text(column, slice(20))))
    return numeric and not column.unit and not counts and bool(TIME.search(column.name)) == of_time
