"""The columns of a bend test that hold its loads, and the loads in them."""

import math
import re

from chipcal.inputs.quantities import UNITS, plain_unit
from chipcal.inputs.tables.headings import Column
from chipcal.inputs.tables.table import Table

Ends = list[tuple[float, float]]

# Each load, the words that name it in a heading, and its kind of quantity.
LOADS = {
    "strain": (r"strain", "strain"),
    "stress": (r"stress|strength", "stress"),
    "curvature": (r"curvature", "curvature"),
    "moment": (r"moment", "moment"),
    "deflection": (r"deflection|displacement|distance|travel|extension|stroke|^dl\b", "length"),
}
AT_BREAK = re.compile(r"break|bruch|fail|crack|fracture|rupture")
_FROM = re.compile(r"\b(from|low|lower|left|min|start|last|passed|survived)\b")
_TO = re.compile(r"\b(to|high|upper|right|max|end|first|failed|cracked)\b")
_DIMENSION = re.compile(r"thick|width|span|length|height|modulus|rate|speed|^[ab]0$")
# What programs for life data call the load, which to them is a time.
_ANY_LOAD = re.compile(
    r"t|x[lr]?|(event |start |end |state end )?times?|duration|start|end|from|to|last inspected"
    r"|(lower|upper)( bound)?|time to f or s|failures?|right censored|suspensions?|survivors?"
)
_RANGE = re.compile(r"(.*?[^eE\s])\s*(?:[-–—−~]|\.\.+|\bto\b)\s*([\d.].*)")
_OPEN_END = re.compile(r"|-+|[*.∞]|[+-]?inf(inity)?|null|none|nan?|n/a", re.I)


def load_columns(table: Table, asked: str | None) -> tuple[str, list[Column]]:
    """Return the kind of load and its columns. `asked` is that kind, if the user gave it."""
    columns = [c for c in table.columns if not _DIMENSION.search(c.name)]
    found = {
        load: named
        for load, (words, _) in LOADS.items()
        if (named := [column for column in columns if re.search(words, column.name)])
    }
    if not found:
        # Headings such as "from (mm)" tell the load by their unit alone.
        for load, (_, kind) in LOADS.items():
            units = UNITS[kind].keys() - {"%", "percent"}
            if named := [column for column in columns if plain_unit(column.unit) in units]:
                found[load] = named
    if asked:
        unnamed = [column for column in columns if _ANY_LOAD.fullmatch(column.name)]
        found = {asked: named} if (named := found.get(asked) or unnamed) else {}
    if len(found) > 1:
        raise table.lacks(
            f"gives both {' and '.join(found)}. Choose one, as in --load {[*found][-1]}."
        )
    if not found:
        raise table.lacks(
            f"gives no {asked or 'load'}. Head a column like 'deflection (mm)' or 'strain "
            '(microstrain)\', or give --column "HEADING=deflection (mm)". If its times stand for '
            "loads, give --load deflection."
        )
    return found.popitem()


def one_or_two(table: Table, load: str, columns: list[Column]) -> list[Column]:
    """Return the one column of loads, or the two that hold an interval's ends."""
    if len(columns) == 1:
        return columns
    lows = [column for column in columns if _FROM.search(column.name) or column.name == "xl"]
    highs = [c for c in columns if c not in lows and (_TO.search(c.name) or c.name == "xr")]
    if (len(columns), len(lows), len(highs)) == (2, 1, 1):
        return lows + highs
    # A testing machine lists the deflection at break beside that at the greatest force.
    at_break = [column for column in columns if AT_BREAK.search(column.name)]
    for chosen in ([column for column in columns if column.declared], at_break):
        if len(chosen) == 1 and not lows:
            return chosen
    problem = f"needs one column of {load}, or two named '{load} from' and '{load} to'."
    raise table.lacks(f"{problem} Choose one with {columns[0].option(load)}.")


def read_ends(table: Table, columns: list[Column], kind: str) -> Ends:
    """Return the loads between which each row's parts cracked. A survivor's end is infinite."""
    rows = zip(*(table.text(column) for column in columns), strict=True)
    return [_ends(table, index, columns, cells, kind) for index, cells in enumerate(rows)]


def _ends(
    table: Table, index: int, columns: list[Column], cells: tuple[str, ...], kind: str
) -> tuple[float, float]:
    def value(text: str, column: Column = columns[0]) -> float:
        return table.quantity(index, column, text.strip(), kind)

    text = cells[0][:100]
    if all(map(_OPEN_END.fullmatch, cells)):
        raise table.refuse(index, columns[0], "is empty. Write a survivor like '> 3'.")
    if len(columns) == 2:
        low = 0.0 if _OPEN_END.fullmatch(text) else value(text)
        high = math.inf if _OPEN_END.fullmatch(cells[1]) else value(cells[1][:100], columns[1])
    elif text[0] in ">≥" or text.endswith("+"):
        low, high = value(text.strip(">≥=+")), math.inf
    elif text[0] in "<≤":
        low, high = 0.0, value(text.lstrip("<≤="))
    elif match := _RANGE.fullmatch(text):
        # In "2 - 2.5 mm" the unit belongs to both ends.
        unit = re.sub(r"^[\d.,\s]+([eE][+-]?\d+)?", "", match[2]) if match[1][-1].isdigit() else ""
        low, high = value(f"{match[1]} {unit}"), value(match[2])
    else:
        low = high = value(text)
    if not 0 <= low <= high:
        raise table.refuse(index, columns[0], "loads must be positive, the lower one first.")
    return low, high
