"""Fit every model to a design's results, and judge each on the cases that were held out."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from chipcal.analytic.blattau_hillman import ThermalFactors, joint_load
from chipcal.analytic.dissertation import Factors, spring_model
from chipcal.analytic.hinges.constants import Constants
from chipcal.analytic.hinges.flex import flex_model
from chipcal.analytic.hinges.thermal import thermal_model
from chipcal.calibration import fits
from chipcal.calibration.design import MIN_FITTED
from chipcal.calibration.fe_results import FeResults, Row
from chipcal.calibration.judge import Judgement, judge
from chipcal.calibration.likeness import parts_like
from chipcal.calibration.targets import Targets, corrected_targets
from chipcal.models.domain import domain_of
from chipcal.models.named import Model, built_in_model
from chipcal.models.results import CalibratedModel, CalibrationResult, FittedModel
from chipcal.models.table import values_of
from chipcal.output.causes import by_cause
from chipcal.records import header
from chipcal.specimen import SolveError

ON_LANDS, HEATED = "calibrated, standard lands", "calibrated, thermal"
REFITTED = {"flex": "dissertation, refitted", "thermal": "blattau-hillman, refitted"}


def fitted_table(results: FeResults) -> tuple[CalibrationResult, dict[str, Judgement]]:
    """Return what calibration.json holds, and each model's errors case by case."""
    record, coarse = results.record, results.coarse()
    failed = [row for row in (*record["rows"], *record["lands"]) if "error" in row]
    (bent, bent_out), (heated, heated_out) = (
        [[r for r in results.rows if (r.thermal, r.held_out) == (kind, out)] for out in (0, 1)]
        for kind in (False, True)
    )
    if len(bent) < MIN_FITTED or not bent_out:
        raise SolveError(f"Too few cases were solved to fit and judge. {failed[0]['error']}")

    flex, ours = _calibrated(flex_model, fits.fit_calibrated, bent, coarse, bent_out)
    judged = {"calibrated": judge(ours, bent_out)}
    if lands := results.lands():
        judged[ON_LANDS] = judge(ours, lands)
    refit = fits.refit_dissertation(bent)
    refitted = Model(REFITTED["flex"], partial(spring_model, factors=Factors(**values_of(refit))))
    for model in (refitted, built_in_model("dissertation"), built_in_model("applet")):
        judged[model.name] = judge(model, bent_out)

    thermal, equation_4 = None, None
    if len(heated) > 3 and heated_out:
        thermal, ours = _calibrated(thermal_model, fits.fit_thermal, heated, coarse, heated_out)
        judged[HEATED] = judge(ours, heated_out)
        equation_4 = _entry(fits.refit_thermal(heated), heated)
        load = partial(joint_load, factors=ThermalFactors(**values_of(equation_4["constants"])))
        refitted = Model(REFITTED["thermal"], load, thermal=True)
        for model in (refitted, built_in_model("blattau-hillman", True)):
            judged[model.name] = judge(model, heated_out)
    return {
        **header("calibration"),
        "calibrated": flex,
        "calibrated_thermal": thermal,
        "dissertation_refit": {"constants": refit},
        "thermal": equation_4,
        "held_out_errors": {
            name: {"cases": len(found.rows), "measures": found.statistics()}
            for name, found in judged.items()
        },
        "design": record["design"],
        "tolerance": record["tolerance"],
        "fe_versions": record["versions"],
        "warnings": by_cause(
            ((f"Left out. {row['error']}", row["name"]) for row in failed), "case"
        ),
    }, judged


def _calibrated(
    form: Callable[..., Any],
    fit: Callable[[Targets], fits.Constants],
    fine: Sequence[Row],
    coarse: Sequence[Row],
    held_out: Sequence[Row],
) -> tuple[CalibratedModel, Model]:
    thermal = fine[0].thermal
    own = [row for row in coarse if row.thermal == thermal]
    entry = _entry(fit(corrected_targets(fine, own)), [*fine, *own])
    function = partial(form, constants=Constants(values_of(entry["constants"])))
    model = Model("calibrated", function, thermal=thermal)
    return {**entry, "held_out": parts_like(judge(model, held_out))}, model


def _entry(constants: fits.Constants, rows: Sequence[Row]) -> FittedModel:
    domain = domain_of([row.specimen for row in rows])
    return {"constants": constants, "cases": len(rows), "domain": domain}
