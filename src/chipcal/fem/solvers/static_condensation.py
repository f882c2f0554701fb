"""Static condensation of a model's elastic rest onto the nodes of an inelastic zone."""

import numpy as np
from scipy import sparse
from scipy.linalg import blas

from chipcal.fem.elements.assembly import constrained, half_stiffness
from chipcal.fem.elements.b_bar import InelasticZone
from chipcal.fem.elements.forces import internal_forces
from chipcal.fem.solvers.cholesky import factorise
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Array


class StaticCondensation:
    """`schur_complement` acts on the zone's `shared` unknowns; `interface` marks their nodes."""

    def __init__(self, problem: Problem, zone: InelasticZone) -> None:
        space = problem.space
        cells = np.setdiff1d(np.arange(len(space.cells)), zone.cells)
        self._nodes = np.unique(space.cells[cells])
        self._zone_nodes = zone.nodes
        self._free = ~problem.fixed[self._nodes].ravel()
        self._own = ~np.isin(self._nodes, zone.nodes)
        self.interface: Array = np.isin(zone.nodes, self._nodes)
        self.shared: Array = np.flatnonzero(np.repeat(self.interface, space.dim))
        self._per_kelvin = -internal_forces(space, problem.law, 1.0, cells=cells)[self._nodes]
        self.schur_complement: Array = np.zeros((0, 0))
        if len(cells):
            half = half_stiffness(space, problem.law, cells)
            # The zone's inner nodes have empty rows and columns, which this leaves out.
            starts = np.append(half.indptr[self._nodes], half.indptr[-1])
            parts = half.data, np.searchsorted(self._nodes, half.indices), starts
            compact = sparse.bsr_array(parts, shape=(len(self._free),) * 2)
            self._factors = factorise(
                constrained(compact, problem.fixed[self._nodes]),
                space.nodes[self._nodes],
                keep=~self._own,
            )
            self.schur_complement = self._factors.remainder

    def forces(self, zone_displacement: Array) -> Array:
        """Return the forces with which it resists the zone's displacement."""
        found = np.zeros_like(zone_displacement)
        if len(self.shared):
            found[self.shared] = blas.dsymv(
                1.0, self.schur_complement.T, zone_displacement[self.shared]
            )
        return found

    def zone_load(self, forces: Array, rise: float) -> Array:
        """Return what the whole model's forces and a rise in temperature put on the zone."""
        load = forces[self._zone_nodes].ravel()
        if len(self._nodes):
            load[self.shared] += self._factors.condense(self._load(forces, rise))
        return load

    def displacement(self, zone_displacement: Array, forces: Array, rise: float) -> Array:
        """Return the whole model's displacement, given the zone's."""
        whole = np.zeros_like(forces)
        if len(self._nodes):
            rest = self._factors.solve(
                self._load(forces, rise), lambda _: zone_displacement[self.shared]
            )
            whole[self._nodes] = rest.reshape(len(self._nodes), -1)
        whole[self._zone_nodes] = zone_displacement.reshape(len(self._zone_nodes), -1)
        return whole

    def _load(self, forces: Array, rise: float) -> Array:
        load = forces[self._nodes] * self._own[:, None] + rise * self._per_kelvin
        return np.asarray(load.ravel() * self._free)
