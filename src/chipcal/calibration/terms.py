"""Least squares for a model whose terms are products of powers, with hundreds of constants.

A residual's slope in an exponent is its slope in the term times the group's logarithm, so a few
dozen evaluations give the whole Jacobian.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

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


def fit_terms(
    residuals: Callable[[Terms], Any],
    groups: Mapping[str, Any],
    start: Mapping[str, float],
    errors: Any,
) -> Fit:
    """Minimise residuals of shape (measure, case). `errors` is what the mesh could add to each."""
    parts = [name.partition("^")[::2] for name in start]
    is_exponent = np.array([bool(group) for _, group in parts])
    first = np.array(list(start.values()))
    logs = {"": 1.0} | {name: np.log(values) for name, values in groups.items()}

    def constants(moves: Any) -> Any:
        # Coefficients move in their logarithm, and so keep their sign.
        return np.where(is_exponent, first + moves, first * np.exp(moves))

    def terms(moves: Any) -> Any:
        return Constants(dict(zip(start, constants(moves), strict=True))).terms(groups)

    def cost(moves: Any) -> float:
        with np.errstate(all="ignore"):
            total = np.sum(residuals(terms(moves)) ** 2) + _PULL**2 * moves @ moves
        return float(total / 2) if np.isfinite(total) else np.inf

    @lru_cache(1)
    def linearised(moves: tuple[float, ...]) -> tuple[Any, Any, Any]:
        at = terms(np.array(moves))
        here, slopes = residuals(at), {}
        for term in at:
            slopes[term] = (residuals(at | {term: at[term] * (1 + _STEP)}) - here) / _STEP
        jacobian = np.array([(slopes[term] * logs[group]).ravel() for term, group in parts])
        gradient = jacobian @ here.ravel() + _PULL**2 * np.array(moves)
        return jacobian, gradient, jacobian @ jacobian.T + _PULL**2 * np.eye(len(parts))

    def stop_when_settled(moves: Any) -> None:
        _, gradient, curvature = linearised(tuple(moves))
        if gradient @ np.linalg.solve(curvature, gradient) < _SETTLED * cost(moves):
            raise StopIteration

    # Threads that wait for a busy core cost more than they save.
    with threadpool_limits(1):
        found = optimize.minimize(
            cost,
            np.zeros(len(parts)),
            method="trust-exact",
            jac=lambda moves: linearised(tuple(moves))[1],
            hess=lambda moves: linearised(tuple(moves))[2],
            callback=stop_when_settled,
            options={"maxiter": _MAX_STEPS},
        )
        jacobian, _, curvature = linearised(tuple(found.x))
        inverse, count = np.linalg.inv(curvature), jacobian.shape[1]
        moved = abs(inverse @ jacobian) @ np.ravel(errors)
    noise = stats.t.ppf(0.975, count) * np.sqrt(2 * found.fun / count)
    values = constants(found.x)
    per_move = np.where(is_exponent, 1, abs(values))
    intervals = noise * np.sqrt(np.diag(inverse)) * per_move
    return Fit(values.tolist(), intervals.tolist(), (moved * per_move).tolist())
