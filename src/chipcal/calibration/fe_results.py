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


@dataclass(frozen=True)
class FeResults:
    """What fe-results.json holds, and those of its rows that were solved."""

    record: Mapping[str, Any]
    rows: list[Row]


def solve_design(design: Design, runner: "Runner", tolerance: float) -> FeResults:
    """Solve every case. In the record, one that fails has an `error` in place of `fe`."""
    from chipcal.fem.chip import solve_chip

    rows = design_cases(design)
    specimens = [build_specimen(row["case"]) for row in rows]
    outcomes = runner.attempt(partial(solve_chip, each, 3, tolerance) for each in specimens)
    solved = []
    for row, specimen, outcome in zip(rows, specimens, outcomes, strict=True):
        if outcome.error:
            row["error"] = str(outcome.error)
        elif not outcome.result["converged"]:
            row["error"] = f"The tolerance of {tolerance:g} was not reached."
        else:
            fe: Mapping[str, Any] = outcome.result
            row["fe"] = {name: _rounded(fe[name]) for name in _KEPT}
            solved.append(_row(row, specimen))
    if not solved:
        raise SolveError(f"No case could be solved: {rows[0]['error']}")
    record = {**header("fe-results"), "design": plain(design), "tolerance": tolerance, "rows": rows}
    return FeResults(record, solved)


def _rounded(value: Any) -> Any:
    return float(f"{value:.6g}") if isinstance(value, float) else value


def read_results(path: Path | None = None) -> FeResults:
    """Return a user's fe-results.json, or the one that ships with chipcal."""
    path = path or SHIPPED / "fe-results.json"
    record = read_stored(path, "fe-results")
    try:
        rows = [_row(row, build_specimen(row["case"])) for row in record["rows"] if "fe" in row]
        if not all(float(row.fe[name]) for row in rows for name in _MEASURES):
            raise ValueError("a measure is zero")
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path}: is damaged ({error!r}). Run chipcal calibrate again.") from None
    return FeResults(record, rows)


def _row(stored: Mapping[str, Any], specimen: Specimen) -> Row:
    return Row(stored["name"], stored["role"] == "held-out", stored["case"], specimen, stored["fe"])
