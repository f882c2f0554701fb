"""The verdicts on the factors of equation 4, with their ranges and what each does to life."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from chipcal.analytic.blattau_hillman import PUBLISHED, ThermalFactors, joint_load
from chipcal.batch import Runner
from chipcal.calibration.costs import thermal_cost
from chipcal.calibration.fe_results import read_results
from chipcal.calibration.judge import judge
from chipcal.calibration.least_squares import fit
from chipcal.calibration.wording import wording
from chipcal.fem.chip import solve_level
from chipcal.models.interface import Model
from chipcal.models.registry import built_in_model
from chipcal.report.findings import Headline
from chipcal.report.verdicts import MISFIT, Factor, changes, percent
from chipcal.specimen import Specimen
from chipcal.studies.catalogue.blattau_hillman.assumptions import Measured
from chipcal.studies.catalogue.blattau_hillman.resistors import (
    RESISTORS,
    UNSTATED,
    VARIED,
    resistor,
)

_NAMES = {
    "solder_area": ("Thermal solder area, share of the pad", "force over the mean shear stress"),
    "board_width": ("Thermal board width, in pad widths", "a free board, its bending included"),
    "foundation": ("Thermal foundation factor", "a deep block against a rigid board"),
    "bending": ("Thermal force with bending over without", "a free board against one held flat"),
}


def solder_areas(runner: Runner, papers: Sequence[Mapping[str, Any]]) -> Measured:
    """Return the area that carries shear, from each resistor's row of the fine solves."""
    found = []
    for row in papers:
        cases = [resistor(row["size"], change).specimen for change in ({}, *UNSTATED)]
        solved = runner.map(partial(solve_level, each, 3, 0) for each in cases)
        ours, *others = (each["force"] / each["shear_stress"] for each in solved)
        area, error = row["solder_area"], row["force_error"] + row["stress_error"]
        rough = area * (1 + error)
        found.append([rough, area, *(rough * other / ours for other in others)])
    return found


def thermal_verdicts(measured: Mapping[str, Measured]) -> tuple[dict[str, Factor], Headline]:
    """Return the four factors by key, and the finding that they add up to."""
    factors = {key: _factor(key, measured[key]) for key in _NAMES}
    heated = [row for row in read_results().rows if row.thermal and row.held_out]
    ours = built_in_model("calibrated", "thermal")
    misfit = _best_misfit([row.specimen for row in heated], [row.fe["force"] for row in heated])
    published, calibrated = (
        judge(model, heated).statistics()["force"]["rms"]
        for model in (built_in_model("blattau-hillman", "thermal"), ours)
    )
    factors["board_width"] = replace(
        factors["board_width"],
        basis=f"{factors['board_width'].basis}, and {len(heated)} stored cases of many sizes",
        misfit=misfit,
        better_form="No width of board that only stretches can stand for one that bends. The "
        f"calibrated model has hinges, and leaves {percent(calibrated)} on the same cases.",
        cost=_model_cost(ours) if misfit > MISFIT else factors["board_width"].cost,
    )
    bending = factors["bending"]
    return factors, Headline(
        "The formula for a heated joint leaves out the board's bending.",
        f"Bending changes the force on the paper's resistors by {changes([bending.value - 1])}. "
        f"Over {len(heated)} other parts the formula is {percent(published)} off on average (RMS), "
        f"and {percent(misfit)} with the best factors. Ours, which bends, is {percent(calibrated)} "
        "off.",
    )


def _factor(key: str, measured: Measured) -> Factor:
    """The mean of the two resistors, with half their spread as the scatter."""
    rough, fine, *others = np.transpose(measured)
    value = float(fine.mean())
    values = [value, *(float((fine * other / rough).mean()) for other in others)]
    name, basis = _NAMES[key]
    if key == "bending":
        published, cost = 1.0, thermal_cost(fine.tolist())
    else:
        changed = built_in_model("blattau-hillman", "thermal").with_factors({key: value})
        published, cost = getattr(PUBLISHED, key), _model_cost(changed)
    return Factor(
        name,
        published,
        value,
        float(abs(fine - rough).max()),
        float(np.ptp(fine) / 2),
        f"3D FE of the 2512 and the 1206: {basis}",
        **wording(f"thermal {key}"),
        span=(min(values), max(values)),
        unstated=VARIED,
        cost=cost,
    )


def _model_cost(ours: Model) -> dict[str, tuple[float, float]]:
    parts = [resistor(size).specimen for size in RESISTORS]
    return thermal_cost(
        [ours.function(part)["shear_stress"] / joint_load(part)["shear_stress"] for part in parts]
    )


def _best_misfit(specimens: Sequence[Specimen], forces: Sequence[float]) -> float:
    """The RMS error in force that equation 4 leaves with all three factors fitted."""

    def residuals(constants: Any) -> Any:
        found = [joint_load(each, ThermalFactors(*constants))["force"] for each in specimens]
        return np.divide(found, forces) - 1

    best = fit(residuals, list(vars(PUBLISHED).values()), bounds=(0.01, 100)).values
    return float(np.sqrt(np.mean(residuals(best) ** 2)))
