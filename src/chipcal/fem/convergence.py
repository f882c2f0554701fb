"""Error estimates and refinement, of the mesh and of the steps."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from chipcal.fem.solvers.memory import require_memory, unknowns_that_fit
from chipcal.specimen.errors import require_within

# Each mesh level is built to have a third of the error of the one before.
_REDUCTION = 3.0
# Roache's factor of safety is 1.25 for a measured order and 3 for an assumed one; ours is
# assumed, but checked against the change before. docs/verification.md measures its coverage.
_SAFETY = 2.0
# With two levels there is no change before, and the one that there is counts this much more.
_UNCHECKED = 1.25
_UNKNOWNS_PER_LEVEL = {2: 1.8, 3: 2.9}
MAX_LEVEL = {2: 11, 3: 5}
# By the steps' order, their error over the change from halving them (Richardson's estimate).
# For the second it would be 4/3, but some of those steps are of the first.
HALVING = {1: 2.0, 2: 1.5}
_STEP_TRIALS = 5
# Under this share of `max_stress`, `stress` counts as near zero.
_NEAR_ZERO = 0.5

Steps = TypeVar("Steps")
Level = TypeVar("Level", bound=Mapping[str, Any])


@dataclass(frozen=True)
class Refinement(Generic[Level]):
    """The measures of each level from 0, and the last one's estimated relative errors by name."""

    levels: list[Level]
    errors: dict[str, float]
    converged: bool


@dataclass(frozen=True)
class GridConvergence:
    """Observed order, extrapolated value, and the fine grid's convergence index as a ratio."""

    order: float
    extrapolated: float
    index: float


def grid_convergence(
    sizes: Sequence[float], values: Sequence[float], formal_order: float = math.inf
) -> GridConvergence:
    """Apply the procedure of Celik and others (2008) to three grids, finest first.

    An observed order above the method's `formal_order` is luck, and is not used to extrapolate.

    >>> round(grid_convergence([1, 2, 4], [1.01, 1.04, 1.16]).order, 6)
    2.0
    """
    near, far = sizes[1] / sizes[0], sizes[2] / sizes[1]
    change, earlier = values[1] - values[0], values[2] - values[1]
    if change == 0 or earlier == 0:
        return GridConvergence(math.nan, values[0], abs(change / values[0]) if change else 0.0)
    sign, ratio = math.copysign(1, earlier / change), math.log(abs(earlier / change))
    order = max(abs(ratio) / math.log(near), 1e-6)
    for _ in range(100):
        shift = math.log((near**order - sign) / (far**order - sign))
        order = min(max(abs(ratio + shift) / math.log(near), 1e-6), 50)
    trusted = min(order, formal_order)
    remaining = change / (near**trusted - 1)
    # The index then rests on the earlier change, scaled down at the formal order.
    bound = remaining if order <= formal_order else earlier / near**trusted / (far**trusted - 1)
    return GridConvergence(order, values[0] - remaining, 1.25 * abs(bound / values[0]))


def absolute_error(values: Sequence[float]) -> float:
    """Estimate the error of the last of two or more levels.

    The last change can be small by chance, so the one before it, scaled down, is a floor.
    """
    change = abs(values[-1] - values[-2])
    if len(values) == 2:
        change *= _UNCHECKED
    else:
        change = max(change, abs(values[-2] - values[-3]) / _REDUCTION)
    return _SAFETY * change / (_REDUCTION - 1)


def relative_errors(levels: Sequence[Level], scales: Mapping[str, float]) -> dict[str, float]:
    """Return the last level's error in each measure that has a scale, relative to that."""
    return {
        name: absolute_error([level[name] for level in levels]) / (scale or 1)
        for name, scale in scales.items()
    }


def extrapolate(values: Sequence[float]) -> float:
    """Return the limit of the last two levels, at the rate that the levels are built for."""
    return values[-1] + (values[-1] - values[-2]) / (_REDUCTION - 1)


def refine(
    solve_level: Callable[[int], Level],
    estimate: Callable[[list[Level]], dict[str, float]],
    controlled: Sequence[str],
    dim: int,
    tolerance: float,
    memory_factor: float = 1.0,
    fewest: int = 3,
) -> Refinement[Level]:
    """Solve finer levels until the `controlled` measures' estimated errors are under `tolerance`.

    A level's measures include `dofs`, and `estimate` gives the last one's relative errors.
    `memory_factor` is how much more memory a level takes than a usual elastic solve. At least
    `fewest` levels are solved.
    """
    require_tolerance(dim, tolerance)
    levels: list[Level] = []
    while True:
        levels.append(solve_level(len(levels)))
        if len(levels) < fewest:
            continue
        last, errors = levels[-1], estimate(levels)
        worst = max(errors[name] for name in controlled)
        converged = bool(worst <= tolerance)
        unknowns = last["dofs"] * memory_factor
        has_room = unknowns * last["dofs"] / levels[-2]["dofs"] <= unknowns_that_fit(dim)
        if converged or not has_room or len(levels) > MAX_LEVEL[dim]:
            return Refinement(levels, errors, converged)
        if len(levels) == 3:
            # The first estimate is cheap, and spares a long climb that cannot arrive.
            _require_reachable(unknowns, worst, dim, tolerance)


def choose_steps(
    steps: Steps,
    halve: Callable[[Steps], Steps],
    changes: Callable[[Steps, Steps], dict[str, float]],
    order: int,
    aim: float,
    tighten: Callable[[float], Steps] | None = None,
) -> tuple[Steps, dict[str, float]]:
    """Return the first steps whose errors are under `aim`, or the last tried, and those errors.

    `changes` gives the measures' relative changes from some steps to the same ones halved. The
    halved ones are tried next, or else those that `tighten` makes of the worst error.
    """
    for left in reversed(range(_STEP_TRIALS)):
        halved = halve(steps)
        errors = {name: HALVING[order] * each for name, each in changes(steps, halved).items()}
        if (worst := max(errors.values())) <= aim or not left:
            break
        steps = tighten(worst) if tighten else halved
    return steps, errors


def newton_residual(tolerance: float) -> float:
    """Return the residual at which Newton's method spends a negligible share of a tolerance."""
    return 0.005 * min(tolerance, 0.05)


def stress_scale(stress: float, max_stress: float) -> float:
    """Return the size that the error of `stress` is relative to. It may pass through zero."""
    return max_stress if stress < _NEAR_ZERO * max_stress else stress


def require_tolerance(dim: int, tolerance: float) -> None:
    """Refuse at once a tolerance that even an easy case could not meet in this much memory."""
    require_within("tolerance", tolerance, 1e-6, 0.5, hint="It is a ratio: 0.01 is 1 %.")
    # The easiest cases reach about 0.3 % at level 2 with these many unknowns.
    _require_reachable({2: 2000, 3: 30_000}[dim], 0.003, dim, tolerance)


def _require_reachable(unknowns: float, error: float, dim: int, tolerance: float) -> None:
    more_levels = max(0.0, math.log(error / tolerance, _REDUCTION))
    require_memory(unknowns * _UNKNOWNS_PER_LEVEL[dim] ** more_levels, dim)
