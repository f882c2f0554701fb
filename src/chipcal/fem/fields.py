"""A solved mesh with its results, in a form that can be stored, drawn and exported."""

import base64
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chipcal.fem.elements.space import EDGES, Space
from chipcal.fem.laws.elasticity import largest_principal, von_mises
from chipcal.fem.results import PackedField
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Array

STRESSES = ("sigma_xx", "sigma_yy", "sigma_zz", "sigma_xy", "sigma_yz", "sigma_zx")


@dataclass(frozen=True, eq=False)
class Field:
    """Quadratic cells with `displacement` by node and each of `data` by cell and corner."""

    nodes: Array
    cells: Array
    labels: Array
    regions: tuple[str, ...]
    displacement: Array | None = None
    data: Mapping[str, Array] = field(default_factory=dict)

    @classmethod
    def on(
        cls,
        space: Space,
        displacement: Array | None = None,
        data: Mapping[str, Array] | None = None,
    ) -> "Field":
        regions = tuple(dict.fromkeys(space.mesh.regions))
        labels = np.array([regions.index(name) for name in space.mesh.regions])[space.mesh.labels]
        return cls(space.nodes, space.cells, labels, regions, displacement, data or {})

    @property
    def dim(self) -> int:
        return int(self.nodes.shape[1])

    def to_plain(self) -> PackedField:
        """Return the field as JSON's types, with the arrays packed as text."""
        arrays: dict[str, Any] = {"nodes": self.nodes, "cells": self.cells, "labels": self.labels}
        if self.displacement is not None:
            arrays["displacement"] = self.displacement
        arrays |= {name: values.astype(np.float32) for name, values in self.data.items()}
        stream = io.BytesIO()
        np.savez(stream, **arrays)
        packed = base64.b64encode(stream.getvalue()).decode()
        return {"regions": list(self.regions), "arrays": packed}

    @classmethod
    def from_plain(cls, plain: PackedField) -> "Field":
        arrays = dict(np.load(io.BytesIO(base64.b64decode(plain["arrays"]))))
        nodes, cells, labels = (arrays.pop(name) for name in ("nodes", "cells", "labels"))
        displacement = arrays.pop("displacement", None)
        return cls(nodes, cells, labels, tuple(plain["regions"]), displacement, arrays)

    def nodal(self) -> tuple[Array, Array, dict[str, Array]]:
        """Return each point's node, the cells in those points, and `data` averaged at them.

        A node is repeated for each region that it touches, so that no average crosses materials.
        """
        keys = self.cells.astype(np.int64) + len(self.nodes) * self.labels[:, None]
        points, cells = np.unique(keys, return_inverse=True)
        counts = np.bincount(cells.ravel())
        averaged = {}
        for name, corners in self.data.items():
            values = np.hstack([corners, corners[:, EDGES[self.dim]].mean(axis=2)])
            averaged[name] = np.bincount(cells.ravel(), values.ravel()) / counts
        return points % len(self.nodes), cells.reshape(self.cells.shape), averaged


def elastic_field(problem: Problem, displacement: Array) -> Field:
    """Return the field of a solved problem, with stresses in MPa."""
    return stress_field(problem.space, displacement, problem.corner_stress(displacement))


def stress_field(space: Space, displacement: Array, stress: Array, **more: Array) -> Field:
    """Return the field of a stress, and any `more` data, given by cell and corner."""
    data = dict(zip(STRESSES, np.moveaxis(stress, -1, 0), strict=True))
    data |= {"max_principal": largest_principal(stress), "von_mises": von_mises(stress)}
    return Field.on(space, displacement, data | more)
