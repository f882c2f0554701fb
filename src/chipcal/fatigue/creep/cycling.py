"""A case as the FE model of a creeping joint takes it, and what to warn of in its solution."""

from dataclasses import replace

import numpy as np

from chipcal.fatigue.creep_laws import check_alloy, creep_law
from chipcal.fatigue.cycle import require_solid
from chipcal.fatigue.thinning import outline
from chipcal.fem.models.chip.cycling.joint import Cycling
from chipcal.fem.models.chip.problem import require_dimensions
from chipcal.fem.results import BendSolution, CreepSolution
from chipcal.inputs.case import Case
from chipcal.notices import notify
from chipcal.specimen import InputError
from chipcal.specimen.creep import CreepLaw
from chipcal.specimen.cycles import Cycle
from chipcal.specimen.errors import refuse

# Every point of a log costs at least one step on every mesh.
MAX_POINTS = 400
_CLOSE_ENOUGH = 0.01
# The share of the energy that may go at rates for which the law was not fitted.
_OUTSIDE = 0.1


def case_cycling(
    case: Case, cycle: Cycle, name: str, dim: int = 3, plane_strain: bool = False
) -> Cycling:
    """Return the model of a case under its cycle, with the law of this name."""
    require_dimensions(dim, plane_strain)
    law = creep_law(case, name)
    require_solid(cycle, law.solder)
    check_alloy(case, name, law)
    if dim == 2:
        notify("creep-strip", "dim")
    cycle = _outlined(cycle) if cycle.counted else cycle
    # Without what FE does not read, a solved cycle is found again in the cache.
    bare = replace(law, damage_constant=None, strain_constant=None)
    return Cycling(replace(case.specimen, load=None), bare, cycle, dim, plane_strain)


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
