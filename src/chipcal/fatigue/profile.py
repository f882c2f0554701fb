"""Read a logged temperature profile as a cycle that can be repeated."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from chipcal.inputs.tables.header import Column
from chipcal.inputs.tables.table import Table, read_table
from chipcal.inputs.tables.time import elapsed_minutes
from chipcal.specimen.cycles import COLDEST, HOTTEST, SMALLEST_SWING, Cycle

MAX_ROWS = 20_000
# A log counts as closed when its ends differ by less than this share of its swing.
_CLOSED = 0.05
_TIME_NAMES = ("time", "timestamp", "elapsed", "elapsed time", "date time", "datetime", "date/time")
_UNIT_NAMES = ("minutes", "min", "seconds", "sec", "hours")

Values = NDArray[np.float64]


def read_profile(path: str, column: str | None = None) -> tuple[Cycle, list[str]]:
    """Return the cycle in a table of time and temperature, with warnings."""
    table = read_table(path, MAX_ROWS)
    times, clock, warnings = _times(table)
    heat = table.require(column) if column else _temperature_column(table, clock)
    temperatures = table.numbers(heat, "temperature")
    outside = np.flatnonzero((temperatures < COLDEST) | (temperatures > HOTTEST))
    if len(outside):
        raise table.refuse(
            int(outside[0]),
            heat,
            f"{temperatures[outside[0]]:g} C is not from {COLDEST:g} to {HOTTEST:g}. Delete a "
            "false reading, or name the unit, as in 'temperature (K)'.",
        )
    jumps = np.flatnonzero((np.diff(times) == 0) & (np.diff(temperatures) != 0))
    if len(jumps):
        problem = "has the time of the row before it but another temperature. Give it its own time."
        raise table.refuse(int(jumps[0]) + 1, clock[0], problem)
    swing = np.ptp(temperatures)
    if swing < SMALLEST_SWING:
        raise table.refuse(None, heat, f"must swing by at least {SMALLEST_SWING:g} K.")
    if abs(temperatures[-1] - temperatures[0]) > _CLOSED * swing:
        times, temperatures = _whole_cycles(table, times, temperatures)
        warnings.append(
            "cycle.profile: does not end where it starts, so only its whole cycles from minute "
            f"{times[0]:.6g} to {times[-1]:.6g} are used."
        )
    temperatures[times == times[-1]] = temperatures[0]
    if np.ptp(temperatures) < SMALLEST_SWING:
        raise table.refuse(None, heat, f"must swing by at least {SMALLEST_SWING:g} K.")
    from_coldest = np.roll(temperatures, -int(temperatures.argmin())).tolist()
    points = tuple((times - times[0]).tolist()), tuple(temperatures.tolist())
    return Cycle("profile", *points, len(rises(from_coldest))), warnings


def _times(table: Table) -> tuple[Values, list[Column], list[str]]:
    """Return the minutes, the columns that they came from, and warnings."""
    date = table.find("date")
    clock = table.find(*_TIME_NAMES, *_UNIT_NAMES, "t") or date or table.require("time")
    date = None if date is clock else date
    unit = clock.name if clock.name in _UNIT_NAMES else ""
    bare = not (clock.unit or unit) and table.text(clock)[-1].strip("0123456789.,") == ""
    warning = f"cycle.profile: {clock.heading!r} names no unit, so it is read as minutes."
    columns = [clock, date] if date else [clock]
    return elapsed_minutes(table, clock, date, unit), columns, [warning] if bare else []


def _temperature_column(table: Table, clock: list[Column]) -> Column:
    others = [column for column in table.columns if column not in clock]
    likely = [column for column in others if "temp" in column.name] or others
    if found := likely[0] if len(likely) == 1 else table.find("temperature", "temp"):
        return found
    problem = "needs one column of temperatures. Name it 'temperature', or set cycle.column."
    raise table.refuse(None, None, f"{problem} {table.listing}")


def _whole_cycles(table: Table, times: Values, temperatures: Values) -> tuple[Values, Values]:
    """Cut the log where it first and last rises into the top quarter of its swing."""
    found = rises(temperatures.tolist())
    if len(found) < 2:
        raise table.refuse(
            None,
            None,
            f"starts at {temperatures[0]:g} C, ends at {temperatures[-1]:g} C and holds no whole "
            "cycle. Log until the temperature is back where it started.",
        )
    level = temperatures.max() - np.ptp(temperatures) / 4
    first, last = found[0], found[-1]
    start, end = (
        np.interp(level, temperatures[index - 1 : index + 1], times[index - 1 : index + 1])
        for index in (first, last)
    )
    return np.r_[start, times[first:last], end], np.r_[level, temperatures[first:last], level]


def rises(temperatures: Sequence[float]) -> list[int]:
    """Index of each point that reaches the top quarter of the swing after the bottom quarter.

    The gap between the quarters keeps noise and ripple from counting as cycles.

    >>> rises([0, 100, 90, 100, 0, 10, 0, 80])
    [1, 7]
    """
    low, high = min(temperatures), max(temperatures)
    quarter = (high - low) / 4
    found, cold = [], False
    for index, temperature in enumerate(temperatures):
        if temperature <= low + quarter:
            cold = True
        elif cold and temperature >= high - quarter:
            found.append(index)
            cold = False
    return found
