"""Nodal forces, as (node, direction), that tractions and stresses are equivalent to."""

from collections.abc import Callable

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from chipcal.fem.elements.space import Space
from chipcal.fem.laws.elasticity import Elasticity, as_tensor
from chipcal.meshes.mesh import Array

_FACET_ELEMENTS = {
    (2, 1): skfem.ElementLineP1,
    (2, 2): skfem.ElementLineP2,
    (3, 1): skfem.ElementTriP1,
    (3, 2): skfem.ElementTriP2,
}


def traction_forces(space: Space, on: Array, traction: Callable[[Array, Array], Array]) -> Array:
    """Return the forces of a traction on the facets whose nodes are all marked in `on`.

    `traction` takes points as (facet, point, coordinate) and each facet's cell.
    """
    owners, nodes = space.facets(on)
    element = _FACET_ELEMENTS[space.dim, space.order]()
    local, weights = get_quadrature(element.refdom, 4)
    shapes = np.array([element.lbasis(local, index)[0] for index in range(nodes.shape[1])])
    corners = space.nodes[nodes[:, : space.dim]]
    sides = corners[:, 1:] - corners[:, :1]
    stretch = np.sqrt(np.linalg.det(sides @ sides.transpose(0, 2, 1)))
    values = traction(corners[:, :1] + local.T @ sides, owners)
    forces = np.zeros_like(space.nodes)
    np.add.at(forces, nodes, (shapes * weights) @ values * stretch[:, None, None])
    return forces


def internal_forces(gradients: Array, weights: Array, stress: Array) -> Array:
    """Return, as (cell, node, direction), the forces with which stressed cells resist."""
    dim = gradients.shape[-1]
    weighted = as_tensor(stress * weights[..., None])[..., :dim, :dim]
    return np.asarray((gradients @ weighted).sum(axis=1))


def thermal_forces(
    space: Space, law: Elasticity, delta_t: float, cells: Array | None = None
) -> Array:
    """Return the forces that a uniform change of temperature is equivalent to."""
    forces = np.zeros_like(space.nodes)
    for chunk, gradients, weights in space.gradients(cells):
        restrained = law.thermal[law.labels[chunk], None] * delta_t
        np.subtract.at(forces, space.cells[chunk], internal_forces(gradients, weights, restrained))
    return forces
