"""Make a log end where it starts, so that it can be repeated."""

from collections.abc import Sequence
from statistics import median

import numpy as np
from numpy.typing import NDArray

from chipcal.fatigue.counting import are_alike, turning_points
from chipcal.notices import notify
from chipcal.specimen import InputError

# A log counts as closed when its ends differ by less than this share of its usual range.
_CLOSED = 0.05

Values = NDArray[np.float64]


def close_log(times: Values, temperatures: Values, gate: float) -> tuple[Values, Values]:
    """Return the history to repeat, with a notice if it is not the log as it stands."""
    turns = turning_points(temperatures.tolist(), gate)
    ranges = abs(np.diff(turns)).tolist()
    start, end = temperatures[0], temperatures[-1]
    if ranges and abs(end - start) <= _CLOSED * median(ranges):
        return times, np.where(times == times[-1], start, temperatures)
    if len(ranges) < 3:
        raise InputError(
            f"starts at {start:g} C, ends at {end:g} C and holds no whole cycle. Log until the "
            "temperature is back where it started."
        )
    # A chamber's cycles are alike, so a stretch of whole ones loses nothing. A field's are not.
    low, high = min(turns[1:-1]), max(turns[1:-1])
    found = rises(temperatures.tolist(), low, high) if are_alike(ranges[1:-1]) else []
    if len(found) > 1:
        times, temperatures = _between(times, temperatures, found, high - (high - low) / 4)
        notify("log-cut", "cycle.profile", first=times[0], last=times[-1])
        return times, temperatures
    minutes = np.ptp(times) * abs(end - start) / sum(ranges)
    notify("log-closed", "cycle.profile", end=end, start=start, minutes=minutes)
    return np.append(times, times[-1] + minutes), np.append(temperatures, start)


def rises(temperatures: Sequence[float], low: float, high: float) -> list[int]:
    """Index of each point that reaches the top quarter of a range after the bottom quarter.

    >>> rises([0, 100, 90, 100, 0, 10, 0, 80], 0, 100)
    [1, 7]
    """
    quarter = (high - low) / 4
    found, cold = [], False
    for index, temperature in enumerate(temperatures):
        if temperature <= low + quarter:
            cold = True
        elif cold and temperature >= high - quarter:
            found.append(index)
            cold = False
    return found


def _between(
    times: Values, temperatures: Values, found: list[int], level: float
) -> tuple[Values, Values]:
    """Cut the log where the first and the last of these rises pass `level`."""
    first, last = found[0], found[-1]
    start, end = (
        np.interp(level, temperatures[index - 1 : index + 1], times[index - 1 : index + 1])
        for index in (first, last)
    )
    return np.r_[start, times[first:last], end], np.r_[level, temperatures[first:last], level]
