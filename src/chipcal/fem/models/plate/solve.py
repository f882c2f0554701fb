"""Solve a plate's load cases on one mesh, refined until the strains at some places are sure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from skfem.quadrature import get_quadrature

from chipcal.fem.models.plate.grid import Grid
from chipcal.fem.models.plate.held import Bent, HeldPlate
from chipcal.fem.models.plate.loading import Hold, Loading
from chipcal.fem.models.plate.section import section_stiffness
from chipcal.fem.models.plate.space import PlateSpace
from chipcal.fem.solvers.free_memory import free_memory
from chipcal.fem.threads import one_blas_thread
from chipcal.meshes.mesh import Array
from chipcal.meshes.plate import plate_mesh
from chipcal.specimen import InputError
from chipcal.specimen.parts import Board

MAX_CELLS = 60_000
_BYTES_PER_CELL = 90_000
_MAX_MESHES = 10
# At the tip of a crack, the worst of singular points, the quartic answer is 1.3 times as far from
# the truth as from the cubic one. Where the plate is smooth it is far nearer.
_SAFETY = 1.5
# The share of the error's energy whose cells are refined at each step.
_BULK = 0.5
# Errors at which a place's cells are halved once and twice, as shares of the tolerance.
_NEARLY, _FAR_OFF = 0.7, 3.0
# Places that hardly bend are judged against this share of the board's mean strain.
_FLOOR = 0.1
_UNBENT = 1e-9


@dataclass(frozen=True)
class PlateSolution:
    """By load case: the plate `bent`, and at each place the underside's `strains` and `errors`.

    Strains are xx, yy and the engineering shear. `shares` has each place's largest error, as a
    share of its load case's largest strain at any place.
    """

    space: PlateSpace
    thickness: float
    bent: list[Bent]
    strains: Array
    errors: Array
    shares: Array
    meshes: int

    @property
    def error(self) -> float:
        return float(self.shares.max(initial=0))

    def field(self, case: int, places: Array) -> Array:
        """Return the underside's strains at the same reference places in every cell."""
        return self.space.strains(self.bent[case].values, places)[..., :3] * self.thickness / 2


def largest_strain(strains: Array) -> Array:
    """Return the principal strain that is larger in size, without its sign."""
    xx, yy, shear = np.moveaxis(strains, -1, 0)
    return np.asarray(abs(xx + yy) / 2 + np.hypot(xx - yy, shear) / 2)


