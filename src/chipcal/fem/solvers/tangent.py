"""Solve with an inelastic zone's tangent stiffness, which changes at every iteration."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import blas

from chipcal.fem.elements.assembly import constrained
from chipcal.fem.laws.inelastic import NotConvergedError
from chipcal.fem.solvers.cholesky import Cholesky, inverse_factor, plan_for
from chipcal.fem.solvers.fronts import Fronts
from chipcal.fem.solvers.static_condensation import StaticCondensation
from chipcal.meshes.mesh import Array
from chipcal.specimen import SolveError

# An old factorisation serves as the preconditioner until it needs more steps than this.
_STALE_STEPS, _FRESH_STEPS = 20, 60


class TangentSolver:
    """For a zone whose nodes lie at `points`, and whose `fixed` unknowns do not move."""

    def __init__(self, rest: StaticCondensation, points: Array, fixed: Array) -> None:
        self._rest, self._points, self._fixed = rest, points, fixed
        self._free = ~fixed.ravel()
        self._fronts: Fronts | None = None
        self._preconditioner: Callable[[Array], Array] | None = None

    def solve(self, tangent: sparse.bsr_array, load: Array, reduction: float) -> Array:
        """Return a solution that leaves at most this share of the load unbalanced."""

        def apply(x: Array) -> Array:
            return np.asarray((tangent @ x + self._rest.forces(x)) * self._free)

        aim = reduction * float(np.linalg.norm(load))
        x, residual = np.zeros_like(load), load.copy()
        if self._preconditioner and _gcr(
            apply, self._preconditioner, x, residual, aim, _STALE_STEPS
        ):
            return x
        self._preconditioner = self._factorise(tangent)
        if _gcr(apply, self._preconditioner, x, residual, aim, _FRESH_STEPS):
            return x
        raise NotConvergedError

    def _factorise(self, tangent: sparse.bsr_array) -> Callable[[Array], Array]:
        half = constrained(tangent / 2, self._fixed)
        self._fronts = self._fronts or plan_for(half, self._points, self._rest.interface)
        try:
            inner = Cholesky(half, self._fronts, single=True)
            if not len(self._rest.shared):
                return lambda load: inner.solve(load) * self._free
            outer = inverse_factor(inner.remainder + self._rest.schur_complement).astype(np.float32)
        except SolveError:
            raise NotConvergedError from None

        def solve_kept(load: Array) -> Array:
            return np.asarray(blas.strmv(outer, blas.strmv(outer, load, lower=1), lower=1, trans=1))

        return lambda load: inner.solve(load, solve_kept) * self._free


def _gcr(
    apply: Callable[[Array], Array],
    precondition: Callable[[Array], Array],
    x: Array,
    residual: Array,
    aim: float,
    steps: int,
) -> bool:
    """Improve `x` and its `residual` in place, and say whether that reached `aim`.

    Generalised conjugate residuals (GCR) bear an unsymmetric tangent and a preconditioner in
    single precision. SciPy's GMRES does not bear the second.
    """
    directions, images = np.empty((2, steps, len(x)))
    for step in range(steps):
        direction = precondition(residual)
        image = apply(direction)
        overlap = images[:step] @ image
        image -= overlap @ images[:step]
        size = np.linalg.norm(image)
        if not size > 0:
            return False
        images[step], directions[step] = (
            image / size,
            (direction - overlap @ directions[:step]) / size,
        )
        length = images[step] @ residual
        x += length * directions[step]
        residual -= length * images[step]
        if np.linalg.norm(residual) <= aim:
            return True
    return False
