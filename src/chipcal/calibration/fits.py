"""Fit the calibrated models, and refit the published factors in their published forms."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from chipcal.analytic.hinges.constants import Terms
from chipcal.analytic.hinges.flex import PEAKS, flex_response
from chipcal.analytic.hinges.inputs import groups
from chipcal.analytic.hinges.thermal import thermal_response
from chipcal.calibration.fe_results import Row
from chipcal.calibration.form import starting_constants
from chipcal.calibration.judge import FE_MEASURE
from chipcal.calibration.least_squares import Fit, fit
from chipcal.calibration.targets import Targets, scales
from chipcal.calibration.terms import Objective, fit_terms
from chipcal.inputs.stored import values_of
from chipcal.models.interface import Model
from chipcal.models.registry import built_in_model
from chipcal.models.results import Constant

Constants = dict[str, Constant]

# The aims are 5 % in force and 10 % or more in stress, so a stress error counts about half.
_FORCE_WEIGHT, _STRESS_WEIGHT, _SHEAR_WEIGHT = 1.2, 0.5, 0.55
# Errors of this size count twice as much as in plain least squares, since the worst matters.
_LARGE = {"flex": 0.03, "thermal": 0.06}
# The coarsest mesh now and then misses a thin joint's shear widely, so past this errors count less.
_OUTLYING = 0.1
# A face's peak under this share of the largest is as good as any other that is.
_NEGLIGIBLE = 0.3
_OF_THE_FORCE = ("starved", "nominal", "bulbous", "foundation_scale", "foundation_exponent")
_OF_THE_STRESS = ("concentration_slope", "concentration_intercept", "stress_exponent")


def fit_calibrated(targets: Targets) -> Constants:
    return fit_form(flex_objective(targets), starting_constants("flex"))


def fit_thermal(targets: Targets) -> Constants:
    return fit_form(thermal_objective(targets), starting_constants("thermal"))


def fit_form(objective: Objective, start: Mapping[str, float]) -> Constants:
    return _named(start, fit_terms(objective, start))


def flex_objective(targets: Targets) -> Objective:
    """The force, the largest stress, and each face's peak, the more as it nears the largest."""
    exact = targets.measures
    largest = scales(exact)["edge"]
    shares = np.array([exact[name] for name in PEAKS]) / largest
    overall = np.outer([_FORCE_WEIGHT, _STRESS_WEIGHT], np.ones_like(largest))
    weights = np.vstack([overall, 0.06 + 0.3 * np.maximum(shares, 0) ** 6])

    def residuals(terms: Terms) -> Any:
        found = flex_response(targets.inputs, terms)
        peaks = np.array([found[name] for name in PEAKS]) / largest
        faces = np.maximum(peaks, _NEGLIGIBLE) - np.maximum(shares, _NEGLIGIBLE)
        errors = weights * [found["force"] / exact["force"] - 1, peaks.max(axis=0) - 1, *faces]
        return errors * np.hypot(1, errors / _LARGE["flex"])

    errors = [targets.errors[name] for name in ("force", "edge", *PEAKS)]
    return Objective(residuals, groups(targets.inputs), (weights.T * errors).T)


def thermal_objective(targets: Targets) -> Objective:
    exact = targets.measures

    def residuals(terms: Terms) -> Any:
        found = thermal_response(targets.inputs, terms)
        force = found["force"] / exact["force"] - 1
        shear = _SHEAR_WEIGHT * (found["shear_stress"] / exact["shear_stress"] - 1)
        return np.array(
            [
                force * np.hypot(1, force / _LARGE["thermal"]),
                shear / np.hypot(1, shear / _OUTLYING) ** 0.5,
            ]
        )

    errors = [targets.errors["force"], _SHEAR_WEIGHT * targets.errors["shear_stress"]]
    each = np.outer(errors, np.ones_like(exact["force"]))
    return Objective(residuals, groups(targets.inputs), each)


def refit_dissertation(rows: Sequence[Row]) -> Constants:
    """Fit J and the foundation to the force, then Sf and the applet's exponent to the stress."""
    model = built_in_model("dissertation")
    force = _refit(rows, model, _OF_THE_FORCE, ["force"])
    return force | _refit(rows, model.with_factors(values_of(force)), _OF_THE_STRESS, ["stress"])


def refit_thermal(rows: Sequence[Row]) -> Constants:
    model = built_in_model("blattau-hillman", "thermal")
    return _refit(rows, model, [factor.name for factor in model.factors], model.measures)


def _refit(
    rows: Sequence[Row], model: Model, names: Sequence[str], measures: Sequence[str]
) -> Constants:
    """Fit these of a model's factors, within their bounds, to these of its measures."""
    exact, errors = (
        np.array([row.fe[FE_MEASURE[name] + end] for name in measures for row in rows])
        for end in ("", "_error")
    )

    def residuals(values: Any) -> Any:
        trial = model.with_factors(dict(zip(names, values, strict=True)))
        found = [trial.function(row.specimen) for row in rows]
        return np.log(abs(np.array([one[name] for name in measures for one in found]) / exact))

    stated = {name: numbers for name, *numbers in model.factors}
    numbers = np.array([stated[name] for name in names])
    found = _named(names, fit(residuals, numbers[:, 0].tolist(), errors, numbers[:, 1:].T))
    for name, each in found.items():
        each["at_bound"] = bool(np.isclose(each["value"], stated[name][1:], rtol=0.01).any())
    return found


def _named(names: Iterable[str], found: Fit) -> Constants:
    """Values are rounded here, so that the stored digits are the model."""
    columns = zip(names, found.values, found.intervals, found.mesh_errors, strict=True)
    return {
        name: {
            "value": float(f"{value:.4g}"),
            "interval": float(f"{interval:.2g}"),
            "mesh_error": float(f"{error:.2g}"),
        }
        for name, value, interval, error in columns
    }
