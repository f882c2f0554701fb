"""Multifrontal Cholesky factorisation on a nested dissection and LAPACK's dense kernels.

SciPy has only an unsymmetric sparse solver, which is several times slower on solids and cannot
condense.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from chipcal.fem.elements.assembly import block_rows
from chipcal.fem.solvers.fronts import Fronts, plan_fronts
from chipcal.fem.sorting import distinct
from chipcal.fem.threads import in_tree_order
from chipcal.meshes.mesh import Array
from chipcal.specimen import SolveError

# Rows added at a time: few enough to stay in the cache and to follow the diagonal closely.
_STRIP = 48


@dataclass(frozen=True)
class _Factor:
    """One front's unknowns, the inverse of its triangular factor, and its rows for the `rest`."""

    own: slice
    rest: Array
    inverse: Array
    coupling: Array


class Cholesky:
    """The factors of a positive definite block matrix, `half` plus its transpose.

    The nodes that `fronts` keeps are not eliminated; `remainder` is their Schur complement.
    With `single` the factors are computed in double precision but kept in single, which halves
    the memory and the time of a solve, and is accurate enough for a preconditioner.
    """

    def __init__(self, half: sparse.bsr_array, fronts: Fronts, single: bool = False) -> None:
        self._type = np.float32 if single else np.float64
        self._block = half.blocksize[0]
        self._order = self._unknowns(fronts.order)
        self._kept = slice(self._block * (len(fronts.order) - fronts.kept), None)
        self.remainder: Array = np.zeros((0, 0))
        rows, columns, blocks = _upper_blocks(half, np.argsort(fronts.order))
        starts = np.searchsorted(rows, fronts.bounds)
        factors: dict[int, _Factor] = {}
        updates: dict[int, Array] = {}

        def eliminate(index: int) -> None:
            nodes, (first, last) = fronts.nodes[index], fronts.bounds[index : index + 2]
            entries, unknowns = slice(*starts[index : index + 2]), self._unknowns(nodes)
            # The front's own rows, and the update that it passes on, have their signs turned.
            head = np.zeros((last - first, self._block, len(nodes), self._block))
            head[rows[entries] - first, :, nodes.searchsorted(columns[entries])] = -blocks[entries]
            head = head.reshape(-1, len(unknowns))
            size, passed_on = len(head), []
            for child in fronts.children[index]:
                places, update = unknowns.searchsorted(factors[child].rest), updates.pop(child)
                split = int(places.searchsorted(size))
                _extend_add(head, places, update[:split])
                passed_on.append((places[split:] - size, update[split:, split:]))
            if unknowns[0] == self._kept.start:
                self.remainder = -np.triu(head) - np.triu(head, 1).T
                return
            # Products with an inverse are faster than substitution, and release Python's lock.
            inverse = inverse_factor(-head[:, :size])
            coupling = -inverse @ head[:, size:]
            updates[index] = coupling.T @ coupling
            for places, update in passed_on:
                _extend_add(updates[index], places, update)
            kept = (block.astype(self._type, copy=False) for block in (inverse, coupling))
            factors[index] = _Factor(slice(unknowns[0], unknowns[0] + size), unknowns[size:], *kept)

        in_tree_order(eliminate, fronts.children)
        self._factors = [factors[index] for index in sorted(factors)]

    def condense(self, load: Array) -> Array:
        """Return the load that goes with `remainder`."""
        return self._forward(load)[self._kept]

    def solve(self, load: Array, solve_kept: Callable[[Array], Array] | None = None) -> Array:
        """Return the solution. `solve_kept` turns the condensed load into the kept unknowns."""
        x = self._forward(load)
        if solve_kept:
            x[self._kept] = solve_kept(x[self._kept])
        for front in reversed(self._factors):
            x[front.own] = (x[front.own] - front.coupling.dot(x[front.rest])).dot(front.inverse)
        solution = np.empty(len(x))
        solution[self._order] = x
        return solution

    def _forward(self, load: Array) -> Array:
        x: Array = load[self._order].astype(self._type)
        for front in self._factors:
            x[front.own] = own = front.inverse.dot(x[front.own])
            x[front.rest] -= own.dot(front.coupling)
        return x

    def _unknowns(self, nodes: Array) -> Array:
        return (self._block * nodes[:, None] + np.arange(self._block)).ravel()


def factorise(half: sparse.bsr_array, points: Array, keep: Array | None = None) -> Cholesky:
    """Return the factors for nodes that lie at `points`, less those marked in `keep`."""
    return Cholesky(half, plan_for(half, points, keep))


def plan_for(half: sparse.bsr_array, points: Array, keep: Array | None = None) -> Fronts:
    """Return the plan that serves every matrix of this pattern."""
    pattern = np.ones(len(half.indices), bool), half.indices, half.indptr
    graph = sparse.csr_array(pattern, shape=(len(points),) * 2, copy=True)
    return plan_fronts(graph + graph.T, points, keep)


def inverse_factor(upper: Array) -> Array:
    """Return the inverse of a matrix's lower Cholesky factor, from its upper triangle."""
    # The transpose of an upper triangle in C order is a lower one in LAPACK's order.
    factor, failed = lapack.dpotrf(upper.T, lower=1, overwrite_a=1)
    if failed:
        raise SolveError("The stiffness matrix is not positive definite: a part is loose.")
    inverse: Array = lapack.dtrtri(factor, lower=1, overwrite_c=1)[0]
    return inverse


def _upper_blocks(half: sparse.bsr_array, rank: Array) -> tuple[Array, Array, Array]:
    """The rows, columns and blocks of the whole matrix's upper triangle, in the order of `rank`."""
    rows, columns = rank[block_rows(half)], rank[half.indices]
    pairs, places = distinct(np.minimum(rows, columns) * len(rank) + np.maximum(rows, columns))
    size = half.blocksize[0]

    def summed(chosen: Array) -> Array:
        starts = np.append(0, np.cumsum(chosen))
        picks = np.ones(starts[-1]), places[chosen], starts
        found = sparse.csc_array(picks, (len(pairs), len(places))) @ half.data.reshape(-1, size**2)
        return np.asarray(found).reshape(-1, size, size)

    blocks = summed(rows <= columns)
    blocks += summed(rows >= columns).transpose(0, 2, 1)
    return *np.divmod(pairs, len(rank)), blocks


def _extend_add(target: Array, places: Array, update: Array) -> None:
    """Add the upper triangle of some first rows of a child's update, at these places."""
    flat, starts = target.reshape(-1), places[:, None] * target.shape[1]
    for first in range(0, len(update), _STRIP):
        rows = slice(first, min(first + _STRIP, len(update)))
        np.add.at(flat, (starts[rows] + places[first:]).ravel(), update[rows, first:].ravel())
