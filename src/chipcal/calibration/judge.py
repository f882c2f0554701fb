"""How far a closed form is from FE results."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from chipcal.calibration.fe_results import Row
from chipcal.calibration.results import Trend, WorstCase
from chipcal.inputs.case import Case
from chipcal.models.interface import Model
from chipcal.models.results import ErrorStatistics
from chipcal.specimen import InputError, SolveError, Specimen
from chipcal.specimen.units import ZERO_CELSIUS

# A closed form's stress stands for the worst window anywhere on the ceramic.
FE_MEASURE = {"force": "force", "stress": "max_stress", "shear_stress": "shear_stress"}
FE_MEASURE |= {"energy": "energy", "life": "life"}

_TRENDS: dict[str, Callable[[Specimen], float]] = {
    "chip.length": lambda s: s.chip.length,
    "chip.width": lambda s: s.chip.width,
    "chip.thickness": lambda s: s.chip.thickness,
    "chip.band": lambda s: s.chip.band,
    "chip.material": lambda s: s.chip.material.modulus,
    "joint.standoff": lambda s: s.joint.standoff,
    "joint.fillet": lambda s: s.joint.fillet_height,
    "joint.solder": lambda s: s.joint.solder.modulus,
    "pad.length": lambda s: s.pad.length / s.chip.band,
    "pad.width": lambda s: s.pad.width / s.chip.width,
    "board.thickness": lambda s: s.board.thickness,
    "board.width": lambda s: s.board.width,
    "board.material": lambda s: s.board.flexural_modulus,
}
_OF_A_CYCLE: dict[str, Callable[[Row], float]] = {
    "cycle.high": lambda row: row.case["cycle.high"] + ZERO_CELSIUS,
    "cycle.low": lambda row: row.case["cycle.low"] + ZERO_CELSIUS,
    "cycle.period": lambda row: (
        row.case.get("cycle.period") or 2 * (row.case["cycle.ramp"] + row.case["cycle.dwell"])
    ),
}
# A slope counts if it is this many standard errors from zero, and not negligible.
_STANDARD_ERRORS, _NEGLIGIBLE = 3.0, 0.02


@dataclass(frozen=True)
class Judgement:
    """A model's relative `errors` by measure on `rows`, and why it failed on any other row."""

    rows: list[Row]
    errors: dict[str, list[float]]
    failures: dict[str, str]

    def of(self, chosen: Sequence[bool]) -> "Judgement":
        """Return the judgement on some of the rows."""
        errors = {name: list(compress(each, chosen)) for name, each in self.errors.items()}
        return Judgement(list(compress(self.rows, chosen)), errors, {})

    def statistics(self) -> dict[str, ErrorStatistics]:
        """Return bias, RMS and the signed worst error of each measure."""
        return {
            name: {
                "bias": sum(errors) / len(errors),
                "rms": math.hypot(*errors) / math.sqrt(len(errors)),
                "worst": max(errors, key=abs),
            }
            for name, errors in self.errors.items()
            if errors
        }

    def worst_cases(self, measure: str, count: int) -> list[WorstCase]:
        ranked = sorted(zip(self.rows, self.errors[measure], strict=True), key=lambda p: -abs(p[1]))
        return [
            {
                "name": row.name,
                "error": error,
                "fe": row.fe[FE_MEASURE[measure]],
                "case": dict(row.case),
            }
            for row, error in ranked[:count]
        ]

    def wrong_trends(self) -> list[Trend]:
        """Return the trends that FE has and the model reverses or lacks.

        A trend is an input's slope in a regression of the logarithms over all cases.
        """
        if len(self.rows) < 2 * len(_TRENDS):
            return []
        columns = {key: [of(row.specimen) for row in self.rows] for key, of in _TRENDS.items()}
        if self.errors.keys() & {"energy", "life"}:
            columns |= {key: list(map(of, self.rows)) for key, of in _OF_A_CYCLE.items()}
        inputs = np.log(list(columns.values())).T
        inputs -= inputs.mean(axis=0)
        found: list[Trend] = []
        for measure, errors in self.errors.items():
            exact = np.array([row.fe[FE_MEASURE[measure]] for row in self.rows])
            fe, fe_clear = _slopes(inputs, exact)
            model, model_clear = _slopes(inputs, exact * (1 + np.array(errors)))
            for index in np.flatnonzero(fe_clear):
                reversed_ = model_clear[index] and model[index] * fe[index] < 0
                if reversed_ or (not model_clear[index] and model[index] / fe[index] < 0.25):
                    found.append(
                        {
                            "measure": measure,
                            "key": list(columns)[index],
                            "kind": "opposite" if reversed_ else "missing",
                            "fe": float(fe[index]),
                            "model": float(model[index]),
                        }
                    )
        return found


def judge(model: Model, rows: Sequence[Row]) -> Judgement:
    found = Judgement([], {name: [] for name in model.measures}, {})
    model.prepare(Case(row.case) for row in rows)
    for row in rows:
        try:
            values = model.function(row.specimen)
        except (InputError, SolveError) as error:
            found.failures[row.name] = str(error)
            continue
        found.rows.append(row)
        for name, errors in found.errors.items():
            errors.append(values[name] / row.fe[FE_MEASURE[name]] - 1)
    return found


def _slopes(inputs: Any, values: Any) -> tuple[Any, Any]:
    logs = np.log(np.maximum(abs(values), 1e-300))
    logs -= logs.mean()
    inverse = np.linalg.pinv(inputs, rcond=1e-3)
    slopes = inverse @ logs
    noise = np.linalg.norm(logs - inputs @ slopes) / np.sqrt(len(logs) - len(slopes) - 1)
    floor = np.maximum(_STANDARD_ERRORS * noise * np.linalg.norm(inverse, axis=1), _NEGLIGIBLE)
    return slopes, abs(slopes) > floor
