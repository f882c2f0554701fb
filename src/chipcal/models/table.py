"""A calibration table: the fitted models, where they hold, and how well."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from chipcal.analytic.blattau_hillman import ThermalFactors, joint_load
from chipcal.analytic.calibrated import calibrated_model
from chipcal.analytic.hinges.constants import Constants
from chipcal.analytic.hinges.flex import flex_model
from chipcal.analytic.hinges.thermal import thermal_model
from chipcal.analytic.ranges import Range
from chipcal.inputs.stored import read_stored
from chipcal.models.domain import TENSION, domain_ranges
from chipcal.models.held_out import errors_for
from chipcal.models.results import Constant, PartsLike
from chipcal.specimen import InputError, Specimen, build_specimen

SHIPPED = Path(__file__).parent / "data"


@dataclass(frozen=True)
class Fitted:
    function: Callable[[Specimen], Mapping[str, float]]
    ranges: tuple[Range, ...]
    held_out: Sequence[PartsLike] = ()


@dataclass(frozen=True)
class Calibration:
    flex: Fitted
    thermal: Fitted | None


@cache
def shipped_calibration() -> Calibration:
    return read_calibration(SHIPPED / "calibration.json")


def read_calibration(path: Path) -> Calibration:
    """Return the table in a calibration.json."""
    content = read_stored(path, "calibration")
    try:
        table = _format_1(content) if content["format_version"] == 1 else calibration_of(content)
        for fitted, load in ((table.flex, "load.strain"), (table.thermal, "load.delta_t")):
            if fitted:
                trial = build_specimen({load: 0.002})
                errors_for(fitted.held_out, trial)
                if not all(map(math.isfinite, fitted.function(trial).values())):
                    raise ValueError("its constants give no result")
        return table
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise InputError(f"{path}: is damaged ({error!r}). Run chipcal calibrate again.") from None


def calibration_of(content: Mapping[str, Any]) -> Calibration:
    """Return the table in what a calibration.json of today's format holds."""

    def fitted(model: Callable[..., Any], entry: Mapping[str, Any], *more: Range) -> Fitted:
        function = partial(model, constants=Constants(values_of(entry["constants"])))
        return Fitted(function, (*domain_ranges(entry["domain"]), *more), entry["held_out"])

    thermal = content["calibrated_thermal"]
    return Calibration(
        fitted(flex_model, content["calibrated"], TENSION),
        None if thermal is None else fitted(thermal_model, thermal),
    )


def _format_1(content: Mapping[str, Any]) -> Calibration:
    """Its flex model has another form, and its thermal one is equation 4 with new factors."""
    flex, thermal = content["calibrated"], content["thermal"]
    function = partial(calibrated_model, constants=values_of(flex["constants"]))
    bent = Fitted(function, (*domain_ranges(flex["domain"]), TENSION))
    if thermal is None:
        return Calibration(bent, None)
    factors = ThermalFactors(**values_of(thermal["constants"]))
    return Calibration(
        bent, Fitted(partial(joint_load, factors=factors), domain_ranges(thermal["domain"]))
    )


def values_of(constants: Mapping[str, Constant]) -> dict[str, Any]:
    if not constants:
        raise ValueError("it has no constants")
    return {name: float(entry["value"]) for name, entry in constants.items()}
