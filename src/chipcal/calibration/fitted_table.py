"""Fit every model to a design's results, and judge each on the cases that were held out."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from chipcal.analytic.domain import domain_of
from chipcal.calibration import fits
from chipcal.calibration.design import MIN_FITTED
from chipcal.calibration.fe_results import FeResults, Row
from chipcal.calibration.judge import Judgement, judge
from chipcal.calibration.likeness import parts_like
from chipcal.calibration.targets import Targets, corrected_targets
from chipcal.inputs.stored import values_of
from chipcal.models.interface import Kind, Model
from chipcal.models.registry import built_in_model
from chipcal.models.results import CalibratedModel, CalibrationTable, FittedModel
from chipcal.models.table import calibrated
from chipcal.notices import failures, repeat
from chipcal.records import header
from chipcal.specimen import SolveError

ON_LANDS, HEATED = "calibrated, standard lands", "calibrated, thermal"
REFITTED = {"flex": "dissertation, refitted", "thermal": "blattau-hillman, refitted"}


def fitted_table(results: FeResults) -> tuple[CalibrationTable, dict[str, Judgement]]:
    """Return what calibration.json holds, and each model's errors case by case."""
    record, coarse = results.record, results.coarse()
    failed = [row for row in (*record["rows"], *record["lands"]) if "error" in row]
    (bent, bent_out), (heated, heated_out) = (
        [[r for r in results.rows if (r.thermal, r.held_out) == (kind, out)] for out in (0, 1)]
        for kind in (False, True)
    )
    if len(bent) < MIN_FITTED or not bent_out:
        raise SolveError(f"Too few cases were solved to fit and judge. {failed[0]['error']}")

    flex, ours = _calibrated("flex", fits.fit_calibrated, bent, coarse, bent_out)
    judged = {"calibrated": judge(ours, bent_out)}
    if lands := results.lands():
        judged[ON_LANDS] = judge(ours, lands)
    refit = fits.refit_dissertation(bent)
    published = built_in_model("dissertation")
    for model in (_refitted(published, refit), published, built_in_model("applet")):
        judged[model.name] = judge(model, bent_out)

    thermal, equation_4 = None, None
    if len(heated) > 3 and heated_out:
        thermal, ours = _calibrated("thermal", fits.fit_thermal, heated, coarse, heated_out)
        judged[HEATED] = judge(ours, heated_out)
        equation_4 = _entry(fits.refit_thermal(heated), heated)
        published = built_in_model("blattau-hillman", "thermal")
        for model in (_refitted(published, equation_4["constants"]), published):
            judged[model.name] = judge(model, heated_out)
    if failed:
        repeat([failures("case-left-out", {row["name"]: row["error"] for row in failed})])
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
    }, judged


def _calibrated(
    kind: Kind,
    fit: Callable[[Targets], fits.Constants],
    fine: Sequence[Row],
    coarse: Sequence[Row],
    held_out: Sequence[Row],
) -> tuple[CalibratedModel, Model]:
    thermal = fine[0].thermal
    own = [row for row in coarse if row.thermal == thermal]
    entry = _entry(fit(corrected_targets(fine, own)), [*fine, *own])
    model = calibrated(kind, entry)
    return {**entry, "held_out": parts_like(judge(model, held_out))}, model


def _refitted(published: Model, constants: fits.Constants) -> Model:
    return replace(published.with_factors(values_of(constants)), name=REFITTED[published.kind])


def _entry(constants: fits.Constants, rows: Sequence[Row]) -> FittedModel:
    domain = domain_of([row.specimen for row in rows])
    return {"constants": constants, "cases": len(rows), "domain": domain}
