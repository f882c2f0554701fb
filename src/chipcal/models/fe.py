"""3D finite elements as a model: one solve for each geometry, scaled to any load."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.fem.results import ChipSolution
from chipcal.inputs.case import Case
from chipcal.models.interface import Kind
from chipcal.models.stress import StressModel
from chipcal.solving import Solutions, Solving
from chipcal.specimen import Board, Chip, Joint, Load, Material, Pad, Specimen
from chipcal.specimen.errors import refuse

MAX_FE_CASES = 10_000
_STRAIN, _RISE = Load("strain", 1e-3), Load("delta_t", 100.0)

Part = TypeVar("Part", Chip, Joint, Pad, Board)


@dataclass(frozen=True)
class ScaledSolve:
    """The chip's force with its `max_stress` or, if `thermal`, the solder's shear stress."""

    thermal: bool
    solved: Solutions[Specimen, ChipSolution]

    def __call__(self, specimen: Specimen) -> dict[str, float]:
        """Return the two measures under the specimen's load, each with its mesh error."""
        factor = self._factor(specimen)
        fe = self.solved[self.geometry(specimen)]
        self.solved.require_converged(fe)
        values = {"force": factor * fe["force"], "force_error": fe["force_error"]}
        if self.thermal:
            return values | {
                "shear_stress": factor * fe["shear_stress"],
                "shear_stress_error": fe["shear_stress_error"],
            }
        # A bend the other way turns the largest compression into the largest tension.
        stress, error = (
            (fe["max_stress"], fe["max_stress_error"])
            if factor >= 0
            else (fe["min_stress"], fe["min_stress_error"])
        )
        return values | {"stress": factor * stress, "stress_error": error}

    def _factor(self, specimen: Specimen) -> float:
        if not self.thermal:
            return specimen.strain / _STRAIN.value
        load = specimen.require_load()
        if load.kind != _RISE.kind:
            raise refuse(f"load.{load.kind}", "this needs load.delta_t.")
        return load.value / _RISE.value

    def geometry(self, specimen: Specimen) -> Specimen:
        """The specimen under a standard load and without names, so that twins share a solve."""

        def unnamed(part: Part) -> Part:
            materials: dict[str, Any] = {
                k: self._constants(v) for k, v in vars(part).items() if isinstance(v, Material)
            }
            return replace(part, **materials)

        return Specimen(
            replace(unnamed(specimen.chip), size=""),
            unnamed(specimen.joint),
            replace(unnamed(specimen.pad), land=None),
            unnamed(specimen.board),
            _RISE if self.thermal else _STRAIN,
        )

    def _constants(self, material: Material) -> Material:
        return replace(material, name="", cte=material.cte if self.thermal else 0.0)


@dataclass(frozen=True)
class FeModel(StressModel):
    function: ScaledSolve

    is_fe = True

    def prepare(self, cases: Iterable[Case]) -> None:
        self.function.solved.prepare(self.function.geometry(case.specimen) for case in cases)

    def response(self, case: Case) -> object:
        return fe_inputs(self._loaded(case.specimen), 3)


def fe_model(name: str, kind: Kind, solving: Solving) -> FeModel:
    # FE's libraries load slowly, and closed forms must work where they cannot load at all.
    from chipcal.fem.convergence import require_tolerance

    def task(specimen: Specimen) -> partial[ChipSolution]:
        from chipcal.fem.chip import solve_as_model

        return partial(solve_as_model, specimen, solving.tolerance)

    require_tolerance(3, solving.tolerance)
    solved = Solutions(solving, task, name, "geometries", MAX_FE_CASES)
    return FeModel(name, kind, ScaledSolve(kind == "thermal", solved), of_whole_board=True)
