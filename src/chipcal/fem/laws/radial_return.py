"""The radial return that all laws of creep share, and its consistent tangent."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from chipcal.fem.laws.inelastic import (
    DEVIATOR,
    MAX_ITERATIONS,
    ROOT,
    History,
    NotConvergedError,
    Response,
    isotropic_stiffness,
)
from chipcal.meshes.mesh import Array
from chipcal.specimen.curves import Curve, value_at
from chipcal.specimen.units import ZERO_CELSIUS

Form = TypeVar("Form")
# In MPa. It gives a point without stress a logarithm.
_LEAST_STRESS = 1e-12
# Of Newton's steps in a logarithm. A longer one could underflow.
_LONGEST = 50


class Flow(NamedTuple):
    """A step's creep strain, the Mises stress left, and that stress's slope against the trial's."""

    strain: Array
    stress: Array
    slope: Array
    internal: Array


@dataclass(frozen=True)
class RadialReturn(ABC, Generic[Form]):
    """Solder that flows along its deviator at any stress."""

    form: Form
    modulus: Curve
    poisson: float
    cte: float

    def fresh(self, count: int) -> History:
        return History.fresh(count, np.zeros(0))

    @abstractmethod
    def flow(
        self, trial: Array, relief: float, internal: Array, kelvin: float, seconds: float
    ) -> Flow:
        """Solve stress + relief x strain = trial, where the strain is the law's in this time."""

    def respond(
        self, strain: Array, before: History, temperature: float, seconds: float
    ) -> Response:
        shear, elastic = isotropic_stiffness(value_at(self.modulus, temperature), self.poisson)
        stress = (strain - before.plastic) @ elastic
        deviator = stress @ DEVIATOR
        trial = np.maximum(ROOT * np.sqrt(np.einsum("pi,pi->p", deviator, deviator)), _LEAST_STRESS)
        found = self.flow(trial, 3 * shear, before.internal, temperature + ZERO_CELSIUS, seconds)
        normal, kept = deviator * (ROOT / trial)[:, None], found.stress / trial
        along = (2 * shear * (found.slope - kept))[:, None] * normal
        tangent = np.multiply.outer(2 * shear * (kept - 1), DEVIATOR)
        tangent += elastic
        tangent += along[:, :, None] * normal[:, None, :]
        plastic = before.plastic + (ROOT * found.strain)[:, None] * normal
        history = History(plastic, before.accumulated + found.strain, found.internal)
        return Response(stress + (kept - 1)[:, None] * deviator, tangent, history)


def root_below(function: Callable[[Array], tuple[Array, Array]], ceiling: Array) -> Array:
    """Return where a function that gives its values and slopes rises through zero.

    It is positive at the `ceiling`. Newton's steps are taken while they stay in the bracket.
    """
    x, low, high = ceiling, np.full_like(ceiling, -np.inf), ceiling
    for _ in range(MAX_ITERATIONS):
        value, slope = function(x)
        done = abs(value) <= 1e-11
        if done.all():
            return x
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        newton = x - np.clip(value / np.maximum(slope, 1e-3), -_LONGEST, _LONGEST)
        inside = (newton > low) & (newton < high)
        x = np.where(done, x, np.where(inside, newton, (low + high) / 2))
    raise NotConvergedError
