"""What a picture of a field shows, whichever library draws it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chipcal.fem.fields import Field
from chipcal.meshes.layout import BOARD, CERAMIC, CHIP, SOLDER
from chipcal.meshes.mesh import Array, simplex_volumes
from chipcal.report.findings import Picture

BANDS = 16
_REGION_COLOURS = {
    "board": "#a8c5a0",
    "mask": "#4f8a5b",
    "plane": "#d08c4f",
    "pad": "#d08c4f",
    "joint": "#8e9bab",
    "fillet": "#c3cbd5",
    "termination": "#555555",
    "ceramic": "#e3d3b0",
    "window": "#e5705b",
}


@dataclass(frozen=True)
class Scene:
    """Linear cells in their deformed place. Without `values` they take `colours` by label."""

    points: Array
    cells: Array
    labels: Array
    colours: list[str]
    low: Array
    high: Array
    outside: bool
    values: Array | None = None
    limits: tuple[float, float] = (0, 1)
    scale_title: str = ""
    note: str = ""


def compose(picture: Picture) -> Scene:
    """Frame the chip, magnify its deformation, and clip the colours at singular corners."""
    field = Field.from_plain(picture.field)
    nodes, cells, data = field.nodal()
    points, cells = field.nodes[nodes], cells[:, : field.dim + 1]
    low, high = _frame(field)
    inside = np.asarray(((points >= low - 1e-9) & (points <= high + 1e-9)).all(axis=1))
    colours = [_REGION_COLOURS.get(name, "#bbbbbb") for name in field.regions]
    scene = Scene(points, cells, field.labels, colours, low, high, picture.outside)
    if picture.scalar is None:
        return scene

    values = data[picture.scalar]
    wanted = inside[cells].all(axis=1) & np.isfinite(values[cells]).all(axis=1)
    on_chip = _cells_in(field, CERAMIC if picture.ceramic else (*CHIP, *SOLDER))
    shown = cells[wanted & on_chip if on_chip.any() else wanted]
    weights = np.repeat(simplex_volumes(points[shown]), shown.shape[1])
    limits = np.quantile(
        values[shown].ravel(), [0.001, 0.999], weights=weights, method="inverted_cdf"
    )
    beyond = "outside the ceramic" if picture.ceramic else "in the board"
    note = f"Colours are clipped at singular corners and {beyond}"
    if field.displacement is not None and field.displacement.any():
        moved = field.displacement[nodes]
        factor = float(f"{0.05 * (high - low).max() / abs(moved[inside]).max():.1g}")
        points = points + factor * moved
        note = f"Deformation x {factor:g}. {note}"
    is_stress = "strain" not in picture.scalar
    title = picture.scalar.replace("_", " ").replace("sigma ", "σ") + (", MPa" if is_stress else "")
    return replace(
        scene, points=points, values=values, limits=tuple(limits), scale_title=title, note=note
    )


def _cells_in(field: Field, regions: Sequence[str]) -> Array:
    return np.isin(np.array(field.regions)[field.labels], regions)


def _frame(field: Field) -> tuple[Array, Array]:
    """The box around the chip, or around the finest cells, with some of the board."""
    corners = field.nodes[field.cells[:, : field.dim + 1]]
    parts = ~_cells_in(field, BOARD)
    if any(np.isnan(values).any() for values in field.data.values()):
        # Only the solder has results, so look at it closely.
        solder = corners[_cells_in(field, SOLDER)].reshape(-1, field.dim)
        return solder.min(axis=0), solder.max(axis=0)
    if parts.any():
        reach = 1.35 * corners[parts].max()
        top = corners[parts][..., 1].max()
    else:
        reach, top = 4 * abs(corners[simplex_volumes(corners).argmin()]).max(), 0
    low, high = field.nodes.min(axis=0), np.minimum(field.nodes.max(axis=0), reach)
    low[1], high[1] = max(low[1], -reach), top
    return low, high
