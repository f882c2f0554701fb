"""The bend test's FE as a model of risk: the weakest-link stress that a bend adds."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self

from chipcal.analytic.strengths import Strength
from chipcal.inputs.case import Case
from chipcal.models.interface import Kind
from chipcal.models.results import ClosedForm
from chipcal.models.stress import StressModel, tested_case
from chipcal.notices import collecting, notify, repeat
from chipcal.solving import Solving
from chipcal.specimen import Specimen
from chipcal.specimen.bending import MODULI, BendTest
from chipcal.specimen.errors import refuse

if TYPE_CHECKING:
    from chipcal.models.bend.case import NamedBending
    from chipcal.models.bend.curve import AddedStress
    from chipcal.models.bend.solved import SolvedBends

# Bends are solved to this strain, or twice it, and so on, so that many loads share one curve.
FIRST_REACH = 0.006
# No allowable bend is sought past this strain, at which a board itself breaks.
FURTHEST = 0.024
# Where stress grows as less than this power of the strain, it has levelled off.
_LEVELLED = 0.25
# A modulus this many times the one in strain is the solder's doing, not the ceramic's.
_STEEPER = 1.5


def reach_for(strain: float) -> float:
    """Return the strain at which the curve ends that this one is read from."""
    doublings = math.ceil(math.log2(max(abs(strain) / FIRST_REACH, 1)) - 1e-12)
    reach = FIRST_REACH * 2**doublings
    return math.copysign(reach if reach <= FURTHEST else abs(strain), strain or 1)


@dataclass(frozen=True)
class AddedByBend:
    """A model's function. `case` gives the test's conditions; no curve ends before `reach`."""

    solved: "SolvedBends"
    case: Case = field(default_factory=lambda: Case({}))
    modulus: float = BendTest.weibull_modulus
    reach: float = 0.0

    def __call__(self, specimen: Specimen) -> dict[str, float]:
        return self.solved.values(*self.place(specimen, specimen.strain), self.modulus)

    def place(self, specimen: Specimen, strain: float) -> tuple["NamedBending", float]:
        """Return the bend to solve, and the strain's size."""
        reach = reach_for(max(strain, self.reach) if strain >= 0 else strain)
        return self.solved.bending(self.case, specimen, reach), abs(strain)

    def curve(self, specimen: Specimen, strain: float) -> "AddedStress":
        return self.solved.curve(self.place(specimen, strain)[0])


@dataclass(frozen=True)
class BendModel(StressModel):
    function: AddedByBend

    is_fe = weakest_link = True

    def given(self, **conditions: Any) -> Self:
        """The models that this returns share their solves."""
        return replace(self, function=replace(self.function, **conditions))

    def prepare(self, cases: Iterable[Case]) -> None:
        """Solve these side by side, each far enough for its load."""
        solved = self.function.solved
        loads = ((case, case.specimen.strain if case.specimen.load else 0) for case in cases)
        bends = (solved.bending(case, case.specimen, reach_for(strain)) for case, strain in loads)
        solved.solutions.prepare(each.bending for each in bends)

    def at(self, specimen: Specimen) -> ClosedForm:
        values = super().at(specimen)
        self.function.solved.check(*self.function.place(specimen, specimen.strain))
        return values

    def response(self, case: Case) -> object:
        specimen = case.specimen
        named, _ = replace(self.function, case=case).place(specimen, FIRST_REACH)
        return self.function.solved.inputs(named), specimen.load and specimen.strain

    def bend_for(self, specimen: Specimen, kind: str, stress: float) -> float | None:
        """No bend is sought past `FURTHEST`."""
        reach, modulus = FIRST_REACH, self.function.modulus
        while True:
            curve = self.function.curve(specimen, reach)
            if (strain := curve.strain_for(stress, modulus)) is not None:
                return strain / specimen.strain_per_unit(kind)
            # The curve only flattens, so where its tangent falls short no further solve is needed.
            end, before = (curve(share * curve.reach, modulus) for share in (1, 0.9))
            if end + (end - before) * 10 * (FURTHEST / curve.reach - 1) < stress:
                return None
            reach = 2 * curve.reach

    def check_allowable(self, specimen: Specimen, stress: float) -> None:
        if self.bend_for(specimen, "strain", stress) is None:
            notify("no-allowable-bend", "model")
        elif stress < self.function.curve(specimen, FIRST_REACH).rested(self.function.modulus):
            notify("cracks-from-soldering", "target")

    def stated(self, strength: Strength) -> Strength | None:
        if not MODULI[0] <= (modulus := (strength.bent or strength).modulus) <= MODULI[-1]:
            raise refuse(
                "strength",
                f"has a Weibull modulus of {modulus:.3g}, and the bend model covers {MODULI[0]:g} "
                f"to {MODULI[-1]:g}. Use --model fe.",
            )
        if strength.bent:
            check_tail(modulus, strength.modulus)
        return strength.bent

    def restated(self, strength: Strength, strain: float, width: float) -> Strength:
        tested, modulus = tested_case(strength, strain, width), strength.modulus
        strain = tested.specimen.strain
        its = self.given(case=tested, modulus=modulus)
        with collecting() as doubts:
            values = its.at(tested.specimen)
        curve = its.function.curve(tested.specimen, strain)
        if curve(strain, modulus) * 0.9**_LEVELLED <= curve(0.9 * strain, modulus):
            notify("strength-levelled-off", "strength", strain=strain)
        repeat(replace(doubt, keys=("strength",), setting="strength test") for doubt in doubts)
        return replace(strength, strength=values["stress"], error=values["stress_error"])


def bend_model(name: str, kind: Kind, solving: Solving) -> BendModel:
    # FE's libraries load slowly, and closed forms must work where they cannot load at all.
    from chipcal.models.bend.solved import SolvedBends

    return BendModel(name, kind, AddedByBend(SolvedBends(name, solving)))


def check_tail(modulus: float, in_strain: float) -> None:
    """Give notice if the curve's bend has made the modulus, and so small risks, doubtful."""
    if modulus > _STEEPER * in_strain:
        notify("steep-modulus", "strength", modulus=modulus, in_strain=in_strain)
