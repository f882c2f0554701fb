"""A log's time column: elapsed time in any unit, clock times, or dates with times."""

import re
import warnings

import numpy as np
from numpy.typing import NDArray

from chipcal.inputs.tables.header import Column
from chipcal.inputs.tables.table import Table

_CLOCK = re.compile(
    r"(?:(\d+) days?, )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*([ap]m)?", re.I
)
_DAY = 1440


def elapsed_minutes(
    table: Table, column: Column, date: Column | None = None, unit: str = ""
) -> NDArray[np.float64]:
    """Return the minutes since the first row. `date` is a separate column of dates, if any.

    Bare numbers are in the heading's unit, else in `unit`, else minutes. Times never run backwards.
    """
    first = table.cells[0, column.index]
    if ":" not in first and not re.match(r"\d+[-/]\d+[-/]\d", first):
        minutes = table.numbers(column, "time", unit)
        if not (column.unit or unit) and 20_000 < minutes[0] < 80_000 and np.ptp(minutes) < 400:
            problem = "may be a spreadsheet's date. Name the unit, as in 'time (days)'."
            raise table.refuse(0, column, f"{first!r} {problem}")
    elif date is None and _CLOCK.fullmatch(first):
        minutes = _clock_minutes(table, column)
    else:
        minutes = _date_minutes(table, column, date)
    backwards = np.flatnonzero(np.diff(minutes) < 0)
    if len(backwards):
        raise table.refuse(int(backwards[0]) + 1, column, "time runs backwards. Sort the rows.")
    return minutes - minutes[0]


def _clock_minutes(table: Table, column: Column) -> NDArray[np.float64]:
    minutes = np.empty(len(table))
    for index, cell in enumerate(table.text(column)):
        match = _CLOCK.fullmatch(cell)
        if not match:
            raise table.refuse(index, column, f"{cell[:60]!r} is not a time like 14:05:30.")
        days, hours, whole, seconds, half = match.groups("")
        hour = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
        minutes[index] = _DAY * int(days or 0) + 60 * hour + int(whole)
        minutes[index] += float(seconds.replace(",", ".") or 0) / 60
        if not seconds and not half:
            unit = column.unit.lower()
            if unit in ("mm:ss", "min:s", "m:s"):
                minutes[index] /= 60
            elif unit not in ("hh:mm", "h:mm", "h:min"):
                problem = "is ambiguous. Head the column 'time (hh:mm)' or 'time (mm:ss)'."
                raise table.refuse(index, column, f"{cell!r} {problem}")
    # A clock that falls back by most of a day has passed midnight.
    return minutes + _DAY * np.cumsum(np.diff(minutes, prepend=minutes[0]) < -_DAY / 2)


def _date_minutes(table: Table, column: Column, date: Column | None) -> NDArray[np.float64]:
    import pandas as pd
    from pandas.tseries.api import guess_datetime_format

    cells = table.text(column)
    if date is not None:
        days = (day.removesuffix(" 00:00:00") for day in table.text(date))
        cells = [f"{day} {time}" for day, time in zip(days, cells, strict=True)]
    with warnings.catch_warnings():
        # pandas warns when a date can be read only the other way round.
        warnings.simplefilter("ignore")
        if re.match(r"\d{4}-", cells[0]):
            formats = {"ISO8601"}
        else:
            orders = (False,) if re.match(r"\d{4}", cells[0]) else (True, False)
            orders = (True,) if re.match(r"\d\d?\.", cells[0]) else orders
            formats = {guess_datetime_format(cells[0][:60], order) for order in orders} - {None}
    readings, unread = [], 0
    for form in formats:
        times = pd.to_datetime(pd.Series(cells), format=form, errors="coerce", utc=True)
        if times.isna().any():
            unread = max(unread, int(times.isna().argmax()))
        else:
            readings.append((times - times[0]).dt.total_seconds().to_numpy() / 60)
    if not readings:
        problem = f"{cells[unread][:60]!r} is not a date and time like 2024-01-31 14:05:30."
        raise table.refuse(unread, column, problem)
    # Day and month swapped turn one midnight into a month's gap, which no log has.
    readings.sort(key=lambda minutes: np.abs(np.diff(minutes)).max(initial=0))
    steps = np.abs(np.diff(readings[0])).max(initial=0)
    if steps > _DAY and not np.array_equal(readings[0], readings[-1]):
        raise table.refuse(0, column, "day and month are ambiguous. Write dates as 2024-01-31.")
    return np.asarray(readings[0])
