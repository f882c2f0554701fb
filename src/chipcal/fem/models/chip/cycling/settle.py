"""The settled cycle to a tolerance, which steps, settling and mesh share.

The coarsest mesh finds the steps and the number of cycles. Finer meshes repeat them, so that what
changes from one to the next is the mesh alone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final

import numpy as np

from chipcal.fem.convergence import choose_steps, newton_residual, refine, require_tolerance
from chipcal.fem.models.chip.cycling.joint import Aged, CycledJoint, Cycling, Pass, Steps
from chipcal.fem.results import CreepLevel, CreepSolution, SettledCycle
from chipcal.fem.solvers.memory import DIRECT_FACTOR
from chipcal.fem.threads import one_blas_thread
from chipcal.specimen import SolveError

MEASURES: Final = ("energy", "strain")
MAX_PASSES = 40
# Shares of the tolerance.
_FOR_STEPS, _FOR_SETTLING = 0.2, 0.15
_LEAPS = 12
_ROUGH_RESIDUAL, _ROUGH_STEPS = 2e-3, 0.008
# Two meshes may agree by chance. Level 1 is seldom better than this, and each after it halves it.
_LEAST_MESH_ERROR = 0.02
# The change from the coarsest mesh counts this much more.
_FIRST_CHANGE = 1.25
# In MPa. No joint outlasts the life that this gives, and below it rounding takes over.
_LEAST_ENERGY = 1e-24

Errors = dict[str, float]


def solve_cycling(cycling: Cycling, tolerance: float) -> CreepSolution:
    """Return the settled cycle on the first mesh whose errors add up to under `tolerance`."""
    return _solve(cycling, tolerance)[0]


def solve_with_damage(cycling: Cycling, tolerance: float) -> SettledCycle:
    """Return what `solve_cycling` does, with the loop and the field."""
    found, joint, last = _solve(cycling, tolerance)
    return {"fe": found, "history": last.history, "field": joint.damage(last).to_plain()}


def rough_cycle(cycling: Cycling, level: int = 1) -> CreepLevel:
    """Return the second cycle on one mesh, in long steps. It has no estimate of error."""
    with one_blas_thread():
        joint = CycledJoint(cycling, level, _ROUGH_RESIDUAL)
        first = joint.lead_in()
        return _level(level, joint, joint.adapt(first.end, _ROUGH_STEPS * first.measures["energy"]))


def _solve(cycling: Cycling, tolerance: float) -> tuple[CreepSolution, CycledJoint, Pass]:
    require_tolerance(cycling.dim, tolerance)
    residual = newton_residual(tolerance)
    with one_blas_thread():
        joint = CycledJoint(cycling, 0, residual)
        first, stepping = _adaptive_pass(joint, _FOR_STEPS * tolerance)
        aged, count = None, 0
        if first.end.history.internal.size:
            aged, count = _age(joint, first, _FOR_SETTLING * tolerance)
            first = joint.repeat(joint.lead_in(aged).end, first.steps)
        passes, settling = _settle(joint, first, _FOR_SETTLING * tolerance)
        last = passes[-1]

        def solve(level: int) -> CreepLevel:
            nonlocal joint, last
            if level:
                joint = CycledJoint(cycling, level, residual)
                last = joint.lead_in(aged)
                for _ in passes:
                    last = joint.repeat(last.end, first.steps)
            return _level(level, joint, last)

        spent = max(stepping[name] + settling[name] for name in MEASURES)
        left = max(tolerance - spent, tolerance / 2)
        mesh = refine(solve, mesh_errors, MEASURES, cycling.dim, left, DIRECT_FACTOR, fewest=2)
    total = {name: mesh.errors[name] + stepping[name] + settling[name] for name in MEASURES}
    found: CreepSolution = {
        **mesh.levels[-1],
        "energy_error": total["energy"],
        "strain_error": total["strain"],
        "energy_mesh_error": mesh.errors["energy"],
        "strain_mesh_error": mesh.errors["strain"],
        "energy_step_error": stepping["energy"],
        "strain_step_error": stepping["strain"],
        "energy_settling_error": settling["energy"],
        "strain_settling_error": settling["strain"],
        "cycles": (count + len(passes) + 1) * cycling.cycle.repeats,
        "stress_free": cycling.stress_free,
        "slower_than_fitted": last.slower,
        "faster_than_fitted": last.faster,
        "converged": max(total.values()) <= tolerance,
        "levels": mesh.levels,
    }
    return found, joint, last


def _adaptive_pass(joint: CycledJoint, aim: float) -> tuple[Pass, Errors]:
    """A pass whose adaptive steps err by under `aim` in all, and its errors."""
    rough = joint.lead_in()
    if not rough.measures["energy"] > _LEAST_ENERGY:
        raise SolveError("The solder does not creep under this cycle. Check the law's constants.")
    # The errors of n steps add up to about n^-2, and that of each is about n^-3.
    allowed = 3 * aim**1.5 * rough.measures["energy"]

    def tighten(worst: float) -> Pass:
        nonlocal allowed
        allowed *= max(0.05, 0.7 * (aim / worst) ** 1.5)
        return joint.adapt(rough.end, allowed)

    def halve(found: Pass) -> Pass:
        return joint.repeat(rough.end, halved_steps(found.steps))

    first = joint.adapt(rough.end, allowed)
    return choose_steps(
        first, halve, lambda a, b: _changes(a.measures, b.measures), 2, aim, tighten
    )


def halved_steps(steps: Steps) -> Steps:
    return [
        [end for pair in zip([0, *leg], leg, strict=False) for end in (sum(pair) / 2, pair[1])]
        for leg in steps
    ]


def _age(joint: CycledJoint, first: Pass, aim: float) -> tuple[Aged, int]:
    """Return the internal variables that many cycles lead to, and how many passes that took.

    Solder may harden for hundreds of cycles, so each point leaps towards Aitken's limit of three.
    """
    now, count = first.end, 2
    for _ in range(_LEAPS):
        second = joint.repeat(now, first.steps).end
        third = joint.repeat(second, first.steps).end
        a, b, c = (each.history.internal for each in (now, second, third))
        fading = np.clip(np.divide(c - b, b - a, np.zeros_like(a), where=b != a), 0, 0.995)
        leap = np.clip((c - b) * fading / (1 - fading), -0.3 * abs(c), 0.3 * abs(c))
        now, count = replace(third, history=replace(third.history, internal=c + leap)), count + 2
        if joint.mean(abs(leap).sum(axis=1)) <= aim * joint.mean(abs(c).sum(axis=1)) / 2:
            break
    return joint.aged(now), count


def _settle(joint: CycledJoint, first: Pass, aim: float) -> tuple[list[Pass], Errors]:
    """Return the fewest passes whose last is within `aim` of the settled one, and its errors."""
    passes = [first]
    while True:
        passes.append(joint.repeat(passes[-1].end, first.steps))
        errors = settling_errors([each.measures for each in passes])
        if max(errors[-1].values()) <= aim / 2 or len(passes) + 1 >= MAX_PASSES:
            break
    count = next((n for n, each in enumerate(errors, 1) if max(each.values()) <= aim), len(passes))
    return passes[:count], errors[count - 1]


def settling_errors(passes: Sequence[Mapping[str, float]]) -> list[Errors]:
    """Return how far each of two or more passes is from where they tend.

    Creep fades as a power of time, not exponentially. So what is left after the last is taken as
    its change times half the number of passes, the lead-in included.
    """
    tail = _changes(passes[-2], passes[-1])
    return [
        {n: gap + tail[n] * (len(passes) + 1) / 2 for n, gap in _changes(each, passes[-1]).items()}
        for each in passes
    ]


def mesh_errors(levels: list[CreepLevel]) -> Errors:
    """Return the last level's errors, which are about its change from the one before.

    The coarsest mesh is too erratic for its change to bound a later one, so the floor is fixed.
    """
    before, last = ({"energy": each["energy"], "strain": each["strain"]} for each in levels[-2:])
    margin = _FIRST_CHANGE if len(levels) == 2 else 1
    least = _LEAST_MESH_ERROR / 2 ** (len(levels) - 2)
    return {name: max(margin * change, least) for name, change in _changes(before, last).items()}


def _changes(values: Mapping[str, float], better: Mapping[str, float]) -> Errors:
    return {name: abs(values[name] / better[name] - 1) for name in MEASURES}


def _level(level: int, joint: CycledJoint, last: Pass) -> CreepLevel:
    stress = last.history["shear_stress"]
    return {
        "level": level,
        "energy": last.measures["energy"],
        "strain": last.measures["strain"],
        "shear_stress_range": max(stress) - min(stress),
        "shear_strain_range": max(last.history["shear_strain"]) - min(last.history["shear_strain"]),
        "creep_dofs": joint.zone.dofs,
        **joint.effort(len(stress) - 1),
    }
