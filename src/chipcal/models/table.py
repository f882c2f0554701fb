"""A calibration table: the fitted models, where they hold, and how well."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from chipcal.analytic.calibrated import calibrated_model
from chipcal.analytic.domain import TENSION, domain_ranges
from chipcal.analytic.hinges.constants import Constants
from chipcal.analytic.hinges.flex import flex_model
from chipcal.analytic.hinges.thermal import thermal_model
from chipcal.inputs.stored import read_stored, values_of
from chipcal.models.formulas import published_thermal
from chipcal.models.held_out import errors_for
from chipcal.models.interface import Factor, Kind
from chipcal.models.stress import StressModel
from chipcal.specimen import InputError, Specimen, build_specimen
from chipcal.specimen.errors import refuse

SHIPPED = Path(__file__).parent / "data"
_FITTED: dict[str, Any] = {"instead": "--model fe", "of_whole_board": True}

# A table may have no thermal model.
Calibration: TypeAlias = dict[Kind, StressModel]


@cache
def shipped_calibration() -> Calibration:
    return read_calibration(SHIPPED / "calibration.json")


def table_model(name: str, path: Path, kind: Kind) -> StressModel:
    """Return a table's model for a bend, or for `delta_t`."""
    if (model := read_calibration(path).get(kind)) is None:
        raise refuse("model", f"{name} was calibrated without thermal cases.")
    return replace(model, name=name)


def read_calibration(path: Path) -> Calibration:
    """Return the table in a calibration.json."""
    content = read_stored(path, "calibration")
    try:
        table = _format_1(content) if content["format_version"] == 1 else _format_2(content)
        for kind, model in table.items():
            trial = build_specimen({"load.strain" if kind == "flex" else "load.delta_t": 0.002})
            errors_for(model.held_out, trial)
            if not all(map(math.isfinite, model.function(trial).values())):
                raise ValueError("its constants give no result")
        return table
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise InputError(f"{path}: is damaged ({error!r}). Run chipcal calibrate again.") from None


def calibrated(kind: Kind, entry: Mapping[str, Any]) -> StressModel:
    """Return the model for the `constants`, `domain` and any `held_out` errors of today's form."""
    return _fitted(kind, entry, flex_model if kind == "flex" else thermal_model, Constants)


def _fitted(
    kind: Kind,
    entry: Mapping[str, Any],
    form: Callable[[Specimen, Any], Mapping[str, float]],
    arranged: Callable[[dict[str, float]], object],
) -> StressModel:
    values = values_of(entry["constants"])
    usual, factors = arranged(values), tuple(Factor(*each) for each in values.items())

    def function(specimen: Specimen, **changed: float) -> Mapping[str, float]:
        return form(specimen, arranged(values | changed) if changed else usual)

    ranges = (*domain_ranges(entry["domain"]), *[TENSION] * (kind == "flex"))
    errors = entry.get("held_out", ())
    return StressModel("calibrated", kind, function, ranges, factors, held_out=errors, **_FITTED)


def _format_2(content: Mapping[str, Any]) -> Calibration:
    table: Calibration = {"flex": calibrated("flex", content["calibrated"])}
    if (thermal := content["calibrated_thermal"]) is not None:
        table["thermal"] = calibrated("thermal", thermal)
    return table


def _format_1(content: Mapping[str, Any]) -> Calibration:
    """Its flex model has another form, and its thermal one is equation 4 with new factors."""
    table: Calibration = {"flex": _fitted("flex", content["calibrated"], calibrated_model, dict)}
    if (thermal := content["thermal"]) is not None:
        refit = published_thermal("calibrated").with_factors(values_of(thermal["constants"]))
        table["thermal"] = replace(refit, ranges=domain_ranges(thermal["domain"]), **_FITTED)
    return table
