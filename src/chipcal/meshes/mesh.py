"""A mesh of straight-sided triangles or tetrahedra with named regions."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from chipcal.specimen import SolveError

Array: TypeAlias = NDArray[Any]


def simplex_volumes(corners: Array) -> Array:
    """Signed volumes of simplices given as (cell, corner, coordinate)."""
    edges = corners[:, 1:] - corners[:, :1]
    if edges.shape[1] == 3:
        return np.einsum("ci,ci->c", np.cross(edges[:, 0], edges[:, 1]), edges[:, 2]) / 6
    return np.linalg.det(edges) / math.factorial(edges.shape[1])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Positively oriented cells; `labels` gives each one's index in `regions`.

    A swept mesh records, as `origins`, the section's point and the station that each of its
    points came from. The solver uses that to stay fast on long, thin cells.
    """

    points: Array
    cells: Array
    labels: Array
    regions: tuple[str, ...]
    origins: Array | None = None

    def __post_init__(self) -> None:
        if not (self.volumes > 0).all():
            raise SolveError("The mesh has an inverted or flat cell.")

    @property
    def dim(self) -> int:
        return int(self.points.shape[1])

    @cached_property
    def volumes(self) -> Array:
        return simplex_volumes(self.points[self.cells])

    def cells_in(self, *names: str) -> Array:
        """Return the indices of the cells in these regions."""
        wanted = [index for index, name in enumerate(self.regions) if name in names]
        return np.flatnonzero(np.isin(self.labels, wanted))

    def volume(self, *names: str) -> float:
        """Return the volume of these regions, or in 2D their area."""
        return float(self.volumes[self.cells_in(*names)].sum())


def grid_mesh(xs: Array, ys: Array, labels: Array, regions: tuple[str, ...]) -> Mesh:
    """Return two triangles for each rectangle of a grid, but none where its label is -1."""
    points = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
    (i, j), step = np.nonzero(labels >= 0), len(ys)
    cells = (i * step + j)[:, None, None] + np.array([[0, step, step + 1], [0, step + 1, 1]])
    return Mesh(points, cells.reshape(-1, 3), np.repeat(labels[i, j], 2), regions)
