"""A two-grid (two-level multigrid) preconditioner that does not mind long, thin cells.

Gauss-Seidel on whole lines of the sweep removes error that is rough in the section. The coarse
level is linear wherever the cells' shape allows, and is solved directly. Speed is set by how much
memory is read, so both work in single precision.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import cholesky_banded, lapack

from chipcal.fem.elements.assembly import constrained
from chipcal.fem.elements.space import Space
from chipcal.fem.solvers.cholesky import Cholesky
from chipcal.fem.solvers.coarsening import CoarseLevel
from chipcal.fem.solvers.symmetric import Symmetric
from chipcal.fem.threads import beside, in_threads
from chipcal.meshes.mesh import Array


class _Lines:
    """The lines of one colour: their unknowns, links to earlier colours, and factors."""

    def __init__(self, half: sparse.csr_array, free: Array, first: int, last: int) -> None:
        self.span, self.before, self._free = slice(first, last), slice(first), free[first:last]
        starts = half.indptr[first : last + 1] - half.indptr[first]
        entries = slice(half.indptr[first], half.indptr[last])
        values, columns = half.data[entries], half.indices[entries]
        is_own = columns >= first
        own = np.flatnonzero(is_own)
        own_starts = np.searchsorted(own, starts).astype(starts.dtype)
        links = values.astype(np.float32)[~is_own], columns[~is_own], starts - own_starts
        self.links = sparse.csr_array(links, shape=(last - first, first))
        self.back = self.links.T

        # Of the half, an entry on the diagonal counts twice. Held unknowns are cut off.
        i, j = np.repeat(np.arange(last - first), np.diff(own_starts)), columns[own] - first
        weights = np.where(i == j, 2, self._free[i] & self._free[j])
        width = abs(i - j).max() + 1
        places = np.minimum(i, j) * width + abs(i - j)
        bands = np.bincount(places, weights * values[own], width * (last - first))
        self._bands = cholesky_banded(bands.reshape(-1, width).T, lower=True, check_finite=False)

    def solve(self, load: Array) -> Array:
        found: Array = lapack.dpbtrs(self._bands, load * self._free, lower=1, overwrite_b=1)[0]
        return found


class TwoGrid:
    """One symmetric cycle: smooth, correct on the coarse level, smooth in reverse."""

    def __init__(self, space: Space, coarse: CoarseLevel, matrix: Symmetric, fixed: Array) -> None:
        self._free = ~fixed.ravel()
        bounds = 3 * np.searchsorted(space.colours, np.arange(space.colours.max() + 2))
        colours = beside(
            lambda: [_Lines(matrix.rows, self._free, *span) for span in pairwise(bounds)]
        )
        self._spread, self._gather = coarse.spread, coarse.spread.T.tocsr()
        self._coarse_free = ~fixed[coarse.kept].ravel()
        half = constrained(_galerkin(matrix.half, coarse.spread), fixed[coarse.kept])
        self._coarse = Cholesky(half, coarse.fronts, single=True)
        self._colours = colours()

    def __call__(self, residual: Array) -> Array:
        # `left` is the first sweep's residual, and `later` what the second has added so far.
        x, left, later = np.zeros((3, len(residual)), np.float32)

        def forward() -> Iterator[_Lines]:
            for lines in self._colours:
                x[lines.span] = lines.solve(residual[lines.span] - lines.links @ x[lines.before])
                yield lines

        # Half of each sweep's products can be formed beside it.
        for push in in_threads(lambda lines: lines.back @ x[lines.span], forward()):
            left[: len(push)] -= push
        x += self._correction(left)
        smooth, backward = np.empty(len(x)), self._colours[::-1]
        pulls = in_threads(lambda lines: lines.links @ x[lines.before], backward)
        for lines, pull in zip(backward, pulls, strict=True):
            smooth[lines.span] = lines.solve(residual[lines.span] - later[lines.span] - pull)
            later[lines.before] += lines.back @ smooth[lines.span].astype(np.float32)
        return smooth

    def _correction(self, left: Array) -> Array:
        gathered = (self._gather @ (left * self._free).reshape(-1, 3)).ravel()
        coarse = self._coarse.solve(gathered * self._coarse_free)
        return np.asarray(self._spread @ coarse.reshape(-1, 3)).ravel() * self._free


def _galerkin(half: sparse.bsr_array, spread: sparse.csr_array) -> sparse.bsr_array:
    """P' H P, with P acting alike on each direction."""
    blocks = spread.data[:, None, None] * np.eye(3), spread.indices, spread.indptr
    full = sparse.bsr_array(blocks, shape=(half.shape[0], 3 * spread.shape[1]))
    return (full.T @ half) @ full