def solve_plate(
    region: Polygon, board: Board, loadings: Sequence[Loading], places: Array, tolerance: float
) -> PlateSolution:
    """Return the first solution whose error is under `tolerance`, or else the finest that fits.

    Each mesh is solved with cubic and with quartic elements. The second is the answer, and their
    difference gives both its error and the cells to refine.
    """
    grid = _first_grid(region, board.thickness, loadings, places)
    most = min(MAX_CELLS, free_memory() // _BYTES_PER_CELL)
    if len(grid.cells) > most:
        raise InputError(
            f"the outline, its holes and the fixture need {len(grid.cells):,} triangles, and "
            f"memory allows {most:,} (never more than {MAX_CELLS:,}). Leave out fine detail."
        )
    with one_blas_thread():
        for meshes in range(1, _MAX_MESHES + 1):
            solution, rough = _solve_grid(grid, board, loadings, places, tolerance, meshes)
            if solution.error <= tolerance:
                break
            grid = _refined(grid, rough, places, solution.shares / tolerance, board.thickness)
            if len(grid.cells) > most:
                break
    return solution


def _refined(grid: Grid, rough: Array, places: Array, excess: Array, thickness: float) -> Grid:
    """Halve the rough cells and those around unsure places, and again where these are far off."""

    def around(grid: Grid, unsure: Array) -> Array:
        near = grid.tree.query(shapely.points(places[unsure]), "dwithin", thickness)[1]
        return np.unique(near)

    grid = grid.refined(np.union1d(rough, around(grid, excess > _NEARLY)))
    return grid.refined(around(grid, excess > _FAR_OFF)) if excess.max() > _FAR_OFF else grid


def _first_grid(
    region: Polygon, thickness: float, loadings: Sequence[Loading], places: Array
) -> Grid:
    """Elements are small at pins and pushes, where a line ends, and in inside corners.

    Twist dies away within a thickness of an edge, which spoils any larger cell that touches it. So
    those cells are too small to reach a place.
    """
    to_edge = shapely.shortest_line(region.boundary, shapely.points(places))
    sizes = np.maximum(0.5 * shapely.length(to_edge), thickness)
    by_edge = np.column_stack([shapely.get_coordinates(to_edge)[::2], sizes])
    lines, spots = [], [_inside_corners(region, thickness / 2), by_edge]
    for contact in dict.fromkeys(each for loading in loadings for each in loading.contacts):
        shape = contact.shape
        if contact.is_line:
            lines.append(shape)
            ends = shapely.get_coordinates(shapely.line_merge(shape).boundary)
            spots.append(_sized(ends, 2 * thickness))
        elif isinstance(contact, Hold) and contact.is_firm:
            lines.append(shape.boundary)
        else:
            size = max(0.7 * shape.area**0.5, 2 * thickness)
            spots.append(_sized(shapely.get_coordinates(shape.centroid), size))
    largest = region.area**0.5 / 10
    return Grid(*plate_mesh(region, lines, np.concatenate(spots), largest))


def _inside_corners(region: Polygon, size: float) -> Array:
    found = []
    for ring in shapely.get_rings(shapely.orient_polygons(region)):
        points = shapely.get_coordinates(ring)
        steps = np.diff(points, axis=0) @ [1, 1j]
        found.append(points[:-1][np.angle(steps / np.roll(steps, 1)) < -np.pi / 4])
    return _sized(np.concatenate(found), size)


def _sized(points: Array, size: float) -> Array:
    return np.column_stack([points, np.full(len(points), size)])


def _bend_all(space: PlateSpace, section: Array, loadings: Sequence[Loading]) -> list[Bent]:
    """Load cases that differ in their forces alone share one factorisation."""
    found: dict[Loading, Bent] = {}
    for holds in dict.fromkeys(loading.holds for loading in loadings):
        plate = None
        for loading in (each for each in loadings if each.holds == holds):
            try:
                plate = plate or HeldPlate(space, section, holds)
                found[loading] = plate.bend(loading.forces)
            except InputError as error:
                raise InputError(f"{loading.name}: {error}") from None
    return [found[loading] for loading in loadings]


def _solve_grid(
    grid: Grid,
    board: Board,
    loadings: Sequence[Loading],
    places: Array,
    tolerance: float,
    meshes: int,
) -> tuple[PlateSolution, Array]:
    """The solution on one grid, and the cells that hold most of its error."""
    section, depth = section_stiffness(board), board.thickness / 2
    cubic, quartic = PlateSpace(grid, 3), PlateSpace(grid, 4)
    lower, bent = (_bend_all(space, section, loadings) for space in (cubic, quartic))
    # At one point the two orders may agree by chance, so each place is tried at four more.
    around = places + 0.5 * depth * np.array([[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]])[:, None]
    cells = grid.cells_at(around.reshape(-1, 2))
    within = grid.reference(cells, around.reshape(-1, 2))
    # A point that has left the board is put back on its cell.
    within = within.clip(0) / np.maximum(within.clip(0).sum(axis=0), 1)
    rule, weights = get_quadrature(quartic.element.refdom, 6)
    areas = 2 * grid.areas[:, None] * weights
    strains, errors, ratios, rough = [], [], [], [np.zeros(0, int)]
    for loading, low, high in zip(loadings, lower, bent, strict=True):
        whole = quartic.strains(high.values, rule)
        mean = depth * np.average(largest_strain(whole[..., :3]), weights=areas)
        if mean < _UNBENT:
            raise InputError(
                f"{loading.name}: nothing bends the board. It is free to move out of the way, or "
                "the pushes act on firm supports."
            )
        first, second = (
            depth * space.strains_at(each.values, cells, within)[:, :3].reshape(5, len(places), 3)
            for space, each in ((cubic, low), (quartic, high))
        )
        strains.append(second[0])
        errors.append(_SAFETY * largest_strain(second - first).max(axis=0))
        ratios.append(errors[-1] / max(largest_strain(second[0]).max(initial=0), _FLOOR * mean))
        if (ratios[-1] > tolerance).any():
            change = whole - cubic.strains(low.values, rule)
            energies = (areas * ((change @ section) * change).sum(axis=2)).sum(axis=1)
            worst = np.argsort(-energies)
            enough = np.searchsorted(np.cumsum(energies[worst]), _BULK * energies.sum()) + 1
            rough.append(worst[:enough])
    found = np.array(strains), np.array(errors), np.max(ratios, axis=0)
    return PlateSolution(quartic, board.thickness, bent, *found, meshes), np.unique(
        np.concatenate(rough)
    )
