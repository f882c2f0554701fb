"""Bend tests as labs record them: one row a part, or one row a step."""

import math
import re
from dataclasses import dataclass

from chipcal.inputs.quantities import UNITS, parse_quantity, plain_unit
from chipcal.inputs.tables.header import Column, plain_name
from chipcal.inputs.tables.table import Table
from chipcal.risk.bend.steps import Row, step_column, step_rows, whole_numbers
from chipcal.specimen.errors import InputError, refuse

# Each load, the words that name it in a heading, and its kind of quantity.
LOADS = {
    "strain": (r"strain", "strain"),
    "stress": (r"stress|strength", "stress"),
    "curvature": (r"curvature", "curvature"),
    "moment": (r"moment", "moment"),
    "deflection": (r"deflection|displacement|distance|travel", "length"),
}
_FROM = re.compile(r"\b(from|low|lower|min|start|last|passed|survived)\b")
_TO = re.compile(r"\b(to|high|upper|max|end|first|failed|cracked)\b")
_RANGE = re.compile(r"(.*?[^eE\s])\s*(?:[-–—−~]|\.\.+|\bto\b)\s*([\d.].*)")
_CRACKED = {"failed", "fail", "failure", "f", "cracked", "crack", "broke", "broken", "exact"}
_WHOLE = {"survived", "survivor", "s", "suspended", "suspension", "censored", "pass", "passed"}
_WHOLE |= {"ok", "intact", "runout", "run out", "no crack", "not cracked", "no failure"}
_YES, _NO = {"1", "yes", "y", "true", "x"}, {"0", "no", "n", "false"}


@dataclass(frozen=True)
class BendTest:
    """Rows of (low, high, count) in a `load` such as "deflection", and how they were read."""

    load: str
    rows: list[Row]
    reading: str
    warnings: list[str]


def read_bend_test(
    table: Table, sample_size: int | None, counts: str | None, step: float | str | None
) -> BendTest:
    """Return the observations in a table. The options are those of `fit_strength`."""
    load, columns = _load_columns(table)
    ends = [_ends(table, index, columns, LOADS[load][1]) for index in range(len(table))]
    steps = step_column(table, columns, by_step=bool(sample_size or counts))
    if steps and all(low == high for low, high in ends):
        if step is not None:
            raise refuse("step", "applies to one row a part. This table lists its own steps.")
        levels = [low for low, _ in ends]
        return BendTest(load, *step_rows(table, steps, levels, sample_size, counts))
    if counts:
        raise refuse("counts", "applies to a column of parts cracked at each step.")
    number = steps or table.find("count", "quantity", "qty", "number", "parts", "n")
    weights = whole_numbers(table, number) if number else [1] * len(table)
    width = 0.0 if step is None else _step(columns[0], step, LOADS[load][1])
    survived = _survived(table, [*columns, *filter(None, [number])])
    rows: list[Row] = []
    for index, (low, high) in enumerate(ends):
        if survived[index] and low < high < math.inf:
            raise table.refuse(index, None, "a survivor has one load, not a range. Give the last.")
        if high == 0 and not survived[index]:
            raise table.refuse(index, columns[0], "a part cannot crack at no load. Delete the row.")
        if survived[index]:
            high = math.inf
        elif low == high and width:
            low = max(float(f"{high - width:.12g}"), 0.0)
        rows.append((low, high, weights[index]))
    listed = sum(weights)
    if sample_size and sample_size < listed:
        raise refuse("sample_size", f"{sample_size} is fewer than the {listed} parts listed.")
    warnings = _doubts(table, rows, columns, number)
    if sample_size and sample_size > listed:
        last = max(end for row in rows for end in row[:2] if end < math.inf)
        rows.append((last, math.inf, sample_size - listed))
        warnings.append(
            f"sample_size: the {sample_size - listed} parts not listed are taken to have survived "
            f"a {load} of {last:g}. If the test went further, list them as survivors."
        )
    return BendTest(load, rows, "each row gives the load at which its parts cracked", warnings)


