"""Models by name: built in, a calibration table, a function in the user's file, or FE itself."""

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias, cast

from chipcal.analytic import blattau_hillman, dissertation
from chipcal.analytic.applet import applet_model
from chipcal.analytic.frame import frame_model
from chipcal.analytic.ranges import Range, range_warnings
from chipcal.fem.models.chip.inputs import fe_inputs
from chipcal.models.fe import FeModel, Solving
from chipcal.models.held_out import errors_for
from chipcal.models.results import ClosedForm, FeStress, Measure, PartsLike
from chipcal.models.table import Calibration, read_calibration, shipped_calibration
from chipcal.models.user import call_guarded, own_function
from chipcal.specimen import SolveError, Specimen
from chipcal.specimen.errors import refuse, suggest

ModelFunction: TypeAlias = Callable[[Specimen], Mapping[str, float]]


class Prediction(NamedTuple):
    """A model's values, and a warning for each range that the specimen leaves."""

    values: ClosedForm
    warnings: list[str]


@dataclass(frozen=True)
class Model:
    """A model with its validity ranges, for a bend or, if `thermal`, for `delta_t`.

    `predicts` is the FE measure that its stress under a bend stands for. A `fitted` model was
    fitted to 3D FE, and may know its `held_out` errors.
    """

    name: str
    function: ModelFunction
    ranges: tuple[Range, ...] = ()
    thermal: bool = False
    predicts: FeStress = "max_stress"
    fitted: bool = False
    held_out: Sequence[PartsLike] = field(default=(), compare=False)

    @property
    def measures(self) -> tuple[Measure, Measure]:
        return ("force", "shear_stress" if self.thermal else "stress")

    @property
    def compared_with(self) -> FeStress:
        """The FE measure that this model's stress stands for."""
        return "shear_stress" if self.thermal else self.predicts

    @property
    def is_fe(self) -> bool:
        return isinstance(self.function, FeModel)

    def prepare(self, specimens: Iterable[Specimen]) -> None:
        """Say which specimens will be asked for, so that FE can solve them side by side."""
        if isinstance(self.function, FeModel):
            self.function.prepare(specimens)

    def evaluate(self, specimen: Specimen) -> Prediction:
        values = {name: float(value) for name, value in self.function(specimen).items()}
        warnings = range_warnings(self.name, self.ranges, specimen)
        result = cast(ClosedForm, {"model": self.name, **values})
        if not warnings and (errors := errors_for(self.held_out, specimen)):
            result["held_out"] = errors
        return Prediction(result, [warning + self.advice for warning in warnings])

    @property
    def advice(self) -> str:
        """What to add to a warning that a specimen is out of range."""
        return f" Use --model {FE}." if self.fitted else ""

    def response(self, specimen: Specimen) -> object:
        """Return what the specimen's inputs decide, even if it has no load or one of zero."""
        if not specimen.load or not specimen.load.value:
            specimen = specimen.loaded(*(("delta_t", 100) if self.thermal else ("strain", 1e-3)))
        if self.is_fe:
            return fe_inputs(specimen, 3)
        values = self.function(specimen)
        return tuple(values[name] for name in self.measures)


ModelSource: TypeAlias = str | os.PathLike[str] | Model | ModelFunction

_FLEX: dict[str, ModelFunction] = {
    "frame": frame_model,
    **{
        name: partial(dissertation.spring_model, factors=factors)
        for name, factors in dissertation.STAGES.items()
    },
    "applet": applet_model,
}
BUILT_IN = (*_FLEX, "calibrated")
THERMAL = ("blattau-hillman", "calibrated")
FE = "fe"
# The bend test's FE, which only a crack risk or a fit can take.
BEND = "bend"


def built_in_model(name: str, thermal: bool = False, also: tuple[str, ...] = ()) -> Model:
    """Return a closed form that ships with chipcal. This never opens a path that `name` gives.

    `also` are other names that the caller takes, for a refusal to offer.
    """
    key = name.strip().lower()
    names, others = (THERMAL, BUILT_IN) if thermal else (BUILT_IN, THERMAL)
    if key in others and key not in names:
        load = "a bend" if thermal else "load.delta_t"
        raise refuse("model", f"{key} is for {load}. Here, choose from {', '.join(names + also)}.")
    if key == BEND:
        raise refuse(
            "model", "bend is for chipcal risk and fit, and board. chipcal bend solves one case."
        )
    if key not in names:
        raise refuse("model", f"{name!r} is not known. {suggest(name, names + also)}")
    if key == "calibrated":
        return calibration_model(key, shipped_calibration(), thermal)
    if thermal:
        return Model(key, blattau_hillman.joint_load, blattau_hillman.RANGES, thermal)
    return Model(key, _FLEX[key], dissertation.RANGES, predicts="stress")


def calibration_model(name: str, table: Calibration, thermal: bool = False) -> Model:
    """Return a table's model for a bend, or for `delta_t`."""
    fitted = table.thermal if thermal else table.flex
    if fitted is None:
        raise refuse("model", f"{name} was calibrated without thermal cases.")
    return Model(
        name, fitted.function, fitted.ranges, thermal, fitted=True, held_out=fitted.held_out
    )


def find_model(
    model: ModelSource | None,
    thermal: bool = False,
    solving: Solving | None = None,
    also: tuple[str, ...] = (),
) -> Model:
    """Return the model for a built-in name, a table's path, "FILE.py:FUNCTION" or a function.

    None stands for the published model. `solving` is for `fe`, and `also` for `built_in_model`.
    """
    if model is None:
        return built_in_model("blattau-hillman" if thermal else "dissertation", thermal)
    if isinstance(model, Model):
        return model
    if own := own_function(model):
        return _guarded(Model(*own, thermal=thermal))
    assert not callable(model)
    name = os.fspath(model)
    if name.strip().lower() == FE:
        return Model(FE, FeModel(thermal, solving or Solving()), thermal=thermal)
    if name.lower().endswith(".json"):
        return calibration_model(name, read_calibration(Path(name)), thermal)
    if name.strip().lower() not in (*BUILT_IN, *THERMAL) and Path(name).is_dir():
        return calibration_model(name, read_calibration(Path(name) / "calibration.json"), thermal)
    return built_in_model(name, thermal, (FE, *also))


def model_for(
    specimen: Specimen, model: ModelSource | None, solving: Solving | None = None
) -> Model:
    """Return the model for the specimen's kind of load."""
    return find_model(model, specimen.require_load().kind == "delta_t", solving)


def _guarded(model: Model) -> Model:
    """A user's function may return anything."""

    def function(specimen: Specimen) -> dict[str, float]:
        returned = call_guarded(model.name, model.function, specimen)
        try:
            values: dict[str, float] = {name: float(returned[name]) for name in model.measures}
        except (LookupError, TypeError, ValueError):
            wanted = " and ".join(model.measures)
            raise SolveError(
                f"{model.name} must return a mapping with numbers for {wanted}."
            ) from None
        if not all(map(math.isfinite, values.values())):
            raise SolveError(f"{model.name} returned {values}.")
        return values

    return replace(model, function=function)
