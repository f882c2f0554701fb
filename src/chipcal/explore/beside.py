"""The finite elements that run beside a model of stress. `CreepFe` runs beside one of life."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.inputs.case import Case


class Beside(NamedTuple):
    """The options that ask for them, as a command was given them."""

    dim: int | None
    plane_strain: bool
    creep: str | None


@dataclass(frozen=True)
class ElasticFe:
    dim: int
    plane_strain: bool
    measures: tuple[str, ...] = ("force", "stress", "max_stress")

    @property
    def name(self) -> str:
        return f"{self.dim}D FE"

    def response(self, case: Case) -> object:
        return fe_inputs(case.specimen, self.dim)

    def task(self, case: Case, tolerance: float) -> partial[Any]:
        from chipcal.fem.chip import solve_chip

        return partial(solve_chip, case.specimen, self.dim, tolerance, self.plane_strain)

    def values(self, case: Case, solved: Any) -> dict[str, Any]:
        return dict(solved)