def _load_columns(table: Table) -> tuple[str, list[Column]]:
    found = {
        load: columns
        for load, (words, _) in LOADS.items()
        if (columns := [column for column in table.columns if re.search(words, column.name)])
    }
    if not found:
        # Headings such as "from (mm)" tell the load by their unit alone.
        for load, (_, kind) in LOADS.items():
            units = UNITS[kind].keys() - {"%", "percent"}
            if columns := [c for c in table.columns if plain_unit(c.unit) in units]:
                found[load] = [c for c in columns if not re.search("thick|width|span", c.name)]
    if len(found) != 1:
        problem = f"gives both {' and '.join(found)}. Keep one" if found else "gives no load. Add a"
        problem += " column such as 'deflection (mm)' or 'strain (microstrain)'."
        raise table.refuse(None, None, f"{problem} {table.listing}")
    [(load, columns)] = found.items()
    if len(columns) == 1:
        return load, columns
    lows = [column for column in columns if _FROM.search(column.name)]
    highs = [column for column in columns if _TO.search(column.name) and column not in lows]
    if (len(columns), len(lows), len(highs)) != (2, 1, 1):
        problem = f"needs one column of {load}, or two named '{load} from' and '{load} to'."
        raise table.refuse(None, None, f"{problem} {table.listing}")
    return load, lows + highs


def _ends(table: Table, index: int, columns: list[Column], kind: str) -> tuple[float, float]:
    def value(text: str, column: Column = columns[0]) -> float:
        return table.quantity(index, column, text.strip(), kind)

    cells = [table.cells[index, column.index][:100] for column in columns]
    text = cells[0]
    if not any(cells):
        raise table.refuse(index, columns[0], "is empty. Write a survivor like '> 3'.")
    if len(columns) == 2:
        low = value(text) if text else 0.0
        open_ended = cells[1].lower() in ("", "-", "inf", "∞")
        high = math.inf if open_ended else value(cells[1], columns[1])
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


def _step(column: Column, step: float | str, kind: str) -> float:
    try:
        width = parse_quantity(step, kind, column.unit)
    except InputError as error:
        raise refuse("step", str(error)) from None
    if width <= 0:
        raise refuse("step", f"must be positive, not {width:g}.")
    return width


def _survived(table: Table, taken: list[Column]) -> list[bool]:
    """Read a column of outcomes, in words or as yes and no under a heading that says which."""
    for column in table.columns:
        words = [plain_name(cell) for cell in table.text(column)]
        asks_whole, asks_cracked = column.name in _WHOLE, column.name in _CRACKED | {"event"}
        named = re.search(r"\b(status|state|result|outcome|censor\w*)\b", column.name)
        if column in taken or not (named or asks_whole or asks_cracked or _is_outcome(words)):
            continue
        whole = _WHOLE | (_YES if asks_whole else _NO if asks_cracked else set())
        cracked = _CRACKED | (_NO | {""} if asks_whole else _YES if asks_cracked else set())
        for index, word in enumerate(words):
            if word not in whole | cracked:
                raise table.refuse(index, column, f"{word!r} is unclear. Write failed or survived.")
        return [word in whole for word in words]
    return [False] * len(table)


def _is_outcome(words: list[str]) -> bool:
    return any(word in _WHOLE and len(word) > 2 for word in words)


def _doubts(table: Table, rows: list[Row], loads: list[Column], number: Column | None) -> list[str]:
    warnings = []
    exact = [(high, count) for low, high, count in rows if low == high]
    if sum(count for _, count in exact) >= 2 * len({value for value, _ in exact}) > 0:
        warnings.append(
            "step: many parts share a value. If they were checked at steps, give --step; read as "
            "exact, the values overstate the strength."
        )
    label = table.find("id", "identifier", "ref", "part", "sample", "specimen")
    if label and not number and any("," in cell for cell in table.text(label)):
        warnings.append("count: a row that names several parts counts once. Add a 'count' column.")
    for column in [] if number else table.columns:
        cells = table.text(column)
        counts = all(map(str.isdigit, cells)) and not set(cells) <= {"0", "1"}
        if counts and column not in (*loads, label) and not column.unit:
            warnings.append(f"count: {column.heading!r} is unused. Head a count of parts 'count'.")
    return warnings
