"""Load vectors, as (node, direction): of tractions (Neumann conditions), and of stresses."""

from collections.abc import Callable

import numpy as np
import skfem

from chipcal.fem.elements.space import Space
from chipcal.fem.laws.elasticity import Elasticity, as_tensor, small_strain
from chipcal.meshes.mesh import Array


def traction_forces(space: Space, on: Array, traction: Callable[[Array, Array], Array]) -> Array:
    """Return the forces of a traction on the facets whose corners are all marked in `on`.

    `traction` takes points as (facet, point, coordinate) and each facet's cell.
    """
    # Only the cells at the face, since finding all of a solid's facets is slow.
    cells = np.flatnonzero(on[space.cells].any(axis=1))
    mesh, corners = space.skfem_mesh(cells), space.cells[cells, : space.dim + 1]
    marked = np.isin(mesh.facets, mesh.t[on[corners.T]]).all(axis=0)
    basis = skfem.FacetBasis(mesh, space.element, facets=np.flatnonzero(marked), intorder=4)
    owners, work = cells[basis.tind], skfem.LinearForm(lambda v, w: w.traction * v)
    values = traction(np.moveaxis(np.asarray(basis.global_coordinates()), 0, -1), owners)
    by_dof = np.column_stack(
        [work.assemble(basis, traction=values[..., n]) for n in range(space.dim)]
    )
    forces = np.zeros_like(space.nodes)
    forces[space.cells[owners]] = by_dof[basis.element_dofs.T]
    # Rounding leaves a trace on the nodes off the face.
    return np.asarray(forces * on[:, None])


def internal_forces(
    space: Space,
    law: Elasticity,
    delta_t: float,
    moved: Array | None = None,
    cells: Array | None = None,
) -> Array:
    """Return the forces with which cells resist. Unless `moved`, that is minus the thermal load."""
    forces, strain = np.zeros_like(space.nodes), np.zeros((1, 6))
    for chunk, gradients, weights in space.gradients(cells):
        if moved is not None:
            strain = small_strain(gradients, moved[space.cells[chunk]])
        stress = as_tensor(law.stress(chunk, strain, delta_t) * weights[..., None])
        by_cell = (gradients @ stress[..., : space.dim, : space.dim]).sum(axis=1)
        np.add.at(forces, space.cells[chunk], by_cell)
    return forces
