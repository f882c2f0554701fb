"""Settled cycles by creep FE: solved, stored and read back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from chipcal.calibration.fe_results import filled, rounded
from chipcal.inputs.case import Case
from chipcal.inputs.stored import read_stored
from chipcal.models.table import SHIPPED
from chipcal.records import header

if TYPE_CHECKING:
    from chipcal.batch import Runner

SHIPPED_RESULTS = SHIPPED / "creep-results.json"
TOLERANCE = 0.05
_KEPT = ("energy", "strain", "shear_stress_range", "shear_strain_range", "energy_error", "level")


@dataclass(frozen=True)
class CreepRow:
    """One solved case, whose law is its `loop.creep`. A "coarse" one has no estimated error."""

    name: str
    role: str
    case: Case
    fe: Mapping[str, float]


def solve_cases(cases: Sequence[Mapping[str, Any]], runner: "Runner") -> dict[str, Any]:
    """Return what creep-results.json holds. A case that fails has an `error` in place of `fe`."""
    from chipcal.fatigue.creep.cycling import CreepFe
    from chipcal.fem.models.chip.cycling.settle import rough_cycle, solve_cycling

    def task(row: Mapping[str, Any]) -> partial[Any]:
        model = CreepFe().cycling(Case(row["case"]))
        if row["role"] == "coarse":
            return partial(rough_cycle, model)
        return partial(solve_cycling, model, TOLERANCE)

    rows = []
    for row, outcome in zip(cases, runner.attempt(map(task, cases)), strict=True):
        fe = outcome.result
        if outcome.error or not fe.get("converged", True):
            missed = f"The tolerance of {TOLERANCE:g} was not reached."
            rows.append({**row, "error": str(outcome.error or missed)})
        else:
            rows.append({**row, "fe": rounded({name: fe[name] for name in _KEPT if name in fe}, 4)})
    return as_record(rows)


def as_record(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Return the record, in which each case lists its values in the order of `keys`."""
    keys = list(dict.fromkeys(key for row in rows for key in row["case"]))
    listed = [{**row, "case": list(map(row["case"].get, keys))} for row in rows]
    return {**header("creep-results"), "tolerance": TOLERANCE, "keys": keys, "rows": listed}


def read_creep_results(roles: Sequence[str]) -> list[CreepRow]:
    """Return the solved cases that have these roles."""
    record = read_stored(SHIPPED_RESULTS, "creep-results")
    return [
        CreepRow(row["name"], row["role"], Case(filled(record["keys"], row["case"])), row["fe"])
        for row in record["rows"]
        if "fe" in row and row["role"] in roles
    ]
