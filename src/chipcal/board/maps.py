"""A solved plate's fields: at the nodes for ParaView, and as pictures for the page."""

import io

import numpy as np
from matplotlib import colormaps
from matplotlib.image import imsave
from matplotlib.tri import Triangulation
from skfem import ElementTriP2

from chipcal.board.strains import on_side, principal
from chipcal.fem.models.plate.solve import PlateSolution
from chipcal.inputs.parts.columns import BOTTOM, TOP
from chipcal.meshes.mesh import Array

_PIXELS = 700
# Pale where nothing happens, and never red or yellow, which are the chips' colours.
COLOURS = colormaps["PuBu"]
_SIX = ElementTriP2()


def nodal_fields(solution: PlateSolution) -> tuple[Array, Array, dict[str, Array]]:
    """Return nodes, six-node cells, and each load case's fields. Cells that meet are averaged."""
    space = solution.space
    own = abs(space.element.doflocs[:, None] - _SIX.doflocs).sum(axis=2).argmin(axis=0)
    nodes, cells = np.unique(space.cells[:, own], return_inverse=True)
    fields: dict[str, Array] = {}
    for case, response in enumerate(solution.responses):
        by_cell = solution.field(case, _SIX.doflocs.T).reshape(-1, 3)
        sums = np.column_stack([np.bincount(cells.ravel(), each) for each in by_cell.T])
        underside = sums / np.bincount(cells.ravel())[:, None]
        # Names of the user's own stay out of the file, whose writer does not escape them.
        fields[f"deflection_{case + 1}"] = response.values[nodes, 0]
        for side in (TOP, BOTTOM):
            strains = on_side(underside, side)
            fields[f"strain_{side}_{case + 1}"] = strains
            fields[f"principal_{side}_{case + 1}"] = principal(strains)
    return space.nodes[nodes], cells.reshape(-1, 6), fields


def strain_maps(solution: PlateSolution) -> dict[str, Array]:
    """Return each side's largest principal strain as (load case, y, x), with NaN off the board."""
    grid = solution.space.grid
    low, spans = grid.points.min(axis=0), np.ptp(grid.points, axis=0)
    counts = np.ceil(_PIXELS * spans / spans.max()).astype(int)
    x, y = np.meshgrid(
        *(low[n] + (np.arange(counts[n]) + 0.5) * spans[n] / counts[n] for n in (0, 1))
    )
    triangles = Triangulation(grid.points[:, 0], grid.points[:, 1], grid.cells)
    found = np.asarray(triangles.get_trifinder()(x, y))
    inside = found >= 0
    within = grid.reference(found[inside], np.column_stack([x[inside], y[inside]]))
    shares = np.array([_SIX.lbasis(within, node)[0] for node in range(6)])
    maps = {
        side: np.full((len(solution.responses), *x.shape), np.nan, "f4") for side in (TOP, BOTTOM)
    }
    for case in range(len(solution.responses)):
        strains = np.einsum(
            "np,pns->ps", shares, solution.field(case, _SIX.doflocs.T)[found[inside]]
        )
        for side, values in maps.items():
            values[case, inside] = principal(on_side(strains, side))
    return maps


def picture(values: Array, most: float) -> bytes:
    """Return a map as a PNG whose first row is the least y."""
    stream = io.BytesIO()
    imsave(stream, values, 0, most, COLOURS, "png", metadata={"Software": "chipcal"})
    return stream.getvalue()
