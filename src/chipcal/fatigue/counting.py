"""Count the cycles in a history of temperatures by rainflow (ASTM E1049)."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np
import rainflow

from chipcal.fatigue.results import CountedCycles
from chipcal.notices import notify
from chipcal.specimen.cycles import Cycle

# Shares of the whole swing under which a range is noise, and of the usual range for a ripple.
_NOISE, _RIPPLE = 0.1, 0.25
_CLASSES = 10
# Ranges that differ by less than this share are alike.
_ALIKE = 0.1


def closed_cycles(temperatures: Sequence[float]) -> list[tuple[float, float]]:
    """Return the low and the high of each cycle in a history that is repeated end to start.

    >>> closed_cycles([0, 100, 60, 100, 0])
    [(60, 100), (0, 100)]
    """
    # From its highest peak a repeating history has only whole cycles.
    top = int(np.argmax(temperatures))
    history = [*temperatures[top:], *temperatures[: top + 1]]
    return [
        (min(history[start], history[end]), max(history[start], history[end]))
        for _, _, count, start, end in rainflow.extract_cycles(history)
        if count == 1 or history[start] < history[end]
    ]


def usual_gate(temperatures: Sequence[float]) -> float:
    """Return the least range that counts as a cycle.

    The usual range is the median by distance travelled, which neither one large swing nor a few
    ripples in each cycle can move.
    """
    noise = _NOISE * (max(temperatures) - min(temperatures))
    ranges = sorted(high - low for low, high in closed_cycles(temperatures) if high - low >= noise)
    travelled = np.cumsum(ranges)
    return max(noise, _RIPPLE * ranges[int(np.searchsorted(travelled, travelled[-1] / 2))])


def turning_points(temperatures: Sequence[float], gate: float) -> list[float]:
    """Return the peaks and valleys that bound ranges of at least `gate`, in order."""
    cycles = rainflow.extract_cycles(temperatures)
    places = {place for size, _, _, *ends in cycles if size >= gate for place in ends}
    return [temperatures[place] for place in sorted(places)]


def are_alike(ranges: Sequence[float]) -> bool:
    return max(ranges) - min(ranges) <= _ALIKE * max(ranges)


def cycle_classes(cycle: Cycle) -> list[CountedCycles]:
    """Return a log's cycles in classes of about equal range, the largest first."""
    largest = max(high - low for low, high in cycle.extremes)
    classes: dict[int, list[tuple[float, float]]] = {}
    for low, high in cycle.extremes:
        classes.setdefault(round(_CLASSES * (high - low) / largest), []).append((low, high))
    return [
        {
            "count": len(members),
            "range": fmean(high - low for low, high in members),
            "mean": fmean((high + low) / 2 for low, high in members),
        }
        for _, members in sorted(classes.items(), reverse=True)
    ]


def check_count(cycle: Cycle) -> None:
    """Say where "a cycle" is not plain: they are unequal, or much is left uncounted."""
    ranges = [high - low for low, high in cycle.extremes]
    if not are_alike(ranges):
        spans = {"least": min(ranges), "most": max(ranges), "low": cycle.low, "high": cycle.high}
        notify("unequal-cycles", "cycle.profile", cycles=cycle.repeats, **spans)
    small = [
        high - low for low, high in closed_cycles(cycle.temperatures) if high - low < cycle.gate
    ]
    if np.square(small).sum() > _ALIKE * np.square(ranges).sum():
        notify(
            "swings-uncounted", "cycle.gate", swings=len(small), most=max(small), gate=cycle.gate
        )
