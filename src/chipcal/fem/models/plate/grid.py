"""A plate's triangles, and where points, lines and areas lie on them."""

from functools import cached_property

import numpy as np
import shapely
import skfem
from shapely import Geometry
from skfem.quadrature import get_quadrature

from chipcal.meshes.mesh import Array
from chipcal.meshes.plate import GRID


class Grid:
    """Straight triangles. A place in one is given by its reference coordinates, as (2, ...)."""

    def __init__(self, points: Array, cells: Array) -> None:
        # This sorts each cell's corners, on which the order of nodes along a side relies.
        self.mesh = skfem.MeshTri(points.T.copy(), cells.T.copy())
        self.points: Array = points
        self.cells: Array = self.mesh.t.T
        self.corners: Array = points[self.cells]
        self.mapping = skfem.MappingAffine(self.mesh)
        self.areas: Array = abs(self.mapping.detA) / 2
        self._samples: dict[Geometry, tuple[Array, Array, Array]] = {}

    def refined(self, cells: Array) -> "Grid":
        """Return the grid with these cells quartered, and their neighbours cut to match."""
        finer = self.mesh.refined(cells)
        return Grid(finer.p.T, finer.t.T)

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.corners))

    def reference(self, cells: Array, places: Array) -> Array:
        """Return the reference coordinates of one place in each of these cells."""
        return np.asarray(self.mapping.invF(places.T[..., None], cells)[..., 0])

    def cells_at(self, places: Array) -> Array:
        """Return the cell that each place is in, or nearest to."""
        return np.asarray(self.tree.query_nearest(shapely.points(places), all_matches=False)[1])

    def cells_in(self, area: Geometry) -> Array:
        """Return the cells of an area whose border the mesh follows."""
        near = self.tree.query(area)
        return np.asarray(near[shapely.contains_xy(area, *self.corners[near].mean(axis=1).T)])

    def sides_on(self, lines: Geometry) -> tuple[Array, Array]:
        """Return the sides that lie along lines which the mesh follows, and their lengths."""
        sides = np.unique(self.mesh.t2f[:, self.tree.query(lines, "dwithin", 2 * GRID)])
        ends = self.points[self.mesh.facets[:, sides]]
        shapely.prepare(lines)
        on = shapely.dwithin(lines, shapely.points([*ends, ends.mean(axis=0)]), 2 * GRID).all(0)
        return sides[on], np.hypot(*(ends[1, on] - ends[0, on]).T)

    def samples(self, area: Geometry) -> tuple[Array, Array, Array]:
        """Return cells, places and weights that give a quartic's exact mean over any area."""
        if area not in self._samples:
            cells = self.tree.query(area, "intersects")
            pieces = shapely.intersection(self.tree.geometries[cells], area)
            parts, owners = shapely.get_parts(pieces, return_index=True)
            solid = shapely.area(parts) > 1e-9 * area.area
            cut = shapely.constrained_delaunay_triangles(parts[solid])
            triangles, within = shapely.get_parts(cut, return_index=True)
            corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
            rule, weights = get_quadrature(skfem.refdom.RefTri, 4)
            places = (np.vstack([1 - rule.sum(axis=0), rule]).T @ corners).reshape(-1, 2)
            cells = np.repeat(cells[owners[solid][within]], len(weights))
            weights = np.outer(shapely.area(triangles), weights).ravel()
            self._samples[area] = cells, self.reference(cells, places), weights / weights.sum()
        return self._samples[area]
