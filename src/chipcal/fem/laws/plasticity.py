"""Von Mises (J2) plasticity, with isotropic and Armstrong-Frederick kinematic hardening."""

from dataclasses import dataclass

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
from chipcal.specimen.curves import value_at
from chipcal.specimen.plasticity import Plasticity


@dataclass(frozen=True)
class J2Plasticity:
    """Its internal variable is the back stress over the kinematic modulus.

    Kept in that form, the back stress follows the modulus as the temperature changes.
    """

    constants: Plasticity

    @property
    def poisson(self) -> float:
        return self.constants.poisson

    @property
    def cte(self) -> float:
        return self.constants.cte

    def fresh(self, count: int) -> History:
        return History.fresh(count, np.zeros(6))

    def respond(
        self, strain: Array, before: History, temperature: float, seconds: float
    ) -> Response:
        return _respond(self.constants, temperature, strain, before)


def _respond(law: Plasticity, temperature: float, strain: Array, before: History) -> Response:
    """Return the response to a mechanical strain, by implicit return mapping."""
    shear, elastic = isotropic_stiffness(value_at(law.modulus, temperature), law.poisson)
    curves = law.yield_stress, law.isotropic_modulus, law.kinematic_modulus, law.recall
    initial, isotropic, kinematic, recall = (value_at(curve, temperature) for curve in curves)

    stress = (strain - before.plastic) @ elastic
    tangent = np.tile(elastic, (len(strain), 1, 1))
    radius = initial + isotropic * before.accumulated
    overstress = (
        ROOT * np.linalg.norm(stress @ DEVIATOR - kinematic * before.internal, axis=1) - radius
    )
    on = np.flatnonzero(overstress > 1e-10 * initial)

    trial, back, step = stress[on] @ DEVIATOR, before.internal[on], np.zeros(len(on))
    for _ in range(MAX_ITERATIONS):
        # Recall is integrated exactly for a fixed direction, so long steps do not overshoot.
        fading = np.exp(-recall * step)
        growth = -np.expm1(-recall * step) / recall if recall else step
        relative = trial - kinematic * fading[:, None] * back
        size = np.linalg.norm(relative, axis=1)
        normal = relative / size[:, None]
        drift = (kinematic * recall * fading)[:, None] * back
        excess = ROOT * size - (3 * shear + isotropic) * step - kinematic * growth - radius[on]
        stiffness = 3 * shear + isotropic + kinematic * fading - ROOT * (normal * drift).sum(axis=1)
        if (abs(excess) <= 1e-11 * (initial + size)).all():
            break
        step = np.maximum(step + excess / stiffness, 0)
    else:
        raise NotConvergedError

    flow = ROOT * step[:, None] * normal
    stress[on] -= 2 * shear * flow
    along = normal[:, :, None] * normal[:, None, :]
    turning = drift - normal * (normal * drift).sum(axis=1, keepdims=True)
    sideways = (
        DEVIATOR - along + ROOT * turning[:, :, None] * (normal / stiffness[:, None])[:, None, :]
    )
    tangent[on] -= (6 * shear**2 / stiffness)[:, None, None] * along
    tangent[on] -= (4 * shear**2 * ROOT * step / size)[:, None, None] * sideways

    after = History(before.plastic.copy(), before.accumulated.copy(), before.internal.copy())
    after.plastic[on] += flow
    after.accumulated[on] += step
    after.internal[on] = fading[:, None] * back + growth[:, None] * normal / ROOT
    return Response(stress, tangent, after)
