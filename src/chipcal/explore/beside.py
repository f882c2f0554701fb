"""The finite elements that run beside a model: elastic or, for a life, creeping."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from chipcal.fatigue.creep_laws import case_law_name, creep_law
from chipcal.fatigue.exposure import Exposures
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

    def values(self, case: Case, solved: Any) -> Mapping[str, Any]:
        return dict(solved)


@dataclass(frozen=True)
class CreepFe:
    """It creeps by the law named `creep` or, without one, by each case's own."""

    dim: int
    plane_strain: bool
    creep: str | None
    exposures: Exposures
    measures: tuple[str, ...] = ("energy", "life", "strain")

    @property
    def name(self) -> str:
        return f"{self.dim}D creep FE"

    def response(self, case: Case) -> object:
        from chipcal.fatigue.ignored import creep_inputs

        return creep_inputs(case, self._law(case), self.dim), self.exposures.read(case).cycle

    def task(self, case: Case, tolerance: float) -> partial[Any]:
        from chipcal.fatigue.creep.cycling import case_cycling
        from chipcal.fem.models.chip.cycling.settle import solve_cycling

        name, cycle = self._law(case), self.exposures.read(case).require_cycle("creep")
        cycling = case_cycling(case, cycle, name, self.dim, self.plane_strain)
        return partial(solve_cycling, cycling, tolerance)

    def values(self, case: Case, solved: Any) -> Mapping[str, Any]:
        from chipcal.fatigue.creep.life import BY_ENERGY, check_law, creep_lives

        law = creep_law(case, name := self._law(case))
        check_law(name, law, solved)
        found = {**solved, "law": name}
        if life := creep_lives(law, solved).get(BY_ENERGY):
            found |= {"life": life, "life_error": solved["energy_error"]}
        return found

    def _law(self, case: Case) -> str:
        return self.creep or case_law_name(case)
