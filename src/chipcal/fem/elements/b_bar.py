"""B-bar elements for the cells that yield or creep: their strains, forces and tangent."""

from functools import partial

import numpy as np
from scipy import sparse

from chipcal.fem.elements.assembly import block_matrix
from chipcal.fem.elements.space import Space
from chipcal.fem.laws.elasticity import COMPONENTS, NORMAL
from chipcal.fem.laws.inelastic import MANDEL, History, Law, Response, plane_stress_response
from chipcal.fem.sorting import distinct
from chipcal.meshes.mesh import Array


class InelasticZone:
    """Quadratic cells in their own numbering. With `b_bar` each has its mean dilatation throughout.

    Plastic flow keeps its volume, and asking that of every integration point causes volumetric
    locking. Plane stress does not lock, so it has the plain element.
    """

    def __init__(
        self, space: Space, cells: Array, law: Law, plane_stress: bool, b_bar: bool = True
    ) -> None:
        self.cells, self.dim, self.law = cells, space.dim, law
        self._respond = partial(plane_stress_response, law) if plane_stress else law.respond
        self.nodes, local = np.unique(space.cells[cells], return_inverse=True)
        self.dofs = self.dim * len(self.nodes)
        self._local = local.reshape(len(cells), -1)
        self._unknowns = (self.dim * self._local[..., None] + np.arange(self.dim)).reshape(
            len(cells), -1
        )
        self._pairs, places = distinct(
            self._local[:, :, None] * len(self.nodes) + self._local[:, None]
        )
        entries = np.arange(self.dim**2).reshape(self.dim, 1, self.dim)
        self._places = (self.dim**2 * places[:, :, None, :, None] + entries).ravel()

        _, gradients, weights = (
            np.concatenate(part) for part in zip(*space.gradients(cells), strict=True)
        )
        self.weights: Array = weights
        operator = np.zeros((*weights.shape, 6, *gradients.shape[2:]))
        for index, (i, j) in enumerate(COMPONENTS):
            if max(i, j) < self.dim:
                operator[:, :, index, :, i] += MANDEL[index] / 2 * gradients[..., j]
                operator[:, :, index, :, j] += MANDEL[index] / 2 * gradients[..., i]
        operator = operator.reshape(*weights.shape, 6, -1)
        if b_bar and not plane_stress:
            # A straight cell's integration points have equal weights.
            dilatation = operator[:, :, :3].sum(axis=2, keepdims=True)
            correction = dilatation.mean(axis=1, keepdims=True) - dilatation
            operator[:, :, :3] += correction / 3
        self._operator = operator

    def respond(
        self, displacement: Array, temperature: float, rise: float, seconds: float, before: History
    ) -> Response:
        """Return each integration point's response, `rise` above the stress-free temperature."""
        strain = (self._operator @ displacement[self._unknowns][:, None, :, None]).reshape(-1, 6)
        return self._respond(strain - self.law.cte * rise * NORMAL, before, temperature, seconds)

    def forces(self, stress: Array) -> Array:
        weighted = stress.reshape(*self.weights.shape, 1, 6) * self.weights[..., None, None]
        by_cell = (weighted @ self._operator).sum(axis=(1, 2))
        return np.bincount(self._unknowns.ravel(), by_cell.ravel())

    def stiffness(self, tangent: Array) -> sparse.bsr_array:
        count, nodes = self._local.shape
        weighted = tangent.reshape(*self.weights.shape, 6, 6) * self.weights[..., None, None]
        stacked = self._operator.reshape(count, -1, nodes * self.dim)
        matrices = stacked.transpose(0, 2, 1) @ (weighted @ self._operator).reshape(stacked.shape)
        data = np.bincount(self._places, matrices.ravel())
        return block_matrix(self._pairs, data.reshape(-1, self.dim, self.dim), len(self.nodes))
