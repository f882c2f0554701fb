"""Drop the points that a sweep would carry far from the corners that need them.

A section's fine cells are wasted in thick layers, and thin layers in its large cells.
"""

import math
from collections import defaultdict

import numpy as np

from chipcal.meshes.mesh import Array

# A side goes if it is under this share of its layer's thickness, and a station if the layers on
# both sides of it are together under this share of the shortest side at a point.
_SHORT_SIDE, _THIN_LAYERS = 0.2, 0.5
# The cosine of the bluntest angle that a merge may make, unless one that it replaces was blunter.
_BLUNTEST = math.cos(math.radians(130))

# The other two corners, anticlockwise, and the label of each cell at a point.
_Fan = list[tuple[int, int, int]]


def line_stations(points: Array, cells: Array, stations: Array, whole: Array) -> Array:
    """Return each point's place at each station. It stays put at one that it can do without.

    The points marked `whole` keep them all.
    """
    sides, lengths = _sides(points, cells)
    shortest = np.where(whole, 0, np.inf)
    np.minimum.at(shortest, sides[:, 0], lengths)
    places = np.tile(stations, (len(points), 1))
    for index in range(1, len(stations) - 1):
        skips = stations[index + 1] - places[:, index - 1] < _THIN_LAYERS * shortest
        places[skips, index] = places[skips, index - 1]
    return places


def merges(points: Array, cells: Array, labels: Array, thickness: float, held: Array) -> Array:
    """Return the point that each one merges into across a layer, which for most is itself.

    Each label keeps its shape. No point moves that is `held`, or next to one that is or that moves.
    """
    fans: dict[int, _Fan] = defaultdict(list)
    for (a, b, c), label in zip(cells.tolist(), labels.tolist(), strict=True):
        for point, others in ((a, (b, c)), (b, (c, a)), (c, (a, b))):
            fans[point].append((*others, label))
    places = (points[:, 0] + 1j * points[:, 1]).tolist()
    sides, lengths = _sides(points, cells)
    shortest_first = np.argsort(lengths.round(9), kind="stable")
    short = shortest_first[: np.count_nonzero(lengths < _SHORT_SIDE * thickness)]

    targets = np.arange(len(points))
    staying = set(cells[held[cells].any(axis=1)].ravel().tolist())
    for point, target in sides[short].tolist():
        if point not in staying and _may_merge(places, point, target, fans[point]):
            targets[point] = target
            staying.update([point], *(cell[:2] for cell in fans[point]))
    return targets


def _sides(points: Array, cells: Array) -> tuple[Array, Array]:
    """Each side once in each direction, and its length."""
    following = np.roll(cells, 1, axis=1)
    keys = np.unique([cells * len(points) + following, following * len(points) + cells])
    sides = np.column_stack(np.divmod(keys, len(points)))
    return sides, np.linalg.norm(points[sides[:, 0]] - points[sides[:, 1]], axis=1)


def _may_merge(places: list[complex], point: int, target: int, fan: _Fan) -> bool:
    after = {first: label for first, _, label in fan}
    before = {second: label for _, second, label in fan}
    borders = [other for other in after | before if after.get(other) != before.get(other)]
    here, there = places[point], places[target]
    if borders:
        # A point on a border may only slide along it, and only where it is straight.
        if len(borders) != 2 or target not in borders:
            return False
        turn = (places[borders[0]] - here) / (places[borders[1]] - here)
        if abs(turn.imag) > 1e-9 * abs(turn):
            return False
    limit = min(_BLUNTEST, *(_bluntest(here, places[b], places[c]) for b, c, _ in fan))
    return all(
        _bluntest(there, places[b], places[c]) >= limit for b, c, _ in fan if target not in (b, c)
    )


def _bluntest(a: complex, b: complex, c: complex) -> float:
    """The cosine of a triangle's largest angle, or less than any if it is turned over."""
    turns = (c - a) / (b - a), (a - b) / (c - b), (b - c) / (a - c)
    return min(turn.real / abs(turn) for turn in turns) if turns[0].imag > 0 else -2
