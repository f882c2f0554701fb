"""Settled cycles by creep FE, for the studies that compare with them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from chipcal.batch import Runner
from chipcal.fatigue.creep.cycling import CreepFe, check_rates
from chipcal.fem.models.chip.cycling.settle import rough_cycle
from chipcal.inputs.case import Case
from chipcal.notices import collecting
from chipcal.specimen import SolveError


@collecting()
def settled_cycles(runner: Runner, cases: Sequence[Case], tolerance: float) -> list[dict[str, Any]]:
    """Return each case's solution by its own law, with Syed's mean lives and `outside_rates`."""
    model, rows = CreepFe(), []
    solved = runner.map(model.task(case, tolerance) for case in cases)
    for case, fe in zip(cases, solved, strict=True):
        if not fe["converged"]:
            raise SolveError(f"A cycle with creep did not reach an error of {tolerance:g}.")
        with collecting() as outside:
            check_rates(*model.law(case), fe)
        rows.append({**fe, **model.lives(case, fe), "outside_rates": bool(outside)})
    return rows


@collecting()
def rough_cycles(runner: Runner, cases: Sequence[Case]) -> list[dict[str, Any]]:
    """Return each case's measures and lives on the coarsest mesh, in long steps."""
    model = CreepFe()
    solved = runner.map(partial(rough_cycle, model.cycling(case), 0) for case in cases)
    return [{**fe, **model.lives(case, fe)} for case, fe in zip(cases, solved, strict=True)]
