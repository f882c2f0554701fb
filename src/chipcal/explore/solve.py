"""One case by both routes."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from chipcal.explore.beside import ElasticFe
from chipcal.explore.results import SolveResult
from chipcal.explore.route import check_route
from chipcal.fem.chip import chip_field, solve_chip, solve_with_field
from chipcal.fem.models.chip.problem import require_dimensions
from chipcal.fem.results import ChipSolution, PackedField
from chipcal.inputs.case import CaseSource, read_chip_case
from chipcal.models.registry import ModelSource, find_model
from chipcal.notices import collecting, notify, reported
from chipcal.output.files import require_writable, staging
from chipcal.output.formats import json_text
from chipcal.records import header, plain
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen import Specimen
from chipcal.specimen.loads import BENDS

# By the bend test's FE, solder has begun to flow by about this strain of the board, or this mean
# shear in MPa under the chip. docs/bend.md gives the range.
_ELASTIC_STRAIN, _ELASTIC_SHEAR = 2.5e-3, 25.0


@keeping_sources()
@collecting()
def solve(
    case: CaseSource,
    *,
    dim: int = 3,
    tolerance: float = 0.01,
    plane_strain: bool = False,
    model: ModelSource | None = None,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cache: bool = True,
) -> SolveResult:
    """Solve a case by finite elements, under `fe`, and by a closed form, under `closed_form`.

    Args:
        case: A TOML file, a mapping of case keys, or a `Case`.
        dim, plane_strain: FE in 2 or 3 dimensions and, in 2, not in plane stress.
        tolerance: The error of force and stress, as a ratio, to which the mesh is refined.
            `fe["converged"]` says whether it got there.
        model: A name, a calibration table, "FILE.py:FUNCTION" or a function of a specimen.
            The default is `dissertation` for a bend and `blattau-hillman` for `delta_t`.
        out: A folder for solve.json, field.vtu and pictures.
        jobs, cache: The cores to use, and whether to keep and reuse solves.
    """
    loaded = read_chip_case(case)
    specimen = loaded.specimen
    require_dimensions(dim, plane_strain)
    solving, load = Solving(tolerance, jobs, cache), specimen.require_load().kind
    chosen = find_model(model, "flex" if load in BENDS else "thermal", solving)
    closed_form = chosen.evaluate(loaded)
    check_route([loaded], chosen, ElasticFe(dim, plane_strain))
    if out is None:
        fe = solving.solve(partial(solve_chip, specimen, dim, tolerance, plane_strain))
    else:
        require_writable(Path(out))
        fe, field = _with_field(specimen, dim, plane_strain, solving)
    if load in BENDS and (strain := abs(specimen.strain)):
        past = max(strain / _ELASTIC_STRAIN, abs(fe["shear_stress"]) / _ELASTIC_SHEAR)
        if past > 1:
            notify("past-elastic", f"load.{load}", strain=strain, limit=strain / past)
    if not fe["converged"]:
        left = {"force_error": fe["force_error"], "stress_error": fe["stress_error"]}
        notify("mesh-not-converged", "tolerance", tolerance=tolerance, dofs=fe["dofs"], **left)
    result: SolveResult = {
        **header("solve"),
        "specimen": plain(specimen),
        "dim": dim,
        "plane_strain": plane_strain,
        "tolerance": tolerance,
        "fe": fe,
        "closed_form": closed_form,
        "compared_with": chosen.compared_with,
        **reported(),
    }
    if out is not None:
        from chipcal.report.pictures import write_field_files

        with staging(Path(out)) as scratch:
            (scratch / "solve.json").write_text(json_text(result), "utf-8")
            write_field_files(scratch, field, "sigma_xx")
    return result


def _with_field(
    specimen: Specimen, dim: int, plane_strain: bool, solving: Solving
) -> tuple[ChipSolution, PackedField]:
    """The two are cached apart: most runs need only the measures, and a field is megabytes."""
    problem = specimen, dim, solving.tolerance, plane_strain
    measures = partial(solve_chip, *problem)
    at_level = partial(chip_field, specimen, dim, plane_strain=plane_strain)
    with solving.runner() as runner:
        if runner.knows(measures):
            [fe] = runner.map([measures])
            return fe, runner.map([partial(at_level, fe["level"])])[0]
        both = replace(solving, cache=False).solve(partial(solve_with_field, *problem))
        runner.remember(measures, both["fe"])
        runner.remember(partial(at_level, both["fe"]["level"]), both["field"])
    return both["fe"], both["field"]
