"""Assembly of the stiffness matrix K, as a half H with K = H + H', to spare memory and time."""

from functools import cache

import numpy as np
from scipy import sparse

from chipcal.fem.elements.space import Space, reference_slopes
from chipcal.fem.laws.elasticity import Elasticity, as_tensor
from chipcal.fem.sorting import opens_run, sort_with_order
from chipcal.fem.threads import in_threads
from chipcal.meshes.mesh import Array

# Small enough for the work on them to stay in the processor's cache.
_CELLS_AT_ONCE, _BLOCKS_AT_ONCE = 1000, 8000


def half_stiffness(space: Space, law: Elasticity, cells: Array | None = None) -> sparse.bsr_array:
    """Return the half for all or some cells: one block for each pair of nodes, row >= column."""
    # On a straight cell, each block is a fixed mixture of the blocks of the linear element.
    dim, count = space.dim, len(space.nodes)
    cells = np.arange(len(space.cells)) if cells is None else cells
    linear = _linear_blocks(space, law, cells)
    first, second, mixtures = _mixtures(dim, space.order)
    nodes = space.cells[cells]
    rows, columns = nodes[:, first].ravel(), nodes[:, second].ravel()
    is_turned = rows < columns
    keys = np.maximum(rows, columns).astype(np.int64) * count + np.minimum(rows, columns)
    keys, order = sort_with_order(keys)
    bounds = np.append(np.flatnonzero(opens_run(keys)), len(keys))
    blocks = np.empty((len(bounds) - 1, dim**2))

    def mix(start: int) -> None:
        starts = bounds[start : start + _BLOCKS_AT_ONCE + 1]
        found = order[starts[0] : starts[-1]]
        cell, pair = np.divmod(found.astype(np.int32), len(first))
        shares = mixtures[2 * pair + is_turned[found]]
        places = shares.indices + np.repeat(cell * (dim + 1) ** 2, np.diff(shares.indptr))
        parts = shares.data, places, shares.indptr[starts - starts[0]]
        summing = sparse.csr_array(parts, (len(starts) - 1, len(linear)))
        blocks[start : start + _BLOCKS_AT_ONCE] = summing @ linear

    list(in_threads(mix, range(0, len(blocks), _BLOCKS_AT_ONCE)))
    return block_matrix(keys[bounds[:-1]], blocks.reshape(-1, dim, dim), count)


def _linear_blocks(space: Space, law: Elasticity, cells: Array) -> Array:
    """The linear element's block for each cell and pair of corners, each as one row."""
    dim = space.dim
    tensors = as_tensor(as_tensor(law.stiffness).transpose(0, 2, 3, 1))[:, :dim, :dim, :dim, :dim]
    tensors = tensors.transpose(0, 2, 4, 1, 3).reshape(-1, dim**2, dim**2)
    blocks = np.empty((len(cells), (dim + 1) ** 2, dim**2))
    for start in range(0, len(cells), _CELLS_AT_ONCE):
        part = slice(start, start + _CELLS_AT_ONCE)
        slopes = np.ascontiguousarray(space.slopes[cells[part]].transpose(1, 2, 0))
        products = (slopes * space.mesh.volumes[cells[part]])[:, None, :, None] * slopes[:, None]
        by_cell = products.reshape(-1, slopes.shape[2]).T.copy().reshape(blocks[part].shape)
        np.matmul(by_cell, tensors[law.labels[cells[part]]], out=blocks[part])
    return blocks.reshape(-1, dim**2)


@cache
def _mixtures(dim: int, order: int) -> tuple[Array, Array, sparse.csr_array]:
    """Each pair of a cell's nodes, and each pair of corners' share in its block and transpose."""
    slopes, weights = reference_slopes(dim, order)
    first, second = np.tril_indices(slopes.shape[1])
    shares = np.einsum("k,kap,kaq->apq", weights, slopes[:, first], slopes[:, second])
    shares[first == second] /= 2
    shares[abs(shares) < 1e-12] = 0
    both = np.stack([shares, shares.transpose(0, 2, 1)], axis=1)
    return first, second, sparse.csr_array(both.reshape(2 * len(first), -1))


def block_matrix(keys: Array, blocks: Array, nodes: int) -> sparse.bsr_array:
    """Return the matrix with these blocks at rising `keys`, which are row x `nodes` + column."""
    starts = np.searchsorted(keys, nodes * np.arange(nodes + 1))
    parts = blocks, (keys % nodes).astype(np.int32), starts.astype(np.int32)
    return sparse.bsr_array(parts, shape=(blocks.shape[1] * nodes,) * 2)


def block_rows(matrix: sparse.bsr_array) -> Array:
    """Return the node whose row each block is in."""
    counts = np.diff(matrix.indptr)
    return np.repeat(np.arange(len(counts), dtype=np.int32), counts)


def constrained(half: sparse.bsr_array, fixed: Array) -> sparse.bsr_array:
    """Return a copy with the identity for the Dirichlet unknowns, marked in (node, direction)."""
    rows, held = block_rows(half), np.asarray(fixed.any(axis=1))
    touched = np.flatnonzero(held[rows] | held[half.indices])
    rows, columns, data = rows[touched], half.indices[touched], half.data.copy()
    data[touched] *= ~(fixed[rows][:, :, None] | fixed[columns][:, None, :])
    own = rows == columns
    data[touched[own]] += fixed[rows[own]][:, :, None] * np.eye(fixed.shape[1]) / 2
    return sparse.bsr_array((data, half.indices, half.indptr), shape=half.shape)
