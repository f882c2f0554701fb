"""One mesh of the joint, taken through the cycle, and what each pass adds."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from chipcal.fem.fields import Field
from chipcal.fem.laws.inelastic import Law
from chipcal.fem.laws.solder import creeping_solder
from chipcal.fem.models.chip.cycling.path import (
    arrival,
    neutral_temperature,
    rough_steps,
    stretches,
)
from chipcal.fem.models.chip.inelastic import InelasticChip
from chipcal.fem.models.chip.problem import joint_problem
from chipcal.fem.results import CreepHistory
from chipcal.fem.solvers.bdf import Segment, State, work_outside
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen
from chipcal.specimen.creep import CreepLaw
from chipcal.specimen.cycles import Cycle

# For each leg, the shares of it at which steps end.
Steps = Sequence[Sequence[float]]
# The most of the swing that one step may span. The error estimate sees only a step's ends.
_WIDEST = 0.3


@dataclass(frozen=True)
class Cycling:
    """A chip under a cycle. Its solder has the law's modulus, and its own other constants."""

    specimen: Specimen
    law: CreepLaw
    cycle: Cycle
    dim: int = 3
    plane_strain: bool = False

    @property
    def solder(self) -> Law:
        return creeping_solder(self.law, self.specimen.joint.solder)

    @cached_property
    def stress_free(self) -> float:
        return neutral_temperature(self.solder, self.cycle)

    def problem(self, level: float) -> Problem:
        return joint_problem(self.specimen, self.dim, level, self.plane_strain)


@dataclass(frozen=True)
class Pass:
    """Once through the cycle, or the whole log. `measures` are means under the part for a cycle.

    `slower` and `faster` are the shares of the energy that went at rates outside the law's.
    """

    start: State
    end: State
    steps: Steps
    measures: dict[str, float]
    slower: float
    faster: float
    history: CreepHistory


class Aged(NamedTuple):
    """The law's internal variables in cells with these centres, to start another mesh from."""

    centres: Array
    internal: Array


class CycledJoint(InelasticChip):
    def __init__(self, cycling: Cycling, level: float, residual: float, b_bar: bool = True) -> None:
        super().__init__(
            cycling.problem(level), cycling.solder, cycling.stress_free, residual, b_bar
        )
        self._cycling, self._path = cycling, stretches(cycling.cycle)
        self._ends = self.newton.load(cycling.cycle.low), self.newton.load(cycling.cycle.high)
        eased = cycling.cycle.shape == "sine"
        self._segments = [self._segment(*stretch, eased) for stretch in self._path]
        self._centres = self.space.mesh.points[self.space.mesh.cells[self.zone.cells]].mean(axis=1)

    def lead_in(self, aged: Aged | None = None) -> Pass:
        """Return a first pass in long steps, from the stress-free temperature."""
        cycling, rest = self._cycling, self.bdf.unloaded
        if aged:
            nearest = KDTree(aged.centres).query(self._centres)[1]
            internal = np.repeat(aged.internal[nearest], self.zone.weights.shape[1], axis=0)
            rest = replace(rest, history=replace(rest.history, internal=internal))
        way = self._segment(*arrival(cycling.cycle, cycling.stress_free))
        *_, arrived = self.bdf.follow(rest, way, [1.0])
        return self.repeat(arrived, rough_steps(self._path, cycling.cycle.swing))

    def repeat(self, now: State, steps: Steps) -> Pass:
        """Return a pass in the given steps."""
        return self._measure(now, lambda now, n: self.bdf.follow(now, self._segments[n], steps[n]))

    def adapt(self, now: State, allowed: float) -> Pass:
        """Return a pass whose steps each err by under `allowed` MPa of energy."""
        widest = _WIDEST * self._cycling.cycle.swing

        def through(now: State, n: int) -> Iterator[State]:
            longest = widest / max(abs(self._path[n].last - self._path[n].first), widest)
            return self.bdf.adapt(now, self._segments[n], allowed, longest, self.under_part)

        return self._measure(now, through)

    def damage(self, last: Pass) -> Field:
        """Return the field of what a cycle adds, on the shape at its hottest."""
        start, end, repeats = last.start, last.end, self._cycling.cycle.repeats
        added = {
            "creep_energy": end.work - start.work,
            "creep_strain": end.history.accumulated - start.history.accumulated,
        }
        data = {name: self.at_corners(values) / repeats for name, values in added.items()}
        return Field.on(self.space, self.newton.displacement(end.x, end.load), data)

    def mean(self, values: Array) -> float:
        """Return the volume mean, under the part, of values at the zone's points."""
        return float(values @ self.under_part)

    def aged(self, now: State) -> Aged:
        return Aged(self._centres, self.cell_means(now.history.internal))

    def _segment(
        self, first: float, last: float, seconds: float, smooth: bool, eased: bool = False
    ) -> Segment:
        (cold, hot), cycle = self._ends, self._cycling.cycle
        ends = (cold.towards(hot, (each - cycle.low) / cycle.swing) for each in (first, last))
        return Segment(next(ends), next(ends), seconds, eased, smooth)

    def _measure(self, start: State, through: Callable[[State, int], Iterator[State]]) -> Pass:
        """`through` yields the states from a given one to the end of a numbered segment."""
        steps: list[list[float]] = [[] for _ in self._segments]
        rows, outside, now = [self._means(start, 0.0)], np.zeros(2), start
        for index, shares in enumerate(steps):
            for found in through(now, index):
                outside += work_outside(now, found, self._cycling.law.rates) @ self.under_part
                rows.append(self._means(found, rows[-1][0] + found.seconds / 60))
                shares.append(found.share)
                now = found
        time, temperature, stress, shear, strain, energy = np.transpose(rows)
        history: CreepHistory = {
            "time": time.tolist(),
            "temperature": temperature.tolist(),
            "shear_stress": stress.tolist(),
            "shear_strain": (shear - shear[0]).tolist(),
            "strain": (strain - strain[0]).tolist(),
            "energy": (energy - energy[0]).tolist(),
        }
        added = {"energy": history["energy"][-1], "strain": history["strain"][-1]}
        slower, faster = (outside / (added["energy"] or 1)).tolist()
        measures = {name: value / self._cycling.cycle.repeats for name, value in added.items()}
        return Pass(start, now, steps, measures, slower, faster, history)

    def _means(self, now: State, minutes: float) -> list[float]:
        # A board that outgrows the chip drags the joint outwards, which is negative xy.
        shears = -now.stress[:, 3] / math.sqrt(2), -math.sqrt(2) * now.history.plastic[:, 3]
        values = *shears, now.history.accumulated, now.work
        return [minutes, now.load.temperature, *map(self.mean, values)]
