"""What the studies of the dissertation's chapters 2 to 4 have in common."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from chipcal.batch import Runner
from chipcal.fem.chip import corner_peak, solve_chip
from chipcal.fem.results import CornerPeak
from chipcal.models.registry import built_in_model
from chipcal.records import plain
from chipcal.report.findings import Column, Table, with_error
from chipcal.report.verdicts import from_to
from chipcal.specimen import SolveError, Specimen, build_specimen
from chipcal.studies.published import published

SOURCE = "Blattau, dissertation, University of Maryland, 2004"
PUBLISHED = published("dissertation")["factors"]
# 2D is cheap, so it is held to a tighter tolerance.
TOLERANCE = {2: 0.001, 3: 0.01}
DISSERTATION_MESH = 0.025

REFERENCE = (
    "Unless the table says otherwise this is the reference case: a 2.01 x 1.27 x 1.0 mm X7R body "
    "with 0.5 mm bands, a 0.127 mm SnPb joint with a straight fillet, 1.0 mm pads and 1.575 mm "
    "FR-4. Everything is linear, isotropic and perfectly bonded. The dissertation gives the "
    "moduli; Poisson's ratios are ours."
)
STRIP = "2D is a half model in plane stress, as wide as the chip, on quadratic triangles."
SOLID = (
    "3D is a quarter model on quadratic tetrahedra. The board is 40 mm wide, like the standard "
    "coupon, unless stated; the dissertation does not give its board's width."
)
WINDOW = (
    "Window stress is the mean of sigma_xx over 0.2 x 0.1 mm of ceramic at the termination's "
    "edge. Max stress is the largest principal stress of such a mean anywhere on the surface. "
    "Errors are estimated from a sequence of meshes; where window stress is under half of max "
    "stress, its error is relative to max stress."
)
PEAK = (
    "The peak is the point stress at the termination's edge on 0.025 mm linear triangles. It "
    "imitates the dissertation's mesh, whose element type is not stated, and depends on the mesh."
)

IN_2D, IN_3D = (REFERENCE, STRIP, WINDOW, PEAK), (REFERENCE, SOLID, WINDOW)
IN_BOTH = (REFERENCE, STRIP, SOLID, WINDOW)

FE_COLUMNS = (
    *with_error("fe_force", "FE force, N", ".4g", ".2%"),
    *with_error("fe_stress", "FE window stress, MPa", ".1f", ".2%"),
    *with_error("fe_max_stress", "FE max stress, MPa", ".1f", ".2%"),
)
_COMPARED = (
    *FE_COLUMNS,
    Column("peak", "FE peak on 0.025 mm (mesh-dependent), MPa", ".0f"),
    Column("model_force", "Closed form, N", ".1f"),
    Column("model_stress", "Closed form, MPa", ".1f"),
    Column("published_fe_force", "Published FE, N", "g"),
    Column("published_fe_stress", "Published FE, MPa", "g"),
    Column("published_force", "Published closed form, N", "g"),
    Column("published_stress", "Published closed form, MPa", "g"),
)
# The curves of the usual plots.
FORCES = {"fe_force": "Our FE", "model_force": "Closed form"}
ALL_FORCES = {"fe_force": "Our FE", "published_fe_force": "Published FE"}
ALL_FORCES |= {"model_force": "Closed form", "published_force": "Published closed form"}
MAX_STRESSES = {"fe_max_stress": "Our max stress", "published_fe_stress": "Published FE"}
MAX_STRESSES |= {"model_stress": "Closed form", "published_stress": "Published closed form"}


def variations(
    rows: Sequence[Mapping[str, Any]], shared: Mapping[str, Any], **keys: str
) -> list[Specimen]:
    """Return a specimen for each row. `keys` gives the case key that each column sets."""
    cases = ({key: row[column] for column, key in keys.items()} for row in rows)
    return [build_specimen({**shared, **case}) for case in cases]


def solve_all(runner: Runner, specimens: Sequence[Specimen], dim: int) -> list[dict[str, Any]]:
    """Return each specimen's FE measures, their keys prefixed with fe_."""
    tasks = [partial(solve_chip, each, dim, TOLERANCE[dim]) for each in specimens]
    results: list[Mapping[str, Any]] = [*runner.map(tasks)]
    if not all(result["converged"] for result in results):
        raise SolveError(f"A case did not reach {TOLERANCE[dim]:.1%} in the memory at hand.")
    wanted = [column.key.removeprefix("fe_") for column in FE_COLUMNS] + ["dofs"]
    return [{f"fe_{key}": result[key] for key in wanted} for result in results]


def peaks(
    runner: Runner, specimens: Sequence[Specimen], size: float = DISSERTATION_MESH
) -> list[CornerPeak]:
    return runner.map(partial(corner_peak, each, size) for each in specimens)


def closed_form(model: str, specimen: Specimen, prefix: str = "model") -> dict[str, float]:
    result = built_in_model(model).at(specimen)
    return {f"{prefix}_force": result["force"], f"{prefix}_stress": result["stress"]}


def compare(
    runner: Runner,
    rows: Sequence[Mapping[str, Any]],
    specimens: Sequence[Specimen],
    dim: int,
    model: str,
) -> list[dict[str, Any]]:
    """Return the rows with FE and one closed form added, and in 2D the peak."""
    solved = solve_all(runner, specimens, dim)
    if dim == 2:
        solved = [
            fe | {"peak": p["peak"]} for fe, p in zip(solved, peaks(runner, specimens), strict=True)
        ]
    joined = zip(rows, solved, specimens, strict=True)
    return [{**row, **fe, **closed_form(model, specimen)} for row, fe, specimen in joined]


def compared(
    caption: str, rows: Sequence[Mapping[str, Any]], *first: Column, last: Sequence[Column] = ()
) -> Table:
    """Return the table of `compare`'s rows, with each of the usual columns that they fill."""
    filled = [column for column in _COMPARED if any(column.key in row for row in rows)]
    return Table("fe", caption, [*first, *filled, *last], rows)


def inputs(specimens: Sequence[Specimen]) -> dict[str, Any]:
    return {"tolerance": TOLERANCE, "specimens": plain(specimens)}


def ratio_range(table: Table, top: str, bottom: str, decimals: int = 2) -> str:
    """Return the span of one column over another, such as "1.2 to 1.5 times"."""
    return f"{from_to(table.ratios(top, bottom), f'.{decimals}f')} times"
