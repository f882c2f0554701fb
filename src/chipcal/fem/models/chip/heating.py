"""Plastic strain in the solder of a chip that is heated, or cycled."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Final

import numpy as np

from chipcal.fem.convergence import choose_steps, refine, relative_errors, require_tolerance
from chipcal.fem.fields import Field
from chipcal.fem.laws.inelastic import History
from chipcal.fem.laws.plasticity import J2Plasticity
from chipcal.fem.models.chip.inelastic import InelasticChip
from chipcal.fem.models.chip.problem import joint_problem
from chipcal.fem.results import PlasticLevel, PlasticSolution, WithField
from chipcal.fem.solvers.memory import DIRECT_FACTOR
from chipcal.fem.solvers.problem import Problem
from chipcal.fem.threads import one_blas_thread
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen
from chipcal.specimen.plasticity import Plasticity

MEASURES: Final = ("plastic_strain", "plastic_shear_strain")
_FEWEST_STEPS = 10
# A joint that hardly yields has its errors judged against this strain.
_SMALL_STRAIN = 1e-3


@dataclass(frozen=True)
class Heating:
    """From `low`, free of stress, up to `high` once or, given `cycles`, up and down so often."""

    specimen: Specimen
    law: Plasticity
    low: float
    high: float
    cycles: int = 0
    dim: int = 3
    plane_strain: bool = False

    def problem(self, level: float) -> Problem:
        return joint_problem(self.specimen, self.dim, level, self.plane_strain)


def solve_heating(heating: Heating, tolerance: float) -> WithField[PlasticSolution]:
    """Return the measures once their step errors and mesh errors are each under `tolerance`."""
    require_tolerance(heating.dim, tolerance)
    coarsest = cache(partial(plastic_strains, heating, 0))

    def changes(steps: int, halved: int) -> dict[str, float]:
        found, finer = coarsest(steps), coarsest(halved)
        return {name: abs(finer[name] - found[name]) / _scales(finer)[name] for name in MEASURES}

    steps, step_errors = choose_steps(_FEWEST_STEPS, lambda n: 2 * n, changes, 1, tolerance)
    field: Field

    def solve(level: int) -> PlasticLevel:
        nonlocal field
        measures, field = _follow(heating, level, steps)
        return measures

    def estimate(levels: list[PlasticLevel]) -> dict[str, float]:
        return relative_errors(levels, _scales(levels[-1]))

    found = refine(solve, estimate, MEASURES, heating.dim, tolerance, DIRECT_FACTOR)
    return {
        "fe": {
            **found.levels[-1],
            "plastic_strain_error": found.errors["plastic_strain"],
            "plastic_shear_strain_error": found.errors["plastic_shear_strain"],
            "converged": found.converged and max(step_errors.values()) <= tolerance,
            "levels": found.levels,
            "plastic_strain_step_error": step_errors["plastic_strain"],
            "plastic_shear_strain_step_error": step_errors["plastic_shear_strain"],
        },
        "field": field.to_plain(),
    }


def _scales(found: PlasticLevel) -> dict[str, float]:
    return {name: max(found[name], _SMALL_STRAIN) for name in MEASURES}


def plastic_strains(heating: Heating, level: float, steps: int, b_bar: bool = True) -> PlasticLevel:
    """Return the volume means, over the solder under the part, of two measures of one ramp.

    `plastic_strain` is the equivalent plastic strain that it accumulates. `plastic_shear_strain`
    is the size of its change in engineering plastic shear strain on the plane of the pad. Under
    cycling both are the mean of the last cycle's two ramps. `steps` is for each ramp.
    """
    return _follow(heating, level, steps, b_bar)[0]


def _follow(
    heating: Heating, level: float, steps: int, b_bar: bool = True
) -> tuple[PlasticLevel, Field]:
    temperatures = [heating.high, heating.low] * heating.cycles or [heating.high]
    with one_blas_thread():
        law = J2Plasticity(heating.law)
        chip = InelasticChip(heating.problem(level), law, heating.low, b_bar=b_bar)
        histories = []
        for last in chip.bdf.ramps(map(chip.newton.load, temperatures), steps):
            histories.append(last.history)
    ramps = _ramp_strains(histories) @ chip.under_part
    strain, shear = ramps[-2:].mean(axis=0).tolist()
    measures: PlasticLevel = {
        "level": level,
        "plastic_strain": strain,
        "plastic_shear_strain": shear,
        "ramps": ramps[:, 0].tolist(),
        "plastic_dofs": chip.zone.dofs,
        **chip.effort(chip.bdf.steps),
    }
    data = {"plastic_strain": chip.at_corners(last.history.accumulated)}
    return measures, Field.on(chip.space, chip.newton.displacement(last.x, last.load), data)


def _ramp_strains(histories: Sequence[History]) -> Array:
    """The two measures, as (ramp, measure, point)."""
    accumulated = np.diff([history.accumulated for history in histories], axis=0, prepend=0)
    # Engineering shear is sqrt(2) times Mandel's component.
    shears = np.diff([history.plastic[:, 3:5] for history in histories], axis=0, prepend=0)
    return np.stack([accumulated, np.sqrt(2) * np.linalg.norm(shears, axis=2)], axis=1)
