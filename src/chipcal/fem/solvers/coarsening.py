"""Choose the coarse level: the nodes whose motion smoothing along lines cannot find."""

import numpy as np
from scipy import sparse

from chipcal.fem.elements.space import EDGES, Space
from chipcal.meshes.mesh import Array

# A cell of the section whose longest side is this many times its height stays quadratic:
# smoothing is poor there, and linear cells lock.
_SLENDER = 3.6
# So does one that spans this share of the model: such cells are few, and lock as a plate bends.
_LARGE = 0.05
# A cell this many times longer along the sweep than across it stays quadratic along the sweep.
_LONG = 3.0


def coarse_level(space: Space) -> tuple[sparse.csr_array, Array]:
    """Return the interpolation from the coarse nodes to all, and a mask of the coarse nodes."""
    on_vertex_line = space.feet[:, 0] == space.feet[:, 1]
    stride = space.steps.max() + 2
    node_at = np.full((space.feet.max() + 1) * stride, -1)
    places = space.feet * stride + space.steps[:, None]
    node_at[places[on_vertex_line, 0]] = np.flatnonzero(on_vertex_line)
    slender, long = _awkward_cells(space)

    wanted = on_vertex_line.copy()
    wanted[space.cells[slender]] = True
    across, kept_across = _halfway(space, node_at[places], wanted)
    wanted = ~on_vertex_line | (space.steps % 2 == 0)
    wanted[space.cells[slender | long]] = True
    along, kept_along = _halfway(space, node_at[places + np.array([-1, 1])], wanted)
    kept = kept_across & kept_along
    return (across @ along)[:, np.flatnonzero(kept)], kept


def _halfway(space: Space, parents: Array, wanted: Array) -> tuple[sparse.csr_array, Array]:
    """Replace each node that is not wanted by the mean of its two parents."""
    # A node may go only if it lies midway between them, or rigid rotation would be lost.
    off_centre = abs(space.nodes[parents].mean(axis=1) - space.nodes).max(axis=1) > 1e-10
    kept = wanted | (parents < 0).any(axis=1) | off_centre
    own = np.arange(len(kept), dtype=np.int32)
    entries = (
        np.repeat(own, 2),
        np.where(kept[:, None], own[:, None], parents).astype(np.int32).ravel(),
    )
    return sparse.csr_array((np.full(2 * len(own), 0.5), entries), (len(own), len(own))), kept


def _awkward_cells(space: Space) -> tuple[Array, Array]:
    """Masks of the cells that are slender in the section, and long along the sweep."""
    mesh = space.mesh
    if mesh.origins is None:
        return np.zeros(len(mesh.cells), bool), np.zeros(len(mesh.cells), bool)
    ends = mesh.cells[:, EDGES[3]]
    vectors = mesh.points[ends[..., 1]] - mesh.points[ends[..., 0]]
    along = mesh.origins[ends[..., 0], 0] == mesh.origins[ends[..., 1], 0]
    axis = vectors[np.arange(len(vectors)), along.argmax(axis=1)]
    length = np.linalg.norm(axis, axis=1)
    rises = np.einsum("cei,ci->ce", vectors, axis) / length[:, None]
    longest = np.sqrt(((vectors**2).sum(axis=2) - rises**2).max(axis=1))
    height = 6 * mesh.volumes / (length * longest)
    slender = (longest > _SLENDER * height) | (longest > _LARGE * np.ptp(mesh.points, axis=0).max())
    return slender, length > _LONG * height
