"""Fit the loop for chips to creep FE."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from chipcal.analytic.chip_loop.cells import Exposed, cycle_cells
from chipcal.analytic.chip_loop.joint import PASSES
from chipcal.analytic.chip_loop.loads import ALONG, ROOT_3, LoopInputs, joint_cells, loop_groups
from chipcal.analytic.domain import domain_of
from chipcal.analytic.hinges.constants import Terms
from chipcal.calibration.creep.results import CreepRow
from chipcal.calibration.fits import fit_form
from chipcal.calibration.terms import Objective
from chipcal.fatigue.cycle import read_cycle
from chipcal.records import header
from chipcal.specimen.creep import CREEP_LAWS

# The range of the shear stress counts this much beside the energy. It keeps the plotted loop true.
_STRESS_WEIGHT = 0.15
# In MPa. A fillet's push can cancel the board's pull, and a ratio then means nothing.
_STRESS_FLOOR = 1.0
# Where solder hardly creeps, its energy goes as the stress to the seventh power or more. Such
# cases count less, or they would rule the fit.
_HARDLY, _LEAST_WEIGHT = 0.01, 0.25


class Misfit:
    """The logarithms of the loop's energy and range of stress over FE's, as (measure, case).

    The term `rough` is what coarse cases give for a converged energy of one.
    """

    def __init__(self, rows: Sequence[CreepRow]) -> None:
        laws = [CREEP_LAWS[row.case.values["loop.creep"]] for row in rows]
        each = [
            LoopInputs.with_law(r.case.specimen, law) for r, law in zip(rows, laws, strict=True)
        ]
        columns = ([getattr(x, field.name) for x in each] for field in fields(LoopInputs))
        self.inputs = LoopInputs(*map(np.array, columns))
        self._exposed = Exposed.of(laws, [read_cycle(row.case)[0] for row in rows])
        self._is_coarse = np.array([row.role == "coarse" for row in rows])
        self._fe = np.array([[r.fe["energy"], r.fe["shear_stress_range"]] for r in rows]).T
        self.weights = np.maximum((1 + _HARDLY / self._fe[0]) ** -0.33, _LEAST_WEIGHT)

    def __call__(self, terms: Terms) -> Any:
        weight, stiffness, drive = joint_cells(self.inputs, terms)
        found = cycle_cells(self._exposed, stiffness, drive, PASSES)
        energy = (found.work[-1].sum(axis=0) * weight).sum(axis=0)
        energy = np.maximum(energy, 1e-300) * np.where(self._is_coarse, terms["rough"], 1)
        stress = np.ptp(found.stress[:, ALONG, 0], axis=0) / ROOT_3
        ratio = (stress + _STRESS_FLOOR) / (self._fe[1] + _STRESS_FLOOR)
        return np.array([np.log(energy / self._fe[0]), _STRESS_WEIGHT * np.log(ratio)])


def loop_objective(rows: Sequence[CreepRow]) -> Objective:
    misfit = Misfit(rows)
    errors = np.outer([1, _STRESS_WEIGHT], [row.fe.get("energy_error", 0.0) for row in rows])
    return Objective(lambda c: misfit(c) * misfit.weights, loop_groups(misfit.inputs), errors)


def fit_loop(rows: Sequence[CreepRow], start: Mapping[str, float]) -> dict[str, Any]:
    """Return what chip-loop.json holds. The names in `start` are the form."""
    domain = domain_of([row.case.specimen.loaded("delta_t", 1.0) for row in rows])
    # The law brings its own.
    del domain["solder_modulus"]
    extremes = [row.case.values[key] for row in rows for key in ("cycle.low", "cycle.high")]
    return {
        **header("chip-loop"),
        "constants": fit_form(loop_objective(rows), start),
        "domain": domain,
        "cycles": [min(extremes), max(extremes)],
    }
