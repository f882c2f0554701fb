"""A calibration table: the fitted constants, and the domain in which they hold."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, cast

from chipcal.analytic.blattau_hillman import ThermalFactors
from chipcal.analytic.calibrated import calibrated_model
from chipcal.analytic.ranges import Range
from chipcal.inputs.stored import read_stored
from chipcal.models.domain import TENSION, domain_ranges
from chipcal.models.results import Constant, Fits
from chipcal.specimen import InputError, build_specimen

SHIPPED = Path(__file__).parent / "data"


@dataclass(frozen=True)
class Calibration:
    constants: Mapping[str, float]
    ranges: tuple[Range, ...]
    thermal: ThermalFactors | None = None
    thermal_ranges: tuple[Range, ...] = ()


@cache
def shipped_calibration() -> Calibration:
    return read_calibration(SHIPPED / "calibration.json")


def read_calibration(path: Path) -> Calibration:
    """Return the table in a calibration.json."""
    content = cast(Fits, read_stored(path, "calibration"))
    try:
        table = calibration_of(content)
        trial = calibrated_model(build_specimen({"load.strain": 0.002}), table.constants)
        if not table.constants or not all(map(math.isfinite, trial.values())):
            raise ValueError("its constants give no result")
        return table
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise InputError(f"{path}: is damaged ({error!r}). Run chipcal calibrate again.") from None


def calibration_of(content: Fits) -> Calibration:
    """Return the table in what a calibration.json holds."""
    constants = values_of(content["calibrated"]["constants"])
    ranges = (*domain_ranges(content["calibrated"]["domain"]), TENSION)
    if (thermal := content["thermal"]) is None:
        return Calibration(constants, ranges)
    factors = ThermalFactors(**values_of(thermal["constants"]))
    return Calibration(constants, ranges, factors, domain_ranges(thermal["domain"]))


def values_of(constants: Mapping[str, Constant]) -> dict[str, Any]:
    return {name: float(entry["value"]) for name, entry in constants.items()}
