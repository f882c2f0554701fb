"""scikit-fem's cubic and quartic triangles, with three unknowns a node.

They are the deflection w, and the rotations by which a point at a depth z below the mid-plane
moves z times as far in x and y. Lower orders would lock: a thin plate would be too stiff.
"""

import numpy as np
import skfem
from scipy import sparse
from scipy.integrate import newton_cotes
from skfem.quadrature import get_quadrature

from chipcal.fem.models.plate.grid import Grid
from chipcal.fem.models.plate.loading import Contact
from chipcal.meshes.mesh import Array

_ELEMENTS = {3: skfem.ElementTriP3, 4: skfem.ElementTriP4}
_VALUE, _BY_X, _BY_Y = range(3)
_W, _TURN_X, _TURN_Y = range(3)
# The terms of the curvatures xx, yy and 2 xy, and of the shears x and y.
_TERMS = (
    [(_BY_X, _TURN_X)],
    [(_BY_Y, _TURN_Y)],
    [(_BY_Y, _TURN_X), (_BY_X, _TURN_Y)],
    [(_BY_X, _W), (_VALUE, _TURN_X)],
    [(_BY_Y, _W), (_VALUE, _TURN_Y)],
)
_STRAINS = np.array([[[(k, u) in terms for u in range(3)] for k in range(3)] for terms in _TERMS])


class PlateSpace:
    """The nodes of one order on a grid. Values on it are (node, unknown)."""

    def __init__(self, grid: Grid, order: int) -> None:
        self.grid, self.order, self.element = grid, order, _ELEMENTS[order]()
        self._dofs = skfem.assembly.Dofs(grid.mesh, self.element)
        self.cells: Array = self._dofs.element_dofs.T
        places = self.element.doflocs
        self.nodes: Array = np.zeros((self.cells.max() + 1, 2))
        self.nodes[self.cells] = np.column_stack([1 - places.sum(axis=1), places]) @ grid.corners
        # From a function's value and slopes in a cell's own coordinates to those in x and y.
        self._maps = np.zeros((len(self.cells), 3, 3))
        self._maps[:, 0, 0], self._maps[:, 1:, 1:] = 1, grid.inverses.transpose(0, 2, 1)
        self._means: dict[Contact, sparse.csr_array] = {}

    def shapes(self, places: Array) -> Array:
        """Return the shape functions' values and two slopes, as (place, 3, node)."""
        found = (self.element.lbasis(places, node) for node in range(self.cells.shape[1]))
        return np.array([np.vstack(pair) for pair in found]).transpose(2, 1, 0)

    def half_blocks(self, section: Array) -> tuple[Array, Array, Array]:
        """Return the rows, columns and blocks of H, where the stiffness matrix is H + H'."""
        places, weights = get_quadrature(self.element.refdom, 2 * self.order)
        shapes = self.shapes(places)
        first, second = np.tril_indices(self.cells.shape[1])
        pairs = np.einsum("g,gpn,gqn->npq", 2 * weights, shapes[..., first], shapes[..., second])
        pairs[first == second] /= 2
        strains = np.einsum("sku,ckp->cspu", _STRAINS, self._maps)
        work = np.einsum("cspu,st,ctqv->cpquv", strains, section, strains, optimize=True)
        blocks = pairs.reshape(-1, 9) @ (work.reshape(-1, 9, 9) * self.grid.areas[:, None, None])
        return self.cells[:, first].ravel(), self.cells[:, second].ravel(), blocks.reshape(-1, 3, 3)

    def strains_at(self, values: Array, cells: Array, places: Array) -> Array:
        """Return the curvatures and shears at one place in each of these cells."""
        slopes = self._maps[cells] @ self.shapes(places) @ values[self.cells[cells]]
        return np.asarray(np.einsum("sku,cku->cs", _STRAINS, slopes))

    def strains(self, values: Array, places: Array) -> Array:
        """Return the curvatures and shears at the same places in all cells, as (cell, place, 5)."""
        slopes = self._maps[:, None] @ (self.shapes(places) @ values[self.cells][:, None])
        return np.asarray(slopes.reshape(*slopes.shape[:2], 9) @ _STRAINS.reshape(5, 9).T)

    def nodes_of(self, contact: Contact) -> Array:
        """Return the nodes on lines or an area that the mesh follows."""
        if contact.is_line:
            return np.unique(self._along(self.grid.sides_on(contact.shape)[0]))
        return np.unique(self.cells[self.grid.cells_in(contact.shape)])

    def mean_over(self, contact: Contact) -> sparse.csr_array:
        """Return the row of weights that gives a mean. It also spreads a force evenly."""
        if contact not in self._means:
            self._means[contact] = self._mean_over(contact)
        return self._means[contact]

    def _mean_over(self, contact: Contact) -> sparse.csr_array:
        if contact.is_line:
            sides, lengths = self.grid.sides_on(contact.shape)
            nodes = self._along(sides)
            weights = np.outer(lengths / lengths.sum(), newton_cotes(self.order)[0] / self.order)
        else:
            cells, places, shares = self.grid.samples(contact.shape)
            nodes, weights = self.cells[cells], shares[:, None] * self.shapes(places)[:, _VALUE]
        entries = weights.ravel(), (np.zeros(nodes.size, int), nodes.ravel())
        return sparse.csr_array(entries, (1, len(self.nodes)))

    def _along(self, sides: Array) -> Array:
        """Each side's nodes, from one end to the other."""
        first, last = self._dofs.nodal_dofs[0, self.grid.mesh.facets[:, sides]]
        return np.vstack([first, self._dofs.facet_dofs[:, sides], last]).T
