"""One mesh of the chip with solder that yields or creeps: the set-up that all such models share."""

import numpy as np

from chipcal.fem.elements.b_bar import InelasticZone
from chipcal.fem.laws.inelastic import Law
from chipcal.fem.results import Effort
from chipcal.fem.solvers.bdf import BDF
from chipcal.fem.solvers.memory import DIRECT_FACTOR, require_memory
from chipcal.fem.solvers.newton import Newton
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.layout import SOLDER
from chipcal.meshes.mesh import Array


class InelasticChip:
    """`values @ under_part` is the volume mean, under the part, of values at the zone's points."""

    def __init__(
        self,
        problem: Problem,
        law: Law,
        stress_free: float,
        residual: float = 1e-7,
        b_bar: bool = True,
    ) -> None:
        self.problem, self.space, mesh = problem, problem.space, problem.space.mesh
        require_memory(DIRECT_FACTOR * self.space.dofs, self.space.dim)
        cells = mesh.cells_in(*SOLDER)
        self.zone = InelasticZone(self.space, cells, law, problem.law.plane_stress, b_bar)
        self.newton = Newton(problem, self.zone, stress_free, residual)
        self.bdf = BDF(self.newton)
        volumes = (self.zone.weights * np.isin(cells, mesh.cells_in("joint"))[:, None]).ravel()
        self.under_part: Array = volumes / volumes.sum()

    def cell_means(self, values: Array) -> Array:
        """Return, as (cell of the zone, component), the means of values at its points."""
        return np.asarray(values.reshape(*self.zone.weights.shape, -1).mean(axis=1))

    def at_corners(self, values: Array, elsewhere: float = np.nan) -> Array:
        """Return a scalar's cell means as a `Field` holds them, by cell and corner."""
        found = np.full(self.space.mesh.cells.shape, elsewhere)
        found[self.zone.cells] = self.cell_means(values)
        return found

    def effort(self, steps: int) -> Effort:
        cuts, iterations = self.bdf.cuts, self.newton.iterations
        return {"dofs": self.space.dofs, "steps": steps, "cuts": cuts, "iterations": iterations}
