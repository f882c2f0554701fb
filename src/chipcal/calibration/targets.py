"""What a calibrated model is fitted to: fine solves, and many coarse ones that they correct."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from chipcal.analytic.hinges.flex import PEAKS
from chipcal.analytic.hinges.inputs import Inputs, groups
from chipcal.calibration.fe_results import Row, fitted_measures

# Shrinks the correction's slopes as this many cases without any slope would.
_RIDGE = 30.0


@dataclass(frozen=True)
class Targets:
    """Each case's inputs, its `measures` for a unit load, and the relative mesh error of each."""

    inputs: Inputs
    measures: dict[str, Any]
    errors: dict[str, float]


def scales(measures: dict[str, Any]) -> dict[str, Any]:
    """Return what each measure's error is relative to: for a face's peak, the largest of them."""
    peaks = [measures[name] for name in PEAKS if name in measures]
    return {name: np.max(peaks, axis=0) if name in PEAKS else v for name, v in measures.items()}


def corrected_targets(fine: Sequence[Row], coarse: Sequence[Row]) -> Targets:
    """Return the fine cases and then the coarse ones, with the coarsest mesh's error taken out.

    That error is known for the fine cases, and is regressed on the logarithms of the groups.
    """
    rows, count, thermal = [*fine, *coarse], len(fine), fine[0].thermal
    each = [vars(Inputs.of(row.specimen)) for row in rows]
    inputs = Inputs(**{name: np.array([one[name] for one in each]) for name in each[0]})
    loads = np.array([row.specimen.require_load().value for row in rows])
    rough = _columns([row.coarsest for row in rows])
    exact = _columns([fitted_measures(row.fe, thermal) for row in fine])

    logs = np.log(list(groups(inputs).values())).T
    logs = (logs - logs[:count].mean(axis=0)) / np.maximum(logs.std(axis=0), 1e-6)
    known = logs[:count]
    slopes = np.linalg.solve(known.T @ known + _RIDGE * np.eye(logs.shape[1]), known.T)
    measures = {}
    for name, scale in scales(rough).items():
        missing = (exact[name] - rough[name][:count]) / scale[:count]
        values = rough[name] + scale * (missing.mean() + logs @ (slopes @ missing))
        measures[name] = np.append(exact[name], values[count:]) / loads
    errors = {
        name: float(
            np.mean([row.fe[f"{'max_stress' if name in PEAKS else name}_error"] for row in fine])
        )
        for name in measures
    }
    return Targets(inputs, measures, errors)


def _columns(rows: Sequence[Any]) -> dict[str, Any]:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}
