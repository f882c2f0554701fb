"""Rows of a block matrix, multiplied on as many threads as may be used."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from chipcal.fem.threads import in_threads, thread_count
from chipcal.meshes.mesh import Array


def row_view(matrix: sparse.bsr_array, first: int, last: int) -> sparse.bsr_array:
    """Return the rows of some nodes without copying them."""
    blocks = slice(matrix.indptr[first], matrix.indptr[last])
    shape = matrix.blocksize[0] * (last - first), matrix.shape[1]
    rows = sparse.bsr_array(shape, blocksize=matrix.blocksize)
    # Assigned rather than passed in, because the constructor would copy these views.
    rows.data, rows.indices = matrix.data[blocks], matrix.indices[blocks]
    rows.indptr = matrix.indptr[first : last + 1] - blocks.start
    return rows


class SplitRows:
    """A matrix in one band of rows for each thread."""

    def __init__(self, matrix: sparse.bsr_array) -> None:
        bounds = np.linspace(0, len(matrix.indptr) - 1, thread_count() + 1).astype(int)
        self.bands = [row_view(matrix, first, last) for first, last in pairwise(bounds)]

    def __matmul__(self, vector: Array) -> Array:
        return np.concatenate(list(in_threads(lambda band: band @ vector, self.bands)))
