"""A case as the FE model of a creeping joint takes it, and what its solution gives."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from chipcal.analytic.blattau_hillman import syed_life
from chipcal.fatigue.creep_laws import case_law_name, check_alloy, creep_law
from chipcal.fatigue.cycle import require_solid
from chipcal.fatigue.exposure import Exposures
from chipcal.fatigue.solder_laws import inelastic_inputs
from chipcal.fatigue.thinning import outline
from chipcal.fem.models.chip.cycling.joint import Cycling
from chipcal.fem.models.chip.cycling.settle import solve_cycling
from chipcal.fem.models.chip.problem import require_dimensions
from chipcal.fem.results import BendSolution, CreepLevel, CreepSolution
from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.specimen import InputError
from chipcal.specimen.creep import CreepLaw
from chipcal.specimen.cycles import Cycle
from chipcal.specimen.errors import refuse

BY_ENERGY, BY_STRAIN = "syed-creep-energy", "syed-creep-strain"
# Every point of a log costs at least one step on every mesh.
MAX_POINTS = 400
_CLOSE_ENOUGH = 0.01
# The share of the energy that may go at rates for which the law was not fitted.
_OUTSIDE = 0.1


@dataclass(frozen=True)
class CreepFe:
    """It creeps by the law named `creep` or, without one, by each case's own."""

    creep: str | None = None
    dim: int = 3
    plane_strain: bool = False
    exposures: Exposures = field(default_factory=Exposures)
    measures: tuple[str, ...] = ("energy", "life", "strain")

    @property
    def name(self) -> str:
        return f"{self.dim}D creep FE"

    def law(self, case: Case) -> tuple[str, CreepLaw]:
        name = self.creep or case_law_name(case)
        return name, creep_law(case, name)

    def cycling(self, case: Case) -> Cycling:
        """Return the model of a case under its cycle."""
        cycle = self.exposures.read(case).require_cycle("creep")
        require_dimensions(self.dim, self.plane_strain)
        name, law = self.law(case)
        require_solid(cycle, law.solder)
        check_alloy(case, name, law)
        if self.dim == 2:
            notify("creep-strip", "dim")
        cycle = _outlined(cycle) if cycle.counted else cycle
        # Without what FE does not read, a solved cycle is found again in the cache.
        bare = replace(law, damage_constant=None, strain_constant=None)
        return Cycling(replace(case.specimen, load=None), bare, cycle, self.dim, self.plane_strain)

    def task(self, case: Case, tolerance: float) -> partial[CreepSolution]:
        return partial(solve_cycling, self.cycling(case), tolerance)

    def response(self, case: Case) -> object:
        """Return all that FE takes from a case. The solder's modulus is the law's."""
        inputs = inelastic_inputs(case, self.dim)
        del inputs["joint"]["solder"]["modulus"]
        return inputs, self.law(case)[1], self.exposures.read(case).cycle

    def lives(self, case: Case, found: CreepLevel) -> dict[str, float]:
        """Return Syed's mean lives for which the law has a constant."""
        name, law = self.law(case)
        if not (law.damage_constant or law.strain_constant):
            notify("no-life-constant", "creep.energy_constant", law=name)
        pairs = {
            BY_ENERGY: (found["energy"], law.damage_constant),
            BY_STRAIN: (found["strain"], law.strain_constant),
        }
        return {each: syed_life(x, constant) for each, (x, constant) in pairs.items() if constant}

    def values(self, case: Case, found: CreepSolution) -> dict[str, Any]:
        """Return the solution with the name of its `law`, and any `life` by its energy."""
        name, law = self.law(case)
        check_rates(name, law, found)
        values = {**found, "law": name}
        if life := self.lives(case, found).get(BY_ENERGY):
            values |= {"life": life, "life_error": found["energy_error"]}
        return values


def _outlined(log: Cycle) -> Cycle:
    points = np.array(log.times), np.array(log.temperatures)
    try:
        times, temperatures = outline(*points, MAX_POINTS, _CLOSE_ENOUGH)
    except InputError as error:
        raise refuse("cycle.profile", f"{error} `chipcal loop` takes longer logs.") from None
    return replace(log, times=tuple(times.tolist()), temperatures=tuple(temperatures.tolist()))


def check_rates(name: str, law: CreepLaw, found: CreepSolution | BendSolution) -> None:
    """Say so if much of the energy went at rates outside those of the law's tests."""
    if law.rates is None:
        notify("rates-unchecked", "creep.rates")
        return
    fitted = {"law": name, "slowest": law.rates[0], "fastest": law.rates[1]}
    shares = {"slower": found["slower_than_fitted"], "faster": found["faster_than_fitted"]}
    for side, share in shares.items():
        if share > _OUTSIDE:
            notify("rates-outside", "creep", **fitted, share=share, side=side)
