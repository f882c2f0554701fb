"""Follow a load path in steps, with Newton's method on the plastic zone alone."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cho_factor, cho_solve
from scipy.sparse.linalg import LinearOperator, gmres

from chipcal.fem.elements.assembly import constrained
from chipcal.fem.elements.plastic_zone import PlasticZone
from chipcal.fem.laws.plasticity import History, NotConvergedError, Response
from chipcal.fem.solvers.cholesky import factorise
from chipcal.fem.solvers.linear import require_supports
from chipcal.fem.solvers.problem import Problem
from chipcal.fem.solvers.surroundings import Surroundings
from chipcal.meshes.mesh import Array
from chipcal.specimen import SolveError

_RESIDUAL = 1e-7
_MAX_ITERATIONS = 25
_MAX_CUTS = 8
# An old factorisation serves as the preconditioner until GMRES needs more steps than this.
_KRYLOV_STEPS = 20


@dataclass(frozen=True)
class Stage:
    """A corner of the load path. `prescribed` moves supports of the plastic zone."""

    temperature: float
    forces: Array | float = 0.0
    prescribed: Array | float = 0.0


@dataclass(frozen=True)
class State:
    """The model at a stage, and the effort spent since the start."""

    displacement: Array
    response: Response
    steps: int
    cuts: int
    iterations: int


class PlasticAnalysis:
    """A problem whose zone may yield. Its own loads are ignored: the stages give them."""

    def __init__(self, problem: Problem, zone: PlasticZone) -> None:
        require_supports(problem.space, problem.fixed)
        self._shape, self._zone = problem.space.nodes.shape, zone
        self._rest = Surroundings(problem, zone)
        self._points = problem.space.nodes[zone.nodes]
        self._fixed = problem.fixed[zone.nodes]
        self._free = ~self._fixed.ravel()
        self._preconditioner: Callable[[Array], Array] | None = None
        self._iterations = 0

    def follow(self, stages: Sequence[Stage], steps: int) -> Iterator[State]:
        """Yield the state at each stage after the first, which is free of stress.

        A step that fails is halved. If that does not help it is an error, never a result.
        """
        zone, start = self._zone, stages[0].temperature
        displacement, history = np.zeros(len(self._free)), History.fresh(zone.weights.size)
        taken = cuts = 0
        for first, last in pairwise(stages):
            ends = [self._conditions(stage, start) for stage in (first, last)]
            done, length, rate = 0.0, 1 / steps, np.zeros_like(displacement)
            while done < 1:
                share = done + length if done + length < 1 - 1e-9 else 1.0
                temperature, load, held = (a + share * (b - a) for a, b in zip(*ends, strict=True))
                guess = np.where(self._free, displacement + rate * (share - done), held)
                try:
                    found, response = self._balance(guess, load, temperature, start, history)
                except NotConvergedError:
                    cuts, length = cuts + 1, length / 2
                    if length * steps < 0.5**_MAX_CUTS:
                        raise SolveError(
                            f"No equilibrium was found at {temperature:.4g} C, {share:.1%} of the "
                            f"way through a stage, even with the step halved {_MAX_CUTS} times."
                        ) from None
                    continue
                rate = (found - displacement) / (share - done)
                displacement, history, done, taken = found, response.history, share, taken + 1
                length = min(1.5 * length, 1 / steps)
            forces = np.broadcast_to(last.forces, self._shape).astype(float)
            whole = self._rest.displacement(displacement, forces, last.temperature - start)
            yield State(whole, response, taken, cuts, self._iterations)

    def _conditions(self, stage: Stage, start: float) -> tuple[float, Array, Array]:
        forces = np.broadcast_to(stage.forces, self._shape).astype(float)
        held = np.broadcast_to(stage.prescribed, self._shape)[self._zone.nodes].ravel()
        return stage.temperature, self._rest.zone_load(forces, stage.temperature - start), held

    def _balance(
        self, x: Array, load: Array, temperature: float, start: float, history: History
    ) -> tuple[Array, Response]:
        zone, rest = self._zone, self._rest

        def unbalanced(x: Array) -> tuple[Array, Response, float]:
            response = zone.respond(x, temperature, temperature - start, history)
            internal = zone.forces(response.stress)
            residual = load - internal
            residual[rest.shared] -= rest.stiffness @ x[rest.shared]
            # The second term is a floor for a zone that moves without stress.
            scale = np.linalg.norm(internal) + 1e-3 * np.linalg.norm(load) + 1e-4
            return residual * self._free, response, float(scale)

        residual, response, scale = unbalanced(x)
        for _ in range(_MAX_ITERATIONS):
            if np.linalg.norm(residual) <= _RESIDUAL * scale:
                return x, response
            self._iterations += 1
            change = self._correction(zone.stiffness(response.tangent), residual)
            slope = change @ residual
            # Along the correction, the work of the residual falls to zero at the best length.
            for length in 0.5 ** np.arange(6):
                residual, response, scale = unbalanced(x + length * change)
                if change @ residual > -0.5 * abs(slope):
                    break
            x = x + length * change
        raise NotConvergedError

    def _correction(self, tangent: sparse.bsr_array, residual: Array) -> Array:
        """Solve with the consistent tangent, which recall makes unsymmetric."""
        shared = self._rest.shared

        def apply(x: Array) -> Array:
            forces = tangent @ x
            forces[shared] += self._rest.stiffness @ x[shared]
            return np.asarray(forces * self._free)

        for fresh in (False, True):
            if fresh or self._preconditioner is None:
                self._preconditioner = self._factorise(tangent)
            inverse = self._preconditioner
            operator = LinearOperator(tangent.shape, lambda y, p=inverse: apply(p(y)), dtype=float)
            solution, failed = gmres(
                operator, residual, rtol=1e-3, restart=_KRYLOV_STEPS, maxiter=1 + 2 * fresh
            )
            if not failed:
                return inverse(solution) * self._free
        raise NotConvergedError

    def _factorise(self, tangent: sparse.bsr_array) -> Callable[[Array], Array]:
        try:
            inner = factorise(
                constrained(tangent / 2, self._fixed), self._points, keep=self._rest.interface
            )
            outer = cho_factor(inner.remainder + self._rest.stiffness, check_finite=False)
        except (SolveError, LinAlgError):
            raise NotConvergedError from None
        return lambda load: inner.solve(load, lambda x: cho_solve(outer, x, check_finite=False))
