"""Sweep a triangle mesh through stations into tetrahedra.

Cells can then be long along the edges where stress is singular and fine only across them, which
takes several times fewer unknowns than an even-sided mesh does for the same error.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chipcal.meshes.mesh import Array, Mesh, simplex_volumes
from chipcal.meshes.outline import Point
from chipcal.meshes.thinning import line_stations, merges

# A prism's three tetrahedra: the triangle's corner, and the side of the layer, at each vertex.
# With corners in increasing order, neighbouring prisms cut their shared face the same way.
_CORNERS = np.array([[0, 1, 2, 2], [0, 1, 2, 1], [0, 1, 2, 0]])
_SIDES = np.array([[0, 0, 0, 1], [0, 0, 1, 1], [0, 1, 1, 1]])


@dataclass(frozen=True)
class Patch:
    """A polygon of the section, and what fills it along the sweep.

    Each span is a region's name, or None for empty space, and the station at which it ends.
    """

    shape: Sequence[Point]
    spans: Sequence[tuple[str | None, float]]


@dataclass(frozen=True)
class Thinning:
    """Asks for the points that add least to be dropped. Regions keep their exact shapes.

    The section stays as it is up to z = `start`. Its points marked `whole` keep every station.
    """

    start: float
    whole: Array


class _Prisms(NamedTuple):
    """The section's points at each prism's near and far end, its layer, and its region."""

    near: Array
    far: Array
    layer: Array
    labels: Array


def sweep(
    section: Mesh,
    fill: Array,
    regions: Sequence[str],
    positions: Array,
    ceiling: tuple[str, Array] | None = None,
) -> Mesh:
    """Return the solid whose points are `positions`, indexed by (section point, station).

    `fill` gives each (triangle, layer) its index in `regions`, or -1. A point that stays put from
    one station to the next is merged, so a layer may taper to nothing. `ceiling` does the same for
    one region alone: it names the region and the last station that it reaches at each point.
    """
    return _solid(section, _prisms(section, fill), regions, positions, ceiling)


def extrude(
    section: Mesh, patches: Sequence[Patch], stations: Array, thinning: Thinning | None = None
) -> Mesh:
    """Return the section swept straight along z. Its labels index `patches`."""
    names = list(dict.fromkeys(name for patch in patches for name, _ in patch.spans if name))
    fill = np.array([_fill(patch, stations, names) for patch in patches])[section.labels]
    first, whole = len(stations) - 1, np.ones(len(section.points), bool)
    if thinning:
        changes = fill != fill[:, -1:]
        start = stations[1:][changes.any(axis=0)].max(initial=thinning.start)
        first, whole = int(stations.searchsorted(start - 1e-9)), thinning.whole.copy()
        whole[section.cells[changes.any(axis=1)]] = True
    positions = np.empty((len(section.points), len(stations), 3))
    positions[..., :2] = section.points[:, None]
    positions[..., 2] = places = line_stations(section.points, section.cells, stations, whole)
    parts = (
        _prisms(section, fill[:, :first]),
        *_merging_prisms(section, fill, stations, places, first),
    )
    prisms = _Prisms(*map(np.concatenate, zip(*parts, strict=True)))
    return _solid(section, prisms, names, positions)


def _prisms(section: Mesh, fill: Array) -> _Prisms:
    triangle, layer = np.nonzero(fill >= 0)
    corners = np.sort(section.cells, axis=1)[triangle]
    return _Prisms(corners, corners, layer, fill[triangle, layer])


def _merging_prisms(
    section: Mesh, fill: Array, stations: Array, places: Array, first: int
) -> Iterator[_Prisms]:
    """Yield each layer's prisms from the `first` on. All these layers are filled alike."""
    cells, labels = section.cells[fill[:, -1] >= 0], fill[fill[:, -1] >= 0, -1]
    count = len(section.points)
    for layer in range(first, len(stations) - 1):
        ends = slice(layer, layer + 2)
        held = (places[:, ends] != stations[ends]).any(axis=1)
        targets = merges(section.points, cells, labels, np.ptp(stations[ends]), held)
        # A corner that merges comes first, so that only one tetrahedron leans over.
        stays = targets == np.arange(count)
        near = np.sort(cells + count * stays[cells], axis=1) % count
        yield _Prisms(near, targets[near], np.full(len(near), layer), labels)
        cells = targets[cells]
        left = (cells != np.roll(cells, 1, axis=1)).all(axis=1)
        cells, labels = cells[left], labels[left]


def _solid(
    section: Mesh,
    prisms: _Prisms,
    regions: Sequence[str],
    positions: Array,
    ceiling: tuple[str, Array] | None = None,
) -> Mesh:
    near, far, layer, labels = prisms
    moved = np.linalg.norm(np.diff(positions, axis=1), axis=2) > 1e-12
    moved = np.column_stack([np.ones(len(positions), bool), moved])
    ids = np.maximum.accumulate(np.where(moved, np.arange(moved.size).reshape(moved.shape), 0), 1)

    point = np.where(_SIDES, far[:, _CORNERS], near[:, _CORNERS])
    station = layer[:, None, None] + _SIDES
    if ceiling:
        capped = labels == regions.index(ceiling[0])
        station[capped] = np.minimum(station, ceiling[1][point])[capped]
    cells = ids[point, station]
    mirrored = simplex_volumes(section.points[near]) < 0
    cells[mirrored] = cells[mirrored][:, :, [1, 0, 2, 3]]
    cells = cells.reshape(-1, 4)
    solid = (np.diff(np.sort(cells, axis=1), axis=1) > 0).all(axis=1)

    used, cells = np.unique(cells[solid], return_inverse=True)
    points, cells = positions.reshape(-1, 3)[used], cells.reshape(-1, 4)
    if simplex_volumes(points[cells]).sum() < 0:
        cells = cells[:, [1, 0, 2, 3]]
    present, labels = np.unique(np.repeat(labels, 3)[solid], return_inverse=True)
    origins = np.column_stack(divmod(used, positions.shape[1]))
    return Mesh(points, cells, labels, tuple(regions[index] for index in present), origins)


def _fill(patch: Patch, stations: Array, names: list[str]) -> Array:
    """The region of each layer, or -1."""
    labels = np.array([names.index(name) if name else -1 for name, _ in patch.spans] + [-1])
    middles = (stations[1:] + stations[:-1]) / 2
    return labels[np.searchsorted([end for _, end in patch.spans], middles)]
