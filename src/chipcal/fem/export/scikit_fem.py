"""A solved elastic problem in scikit-fem's own objects and numbering."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import skfem

from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Array
from chipcal.notices import NoticeRecord


@dataclass(frozen=True, eq=False)
class SkfemModel:
    """What `skfem_model` returns. Strain and stress are xx, yy, zz, xy, yz, zx, in 2D too.

    Attributes:
        basis: Quadratic vector elements. Its mesh, in mm, has each region as a subdomain.
        displacement: The solution in mm, by DOF.
        load: The right-hand side in N, by DOF: the bend's traction, or the thermal load.
        dirichlet: The DOFs that are held at zero.
        elasticity: Each region's 6 x 6 matrix in MPa, for engineering shear strains.
        thermal_strain: Each region's free strain. Stress = elasticity @ (strain - this).
        notices: As in any result, such as on keys that the model does not use.
    """

    basis: skfem.CellBasis
    displacement: Array
    load: Array
    dirichlet: Array
    elasticity: dict[str, Array]
    thermal_strain: dict[str, Array]
    notices: list[NoticeRecord]


def solved_for_skfem(problem: Problem, notices: Sequence[NoticeRecord] = ()) -> SkfemModel:
    """Return the problem and our solution of it."""
    space, mesh, law = problem.space, problem.space.mesh, problem.law
    displacement = problem.solve().displacement
    named = space.skfem_mesh().with_subdomains({name: mesh.cells_in(name) for name in mesh.regions})
    basis = skfem.Basis(named, skfem.ElementVector(space.element), intorder=2)
    by_cell = np.arange(space.dofs).reshape(space.nodes.shape)[space.cells]
    ours = np.empty(basis.N, int)
    ours[basis.element_dofs.T.ravel()] = by_cell.ravel()
    return SkfemModel(
        basis,
        displacement.ravel()[ours],
        problem.load().ravel()[ours],
        np.flatnonzero(problem.fixed.ravel()[ours]),
        dict(zip(mesh.regions, law.stiffness, strict=True)),
        dict(zip(mesh.regions, law.expansion * problem.delta_t, strict=True)),
        list(notices),
    )
