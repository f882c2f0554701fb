"""A linear elastic problem, and the stresses that solve it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from chipcal.fem.elements.assembly import half_stiffness
from chipcal.fem.elements.forces import internal_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.laws.elasticity import Elasticity, small_strain
from chipcal.fem.solvers.linear import Solution, solve_system
from chipcal.fem.solvers.memory import require_memory
from chipcal.meshes.mesh import Array
from chipcal.specimen import Material


@dataclass(frozen=True, eq=False)
class Problem:
    """Materials by region, and loads. The Dirichlet unknowns, `fixed`, are 0 or `prescribed`.

    Arrays are (node, direction); 2D is 1 mm deep.
    """

    space: Space
    materials: Mapping[str, Material]
    fixed: Array
    forces: Array
    delta_t: float = 0.0
    plane_strain: bool = False
    prescribed: Array | None = None

    @cached_property
    def law(self) -> Elasticity:
        return Elasticity.of(self.space.mesh, self.materials, self.plane_strain)

    def load(self) -> Array:
        """Return the right-hand side: the forces, and the thermal load."""
        thermal = -internal_forces(self.space, self.law, self.delta_t) if self.delta_t else 0
        return self.forces + thermal

    def solve(self) -> Solution:
        require_memory(self.space.dofs, self.space.dim)
        assemble = partial(half_stiffness, self.space, self.law)
        return solve_system(self.space, assemble, self.load(), self.fixed, self.prescribed)

    def corner_stress(self, displacement: Array, cells: Array | None = None) -> Array:
        """Return stress as (cell, corner, component). It is linear in a cell and never averaged."""
        chunks = [
            self.law.stress(
                chunk, small_strain(gradients, displacement[self.space.cells[chunk]]), self.delta_t
            )
            for chunk, gradients, _ in self.space.gradients(cells, at_corners=True)
        ]
        return np.concatenate(chunks)

    def mean_stress(self, displacement: Array, *regions: str) -> Array:
        """Return the six components of the volume mean of stress over these regions."""
        mesh = self.space.mesh
        cells = mesh.cells_in(*regions)
        means = self.corner_stress(displacement, cells).mean(axis=1)
        return np.asarray(np.average(means, axis=0, weights=mesh.volumes[cells]))
