"""Choose the coarse level: the nodes whose motion smoothing along lines cannot find."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from chipcal.fem.elements.space import EDGES, Space, incidence
from chipcal.fem.solvers.fronts import Fronts, plan_fronts
from chipcal.meshes.mesh import Array

# A side in the section that is this many times its cell's height keeps its middle node: smoothing
# is poor there.
_SLENDER = 2.4
# So do all of a cell that spans this share of the model: such cells lock as a plate bends.
_LARGE = 0.05
# A cell this many times longer along the sweep than across it stays quadratic along the sweep.
_LONG = 2.3


@dataclass(frozen=True)
class CoarseLevel:
    """The interpolation from the coarse nodes to all, their mask, and the plan to factorise."""

    spread: sparse.csr_array
    kept: Array
    fronts: Fronts

    @classmethod
    def of(cls, space: Space) -> "CoarseLevel":
        spread, kept = _interpolation(space)
        touched = incidence(space.cells) @ spread.astype(bool)
        return cls(spread, kept, plan_fronts(touched.T.tocsr() @ touched, space.nodes[kept]))


def _interpolation(space: Space) -> tuple[sparse.csr_array, Array]:
    nodes: Array = np.arange(len(space.nodes))
    on_vertex_line = space.feet[:, 0] == space.feet[:, 1]
    stride = space.steps.max() + 2
    node_at = np.full((space.feet.max() + 1) * stride, -1)
    places = space.feet * stride + space.steps[:, None]
    node_at[places[on_vertex_line, 0]] = nodes[on_vertex_line]
    sides, heights, lengths = _shapes(space)
    longest = sides.max(axis=1)
    large = longest > _LARGE * np.ptp(space.nodes, axis=0).max()
    slender = (sides**2 > _SLENDER * (heights * longest)[:, None]) | large[:, None]

    wanted = on_vertex_line.copy()
    wanted[space.cells[:, 4:][slender]] = True
    across, kept_across = _halfway(space, node_at[places], wanted)
    neighbours: Array = np.clip(nodes[:, None] + [-1, 1], 0, len(nodes) - 1)
    has_both = (space.lines[neighbours] == space.lines[:, None]) & kept_across[neighbours]
    wanted = (space.steps % 2 == 0) | ~kept_across
    wanted[space.cells[large | (lengths > _LONG * heights)]] = True
    along, kept_along = _halfway(space, np.where(has_both, neighbours, -1), wanted)
    kept = kept_across & kept_along
    return (across @ along)[:, np.flatnonzero(kept)], kept


def _halfway(space: Space, parents: Array, wanted: Array) -> tuple[sparse.csr_array, Array]:
    """Replace each node that is not wanted by the mean of its two parents."""
    # A node may go only if it lies midway between them, or rigid rotation would be lost.
    between = (space.nodes[parents[:, 0]] + space.nodes[parents[:, 1]]) / 2
    kept = wanted | (parents < 0).any(axis=1) | (abs(between - space.nodes) > 1e-10).any(axis=1)
    own = np.arange(len(kept), dtype=np.int32)
    entries = (
        np.repeat(own, 2),
        np.where(kept[:, None], own[:, None], parents).astype(np.int32).ravel(),
    )
    return sparse.csr_array((np.full(2 * len(own), 0.5), entries), (len(own), len(own))), kept


def _shapes(space: Space) -> tuple[Array, Array, Array]:
    """Each cell's six sides and its height in the section, and its length along the sweep."""
    mesh = space.mesh
    if mesh.origins is None:
        return np.zeros((len(mesh.cells), 6)), np.zeros(len(mesh.cells)), np.zeros(len(mesh.cells))
    ends = mesh.cells[:, EDGES[3]]
    vectors = mesh.points[ends[..., 1]] - mesh.points[ends[..., 0]]
    along = mesh.origins[ends[..., 0], 0] == mesh.origins[ends[..., 1], 0]
    # A cell that leans over a merged point has no such edge, but follows one of its own prism.
    upright = np.maximum.accumulate(np.arange(len(vectors)) * along.any(axis=1))
    axis = vectors[upright, along[upright].argmax(axis=1)]
    lengths = np.linalg.norm(axis, axis=1)
    rises = np.einsum("cei,ci->ce", vectors, axis) / lengths[:, None]
    sides = np.sqrt(abs(np.einsum("cei,cei->ce", vectors, vectors) - rises**2))
    return sides, 6 * mesh.volumes / (lengths * sides.max(axis=1)), lengths
