"""Solve K u = f under Dirichlet conditions, and check the answer before anyone uses it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from chipcal.fem.elements.assembly import constrained
from chipcal.fem.elements.space import Space
from chipcal.fem.solvers.cholesky import Cholesky, factorise
from chipcal.fem.solvers.coarsening import CoarseLevel
from chipcal.fem.solvers.symmetric import Symmetric
from chipcal.fem.solvers.two_grid import TwoGrid
from chipcal.fem.threads import beside, one_blas_thread
from chipcal.meshes.mesh import Array
from chipcal.specimen import SolveError

# Solids with more unknowns are solved faster by iteration.
DIRECT_LIMIT = 15_000
_RESIDUAL_AIM = 1e-7
_RESIDUAL_LIMIT = 1e-6
_ROUNDING = 10 * np.finfo(float).eps
_IMBALANCE_LIMIT = 1e-5
_MAX_ITERATIONS = 400


@dataclass(frozen=True)
class Solution:
    """Displacements and support forces as (node, direction), with the evidence for them."""

    displacement: Array
    reactions: Array
    iterations: int
    residual: float
    imbalance: float


def solve_system(
    space: Space,
    assemble: Callable[[], sparse.bsr_array],
    forces: Array,
    fixed: Array,
    prescribed: Array | None = None,
) -> Solution:
    """Return the solution in which the unknowns marked in `fixed` take their prescribed values.

    `assemble` returns the half of the stiffness matrix.
    """
    require_supports(space, fixed)
    free = ~fixed.ravel()
    x = np.zeros(space.dofs) if prescribed is None else prescribed.ravel() * ~free
    is_direct = space.dim == 2 or space.dofs <= DIRECT_LIMIT
    with one_blas_thread():
        assembled = beside(assemble)
        coarse = None if is_direct else CoarseLevel.of(space)
        matrix = Symmetric(assembled())
        load = (forces.ravel() - matrix @ x if x.any() else forces.ravel()) * free
        if coarse:
            change, iterations = _flexible_cg(
                matrix, load, free, TwoGrid(space, coarse, matrix, fixed)
            )
        else:
            factors = factorise(constrained(matrix.half, fixed), space.nodes)
            change, iterations = _solve_directly(matrix, load, free, factors), 0
    x += change

    excess = matrix @ x - forces.ravel()
    reactions = excess * ~free
    residual = float(np.linalg.norm(excess * free) / (np.linalg.norm(load) or 1))
    external = forces.ravel() + reactions
    imbalance = abs(external @ rigid_modes(space.nodes)).max() / (
        (abs(forces).sum() + abs(reactions).sum()) or 1
    )
    # A thin, wide board moves so far that rounding alone leaves more than the usual limit.
    rounding = _ROUNDING * np.linalg.norm(matrix.diagonal() * x) / (np.linalg.norm(load) or 1)
    if not (residual <= _RESIDUAL_LIMIT + rounding and imbalance <= _IMBALANCE_LIMIT):
        raise SolveError(
            f"The solution fails its checks after {iterations} iterations: residual "
            f"{residual:.1e}, imbalance of forces and moments {imbalance:.1e}."
        )
    shape = space.nodes.shape
    return Solution(x.reshape(shape), reactions.reshape(shape), iterations, residual, imbalance)


def require_supports(space: Space, fixed: Array) -> None:
    """A thermal load is self-balanced, so a missing support need not show in the residual."""
    modes = rigid_modes(space.nodes)
    if np.linalg.matrix_rank(modes[fixed.ravel()], 1e-9) < modes.shape[1]:
        raise SolveError("The supports leave the model free to move as a rigid body.")


def rigid_modes(nodes: Array) -> Array:
    """Return the translations and rotations as columns, each of about unit size."""
    dim = nodes.shape[1]
    arms = (nodes - nodes.mean(axis=0)) / np.ptp(nodes, axis=0).max()
    planes = [(0, 1)] if dim == 2 else [(0, 1), (1, 2), (2, 0)]
    modes = np.zeros((*nodes.shape, dim + len(planes)))
    modes[:, :, :dim] = np.eye(dim)
    for column, (i, j) in enumerate(planes, start=dim):
        modes[:, i, column], modes[:, j, column] = -arms[:, j], arms[:, i]
    return modes.reshape(nodes.size, -1)


def _solve_directly(matrix: Symmetric, load: Array, free: Array, factors: Cholesky) -> Array:
    """The factors lose digits on a foil of a board, and iterative refinement wins them back."""
    x = factors.solve(load)
    residual = (load - matrix @ x) * free
    if np.linalg.norm(residual) > _RESIDUAL_AIM * np.linalg.norm(load):
        x += factors.solve(residual)
    return x


def _flexible_cg(matrix: Symmetric, load: Array, free: Array, cycle: TwoGrid) -> tuple[Array, int]:
    """Preconditioned conjugate gradients, in the flexible form that bears the cycle's rounding."""
    x, residual = np.zeros_like(load), load.copy()
    aim = _RESIDUAL_AIM * np.linalg.norm(load)
    direction, image, energy = np.zeros_like(load), np.zeros_like(load), 1.0
    for iteration in range(_MAX_ITERATIONS):
        if np.linalg.norm(residual) <= aim:
            return x, iteration
        trial = cycle(residual)
        direction = trial - (trial @ image / energy) * direction
        image = (matrix @ direction) * free
        energy = direction @ image
        step = direction @ residual / energy
        x += step * direction
        residual -= step * image
    return x, _MAX_ITERATIONS
