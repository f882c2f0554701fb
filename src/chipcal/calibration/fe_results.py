"""FE results of a design: solved, stored and read back."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chipcal.calibration.design import Design, design_cases
from chipcal.inputs.stored import read_stored
from chipcal.models.table import SHIPPED
from chipcal.records import header, plain
from chipcal.specimen import InputError, SolveError, Specimen, build_specimen

if TYPE_CHECKING:
    from chipcal.batch import Runner

_MEASURES = ("force", "stress", "max_stress", "shear_stress")
_KEPT = (*_MEASURES, *(f"{name}_error" for name in _MEASURES), "max_stress_face")
_KEPT += ("max_stress_position", "level", "dofs")


@dataclass(frozen=True)
class Row:
    """One solved case of a design."""

    name: str
    held_out: bool
    case: Mapping[str, Any]
    specimen: Specimen
    fe: Mapping[str, Any]

    @property
    def thermal(self) -> bool:
        return "load.delta_t" in self.case


def solve_design(design: Design, runner: "Runner", tolerance: float) -> dict[str, Any]:
    """Return what fe-results.json holds. A case that fails has an `error` in place of `fe`."""
    from chipcal.fem.chip import solve_chip

    rows = design_cases(design)
    tasks = [partial(solve_chip, build_specimen(row["case"]), 3, tolerance) for row in rows]
    for row, outcome in zip(rows, runner.attempt(tasks), strict=True):
        if outcome.error:
            row["error"] = str(outcome.error)
        elif not outcome.result["converged"]:
            row["error"] = f"The tolerance of {tolerance:g} was not reached."
        else:
            fe: Mapping[str, Any] = outcome.result
            row["fe"] = {name: _rounded(fe[name]) for name in _KEPT}
    if not any("fe" in row for row in rows):
        raise SolveError(f"No case could be solved: {rows[0]['error']}")
    return {**header("fe-results"), "design": plain(design), "tolerance": tolerance, "rows": rows}


def _rounded(value: Any) -> Any:
    return float(f"{value:.6g}") if isinstance(value, float) else value


def read_results(path: Path | None = None) -> dict[str, Any]:
    """Return a user's fe-results.json, or the one that ships with chipcal."""
    path = path or SHIPPED / "fe-results.json"
    results = read_stored(path, "fe-results")
    try:
        if not all(float(row.fe[name]) for row in solved_rows(results) for name in _MEASURES):
            raise ValueError("a measure is zero")
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path}: is damaged ({error!r}). Run chipcal calibrate again.") from None
    return results


def solved_rows(results: Mapping[str, Any]) -> list[Row]:
    """Return the rows that have FE results."""
    return [
        Row(
            row["name"],
            row["role"] == "held-out",
            row["case"],
            build_specimen(row["case"]),
            row["fe"],
        )
        for row in results["rows"]
        if "fe" in row
    ]
