"""Least squares with confidence intervals, and the share of them that the mesh causes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, stats
from threadpoolctl import threadpool_limits

# With fewer cases than constants, the last steps only creep along a flat valley.
_MAX_STEPS = 200


@dataclass(frozen=True)
class Fit:
    """Constants, half-widths of their 95 % intervals, and the most that mesh errors move them."""

    values: list[float]
    intervals: list[float]
    mesh_errors: list[float]

    def constant(self, index: int) -> tuple[float, float, float]:
        """Return one constant's value, mesh error and interval, as a `Factor` takes them."""
        return self.values[index], self.mesh_errors[index], self.intervals[index]


def fit(
    residuals: Callable[[Any], Any],
    start: Sequence[float],
    errors: Any = 0.0,
    bounds: Any = (-np.inf, np.inf),
) -> Fit:
    """Minimise the residuals; `errors` bounds what the mesh could add to each of them.

    The intervals come from the linearised problem and treat the residuals as independent noise.
    For a misfit of form they show how firmly the cases fix a constant, not the model's accuracy.
    """
    # These matrices are small, and threads that wait for a busy core cost minutes.
    with threadpool_limits(1):
        found = optimize.least_squares(
            residuals, start, bounds=bounds, x_scale="jac", max_nfev=_MAX_STEPS
        )
    response = np.linalg.pinv(found.jac)
    spare = len(found.fun) - len(start)
    noise = stats.t.ppf(0.975, spare) * np.sqrt(2 * found.cost / spare) if spare > 0 else 0.0
    intervals = noise * np.linalg.norm(response, axis=1)
    mesh_errors = abs(response) @ np.broadcast_to(np.abs(errors), found.fun.shape)
    return Fit(found.x.tolist(), intervals.tolist(), mesh_errors.tolist())


def fit_line(x: Any, y: Any, errors: Any = 0.0) -> Fit:
    """Fit y = slope x + intercept, in that order."""
    return fit(lambda c: c[0] * np.asarray(x) + c[1] - np.asarray(y), [1.0, 0.0], errors)
