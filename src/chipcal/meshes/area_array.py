"""A quarter of a square area array on a board, whose joints are square posts of equal area."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from chipcal.meshes.mesh import Mesh, grid_mesh
from chipcal.meshes.sweep import Patch, extrude
from chipcal.specimen.area_array import AreaArray


def array_mesh(array: AreaArray, full: bool, divisions: int) -> Mesh:
    """Return the mesh of a full array, or of its outer row alone. `corner` is the farthest joint.

    The board reaches three times as far as the part. `divisions` cuts each post each way.
    """
    side, last = math.sqrt(array.joint_area), array.dnp / math.sqrt(2)
    centres = np.arange(last, 0.25 * array.pitch, -array.pitch)[::-1]
    posts = [(centre - side / 2, centre + side / 2) for centre in centres]
    edge = last + array.pitch / 2
    cuts = [np.linspace(*post, divisions + 1) for post in posts]
    outside = edge + 2 * edge * np.linspace(0, 1, divisions + 3) ** 2.5
    across = np.unique(np.concatenate([[0], *cuts, outside]))
    # Layers are thinnest next to the joints, where the load enters.
    depths = np.linspace(0, 1, divisions + 2) ** 2.5
    gap = np.linspace(0, array.standoff, divisions + 1)
    below, above = -array.board.thickness * depths, array.standoff + array.thickness * depths
    heights = np.unique(np.concatenate([below, gap, above]))
    patches = [Patch([], [("board", math.inf)]), Patch([], [("part", edge)])]
    patches += [_row(posts, full, post is posts[-1]) for post in posts]

    def patch_at(x: float, y: float) -> int:
        if y < 0:
            return 0
        if y > array.standoff:
            return 1 if x < edge else -1
        return next((2 + row for row, (a, b) in enumerate(posts) if a < x < b), -1)

    labels = [
        [patch_at(sum(x) / 2, sum(y) / 2) for y in pairwise(heights)] for x in pairwise(across)
    ]
    section = grid_mesh(across, heights, np.array(labels), ("section",) * len(patches))
    return extrude(section, patches, across)


def _row(posts: Sequence[tuple[float, float]], full: bool, outermost: bool) -> Patch:
    spans: list[tuple[str | None, float]] = []
    for start, end in posts if full or outermost else posts[-1:]:
        spans += [(None, start), ("corner" if outermost and end == posts[-1][1] else "joint", end)]
    return Patch([], spans)
