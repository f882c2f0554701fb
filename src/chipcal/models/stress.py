"""A model of force and stress, which can be asked about a specimen under any load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self, cast

from chipcal.analytic.ranges import outside
from chipcal.analytic.strengths import Strength
from chipcal.inputs.case import Case
from chipcal.models.held_out import errors_for
from chipcal.models.interface import Model
from chipcal.models.results import ClosedForm, FeStress, PartsLike
from chipcal.notices import repeat
from chipcal.specimen import SolveError, Specimen, build_specimen
from chipcal.specimen.loads import MAX_STRAIN

_PROBE_STRAIN = 1e-3


@dataclass(frozen=True)
class StressModel(Model):
    """`predicts` is the FE measure that its stress under a bend stands for.

    One that was fitted to 3D FE may know its `held_out` errors.
    """

    predicts: FeStress = "max_stress"
    held_out: Sequence[PartsLike] = field(default=(), compare=False)

    # Such a stress holds the part's size, and depends on the strength's Weibull modulus.
    weakest_link: ClassVar[bool] = False

    @property
    def compared_with(self) -> FeStress:
        """The FE measure that this model's stress stands for."""
        return "shear_stress" if self.kind == "thermal" else self.predicts

    def given(self, **conditions: Any) -> Self:
        """Return the model for a `case`, a Weibull `modulus` or a `reach`, if these matter."""
        return self

    def evaluate(self, case: Case) -> ClosedForm:
        return self.given(case=case).at(case.specimen)

    def at(self, specimen: Specimen) -> ClosedForm:
        """Return what `evaluate` does, for a specimen."""
        values = {name: float(value) for name, value in self.function(specimen).items()}
        result = cast(ClosedForm, {"model": self.name, **values})
        if left := outside(self.name, self.ranges, specimen, self.instead):
            repeat(left)
        elif errors := errors_for(self.held_out, specimen):
            result["held_out"] = errors
        return result

    def response(self, case: Case) -> object:
        values = self.function(self._loaded(case.specimen))
        return tuple(values[name] for name in self.measures)

    def _loaded(self, specimen: Specimen) -> Specimen:
        """Under no load, or one of zero, every input would seem to be ignored."""
        if specimen.load and specimen.load.value:
            return specimen
        return specimen.loaded(*(("delta_t", 100) if self.kind == "thermal" else ("strain", 1e-3)))

    def stress_under(self, specimen: Specimen, kind: str, value: float) -> float:
        """Return the stress in MPa under a bend of this kind and size."""
        return float(self.function(specimen.loaded(kind, value))["stress"])

    def bend_for(self, specimen: Specimen, kind: str, stress: float) -> float | None:
        """Return the bend that gives this stress, or None if no board could take one that does."""
        per_unit = specimen.strain_per_unit(kind)
        # The applet's narrower chips turn the same moment into a larger strain.
        margin = 0.8 if kind == "moment" else 1 - 1e-9
        probe, limit = _PROBE_STRAIN / per_unit, margin * MAX_STRAIN / per_unit

        def under(bend: float) -> float:
            return self.stress_under(specimen, kind, bend)

        slope = under(probe) / probe
        if 0 < stress < slope * limit and math.isclose(under(stress / slope), stress, rel_tol=1e-9):
            return stress / slope
        # A user's own model may be nonlinear.
        if not under(0.0) < stress <= under(limit):
            return None
        from scipy.optimize import brentq

        return float(brentq(lambda bend: under(bend) - stress, 0, limit, xtol=1e-15))

    def check_allowable(self, specimen: Specimen, stress: float) -> None:
        """Give notice if the bend for this allowable stress cannot be trusted."""

    def stated(self, strength: Strength) -> Strength | None:
        """Return the strength in this model's stress, if it is known in that."""
        return strength if self.name in strength.models else None

    def restated(self, strength: Strength, strain: float, width: float) -> Strength:
        """Return the strength in this model's stress: the tested part cracks at the same bend.

        At `strain`, the strength's own model gave it to a part that it took to be `width` wide.
        """
        tested = build_specimen(strength.tested)
        values = self.function(tested.loaded("strain", strain))
        if not values["stress"] > 0:
            raise SolveError(f"the {self.name} model gives no tension in the part that was tested.")
        return replace(
            strength,
            strength=float(values["stress"]),
            width=strength.width * values.get("width", tested.chip.width) / width,
            models=(self.name,),
            error=values.get("stress_error", 0.0),
        )


def tested_case(strength: Strength, strain: float, width: float) -> Case:
    """Return the test, with its spans and conditions, at the strain that cracks 63.2 % of it."""
    cracking = strain * (strength.width / width) ** (1 / strength.modulus)
    return Case(strength.tested).changed({"load.strain": float(cracking)})
