"""The function behind `chipcal bend`."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from chipcal.fatigue.creep.cycling import check_rates
from chipcal.fatigue.tolerances import CREEP_TOLERANCE
from chipcal.fem.convergence import require_tolerance
from chipcal.fem.models.chip.bending.curve import solve_with_fields
from chipcal.fem.results import BendPoint, BendState
from chipcal.inputs.case import CaseSource, read_chip_case
from chipcal.inputs.ignored import check_keys
from chipcal.models.bend.case import bend_inputs, bent_to, case_bending
from chipcal.notices import collecting, notify, repeat, reported
from chipcal.output.files import require_writable
from chipcal.records import header, plain
from chipcal.risk.bend.results import BendResult, ElasticLimit
from chipcal.solving import Solving
from chipcal.sources import keeping_sources
from chipcal.specimen.errors import refuse
from chipcal.specimen.loads import BENDS

# The curve has parted from the elastic line once it is this far off.
PARTED = 0.05
_LEAST_STRAIN = 1e-6


@keeping_sources()
@collecting()
def bend(
    case: CaseSource,
    *,
    creep: str | None = None,
    reflow: bool = True,
    dim: int = 3,
    tolerance: float = CREEP_TOLERANCE,
    plane_strain: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cache: bool = True,
) -> BendResult:
    """Cool a chip from soldering, let it rest, and bend its board to the case's load.

    The result holds the measures at the end under `fe`, their `curve` with the elastic line beside
    it, the `residual` state, the `elastic_limit`, and where each stress is `greatest`.

    Args:
        case: the part, its board and its bend.
        creep: the law by which solder flows. Without one, `bend.creep` or the alloy's usual law.
        reflow: whether the joint is soldered first. If not, it starts free of stress.
        tolerance: steps and mesh are refined until every error on the curve is under this ratio.
        out: a folder for bend.json, the curve and pictures.
        dim, plane_strain, jobs, cache: as in `solve`.
    """
    loaded = read_chip_case(case)
    specimen = loaded.specimen
    if abs(specimen.strain) < _LEAST_STRAIN:
        raise refuse(
            f"load.{specimen.require_load().kind}",
            "must strain the board by 1 microstrain or more. Any bend gives the residual stress.",
        )
    model = partial(case_bending, creep=creep, reflow=reflow, dim=dim, plane_strain=plane_strain)
    named = model(loaded)
    require_tolerance(dim, tolerance)
    if out is not None:
        require_writable(Path(out))
    readers = {f"the {dim}D bend test": lambda case: bend_inputs(model(case).bending)}
    repeat(named.notices)
    check_keys([loaded], readers, exempt=[f"load.{kind}" for kind in BENDS])
    bending = bent_to(named.bending, specimen.strain)
    solved = Solving(tolerance, jobs, cache).solve(partial(solve_with_fields, bending, tolerance))
    found = solved["solution"]
    check_rates(named.law, bending.law, found)
    if not (fe := found["fe"])["converged"]:
        errors = {"mesh_error": fe["mesh_error"], "step_error": fe["step_error"]}
        notify("bend-not-converged", "tolerance", tolerance=tolerance, **errors)
    rested: BendState = plain({k: v for k, v in found["curve"][0].items() if k in found["cooled"]})
    result: BendResult = {
        **header("bend"),
        "specimen": plain(specimen),
        "dim": dim,
        "plane_strain": plane_strain,
        "tolerance": tolerance,
        "law": named.law,
        "constants": plain(bending.law),
        "conditions": plain(bending.test),
        "fe": fe,
        "cooled": found["cooled"] if reflow else None,
        "residual": rested if reflow else None,
        "curve": found["curve"],
        "greatest": found["greatest"],
        "elastic_limit": elastic_limit(found["curve"]),
        "slower_than_fitted": found["slower_than_fitted"],
        "faster_than_fitted": found["faster_than_fitted"],
        **reported(),
    }
    if out is not None:
        from chipcal.risk.bend.files import write_bend

        write_bend(Path(out), result, solved)
    return result


def elastic_limit(curve: Sequence[BendPoint]) -> ElasticLimit | None:
    """Return where what the bend adds to force or `stress` first leaves the elastic line.

    These two add up, as the others do not, so the residual state can be taken from them.
    """
    start, before, was_off = curve[0], curve[0], 0.0
    for point in curve[1:]:
        line = point["elastic"]
        off = max(
            abs((point["force"] - start["force"]) / line["force"] - 1),
            abs(point["stress"] - start["stress"] - line["stress"])
            / max(abs(line["stress"]), line["max_stress"]),
        )
        if off > PARTED:
            back = (off - PARTED) / (off - was_off) * (1 - before["strain"] / point["strain"])
            return {
                "deflection": (1 - back) * point["deflection"],
                "strain": (1 - back) * point["strain"],
            }
        before, was_off = point, off
    return None
