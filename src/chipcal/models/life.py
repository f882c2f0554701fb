"""A model of a chip's energy a cycle and its life, and the closed forms that ship as such."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from chipcal.analytic import blattau_hillman
from chipcal.analytic.ranges import outside
from chipcal.fatigue.exposure import Exposures
from chipcal.inputs.case import Case
from chipcal.inputs.results import FileRead
from chipcal.models.formulas import varied
from chipcal.models.interface import Factor, Model
from chipcal.notices import collecting, repeat

# What multiplies Clech's two numbers, wherever they came from.
_CLECH = (Factor("stiffness", 1.0, 0.01, 100.0), Factor("shear_per_kelvin", 1.0, 0.1, 10.0))
_COEFFICIENTS, _EXPONENTS = (0.01, 100.0), (-3.0, 3.0)


@dataclass(frozen=True)
class LifeModel(Model):
    """Its function gives `energy` in MPa a cycle, `life` in cycles, or both, and may name a `law`.

    The `ranges` are those of one `form`, by its name in a notice. A result by another names it.
    """

    exposures: Exposures = field(default_factory=Exposures, compare=False)
    form: str | None = None

    @property
    def compared_with(self) -> Literal["energy"]:
        return "energy"

    def evaluate(self, case: Case) -> dict[str, Any]:
        exposure, found = self.exposures.read(case), dict(self.function(case))
        if found.pop("form", self.form) == self.form:
            for subject in (case.specimen, exposure, exposure.cycle):
                repeat(outside(self.form or self.name, self.ranges, subject, self.instead))
        return found

    def account(self) -> list[FileRead]:
        repeat(self.exposures.notices)
        return self.exposures.files

    @collecting()
    def response(self, case: Case) -> object:
        found = self.evaluate(case)
        return [found.get(name) for name in self.measures]


def built_in_life(name: str) -> LifeModel:
    """Return blattau-hillman, clech, or the loop, which is also called calibrated."""
    # These load SciPy, which every other kind of model starts without.
    from chipcal.fatigue import calibrated, lives
    from chipcal.fatigue.loop.conditions import loop_estimate

    exposures = Exposures()
    if name == "blattau-hillman":
        formula = partial(lives.closed_form_estimate, exposures)
        function, factors = varied(formula, blattau_hillman.PUBLISHED, blattau_hillman.BOUNDS)
        return LifeModel(name, "life", function, lives.RANGES, factors, None, exposures, lives.FORM)
    if name == "clech":
        function = partial(loop_estimate, exposures, name)
        return LifeModel(name, "life", function, factors=_CLECH, exposures=exposures)
    factors = tuple(
        Factor(term, value, *(_EXPONENTS if "^" in term else _COEFFICIENTS))
        for term, value in calibrated.loop_constants().items()
    )
    function, ranges = partial(loop_estimate, exposures, None), calibrated.loop_ranges()
    return LifeModel(
        "loop", "life", function, ranges, factors, calibrated.INSTEAD, exposures, calibrated.FORM
    )
