"""scikit-fem's Lagrange bases on a mesh, with nodes numbered to suit the solvers."""

from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np
import skfem
from scipy import sparse
from skfem.quadrature import get_quadrature

from chipcal.fem.sorting import distinct
from chipcal.meshes.mesh import Array, Mesh

# The edge that each mid-side node lies on. scikit-fem, VTK and Abaqus agree on this order.
EDGES = {2: [(0, 1), (1, 2), (0, 2)], 3: [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]}
_ELEMENTS = {
    (2, 1): skfem.ElementTriP1,
    (2, 2): skfem.ElementTriP2,
    (3, 1): skfem.ElementTetP1,
    (3, 2): skfem.ElementTetP2,
}
# Small enough for a chunk's gradients to stay in the processor's cache.
_CHUNK = 1500


class Space:
    """The nodes of quadratic (or linear) elements, and their shape functions.

    The nodes that a sweep made from one place in the section form a line. Nodes are numbered
    along each line, and lines by colour, such that lines of one colour share no cell.
    """

    def __init__(self, mesh: Mesh, order: int = 2) -> None:
        self.mesh, self.order, self.dim = mesh, order, mesh.dim
        self.element = _ELEMENTS[mesh.dim, order]()
        corners = [(corner, corner) for corner in range(mesh.dim + 1)]
        first, second = np.transpose(corners + (EDGES[mesh.dim] if order == 2 else []))
        pairs, cells = _distinct_pairs(mesh.cells[:, first], mesh.cells[:, second])
        unswept = np.column_stack([np.arange(len(mesh.points)), np.zeros(len(mesh.points), int)])
        origins = (unswept if mesh.origins is None else mesh.origins)[pairs]
        feet, lines = _distinct_pairs(*origins[..., 0].T)
        steps = origins[..., 1].sum(axis=1)
        colours = _colour(lines[cells])[lines] if mesh.dim == 3 else np.zeros_like(lines)
        ranked = np.lexsort((steps, lines, colours))

        self.cells: Array = np.argsort(ranked).astype(np.int32)[cells]
        self.nodes: Array = mesh.points[pairs[ranked]].mean(axis=1)
        # For each node: its line, that line's two points in the section, and its place along it.
        self.lines, self.feet, self.steps = lines[ranked], feet[lines[ranked]], steps[ranked]
        self.colours: Array = colours[ranked]

    @property
    def dofs(self) -> int:
        return int(self.nodes.size)

    @cached_property
    def slopes(self) -> Array:
        """The gradients of the linear shape functions, as (cell, corner, direction)."""
        corners = self.mesh.points[self.mesh.cells]
        sides = corners[:, 1:] - corners[:, :1]
        if self.dim == 3:
            normals = np.cross(sides[:, [1, 2, 0]], sides[:, [2, 0, 1]]) / 6
        else:
            normals = sides[:, ::-1, ::-1] * [[0.5, -0.5], [-0.5, 0.5]]
        normals /= self.mesh.volumes[:, None, None]
        return np.concatenate([-normals.sum(axis=1, keepdims=True), normals], axis=1)

    def gradients(
        self, cells: Array | None = None, at_corners: bool = False
    ) -> Iterator[tuple[Array, Array, Array]]:
        """Yield chunks of cells, gradients as (cell, point, node, direction), and point weights."""
        cells = np.arange(len(self.cells)) if cells is None else cells
        reference, weights = reference_slopes(self.dim, self.order, at_corners)
        for start in range(0, len(cells), _CHUNK):
            chunk = cells[start : start + _CHUNK]
            gradients = reference.reshape(-1, self.dim + 1) @ self.slopes[chunk]
            shape = len(chunk), *reference.shape[:2], self.dim
            yield chunk, gradients.reshape(shape), np.outer(self.mesh.volumes[chunk], weights)

    def on_plane(self, axis: int, position: float) -> Array:
        """Return a mask of the nodes on a coordinate plane."""
        return np.asarray(abs(self.nodes[:, axis] - position) < 1e-8 * max(1, abs(position)))

    def nodes_in(self, *regions: str) -> Array:
        """Return a mask of the nodes of these regions."""
        inside = np.zeros(len(self.nodes), bool)
        inside[self.cells[self.mesh.cells_in(*regions)]] = True
        return inside

    def skfem_mesh(self, cells: Array | slice = slice(None)) -> skfem.Mesh:
        """Return these cells for scikit-fem. Unsorted, their nodes stay in the order of ours."""
        kind = skfem.MeshTri if self.dim == 2 else skfem.MeshTet
        return kind(self.mesh.points.T.copy(), self.mesh.cells[cells].T.copy(), sort_t=False)


@cache
def reference_slopes(dim: int, order: int, at_corners: bool = False) -> tuple[Array, Array]:
    """Return the shape functions' gradients in terms of the linear ones', and each point's share.

    The gradients are (point, node, corner), at the corners or else at points that integrate the
    stiffness exactly.
    """
    element = _ELEMENTS[dim, order]()
    points, weights = get_quadrature(element.refdom, 2)
    if at_corners:
        points, weights = element.refdom.p, np.ones(dim + 1)
    slopes = np.array([element.lbasis(points, node)[1] for node in range(len(element.doflocs))])
    slopes = np.pad(slopes.transpose(2, 0, 1), ((0, 0), (0, 0), (1, 0)))
    # The linear gradients sum to zero, so that of a corner which the node does not touch may go.
    untouched = np.column_stack([1 - element.doflocs.sum(axis=1), element.doflocs]).argmin(axis=1)
    slopes -= np.take_along_axis(slopes, untouched[None, :, None], axis=2)
    return slopes, weights / weights.sum()


def _distinct_pairs(first: Array, second: Array) -> tuple[Array, Array]:
    """The distinct pairs, the lesser first, and the place of each given one among them."""
    lesser, greater = np.minimum(first, second), np.maximum(first, second)
    count = int(greater.max()) + 1
    keys, places = distinct(lesser.astype(np.int64) * count + greater)
    return np.column_stack(np.divmod(keys, count)), places


def incidence(cells: Array) -> sparse.csr_array:
    """Return the pattern of which cell has which node."""
    starts = np.arange(0, cells.size + 1, cells.shape[1], dtype=np.int32)
    return sparse.csr_array((np.ones(cells.size, bool), cells.astype(np.int32).ravel(), starts))


def _colour(cell_lines: Array) -> Array:
    touched = incidence(cell_lines)
    graph = touched.T.tocsr() @ touched
    starts, neighbours = graph.indptr.tolist(), graph.indices.tolist()
    colours = [-1] * graph.shape[0]
    for line in range(len(colours)):
        taken = {colours[other] for other in neighbours[starts[line] : starts[line + 1]]}
        colours[line] = next(colour for colour in range(len(taken) + 1) if colour not in taken)
    return np.array(colours)
