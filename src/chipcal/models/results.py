"""What a closed form returns, and what a calibration.json holds."""

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from chipcal.notices import Reported
from chipcal.records import Stored
from chipcal.specimen.units import (
    LikeItsKey,
    Megapascals,
    Millimetres,
    NewtonMillimetres,
    Newtons,
    Ratio,
)

FeStress: TypeAlias = Literal["stress", "max_stress", "shear_stress"]


class HeldOut(TypedDict):
    """A fitted model's errors from FE on `cases` of these `parts`, none of which it was fitted to.

    Each `worst` is a size. Under `delta_t` the stress is the solder's shear stress.
    """

    parts: str
    cases: int
    force_rms: Ratio
    force_worst: Ratio
    stress_rms: Ratio
    stress_worst: Ratio


class PartsLike(HeldOut):
    """The same, with the chip lengths and board thicknesses that it speaks for."""

    length: list[Millimetres]
    board_thickness: list[Millimetres]


class ClosedForm(TypedDict):
    """A model's force in the chip, with `stress` under a bend and `shear_stress` under `delta_t`.

    Some also give the `moment` and the chip's `width` that they used. `fe` gives the mesh's
    errors, and a calibrated model inside its domain gives `held_out`.
    """

    model: str
    force: Newtons
    stress: NotRequired[Megapascals]
    shear_stress: NotRequired[Megapascals]
    moment: NotRequired[NewtonMillimetres]
    width: NotRequired[Millimetres]
    force_error: NotRequired[Ratio]
    stress_error: NotRequired[Ratio]
    shear_stress_error: NotRequired[Ratio]
    held_out: NotRequired[HeldOut]


class Constant(TypedDict):
    """A fitted value, the half-width of its 95 % interval, and how far mesh errors can move it."""

    value: LikeItsKey
    interval: LikeItsKey
    mesh_error: LikeItsKey
    at_bound: NotRequired[bool]


class Refit(TypedDict):
    """A model's constants by name."""

    constants: dict[str, Constant]


class FittedModel(Refit):
    """Constants, how many cases fixed them, and the least and greatest of each quantity there."""

    cases: int
    domain: dict[str, list[LikeItsKey]]


class CalibratedModel(FittedModel):
    """A model with its held-out errors. The first entry that spans a part speaks for it."""

    held_out: list[PartsLike]


class Fits(TypedDict):
    """The models that a calibration fits. A design may have no thermal cases.

    `thermal` is Blattau and Hillman's equation 4 with new factors.
    """

    calibrated: CalibratedModel
    calibrated_thermal: CalibratedModel | None
    dissertation_refit: Refit
    thermal: FittedModel | None


class ErrorStatistics(TypedDict):
    """A closed form's errors relative to FE: their mean, RMS and signed worst."""

    bias: Ratio
    rms: Ratio
    worst: Ratio


class HeldOutErrors(TypedDict):
    """Errors by measure, on the cases that no fit has seen."""

    cases: int
    measures: dict[str, ErrorStatistics]


class CalibrationTable(Stored, Fits):
    """The fits, and what they rest on. `held_out_errors` is by model."""

    held_out_errors: dict[str, HeldOutErrors]
    design: dict[str, Any]
    tolerance: Ratio
    fe_versions: dict[str, str]


class CalibrationResult(CalibrationTable, Reported):
    """What `calibrate` returns and calibration.json holds."""
