"""Exact mean stress in a window that slides along the ceramic's surface."""

from itertools import combinations

import numpy as np

from chipcal.fem.laws.elasticity import largest_principal
from chipcal.fem.results import Face, WindowMeasures
from chipcal.meshes.layout import Layout
from chipcal.meshes.mesh import Array, simplex_volumes

_STEPS_PER_WINDOW = 8


def window_measures(
    corners: Array, stress: Array, at: Layout, window: tuple[float, float], mirrored: bool = True
) -> WindowMeasures:
    """Return `stress` at the termination's edge, `max_stress`, its place, `min_stress` and `peaks`.

    `corners` and `stress` are by cell and corner. The place is the window's centre: x on the
    underside and top, the height above the body's underside on the end face. Unless the load is
    `mirrored` as the chip is, the windows lie in the modelled quarter alone.
    """
    length, depth = window
    cells = np.concatenate([corners, stress], axis=2)
    dim = corners.shape[2]
    width = at.body_side if dim == 3 else 1.0
    found, least, peaks = [], [], {}
    faces: tuple[tuple[Face, int, int, float], ...] = (
        ("underside", 1, 1, at.body_bottom),
        ("top", 1, -1, at.body_top),
        ("end", 0, -1, at.body_end),
    )
    for face, axis, sign, surface in faces:
        strip = cells[(sign * (cells[..., axis] - surface)).min(axis=1) < depth]
        strip, _ = _clip(strip, sign * (strip[..., axis] - surface) - depth)
        if face == "end":
            span = min(length, at.body_top - at.body_bottom)
            centres = _centres(at.body_bottom + span / 2, at.body_top - span / 2, 0, span)
        else:
            span = length
            centres = _centres(
                0 if mirrored else span / 2, at.body_end - span / 2, at.band_edge, span
            )
        means = _window_integrals(strip, dim, 1 - axis, centres, span) / (span * depth * width)
        # The model's mirror image in z cancels these two shears.
        means[:, 4:] *= not mirrored
        tensions = largest_principal(means)
        if face == "underside":
            at_edge = float(means[abs(centres - at.band_edge).argmin(), 0])
            edge, corner = underside_peaks(centres, tensions, at.band_edge)
        least.append(-_peak(centres, largest_principal(-means))[0])
        value, centre = _peak(centres, tensions)
        peaks[face] = value
        found.append((value, face, centre - at.body_bottom if face == "end" else centre))
    value, face, place = max(found)
    return {
        "stress": at_edge,
        "max_stress": value,
        "max_stress_face": face,
        "max_stress_position": place,
        "min_stress": min(least),
        "peaks": {"edge": edge, "corner": corner, "end": peaks["end"], "top": peaks["top"]},
    }


def underside_peaks(centres: Array, tensions: Array, band_edge: float) -> tuple[float, float]:
    """The underside has one hump by the termination's edge, and one at the body's end corner."""
    split = int(abs(centres - (band_edge + centres[-1]) / 2).argmin())
    inner, outer = slice(split + 1), slice(split, None)
    return _peak(centres[inner], tensions[inner])[0], _peak(centres[outer], tensions[outer])[0]


def _centres(first: float, last: float, anchor: float, span: float) -> Array:
    step = span / _STEPS_PER_WINDOW
    steps = np.arange(np.floor((first - anchor) / step), np.ceil((last - anchor) / step) + 1)
    return np.unique(np.clip(anchor + step * steps, first, last).round(9))


def _peak(centres: Array, values: Array) -> tuple[float, float]:
    """The largest value and its place, from a parabola where it lies between two samples."""
    best = int(values.argmax())
    if 0 < best < len(values) - 1:
        near = slice(best - 1, best + 2)
        a, b, c = np.polyfit(centres[near] - centres[best], values[near], 2)
        if a < 0:
            return float(c - b**2 / (4 * a)), float(centres[best] - b / (2 * a))
    return float(values[best]), float(centres[best])


def _window_integrals(strip: Array, dim: int, axis: int, centres: Array, span: float) -> Array:
    ends = np.array([centres - span / 2, centres + span / 2]).round(9)
    cuts, index = np.unique(abs(ends), return_inverse=True)
    totals = _running_integrals(strip, dim, axis, cuts)[index.reshape(ends.shape)]
    # A window may reach past the mid-plane into the mirror image, where shear is reversed.
    totals[ends < 0] *= [-1, -1, -1, 1, -1, 1]
    return np.asarray(totals[1] - totals[0])


def _running_integrals(cells: Array, dim: int, axis: int, cuts: Array) -> Array:
    """The integral of stress over the part of the cells before each cut."""
    along = cells[..., axis]
    first = np.searchsorted(cuts, along.min(axis=1), side="right")
    last = np.maximum(first, np.searchsorted(cuts, along.max(axis=1)))
    whole = np.zeros((len(cuts) + 1, 6))
    np.add.at(whole, last, _integrals(cells, dim))
    totals = np.cumsum(whole, axis=0)[:-1]
    # Cells that a cut crosses are clipped in their own barycentric coordinates.
    cell = np.repeat(np.arange(len(cells)), last - first)
    cut = np.arange(len(cell)) - np.repeat(np.cumsum(last - first) - last, last - first)
    unit = np.broadcast_to(np.eye(dim + 1), (len(cell), dim + 1, dim + 1))
    pieces, owner = _clip(unit, along[cell] - cuts[cut, None])
    shares = abs(simplex_volumes(pieces[..., 1:]) / simplex_volumes(np.eye(dim + 1)[None, :, 1:]))
    weights = np.zeros((len(cell), dim + 1))
    np.add.at(weights, owner, shares[:, None] * pieces.mean(axis=1))
    weights *= abs(simplex_volumes(cells[..., :dim]))[cell, None]
    np.add.at(totals, cut, np.einsum("ck,cks->cs", weights, cells[cell, :, dim:]))
    return totals


def _integrals(cells: Array, dim: int) -> Array:
    return np.asarray(
        abs(simplex_volumes(cells[..., :dim]))[:, None] * cells[..., dim:].mean(axis=1)
    )


def _clip(cells: Array, level: Array) -> tuple[Array, Array]:
    """The parts of simplices where a linear `level` is negative, and the cell each came from."""
    cells = np.concatenate([cells, level[..., None]], axis=2)
    owner = np.arange(len(cells))
    for a, b in combinations(range(cells.shape[1]), 2):
        crossed = np.flatnonzero(cells[:, a, -1] * cells[:, b, -1] < 0)
        halves = cells[crossed]
        start, end = halves[:, a], halves[:, b]
        middle = start + (end - start) * (start[:, -1] / (start[:, -1] - end[:, -1]))[:, None]
        middle[:, -1] = 0
        cells[crossed, a] = halves[:, b] = middle
        cells, owner = np.concatenate([cells, halves]), np.concatenate([owner, owner[crossed]])
    inside = cells[..., -1].min(axis=1) < 0
    return cells[inside, :, :-1], owner[inside]
