"""Anand's viscoplasticity: creep against a resistance that hardens or softens with strain."""

import math

import numpy as np

from chipcal.fem.laws.inelastic import MAX_ITERATIONS, History, NotConvergedError
from chipcal.fem.laws.radial_return import Flow, RadialReturn, root_below
from chipcal.meshes.mesh import Array
from chipcal.specimen.creep import Anand


class AnandCreep(RadialReturn[Anand]):
    """Its internal variable is the resistance, in MPa."""

    def fresh(self, count: int) -> History:
        return History.fresh(count, np.array([self.form.resistance], float))

    def flow(
        self, trial: Array, relief: float, internal: Array, kelvin: float, seconds: float
    ) -> Flow:
        c, before = self.form, internal[:, 0]
        if (before <= 0).any():
            raise NotConvergedError
        shift = c.activation / kelvin - math.log(c.factor * seconds)

        def resisting(log_strain: Array) -> tuple[Array, Array, Array, Array]:
            """The strain, the stress that gives it, d stress / d log strain, and the resistance."""
            strain, log_z = np.exp(log_strain), log_strain + shift
            saturated = c.saturation * np.exp(c.saturation_exponent * log_z)
            resistance, growth = _resistance(c, before, saturated, strain)
            power = np.exp(c.sensitivity * log_z)
            arc, arc_slope = np.arcsinh(power), c.sensitivity * power / np.hypot(1, power)
            slope = (growth * arc + resistance * arc_slope) / c.multiplier
            return strain, resistance * arc / c.multiplier, slope, resistance

        def excess(log_strain: Array) -> tuple[Array, Array]:
            strain, stress, slope, _ = resisting(log_strain)
            total = stress + relief * strain
            return np.log(total / trial), (slope + relief * strain) / total

        strain, stress, slope, resistance = resisting(root_below(excess, np.log(trial / relief)))
        return Flow(strain, stress, slope / (slope + relief * strain), resistance[:, None])


def _resistance(c: Anand, before: Array, saturated: Array, strain: Array) -> tuple[Array, Array]:
    """The resistance after a backward Euler step, and its slope against the strain's logarithm."""
    # The gap, 1 - resistance / saturated, keeps its sign: size + pull size^exponent = start.
    exponent, pull = c.hardening_exponent, c.hardening * strain / saturated
    start, sign = abs(1 - before / saturated), np.sign(saturated - before)
    # Each term alone bounds the size, and from above Newton's steps do not overshoot.
    size = np.minimum(start, (start / np.maximum(pull, 1e-100)) ** (1 / exponent))
    for _ in range(MAX_ITERATIONS):
        steep = pull * size ** (exponent - 1)
        excess = size * (1 + steep) - start
        if (excess <= 1e-14 * start).all():
            break
        size = size - excess / (1 + exponent * steep)
    else:
        raise NotConvergedError
    resistance = saturated * (1 - sign * size)
    growth = steep * (sign * size * saturated + exponent * c.saturation_exponent * resistance)
    return resistance, growth / (1 + exponent * steep)
