"""Evaluate many specimens by a closed form and, on request, by finite elements."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from chipcal.explore.results import RouteRecord
from chipcal.explore.warnings import route_warnings
from chipcal.inputs.case import Case
from chipcal.models.fe import MAX_FE_CASES, Solving
from chipcal.models.held_out import held_out_columns
from chipcal.models.named import Model
from chipcal.specimen import InputError, SolveError, Specimen
from chipcal.specimen.errors import refuse

MAX_CLOSED_FORM_CASES = 200_000
MEASURES = {
    "force": "force, N",
    "stress": "stress, MPa",
    "max_stress": "max stress, MPa",
    "shear_stress": "solder shear stress, MPa",
}
PLOTS = tuple(f"{measure}.png" for measure in MEASURES)


@dataclass(frozen=True)
class Route:
    """How to evaluate: always by `model`, and by FE in `dim` dimensions if that is given."""

    model: Model
    dim: int | None
    plane_strain: bool
    solving: Solving

    def __post_init__(self) -> None:
        if self.dim is None:
            if self.plane_strain or (self.solving.scheduler and not self.model.is_fe):
                key = "plane-strain" if self.plane_strain else "scheduler"
                raise refuse(key, "applies to finite elements only. Add --dim.")
            return
        from chipcal.fem.convergence import require_tolerance
        from chipcal.fem.models.chip.problem import require_dimensions

        require_dimensions(self.dim, self.plane_strain)
        require_tolerance(self.dim, self.solving.tolerance)

    @property
    def uses_fe(self) -> bool:
        return bool(self.dim) or self.model.is_fe

    @property
    def fe_measures(self) -> tuple[str, ...]:
        if self.dim is None:
            return ()
        return tuple(MEASURES) if self.model.thermal else ("force", "stress", "max_stress")

    def describe(self) -> RouteRecord:
        record: RouteRecord = {"model": self.model.name, "dim": self.dim}
        if self.uses_fe:
            record |= {"tolerance": self.solving.tolerance, "plane_strain": self.plane_strain}
        return record

    def warnings(self, cases: Sequence[Case], by_model: bool = True) -> list[str]:
        """Say which keys and options have no effect. Without `by_model`, FE alone is reported."""
        found = route_warnings(cases, self.model if by_model else None, self.dim)
        if not self.uses_fe and self.solving.tolerance != Solving().tolerance:
            found.append("tolerance: is not used without finite elements. Add --dim.")
        return found

    def require_count(self, count: int, key: str) -> None:
        limit = MAX_FE_CASES if self.dim else MAX_CLOSED_FORM_CASES
        if count > limit:
            kind = "finite element" if self.dim else "closed-form"
            raise refuse(key, f"makes {count:,} cases. The limit is {limit:,} {kind} cases.")

    def evaluate(self, specimens: Sequence[Specimen]) -> list[dict[str, Any]]:
        """Return a row for each specimen. One that failed has an `error`."""
        self.model.prepare(specimens)
        rows = [self._closed_form(specimen) for specimen in specimens]
        if self.dim is None:
            return rows
        from chipcal.fem.chip import solve_chip

        options = self.dim, self.solving.tolerance, self.plane_strain
        with self.solving.runner("cases") as runner:
            outcomes = runner.attempt(partial(solve_chip, each, *options) for each in specimens)
        kept = [f"{name}{ending}" for name in self.fe_measures for ending in ("", "_error")]
        for row, outcome in zip(rows, outcomes, strict=True):
            if outcome.error:
                row["error"] = str(outcome.error)
                continue
            fe: Mapping[str, Any] = outcome.result
            row |= {f"fe_{key}": fe[key] for key in (*kept, "dofs")}
            if not outcome.result["converged"]:
                row["error"] = f"The tolerance of {self.solving.tolerance:g} was not reached."
        return rows

    def _closed_form(self, specimen: Specimen) -> dict[str, Any]:
        try:
            result, warnings = self.model.evaluate(specimen)
        except (InputError, SolveError) as error:
            return {"error": str(error)}
        found: Mapping[str, Any] = result
        names = [f"{name}{ending}" for name in self.model.measures for ending in ("", "_error")]
        values = {f"closed_form_{name}": found[name] for name in names if name in found}
        return {**values, **held_out_columns(result.get("held_out")), "warnings": warnings}


def range_summary(rows: Sequence[dict[str, Any]], model: Model) -> list[str]:
    """Return one warning for each key that takes any case outside the model's range."""
    left = ([warning.partition(":")[0] for warning in row.get("warnings", ())] for row in rows)
    counts = Counter(key for keys in left for key in dict.fromkeys(keys))
    return [
        f"{key}: {count:,} of {len(rows):,} cases are outside the range for which the "
        f"{model.name} model was validated.{model.advice}"
        for key, count in counts.items()
    ]
