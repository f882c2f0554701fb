"""Fit the calibrated model, and refit the published factors in their published forms."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chipcal.analytic import blattau_hillman
from chipcal.analytic.calibrated import Inputs, response
from chipcal.analytic.dissertation import Factors, spring_model
from chipcal.calibration.fe_results import Row
from chipcal.calibration.form import FORM
from chipcal.calibration.least_squares import Fit, fit
from chipcal.models.results import Constant
from chipcal.models.table import values_of

Constants = dict[str, Constant]

# The aims are 5 % in force and 10 % in stress, so a stress error counts half.
_STRESS_WEIGHT = 0.5
# A pull towards the starting values: doubling a constant costs as much as one case 2 % off. It
# holds those constants in place that a small or narrow design cannot fix.
_PULL = 0.02
# Errors of this size count twice as much as in plain least squares, since the worst matters.
_LARGE = 0.03
_FORCE_BOUNDS = dict.fromkeys(("starved", "nominal", "bulbous"), (0.05, 5.0))
_FORCE_BOUNDS |= {"foundation_scale": (0.1, 100.0), "foundation_exponent": (-3.0, 3.0)}
_STRESS_BOUNDS = {"concentration_slope": (0.0, 20.0), "concentration_intercept": (0.01, 20.0)}
_STRESS_BOUNDS |= {"stress_exponent": (-3.0, 3.0)}
_THERMAL_BOUNDS = {
    "solder_area": (0.05, 10.0),
    "board_width": (0.1, 100.0),
    "foundation": (0.5, 100.0),
}


def fit_calibrated(rows: Sequence[Row]) -> Constants:
    each = [vars(Inputs.of(row.specimen)) for row in rows]
    inputs = Inputs(**{name: np.array([one[name] for one in each]) for name in each[0]})
    strains = np.array([row.specimen.strain for row in rows])
    exact = np.concatenate([_column(rows, name) / strains for name in ("force", "max_stress")])
    weights = np.repeat([1.0, _STRESS_WEIGHT], len(rows))
    start = np.array(list(FORM.values()))
    is_exponent = np.array(["^" in name for name in FORM])

    def residuals(values: Any) -> Any:
        found = response(inputs, dict(zip(FORM, values, strict=True)))
        ratios = np.concatenate([found["force"], found["stress"]]) / exact
        errors = weights * np.log(np.maximum(ratios, 1e-6))
        pulls = _PULL * (values - start) / np.where(is_exponent, 1, start)
        return np.concatenate([errors * np.sqrt(1 + (errors / _LARGE) ** 2), pulls])

    errors = weights * np.concatenate(
        [_column(rows, f"{n}_error") for n in ("force", "max_stress")]
    )
    bounds = np.where(is_exponent, -6, 1e-3), np.where(is_exponent, 6, 100)
    return _named(FORM, fit(residuals, start.tolist(), np.append(errors, 0 * start), bounds))


def refit_dissertation(rows: Sequence[Row]) -> Constants:
    """Fit J and the foundation to the force, then Sf and the applet's exponent to the stress."""
    force = _refit(rows, spring_model, Factors(), _FORCE_BOUNDS, {"force": "force"})
    factors = Factors(**values_of(force))
    return force | _refit(rows, spring_model, factors, _STRESS_BOUNDS, {"stress": "max_stress"})


def refit_thermal(rows: Sequence[Row]) -> Constants:
    measures = {"force": "force", "shear_stress": "shear_stress"}
    return _refit(
        rows, blattau_hillman.joint_load, blattau_hillman.PUBLISHED, _THERMAL_BOUNDS, measures
    )


def _refit(
    rows: Sequence[Row],
    model: Callable[[Any, Any], Mapping[str, float]],
    factors: Any,
    bounds: Mapping[str, tuple[float, float]],
    measures: Mapping[str, str],
) -> Constants:
    exact = np.concatenate([_column(rows, name) for name in measures.values()])

    def residuals(values: Any) -> Any:
        trial = replace(factors, **dict(zip(bounds, values, strict=True)))
        found = [model(row.specimen, trial) for row in rows]
        return np.log(abs(np.array([one[name] for name in measures for one in found]) / exact))

    errors = np.concatenate([_column(rows, f"{name}_error") for name in measures.values()])
    start = [getattr(factors, name) for name in bounds]
    found = _named(bounds, fit(residuals, start, errors, np.array(list(bounds.values())).T))
    for name, limits in bounds.items():
        found[name]["at_bound"] = bool(np.isclose(found[name]["value"], limits, rtol=0.01).any())
    return found


def _column(rows: Sequence[Row], name: str) -> Any:
    return np.array([row.fe[name] for row in rows])


def _named(names: Mapping[str, Any], found: Fit) -> Constants:
    """Values are rounded here, so that the documented digits are the model."""
    columns = zip(names, found.values, found.intervals, found.mesh_errors, strict=True)
    return {
        name: {
            "value": float(f"{value:.4g}"),
            "interval": float(f"{interval:.2g}"),
            "mesh_error": float(f"{error:.2g}"),
        }
        for name, value, interval, error in columns
    }
