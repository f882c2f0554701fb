"""scikit-fem's Lagrange bases on a mesh, with nodes numbered to suit the solvers."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import skfem
from scipy import sparse

from chipcal.meshes.mesh import Array, Mesh

# The edge that each mid-side node lies on. scikit-fem, VTK and Abaqus agree on this order.
EDGES = {2: [(0, 1), (1, 2), (0, 2)], 3: [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]}
_ELEMENTS = {
    (2, 1): skfem.ElementTriP1,
    (2, 2): skfem.ElementTriP2,
    (3, 1): skfem.ElementTetP1,
    (3, 2): skfem.ElementTetP2,
}
# Small enough for a chunk's element matrices to stay in the processor's cache.
_CHUNK = 1500


class Space:
    """The nodes of quadratic (or linear) elements, and their shape functions.

    The nodes that a sweep made from one place in the section form a line. Nodes are numbered
    along each line, and lines by colour, such that lines of one colour share no cell.
    """

    def __init__(self, mesh: Mesh, order: int = 2) -> None:
        self.mesh, self.order, self.dim = mesh, order, mesh.dim
        kind = skfem.MeshTri if mesh.dim == 2 else skfem.MeshTet
        points, cells = (np.ascontiguousarray(array.T) for array in (mesh.points, mesh.cells))
        self._mesh = kind(points, cells, sort_t=False, validate=False)
        self._element = _ELEMENTS[mesh.dim, order]()
        self._dofs = skfem.assembly.Dofs(self._mesh, self._element)

        cells = self._dofs.element_dofs.T
        ends = np.empty((cells.max() + 1, 2), np.int64)
        local = [(corner, corner) for corner in range(mesh.dim + 1)] + EDGES[mesh.dim]
        ends[cells] = mesh.cells[:, local[: cells.shape[1]]]
        unswept = np.column_stack([np.arange(len(mesh.points)), np.zeros(len(mesh.points), int)])
        origins = (unswept if mesh.origins is None else mesh.origins)[ends]
        feet = np.sort(origins[..., 0], axis=1)
        lines = np.unique(feet[:, 0] * (feet.max() + 1) + feet[:, 1], return_inverse=True)[1]
        steps = origins[..., 1].sum(axis=1)
        colours = _colour(lines[cells])[lines] if mesh.dim == 3 else np.zeros_like(lines)
        ranked = np.lexsort((steps, lines, colours))

        self.cells: Array = np.argsort(ranked).astype(np.int32)[cells]
        self.nodes: Array = mesh.points[ends[ranked]].mean(axis=1)
        # For each node: its line, that line's two points in the section, and its place along it.
        self.lines, self.feet, self.steps = lines[ranked], feet[ranked], steps[ranked]
        self.colours: Array = colours[ranked]

    @property
    def dofs(self) -> int:
        return int(self.nodes.size)

    def basis(self, cells: Array, at_corners: bool = False, intorder: int = 2) -> skfem.CellBasis:
        """Return the scalar basis on some cells. Order 2 integrates the stiffness exactly."""
        corners = self._element.refdom.p, np.ones(self.dim + 1)
        return skfem.CellBasis(
            self._mesh,
            self._element,
            intorder=intorder,
            elements=cells,
            quadrature=corners if at_corners else None,
            dofs=self._dofs,
            disable_doflocs=True,
        )

    def gradients(
        self, cells: Array | None = None, at_corners: bool = False
    ) -> Iterator[tuple[Array, Array, Array]]:
        """Yield chunks of cells, gradients as (cell, point, node, direction), and point weights."""
        cells = np.arange(len(self.cells)) if cells is None else cells
        for start in range(0, len(cells), _CHUNK):
            chunk = cells[start : start + _CHUNK]
            basis = self.basis(chunk, at_corners)
            stacked = np.array([function[0].grad for function in basis.basis])
            yield chunk, np.ascontiguousarray(stacked.transpose(2, 3, 0, 1)), basis.dx

    def on_plane(self, axis: int, position: float) -> Array:
        """Return a mask of the nodes on a coordinate plane."""
        return np.asarray(abs(self.nodes[:, axis] - position) < 1e-8 * max(1, abs(position)))

    def nodes_in(self, *regions: str) -> Array:
        """Return a mask of the nodes of these regions."""
        inside = np.zeros(len(self.nodes), bool)
        inside[self.cells[self.mesh.cells_in(*regions)]] = True
        return inside

    def facets(self, on: Array) -> tuple[Array, Array]:
        """Return the cell and the nodes, corners first, of each facet whose nodes are all `on`."""
        owners, nodes = [], []
        for corners in combinations(range(self.dim + 1), self.dim):
            sides = [(corners[a], corners[b]) for a, b in EDGES[2] if b < self.dim]
            middles = [self.dim + 1 + EDGES[self.dim].index(side) for side in sides]
            facet = self.cells[:, [*corners, *(middles if self.order == 2 else [])]]
            owners.append(np.flatnonzero(on[facet].all(axis=1)))
            nodes.append(facet[owners[-1]])
        return np.concatenate(owners), np.concatenate(nodes)


def node_graph(cells: Array, count: int) -> sparse.csr_array:
    """Return the pattern, with sorted indices, of the nodes that share a cell."""
    starts = np.arange(0, cells.size + 1, cells.shape[1], dtype=np.int32)
    marks = np.ones(cells.size, bool), cells.astype(np.int32).ravel(), starts
    incidence = sparse.csr_array(marks, shape=(len(cells), count))
    # The graph is symmetric, and transposing is the quickest way to sort it.
    return (incidence.T.tocsr() @ incidence).T.tocsr()


def _colour(cell_lines: Array) -> Array:
    graph = node_graph(cell_lines, cell_lines.max() + 1)
    starts, neighbours = graph.indptr.tolist(), graph.indices.tolist()
    colours = [-1] * graph.shape[0]
    for line in range(len(colours)):
        taken = {colours[other] for other in neighbours[starts[line] : starts[line + 1]]}
        colours[line] = next(colour for colour in range(len(taken) + 1) if colour not in taken)
    return np.array(colours)
