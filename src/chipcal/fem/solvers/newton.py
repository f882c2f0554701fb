"""Equilibrium at the end of one step, by Newton-Raphson iteration on the inelastic zone alone."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from chipcal.fem.elements.b_bar import InelasticZone
from chipcal.fem.laws.inelastic import History, NotConvergedError, Response
from chipcal.fem.solvers.linear import require_supports
from chipcal.fem.solvers.problem import Problem
from chipcal.fem.solvers.static_condensation import StaticCondensation
from chipcal.fem.solvers.tangent import TangentSolver
from chipcal.meshes.mesh import Array

_MAX_ITERATIONS = 25
# Each of Newton's corrections leaves at most this share of the residual, were all linear.
_INEXACT = 0.02


class Load(NamedTuple):
    """A point of the load path. `rise` is above the stress-free temperature.

    `forces` act on the whole model; a plain zero spares memory on a long log. `condensed` is what
    they and the rise put on the zone, and `prescribed` are the zone's Dirichlet values.
    """

    temperature: float
    rise: float
    forces: Array | float
    condensed: Array
    prescribed: Array

    def towards(self, other: "Load", share: float) -> "Load":
        pairs: Iterable[Any] = zip(self, other, strict=True)
        return Load._make(a + share * (b - a) for a, b in pairs)


class Newton:
    """Inexact Newton's method with the consistent tangent and a line search.

    The problem's own loads are ignored. It has converged when the residual is `residual` times the
    zone's forces.
    """

    def __init__(
        self, problem: Problem, zone: InelasticZone, stress_free: float, residual: float = 1e-7
    ) -> None:
        require_supports(problem.space, problem.fixed)
        self.zone, self.stress_free, self.iterations = zone, stress_free, 0
        self._shape, self._residual = problem.space.nodes.shape, residual
        self._rest = StaticCondensation(problem, zone)
        fixed = problem.fixed[zone.nodes]
        self._free = ~fixed.ravel()
        self._tangent = TangentSolver(self._rest, problem.space.nodes[zone.nodes], fixed)

    def load(
        self, temperature: float, forces: Array | float = 0.0, prescribed: Array | float = 0.0
    ) -> Load:
        """Return the load of a temperature, and of forces and Dirichlet values by node."""
        rise = temperature - self.stress_free
        condensed = self._rest.zone_load(np.full(self._shape, forces, float), rise)
        moved = np.broadcast_to(prescribed, self._shape)[self.zone.nodes].ravel()
        return Load(temperature, rise, forces, condensed, moved)

    def displacement(self, x: Array, at: Load) -> Array:
        """Return every node's displacement, given the zone's unknowns."""
        return self._rest.displacement(x, np.full(self._shape, at.forces, float), at.rise)

    def solve(
        self, guess: Array, at: Load, before: History, seconds: float
    ) -> tuple[Array, Response]:
        """Return the zone's unknowns and its response, or raise `NotConvergedError`."""
        zone, rest = self.zone, self._rest

        def unbalanced(x: Array) -> tuple[Array, Response, float]:
            response = zone.respond(x, at.temperature, at.rise, seconds, before)
            internal = zone.forces(response.stress)
            residual = at.condensed - internal - rest.forces(x)
            # The second term is a floor for a zone that moves without stress.
            scale = np.linalg.norm(internal) + 1e-3 * np.linalg.norm(at.condensed) + 1e-4
            return residual * self._free, response, float(scale)

        x = np.where(self._free, guess, at.prescribed)
        residual, response, scale = unbalanced(x)
        for _ in range(_MAX_ITERATIONS):
            size, aim = np.linalg.norm(residual), self._residual * scale
            if size <= aim:
                return x, response
            self.iterations += 1
            reduction = max(_INEXACT, float(0.5 * aim / size))
            change = self._tangent.solve(zone.stiffness(response.tangent), residual, reduction)
            slope = change @ residual
            # Along the correction, the work of the residual falls to zero at the best length.
            for length in 0.5 ** np.arange(6):
                residual, response, scale = unbalanced(x + length * change)
                if change @ residual > -0.5 * abs(slope):
                    break
            x = x + length * change
        raise NotConvergedError
