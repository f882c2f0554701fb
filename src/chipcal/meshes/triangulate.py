"""Mesh touching polygons with gmsh."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from chipcal.meshes.gmsh_session import run_in_gmsh
from chipcal.meshes.mesh import Array, Mesh, simplex_volumes
from chipcal.meshes.outline import Point, Sizing, build_outline, polygon_area
from chipcal.specimen import SolveError


def triangulate(
    polygons: Sequence[tuple[str, Sequence[Point]]],
    sizing: Sizing,
    marks: Sequence[Point] = (),
    grids: Sequence[int] = (),
) -> Mesh:
    """Return a conforming mesh whose label for a cell is the index of its named polygon.

    The polygons at the indices `grids` get regular grids, which take gmsh far less time. Each must
    be a rectangle of one element size, with no mark or other polygon's corner within a side.
    """
    shapes = [shape for _, shape in polygons]
    nodes, loops = build_outline(shapes, sizing, marks)
    tags, coordinates, blocks = run_in_gmsh(partial(_generate, nodes, loops, sizing, grids))
    points, cells = renumbered(tags, coordinates, np.concatenate(blocks))
    clockwise = simplex_volumes(points[cells]) < 0
    cells[clockwise] = cells[clockwise, ::-1]
    labels = np.repeat(np.arange(len(blocks)), [len(block) // 3 for block in blocks])
    mesh = Mesh(points, cells, labels, tuple(name for name, _ in polygons))
    areas = np.bincount(labels, mesh.volumes, len(shapes))
    if not np.allclose(areas, [polygon_area(np.array(s)) for s in shapes], rtol=1e-5, atol=1e-8):
        raise SolveError("The mesh does not fill the section's regions.")
    return mesh


def renumbered(tags: Array, coordinates: Array, corners: Array) -> tuple[Array, Array]:
    """Return the points that gmsh's triangles use, and the triangles by those points' indices."""
    used, cells = np.unique(corners, return_inverse=True)
    order = np.argsort(tags)
    points = coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used)], :2]
    return points, cells.reshape(-1, 3)


def _draw(gmsh: Any, nodes: Array, loops: list[list[int]], grids: Sequence[int]) -> None:
    geo = gmsh.model.geo
    tags = {node: geo.addPoint(*nodes[node], 0) for node in sorted(set().union(*loops))}
    lines: dict[tuple[int, int], int] = {}
    for surface, loop in enumerate(loops, start=1):
        steps = list(zip(loop, loop[1:] + loop[:1], strict=True))
        for a, b in steps:
            if (a, b) not in lines:
                lines[a, b] = geo.addLine(tags[a], tags[b])
                lines[b, a] = -lines[a, b]
                geo.mesh.setTransfiniteCurve(lines[a, b], 2)
        geo.addPlaneSurface([geo.addCurveLoop([lines[step] for step in steps])], surface)
    for index in grids:
        # An outline's vertices are numbered before the nodes between them.
        corners = sorted(sorted(loops[index])[:4], key=loops[index].index)
        geo.mesh.setTransfiniteSurface(index + 1, "Alternate", [tags[node] for node in corners])
    geo.synchronize()


def _generate(
    nodes: Array, loops: list[list[int]], sizing: Sizing, grids: Sequence[int], gmsh: Any
) -> tuple[Array, Array, list[Array]]:
    raised: list[BaseException] = []

    def size(_dim: int, _tag: int, x: float, y: float, _z: float, default: float) -> float:
        try:
            graded = (h + growth * math.hypot(x - a, y - b) for (a, b), h, growth in sizing.sources)
            return min([sizing.largest, *graded])
        except BaseException as error:  # it cannot pass through gmsh
            raised.append(error)
            return default

    _draw(gmsh, nodes, loops, grids)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.MeshSizeFromPoints", 0)
    mesh = gmsh.model.mesh
    mesh.setSizeCallback(size)
    mesh.generate(2)
    if raised:
        raise raised[0]
    tags, coordinates, _ = mesh.getNodes()
    triangle = 2
    blocks = [mesh.getElementsByType(triangle, tag + 1)[1].copy() for tag in range(len(loops))]
    return tags.copy(), coordinates.copy(), blocks
