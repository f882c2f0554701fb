"""Least squares for a model whose terms are products of powers, with hundreds of constants.

A residual's slope in an exponent is its slope in the term times the group's logarithm, so a few
dozen evaluations give the whole Jacobian.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, stats
from threadpoolctl import threadpool_limits

from chipcal.analytic.hinges.constants import Constants, Terms
from chipcal.calibration.least_squares import Fit

# A pull towards the starting values: moving an exponent by 0.1, or a coefficient by 10 %, costs as
# much as one case 1 % off. It holds in place what a small or narrow design cannot fix.
_PULL = 0.1
_STEP, _MAX_STEPS = 1e-6, 100
# The fit ends once a step could lower the sum of squares by less than this share.
_SETTLED = 1e-3


class Objective(NamedTuple):
    """Residuals of shape (measure, case), the groups, and what the mesh could add to a residual."""

    residuals: Callable[[Terms], Any]
    groups: Mapping[str, Any]
    errors: Any


class TermsProblem:
    """The sum of squares as a function of `moves` from `start`, each of which `pull` resists.

    Coefficients move in their logarithm, and so keep their sign. `free` indexes the constants.
    """

    def __init__(
        self, objective: Objective, start: Mapping[str, float], pull: float = _PULL
    ) -> None:
        self._objective, self._start, self._pull = objective, start, pull
        self._parts = [name.partition("^")[::2] for name in start]
        self._logs = {"": 1.0} | {name: np.log(each) for name, each in objective.groups.items()}
        self._slopes = lru_cache(1)(self._term_slopes)
        self.is_exponent = np.array([bool(group) for _, group in self._parts])

    def constants(self, moves: Any) -> Any:
        first = np.array(list(self._start.values()))
        return np.where(self.is_exponent, first + moves, first * np.exp(moves))

    def cost(self, moves: Any) -> float:
        with np.errstate(all="ignore"):
            total = np.sum(self._objective.residuals(self._terms(moves)) ** 2)
            total += self._pull**2 * moves @ moves
        return float(total / 2) if np.isfinite(total) else np.inf

    def linearised(self, moves: Any, free: Any) -> tuple[Any, Any, Any]:
        """Return the Jacobian, the gradient and Gauss and Newton's curvature."""
        here, slopes = self._slopes(tuple(moves))
        parts = (self._parts[index] for index in free)
        jacobian = np.array([(slopes[term] * self._logs[group]).ravel() for term, group in parts])
        gradient = jacobian @ here.ravel() + self._pull**2 * moves[free]
        return jacobian, gradient, jacobian @ jacobian.T + self._pull**2 * np.eye(len(free))

    def minimise(self, moves: Any, free: Any, steps: int) -> Any:
        """Return the moves after at most so many steps in the free ones."""

        def whole(part: Any) -> Any:
            every = moves.copy()
            every[free] = part
            return every

        linearised = lru_cache(1)(lambda *part: self.linearised(whole(part), free))

        def stop_when_settled(part: Any) -> None:
            _, gradient, curvature = linearised(*part)
            if gradient @ np.linalg.solve(curvature, gradient) < _SETTLED * self.cost(whole(part)):
                raise StopIteration

        found = optimize.minimize(
            lambda part: self.cost(whole(part)),
            moves[free],
            method="trust-exact",
            jac=lambda part: linearised(*part)[1],
            hess=lambda part: linearised(*part)[2],
            callback=stop_when_settled,
            options={"maxiter": steps},
        )
        return whole(found.x)

    def _terms(self, moves: Any) -> Any:
        values = dict(zip(self._start, self.constants(moves), strict=True))
        return Constants(values).terms(self._objective.groups)

    def _term_slopes(self, moves: tuple[float, ...]) -> tuple[Any, dict[str, Any]]:
        at, residuals = self._terms(np.array(moves)), self._objective.residuals
        here = residuals(at)
        return here, {t: (residuals(at | {t: at[t] * (1 + _STEP)}) - here) / _STEP for t in at}


def fit_terms(objective: Objective, start: Mapping[str, float]) -> Fit:
    """Fit the constants that `start` names, from its values."""
    problem, every = TermsProblem(objective, start), np.arange(len(start))
    # Threads that wait for a busy core cost more than they save.
    with threadpool_limits(1):
        moves = problem.minimise(np.zeros(len(start)), every, _MAX_STEPS)
        jacobian, _, curvature = problem.linearised(moves, every)
        inverse, count = np.linalg.inv(curvature), jacobian.shape[1]
        moved = abs(inverse @ jacobian) @ np.ravel(objective.errors)
    noise = stats.t.ppf(0.975, count) * np.sqrt(2 * problem.cost(moves) / count)
    values = problem.constants(moves)
    per_move = np.where(problem.is_exponent, 1, abs(values))
    intervals = noise * np.sqrt(np.diag(inverse)) * per_move
    return Fit(values.tolist(), intervals.tolist(), (moved * per_move).tolist())
