"""The stiffness matrix, from batched products of scikit-fem's scalar gradients."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from chipcal.fem.elements.space import Space, node_graph
from chipcal.fem.laws.elasticity import Elasticity
from chipcal.fem.threads import in_threads
from chipcal.meshes.mesh import Array


def stiffness_matrix(space: Space, law: Elasticity, cells: Array | None = None) -> sparse.bsr_array:
    """Return the stiffness of all or some cells, in one block for each pair of nodes."""
    # For shape functions a and b the block is lame G + shear G' + shear trace(G) I, where
    # G is the integral of grad a (x) grad b.
    dim = space.dim
    identity = np.eye(dim)
    swap = np.einsum("il,jk->ijkl", identity, identity).reshape(dim**2, dim**2)
    shear_part = swap + np.outer(identity, identity)

    def blocks(part: tuple[Array, Array, Array]) -> tuple[Array, Array]:
        chunk, gradients, weights = part
        count, points, nodes, _ = gradients.shape
        flat = gradients.reshape(count, points, -1)
        products = (flat * weights[..., None]).transpose(0, 2, 1) @ flat
        paired = products.reshape(count, nodes, dim, nodes, dim).transpose(0, 2, 4, 1, 3)
        mixing = law.lame[chunk, None, None] * np.eye(dim**2)
        mixing += law.shear[chunk, None, None] * shear_part
        mixed = mixing @ paired.reshape(count, dim**2, nodes**2)
        return pattern.places(space.cells[chunk]), mixed.transpose(1, 0, 2).reshape(dim**2, -1)

    pattern = BlockPattern(space.cells if cells is None else space.cells[cells], *space.nodes.shape)
    return pattern.gather(in_threads(blocks, space.gradients(cells)))


class BlockPattern:
    """Where, in a matrix of one block for each pair of nodes, each cell's blocks go."""

    def __init__(self, cells: Array, nodes: int, dim: int) -> None:
        graph = node_graph(cells, nodes)
        places = np.arange(graph.nnz, dtype=np.int32), graph.indices, graph.indptr
        self._places, self._dim = sparse.csr_array(places, shape=graph.shape), dim

    def places(self, cells: Array) -> Array:
        """Return the block of each pair of nodes in each of these cells."""
        width = cells.shape[1]
        found: Array = self._places[np.repeat(cells, width), np.tile(cells, width).ravel()]
        return found.astype(np.intp)

    def gather(self, chunks: Iterable[tuple[Array, Array]]) -> sparse.bsr_array:
        """Sum chunks of places, and values as (entry of the block, place), into the matrix."""
        graph, dim = self._places, self._dim
        data = np.zeros((graph.nnz, dim**2))
        for places, entries in chunks:
            for entry, values in enumerate(entries):
                np.add.at(data[:, entry], places, values)
        parts = data.reshape(-1, dim, dim), graph.indices, graph.indptr
        return sparse.bsr_array(parts, shape=(dim * graph.shape[0],) * 2)


def block_rows(matrix: sparse.bsr_array) -> Array:
    """Return the node whose row each block is in."""
    counts = np.diff(matrix.indptr)
    return np.repeat(np.arange(len(counts), dtype=np.int32), counts)


def constrained(matrix: sparse.bsr_array, fixed: Array) -> sparse.bsr_array:
    """Return a copy in which the unknowns marked in (node, direction) are cut off from the rest."""
    rows, free = block_rows(matrix), ~fixed
    data = matrix.data * (free[rows][:, :, None] & free[matrix.indices][:, None, :])
    diagonal = np.flatnonzero(rows == matrix.indices)
    data[diagonal] += fixed[rows[diagonal]][:, :, None] * np.eye(fixed.shape[1])
    return sparse.bsr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)
