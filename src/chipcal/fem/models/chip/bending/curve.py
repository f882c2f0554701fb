"""The curve of a bend test to a tolerance, which steps and mesh share.

The coarsest mesh finds the steps, and finer ones repeat them.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, cast

import numpy as np

from chipcal.fem.convergence import (
    HALVING,
    absolute_error,
    choose_steps,
    newton_residual,
    refine,
    require_tolerance,
    stress_scale,
)
from chipcal.fem.models.chip.bending.ceramic import MEASURES
from chipcal.fem.models.chip.bending.path import Bending, BentChip, Run
from chipcal.fem.results import (
    BendLevel,
    BendMeasures,
    BendPoint,
    BendSolution,
    BendState,
    PicturedBend,
    RoughBend,
)
from chipcal.fem.solvers.memory import DIRECT_FACTOR
from chipcal.fem.threads import one_blas_thread
from chipcal.meshes.mesh import Array

# The steps' share of the tolerance.
_FOR_STEPS = 0.25
_ROUGH_RESIDUAL = 3e-4


def solve_bend(
    bending: Bending, tolerance: float, controlled: Sequence[str] = MEASURES
) -> BendSolution:
    """Return the curve on the first mesh where the `controlled` measures all meet `tolerance`."""
    return _solve(bending, tolerance, controlled)[0]


def solve_with_fields(bending: Bending, tolerance: float) -> PicturedBend:
    """Return what `solve_bend` does, with the fields before and after the bend."""
    found, chip, run = _solve(bending, tolerance, MEASURES)
    rested, bent = chip.field(run.rested), chip.field(run.bent)
    return {"solution": found, "rested": rested.to_plain(), "bent": bent.to_plain()}


def rough_bend(bending: Bending, level: int = 1) -> RoughBend:
    """Return the measures on one mesh, in the usual steps. They have no estimate of error."""
    with one_blas_thread():
        chip = BentChip(bending, level, _ROUGH_RESIDUAL)
        return {"curve": chip.run().measures[1:].tolist(), "elastic": chip.elastic().tolist()}


def _solve(
    bending: Bending, tolerance: float, controlled: Sequence[str]
) -> tuple[BendSolution, BentChip, Run]:
    require_tolerance(bending.dim, tolerance)
    residual, columns = newton_residual(tolerance), list(map(MEASURES.index, controlled))
    with one_blas_thread():
        chip = BentChip(bending, 0, residual)
        split, run, stepping = _split_steps(chip, _FOR_STEPS * tolerance, columns)
        tables: list[Array] = []

        def solve(level: int) -> BendLevel:
            nonlocal chip, run
            if level:
                chip = BentChip(bending, level, residual)
                run = chip.run(split)
            tables.append(run.measures)
            end, effort = _measures(run.measures[-1]), chip.effort(run.steps)
            return {"level": level, **end, "creep_dofs": chip.zone.dofs, **effort}

        def estimate(_: object) -> dict[str, float]:
            return {"worst": _worst(mesh_errors(tables) + stepping, run, columns)}

        # Two meshes may agree by chance, and in 2D a third costs little.
        fewest = 3 if bending.dim == 2 else 2
        mesh = refine(solve, estimate, ["worst"], bending.dim, tolerance, DIRECT_FACTOR, fewest)
        elastic = chip.elastic()
    meshing = mesh_errors(tables)
    errors, count = meshing + stepping, len(MEASURES)
    cooled, *states = map(_state, run.measures, errors / _scales(run))
    curve: list[BendPoint] = [
        {
            "deflection": share * bending.deflection,
            "strain": share * bending.specimen.strain,
            **state,
            "elastic": _measures(share * elastic),
        }
        for share, state in zip(np.linspace(0, 1, len(states)).tolist(), states, strict=True)
    ]
    found: BendSolution = {
        "fe": {
            **mesh.levels[-1],
            **states[-1],
            "mesh_error": _worst(meshing, run, columns),
            "step_error": _worst(stepping, run, columns),
            "converged": mesh.converged,
            "levels": mesh.levels,
        },
        "cooled": cooled,
        "curve": curve,
        "greatest": run.greatest,
        "by_modulus": {
            "stress": run.measures[1:, count:].tolist(),
            "error": errors[1:, count:].tolist(),
        },
        "slower_than_fitted": float(run.outside[0]),
        "faster_than_fitted": float(run.outside[1]),
    }
    return found, chip, run


def _split_steps(chip: BentChip, aim: float, columns: list[int]) -> tuple[int, Run, Array]:
    """Into how many each usual step is split, the run in those steps, and each value's error."""
    run = cache(chip.run)

    def changes(split: int, halved: int) -> dict[str, float]:
        found, finer = run(split), run(halved)
        return {"worst": _worst(abs(finer.measures - found.measures), found, columns)}

    split, _ = choose_steps(1, lambda n: 2 * n, changes, 2, aim)
    return split, run(split), HALVING[2] * abs(run(2 * split).measures - run(split).measures)


def mesh_errors(tables: Sequence[Array]) -> Array:
    """Return the error of each value in the last of two or more successive meshes' tables."""
    by_value = np.reshape(tables, (len(tables), -1)).T.tolist()
    return np.reshape([absolute_error(values) for values in by_value], tables[-1].shape)


def _scales(run: Run) -> Array:
    """The size that each measure's errors are relative to. It may pass through zero on the way."""
    scales = abs(run.measures).max(axis=0)
    edge, worst = MEASURES.index("stress"), MEASURES.index("max_stress")
    scales[edge] = stress_scale(scales[edge], scales[worst])
    return np.where(scales > 0, scales, 1)


def _worst(errors: Array, run: Run, columns: list[int]) -> float:
    """The largest on the curve, of which the state before the rest is no part."""
    return float((errors / _scales(run))[1:, columns].max())


def _named(values: Array, suffix: str = "") -> dict[str, Any]:
    return {name + suffix: value for name, value in zip(MEASURES, values.tolist(), strict=False)}


def _measures(values: Array) -> BendMeasures:
    return cast(BendMeasures, _named(values))


def _state(values: Array, errors: Array) -> BendState:
    return cast(BendState, _named(values) | _named(errors, "_error"))
