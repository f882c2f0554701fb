"""Products with a symmetric matrix that is held as a half."""

from functools import cached_property

from scipy import sparse

from chipcal.fem.threads import in_threads
from chipcal.meshes.mesh import Array


class Symmetric:
    """H + H'."""

    def __init__(self, half: sparse.bsr_array) -> None:
        self.half = half

    @cached_property
    def rows(self) -> sparse.csr_array:
        """H entry by entry, which SciPy multiplies faster than by blocks."""
        rows = self.half.tocsr()
        rows.eliminate_zeros()
        return rows

    def __matmul__(self, vector: Array) -> Array:
        lower, upper = in_threads(lambda half: half @ vector, (self.rows, self.rows.T))
        product: Array = lower + upper
        return product

    def diagonal(self) -> Array:
        doubled: Array = 2 * self.half.diagonal()
        return doubled
