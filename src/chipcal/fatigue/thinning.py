"""Stand for a long log by fewer of its own points, since creep is integrated point by point."""

import numpy as np

from chipcal.fatigue.closing import Values
from chipcal.notices import notify
from chipcal.specimen import InputError

MAX_POINTS = 20_000
# The share of its swing by which the thinned log may miss a reading.
_WORST_MISS = 0.05
_CLOSE_ENOUGH = 0.001


def thinned(times: Values, temperatures: Values) -> tuple[Values, Values]:
    """Return at most `MAX_POINTS` points, with a notice if any were left out."""
    if len(times) <= MAX_POINTS:
        return times, temperatures
    return outline(times, temperatures, MAX_POINTS, _CLOSE_ENOUGH, MAX_POINTS // 10)


def outline(
    times: Values, temperatures: Values, most: int, close_enough: float, evenly: int = 2
) -> tuple[Values, Values]:
    """Return up to `most` points whose lines miss the rest by about a share of the swing.

    The extremes are kept, and so many more that are `evenly` spread.
    """
    swing = np.ptp(temperatures)
    ends = [temperatures.argmin(), temperatures.argmax()]
    kept = np.union1d(np.linspace(0, len(times) - 1, evenly).astype(int), ends)
    while True:
        misses = np.abs(temperatures - np.interp(times, times[kept], temperatures[kept]))
        worst, room = misses.max(), most - len(kept)
        if worst <= close_enough * swing or not room:
            break
        # Each stretch between kept points gives up its worst point, the worst stretches first.
        peaks = np.maximum.reduceat(misses, kept[:-1])
        is_peak = misses[:-1] == np.repeat(peaks, np.diff(kept))
        found = np.flatnonzero(is_peak & (misses[:-1] > worst / 2))
        found = found[np.unique(np.searchsorted(kept, found), return_index=True)[1]]
        kept = np.union1d(kept, found[np.argsort(-misses[found])[:room]])
    if worst > _WORST_MISS * swing:
        raise InputError(
            f"has more turns than the limit of {most:,} points can follow. Give a part of it."
        )
    if len(kept) < len(times):
        notify("log-thinned", "cycle.profile", used=len(kept), readings=len(times), miss=worst)
    return times[kept], temperatures[kept]
