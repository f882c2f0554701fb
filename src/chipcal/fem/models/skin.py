"""The stress that flaws in the surface of a rectangular body feel, and the weakest link of them.

A flaw of depth a feels the mean stress in a box 2a square and a deep. The box's mean strain follows
from the displacement of its faces, which is finite at a singular corner and converges faster than
stress does.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chipcal.fem.elements.sampling import grid_sampler
from chipcal.fem.laws.elasticity import symmetric_part
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Array

# The area in mm^2 that a weakest-link stress is stated for.
UNIT_AREA = 1.0
# Simpson's rule spans a box in this many pieces: in x and y, and in z, along which edges run.
_PIECES = (8, 8, 2)
_DEPTH_PIECES = (6, 6, 2)
# Boxes lie further apart by this share of their distance from a sharp feature.
_GROWTH = (0.15, 0.15, 0.3)


class _Row(NamedTuple):
    """Boxes along one axis, and the length that each stands for.

    `mean` and `slope` take values at the `samples` to their mean, and mean slope, in each box.
    """

    centres: Array
    lengths: Array
    samples: Array
    mean: Array
    slope: Array


@dataclass(frozen=True)
class Body:
    """The corners of a body, and for each axis the places at which its stress may peak."""

    low: Sequence[float]
    high: Sequence[float]
    features: Sequence[Sequence[float]]


class SurfaceLayer:
    """One face of a body of one material: the one at the `high` or the low end of an `axis`."""

    def __init__(
        self, problem: Problem, cells: Array, body: Body, axis: int, high: bool, depth: float
    ) -> None:
        self._law, self._cell = problem.law, cells[:1]
        self._rows = [
            _along(body, n, depth) if n != axis else _into(body, n, high, depth)
            for n in range(problem.space.dim)
        ]
        self._sampler = grid_sampler(problem.space, cells, [row.samples for row in self._rows])
        self.centres = [row.centres for row in self._rows]
        self.areas: Array = np.asarray(math.prod(np.ix_(*(row.lengths for row in self._rows))))

    def stress(self, displacement: Array, rise: float = 0.0) -> Array:
        """Return each box's mean stress, with one index for each axis and one for the component."""
        dim = len(self._rows)
        sampled = (self._sampler @ displacement).reshape(*(len(r.samples) for r in self._rows), dim)
        slopes = []
        for direction in range(dim):
            values = sampled
            # The depth first, which leaves the least to do.
            for axis in sorted(range(dim), key=lambda n: len(self._rows[n].centres)):
                row = self._rows[axis]
                weights = row.slope if axis == direction else row.mean
                values = np.moveaxis(np.tensordot(weights, values, (1, axis)), 0, axis)
            slopes.append(values)
        strain = symmetric_part(np.stack(slopes, axis=-1))
        return self._law.stress(self._cell, strain.reshape(1, -1, 6), rise).reshape(strain.shape)


def weakest_link_stress(tensions: Array, areas: Array, modulus: float) -> float:
    """Return the even stress on `UNIT_AREA` that is as likely to crack as these on their areas.

    >>> weakest_link_stress(np.array([10.0, -50.0]), np.array([16.0, 3.0]), 4)
    20.0
    """
    if not (peak := tensions.max()) > 0:
        return 0.0
    shares = np.maximum(tensions / peak, 0) ** modulus
    return float(peak * (shares @ areas / UNIT_AREA) ** (1 / modulus))


def _into(body: Body, axis: int, high: bool, depth: float) -> _Row:
    centre = body.high[axis] - depth / 2 if high else body.low[axis] + depth / 2
    return _row(np.array([centre]), np.ones(1), depth, _DEPTH_PIECES[axis])


def _along(body: Body, axis: int, depth: float) -> _Row:
    """Boxes stay inside the body, so the first and the last also stand for its very edges."""
    low, high = body.low[axis], body.high[axis]
    first, last, step = low + depth, high - depth, 2 * depth / _PIECES[axis]
    features = np.clip(body.features[axis], first, last)
    stops = np.unique(np.round([first, *features, last], 9))
    centres = [*stops]
    for start, end in pairwise(stops):
        for origin, sign in ((start, 1), (end, -1)):
            away = 0.0
            while True:
                clear = abs(origin + sign * away - features).min() - depth
                away += step * max(1, math.floor(_GROWTH[axis] * clear / step))
                if away > (end - start) / 2:
                    break
                centres.append(origin + sign * away)
    found = np.unique(np.round(centres, 9))
    lengths = np.diff([low, *(found[1:] + found[:-1]) / 2, high])
    return _row(found, lengths, 2 * depth, _PIECES[axis])


def _row(centres: Array, lengths: Array, size: float, pieces: int) -> _Row:
    places = centres[:, None] + size * np.linspace(-0.5, 0.5, pieces + 1)
    samples, index = np.unique(places.round(9), return_inverse=True)
    boxes, index = np.arange(len(centres))[:, None], index.reshape(places.shape)
    mean, slope = np.zeros((2, len(centres), len(samples)))
    mean[boxes, index] = np.array([1, *[4, 2] * (pieces // 2 - 1), 4, 1]) / (3 * pieces)
    slope[boxes, index[:, [0, -1]]] = np.array([-1, 1]) / size
    return _Row(centres, lengths, samples, mean, slope)
