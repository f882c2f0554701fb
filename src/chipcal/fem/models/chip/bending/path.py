"""One mesh of the chip, taken from soldering to the end of the bend."""

import math
from dataclasses import dataclass, replace

import numpy as np

from chipcal.fem.fields import Field, stress_field
from chipcal.fem.laws.inelastic import MANDEL
from chipcal.fem.laws.solder import creeping_solder
from chipcal.fem.models.chip.bending.ceramic import CeramicEnvelope
from chipcal.fem.models.chip.inelastic import InelasticChip
from chipcal.fem.models.chip.problem import chip_problem, require_dimensions
from chipcal.fem.results import Places
from chipcal.fem.solvers.bdf import Segment, State, work_outside
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen
from chipcal.specimen.bending import BendTest
from chipcal.specimen.creep import CreepLaw
from chipcal.specimen.curves import value_at

_COOLING_STEPS = 6
# A rest's first step is this share of the cooling's time, and each is so much longer than the last.
_FIRST_REST, _REST_GROWTH = 0.06, 1.3
# A curve has whole scores of points, so that they are round numbers, about this strain apart.
_SCORE, _MOST_SCORES, _APART = 20, 4, 3e-4


@dataclass(frozen=True)
class Bending:
    """A chip under a bend test, up to its load. Its solder has the law's modulus."""

    specimen: Specimen
    law: CreepLaw
    test: BendTest
    dim: int = 3
    plane_strain: bool = False

    @property
    def deflection(self) -> float:
        """How far the ram travels, on the load's spans."""
        return self.specimen.strain / self.specimen.strain_per_unit("deflection")

    @property
    def seconds(self) -> float:
        return abs(self.deflection) / self.test.speed

    @property
    def stress_free(self) -> float:
        return self.test.reflow.solidus if self.test.reflow else self.test.temperature

    @property
    def points(self) -> int:
        """How many points the curve has after its start."""
        scores = math.ceil(abs(self.specimen.strain) / (_SCORE * _APART) - 1e-9)
        return _SCORE * min(max(scores, 1), _MOST_SCORES)

    def problem(self, level: float) -> Problem:
        """Return the elastic problem at the end of the bend."""
        require_dimensions(self.dim, self.plane_strain)
        joint, modulus = self.specimen.joint, value_at(self.law.modulus, self.test.temperature)
        solder = replace(joint.solder, modulus=modulus, laminate=None)
        specimen = replace(self.specimen, joint=replace(joint, solder=solder))
        mesh = chip_mesh(specimen, self.dim, level, flaw=self.test.flaw)
        return chip_problem(specimen, mesh, self.plane_strain)


@dataclass(frozen=True)
class Run:
    """`measures` has a row of `CeramicEnvelope.measure` for the cooled chip, and for each point.

    `outside` are the shares of the bend's energy that went slower and faster than the law's rates.
    """

    measures: Array
    greatest: Places
    outside: Array
    rested: State
    bent: State
    steps: int


class BentChip(InelasticChip):
    def __init__(self, bending: Bending, level: float, residual: float, b_bar: bool = True) -> None:
        solder = creeping_solder(bending.law, bending.specimen.joint.solder)
        super().__init__(bending.problem(level), solder, bending.stress_free, residual, b_bar)
        self._bending = bending
        self._ceramic = CeramicEnvelope(bending.specimen, bending.test, self.problem)

    def run(self, split: int = 1) -> Run:
        """Follow the whole path, with each of the usual steps `split` into so many."""
        bending, reflow = self._bending, self._bending.test.reflow
        flat, bent = (
            self.newton.load(bending.test.temperature, f) for f in (0, self.problem.forces)
        )
        cooled = rested = self.bdf.unloaded
        steps = split * bending.points
        if reflow:
            cooling = _even(split * _COOLING_STEPS)
            *_, cooled = self.bdf.follow(
                cooled, Segment(cooled.load, flat, 60 * reflow.cooling), cooling
            )
            rested, steps = cooled, steps + len(cooling)
        if reflow and reflow.rest:
            resting = _growing(reflow.rest / (_FIRST_REST * reflow.cooling), split)
            for found in self.bdf.follow(cooled, Segment(flat, flat, 60 * reflow.rest), resting):
                rested = found
            steps += len(resting)
        rows = []
        for start in (cooled, rested):
            self._ceramic.reset()
            rows.append(self._measure(start, 0))
        shares, weights = _even(split * bending.points), self.zone.weights.ravel()
        points, now, outside = set(shares[split - 1 :: split]), rested, np.zeros(2)
        for found in self.bdf.follow(rested, Segment(flat, bent, bending.seconds), shares):
            outside += work_outside(now, found, bending.law.rates) @ weights
            rows += [self._measure(found, found.share)] if found.share in points else []
            now = found
        outside /= (now.work - rested.work) @ weights or 1
        return Run(np.array(rows), self._ceramic.greatest(), outside, rested, now, steps)

    def elastic(self) -> Array:
        """Return the measures at the end of the bend, had the solder not flowed nor cooled."""
        self._ceramic.reset()
        return self._ceramic.measure(self.problem.solve().displacement, 0, self._bending.deflection)

    def field(self, now: State) -> Field:
        """Return the stresses, and the creep strain since soldering."""
        displacement = self.newton.displacement(now.x, now.load)
        stress = replace(self.problem, delta_t=now.load.rise).corner_stress(displacement)
        stress[self.zone.cells] = self.cell_means(now.stress / MANDEL)[:, None]
        crept = self.at_corners(now.history.accumulated, 0.0)
        return stress_field(self.space, displacement, stress, creep_strain=crept)

    def _measure(self, now: State, share: float) -> Array:
        displacement = self.newton.displacement(now.x, now.load)
        return self._ceramic.measure(displacement, now.load.rise, share * self._bending.deflection)


def _even(count: int) -> list[float]:
    return [step / count for step in range(1, count + 1)]


def _growing(length: float, split: int) -> list[float]:
    """The ends of steps through a rest that is `length` times its first step.

    Stress relaxes about evenly in the logarithm of time.
    """
    span = math.log1p(length * (_REST_GROWTH - 1))
    count = split * math.ceil(span / math.log(_REST_GROWTH))
    return [math.expm1(span * share) / math.expm1(span) for share in _even(count)]
