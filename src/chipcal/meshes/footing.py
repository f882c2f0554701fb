"""Meshes of a quarter of a block under a rigid pad, whose centre is the origin; y is up."""

import math
from itertools import pairwise

import numpy as np

from chipcal.meshes.grading import Grading, stations
from chipcal.meshes.mesh import Mesh
from chipcal.meshes.outline import Sizing, rectangle
from chipcal.meshes.sweep import Patch, Thinning, extrude, sweep
from chipcal.meshes.triangulate import triangulate


def oblong_mesh(
    half_length: float, half_width: float, depth: float, reach: float, level: float
) -> Mesh:
    """Return a square block, `reach` from centre to side, graded towards the pad's edges."""
    grading = Grading.at_level(level)
    size = 0.02 * min(half_length, half_width) * grading.corner
    # Thin skins under the pad resolve the edge that runs along the section.
    skins = stations([0, min(0.3 * half_length, depth / 2)], [(0, size, 2 * grading.smooth)])
    section, patches = _section(half_length, depth, reach, size, grading, list(skins))
    across = stations([0, half_width, reach], [(half_width, size, 1.0 * grading.smooth)])
    x, y = section.points.T
    under_pad = (x < half_length + 1e-8) & (y > -1e-8)
    return extrude(section, patches, across, Thinning(half_width, under_pad))


def disc_mesh(radius: float, depth: float, reach: float, level: float) -> tuple[Mesh, float]:
    """Return a round block, and the corner radius of the polygon that has the disc's area."""
    grading = Grading.at_level(level)
    angles = np.linspace(0, math.pi / 2, 1 + math.ceil(5 / grading.smooth))
    radius *= math.sqrt(angles[1] / math.sin(angles[1]))
    section, _ = _section(radius, depth, reach, 0.02 * radius * grading.corner, grading, [0])
    r, y = section.points.T[:, :, None]
    positions = np.stack(np.broadcast_arrays(r * np.cos(angles), y, r * np.sin(angles)), axis=-1)
    fill = np.zeros((len(section.cells), len(angles) - 1), int)
    return sweep(section, fill, ["board"], positions), radius


def _section(
    edge: float, depth: float, reach: float, size: float, grading: Grading, skins: list[float]
) -> tuple[Mesh, list[Patch]]:
    floor = -skins[-1]
    shapes = [[(0, floor), (0, -depth), (reach, -depth), (reach, 0), (edge, 0), (edge, floor)]]
    shapes += [rectangle(0, edge, -low, -high) for high, low in pairwise(skins)]
    marks = [(edge + depth, 0), (edge + depth, -depth)] if edge + 2 * depth < reach else []
    sizing = Sizing([((edge, 0), size, 0.7 * grading.smooth)])
    section = triangulate([("board", shape) for shape in shapes], sizing, marks)
    return section, [Patch(shape, [("board", math.inf)]) for shape in shapes]
