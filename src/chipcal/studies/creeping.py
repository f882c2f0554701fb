"""Settled cycles by creep FE, for the studies that compare with them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from chipcal.batch import Runner
from chipcal.fatigue.creep.cycling import case_cycling, check_rates
from chipcal.fatigue.creep.life import creep_lives
from chipcal.fatigue.creep_laws import case_law_name, creep_law
from chipcal.fatigue.cycle import read_cycle
from chipcal.fem.models.chip.cycling.joint import Cycling
from chipcal.fem.models.chip.cycling.settle import rough_cycle, solve_cycling
from chipcal.fem.results import CreepSolution
from chipcal.inputs.case import Case
from chipcal.notices import collecting
from chipcal.specimen import SolveError
from chipcal.specimen.creep import CreepLaw


def settled_cycles(runner: Runner, cases: Sequence[Case], tolerance: float) -> list[dict[str, Any]]:
    """Return each case's solution by its own law, with Syed's mean lives and `outside_rates`."""
    names = [case_law_name(case) for case in cases]
    solved = runner.map(partial(solve_cycling, _model(case), tolerance) for case in cases)
    if not all(fe["converged"] for fe in solved):
        raise SolveError(f"A cycle with creep did not reach an error of {tolerance:g}.")
    laws = map(creep_law, cases, names)
    return [
        {**fe, **creep_lives(law, fe), "outside_rates": _is_outside(name, law, fe)}
        for name, law, fe in zip(names, laws, solved, strict=True)
    ]


def rough_cycles(runner: Runner, cases: Sequence[Case]) -> list[dict[str, Any]]:
    """Return each case's measures and lives on the coarsest mesh, in long steps."""
    solved = runner.map(partial(rough_cycle, _model(case), 0) for case in cases)
    laws = (creep_law(case, case_law_name(case)) for case in cases)
    return [{**fe, **creep_lives(law, fe)} for law, fe in zip(laws, solved, strict=True)]


@collecting()
def _model(case: Case) -> Cycling:
    return case_cycling(case, read_cycle(case)[0], case_law_name(case))


def _is_outside(name: str, law: CreepLaw, fe: CreepSolution) -> bool:
    with collecting() as found:
        check_rates(name, law, fe)
    return bool(found)
