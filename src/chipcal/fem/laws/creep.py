"""Steady-state creep, by the forms in `specimen.creep`.

Rates span hundreds of powers of ten between a trial stress and a cold joint at rest, so all work
is on logarithms.
"""

import math
from typing import NamedTuple

import numpy as np

from chipcal.fem.laws.radial_return import Flow, RadialReturn, root_below
from chipcal.meshes.mesh import Array
from chipcal.specimen.creep import Darveaux, DoublePower, Garofalo, Norton, SteadyRate, Wong
from chipcal.specimen.units import BOLTZMANN, PSI_PER_MPA


class _Term(NamedTuple):
    """exp(level) x^exponent, or that with sinh(x) for x, where x = scale x stress."""

    level: float
    scale: float
    exponent: float
    sinh: bool = False


class SteadyCreep(RadialReturn[SteadyRate]):
    """The rate depends on stress and temperature alone."""

    def flow(
        self, trial: Array, relief: float, internal: Array, kelvin: float, seconds: float
    ) -> Flow:
        terms, target = _terms(self.form, kelvin), np.log(trial)
        shift = math.log(relief * seconds)

        def excess(log_stress: Array) -> tuple[Array, Array]:
            rate, power = _log_rate(terms, log_stress)
            total, slope = _log_sum(log_stress, 1.0, rate + shift, power)
            return total - target, slope

        log_stress = root_below(excess, target)
        rate, power = _log_rate(terms, log_stress)
        stress, strain = np.exp(log_stress), seconds * np.exp(rate)
        return Flow(strain, stress, stress / (stress + relief * strain * power), internal)


def _terms(form: SteadyRate, kelvin: float) -> list[_Term]:
    match form:
        case Norton():
            return [_Term(math.log(form.factor) - form.activation / kelvin, 1, form.exponent)]
        case DoublePower():
            return [*_terms(form.low, kelvin), *_terms(form.high, kelvin)]
        case Garofalo():
            level = math.log(form.factor) - form.activation / kelvin
            return [_Term(level, form.multiplier, form.exponent, sinh=True)]
        case Wong():
            cold, scale = (
                form.energy / (BOLTZMANN * kelvin),
                1 / (form.modulus - form.softening * kelvin),
            )
            return [
                _Term(math.log(form.low_factor) - cold, scale, form.low_exponent),
                _Term(math.log(form.high_factor) - cold, scale, form.high_exponent),
            ]
        case Darveaux():
            psi = form.modulus - form.softening * (kelvin - form.reference)
            level = math.log(form.factor * psi / kelvin) - form.energy / (BOLTZMANN * kelvin)
            return [_Term(level, form.multiplier * PSI_PER_MPA / psi, form.exponent, sinh=True)]


def _log_rate(terms: list[_Term], log_stress: Array) -> tuple[Array, Array]:
    """The logarithm of the rate, and its slope against that of the stress."""
    found = []
    for level, scale, exponent, sinh in terms:
        base, slope = log_stress + math.log(scale), np.ones_like(log_stress)
        if sinh:
            x = np.exp(base)
            short = -np.expm1(-2 * x)
            base, slope = x + np.log(short / 2), x * (2 - short) / short
        found.append((level + exponent * base, exponent * slope))
    total, slope = found[0]
    for other in found[1:]:
        total, slope = _log_sum(total, slope, *other)
    return total, slope


def _log_sum(
    first: Array, first_slope: Array | float, second: Array, second_slope: Array
) -> tuple[Array, Array]:
    lead = second - first
    lesser = np.exp(np.maximum(-abs(lead), -40))
    share = np.where(lead > 0, 1, lesser) / (1 + lesser)
    total = np.maximum(first, second) + np.log(1 + lesser)
    return total, first_slope + (second_slope - first_slope) * share
