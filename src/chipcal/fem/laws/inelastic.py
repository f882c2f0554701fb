"""What a law of yielding or creeping solder must provide. Each law is one file beside this.

Tensors are in Mandel's notation, with shears scaled by sqrt(2), so that contractions are plain
dot products. The first axis of every array runs over integration points.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from chipcal.fem.laws.elasticity import NORMAL
from chipcal.meshes.mesh import Array

MANDEL = np.sqrt(2 - NORMAL)
DEVIATOR = np.eye(6) - np.outer(NORMAL, NORMAL) / 3
# Von Mises's stress is this times the size of the deviator.
ROOT = np.sqrt(1.5)
MAX_ITERATIONS = 60


class NotConvergedError(ArithmeticError):
    """An iteration failed; a shorter step may succeed."""


@dataclass(frozen=True)
class History:
    """Inelastic strain, its accumulated equivalent, and whatever else the law remembers."""

    plastic: Array
    accumulated: Array
    internal: Array

    @classmethod
    def fresh(cls, count: int, internal: Array) -> "History":
        return cls(np.zeros((count, 6)), np.zeros(count), np.tile(internal, (count, 1)))

    def beyond(self, earlier: "History", share: float) -> "History":
        """Return this history carried on by a share of its change since an earlier one."""
        return History(
            self.plastic + share * (self.plastic - earlier.plastic),
            self.accumulated + share * (self.accumulated - earlier.accumulated),
            self.internal + share * (self.internal - earlier.internal),
        )


@dataclass(frozen=True)
class Response:
    """The stress, the consistent tangent and the history (state variables) after a step."""

    stress: Array
    tangent: Array
    history: History


class Law(Protocol):
    """An isotropic solid whose inelastic strain keeps its volume."""

    @property
    def poisson(self) -> float: ...

    @property
    def cte(self) -> float: ...

    def fresh(self, count: int) -> History:
        """Return the history of so many points that have never been loaded."""

    def respond(
        self, strain: Array, before: History, temperature: float, seconds: float
    ) -> Response:
        """Take one backward Euler step to a mechanical strain, or raise `NotConvergedError`."""


def isotropic_stiffness(modulus: float, poisson: float) -> tuple[float, Array]:
    """Return the shear modulus and the elastic tangent."""
    shear, bulk = modulus / (2 + 2 * poisson), modulus / (3 - 6 * poisson)
    return shear, 2 * shear * DEVIATOR + bulk * np.outer(NORMAL, NORMAL)


def plane_stress_response(
    law: Law, strain: Array, before: History, temperature: float, seconds: float
) -> Response:
    """Return the law's response, with the strain across the plane that leaves no stress there."""
    strain = strain.copy()
    in_plane = (strain - before.plastic)[:, :2].sum(axis=1)
    strain[:, 2] = before.plastic[:, 2] - law.poisson / (1 - law.poisson) * in_plane
    for _ in range(MAX_ITERATIONS):
        found = law.respond(strain, before, temperature, seconds)
        across = found.tangent[:, 2:3, 2:3]
        if abs(found.stress[:, 2]).max() <= 1e-9 * (1 + abs(found.stress).max()):
            relief = found.tangent[:, :, 2:3] * found.tangent[:, 2:3, :] / across
            return Response(found.stress, found.tangent - relief, found.history)
        strain[:, 2] -= found.stress[:, 2] / across[:, 0, 0]
    raise NotConvergedError
