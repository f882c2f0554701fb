"""The stress update for von Mises plasticity, and its consistent tangent.

Tensors are in Mandel's notation, with shears scaled by sqrt(2), so that contractions are plain
dot products. The first axis of every array runs over integration points.
"""

from dataclasses import dataclass

import numpy as np

from chipcal.fem.laws.elasticity import NORMAL
from chipcal.meshes.mesh import Array
from chipcal.specimen.plasticity import Plasticity, value_at

MANDEL = np.sqrt(2 - NORMAL)
_DEVIATOR = np.eye(6) - np.outer(NORMAL, NORMAL) / 3
_ROOT = np.sqrt(1.5)
_MAX_ITERATIONS = 50


class NotConvergedError(ArithmeticError):
    """An iteration failed; a shorter step may succeed."""


@dataclass(frozen=True)
class History:
    """Plastic strain, its accumulated equivalent, and back stress over the kinematic modulus.

    Kept in that form, the back stress follows the modulus as the temperature changes.
    """

    plastic: Array
    accumulated: Array
    back: Array

    @classmethod
    def fresh(cls, count: int) -> "History":
        return cls(np.zeros((count, 6)), np.zeros(count), np.zeros((count, 6)))


@dataclass(frozen=True)
class Response:
    stress: Array
    tangent: Array
    history: History


def respond(law: Plasticity, temperature: float, strain: Array, before: History) -> Response:
    """Return the response to a mechanical strain, by an implicit return to the yield surface."""
    modulus = value_at(law.modulus, temperature)
    shear, bulk = modulus / (2 + 2 * law.poisson), modulus / (3 - 6 * law.poisson)
    curves = law.yield_stress, law.isotropic_modulus, law.kinematic_modulus, law.recall
    initial, isotropic, kinematic, recall = (value_at(curve, temperature) for curve in curves)

    elastic = 2 * shear * _DEVIATOR + bulk * np.outer(NORMAL, NORMAL)
    stress = (strain - before.plastic) @ elastic
    tangent = np.tile(elastic, (len(strain), 1, 1))
    radius = initial + isotropic * before.accumulated
    overstress = (
        _ROOT * np.linalg.norm(stress @ _DEVIATOR - kinematic * before.back, axis=1) - radius
    )
    on = np.flatnonzero(overstress > 1e-10 * initial)

    trial, back, step = stress[on] @ _DEVIATOR, before.back[on], np.zeros(len(on))
    for _ in range(_MAX_ITERATIONS):
        # Recall is integrated exactly for a fixed direction, so long steps do not overshoot.
        fading = np.exp(-recall * step)
        growth = -np.expm1(-recall * step) / recall if recall else step
        relative = trial - kinematic * fading[:, None] * back
        size = np.linalg.norm(relative, axis=1)
        normal = relative / size[:, None]
        drift = (kinematic * recall * fading)[:, None] * back
        excess = _ROOT * size - (3 * shear + isotropic) * step - kinematic * growth - radius[on]
        stiffness = (
            3 * shear + isotropic + kinematic * fading - _ROOT * (normal * drift).sum(axis=1)
        )
        if (abs(excess) <= 1e-11 * (initial + size)).all():
            break
        step = np.maximum(step + excess / stiffness, 0)
    else:
        raise NotConvergedError

    flow = _ROOT * step[:, None] * normal
    stress[on] -= 2 * shear * flow
    along = normal[:, :, None] * normal[:, None, :]
    turning = drift - normal * (normal * drift).sum(axis=1, keepdims=True)
    sideways = (
        _DEVIATOR - along + _ROOT * turning[:, :, None] * (normal / stiffness[:, None])[:, None, :]
    )
    tangent[on] -= (6 * shear**2 / stiffness)[:, None, None] * along
    tangent[on] -= (4 * shear**2 * _ROOT * step / size)[:, None, None] * sideways

    after = History(before.plastic.copy(), before.accumulated.copy(), before.back.copy())
    after.plastic[on] += flow
    after.accumulated[on] += step
    after.back[on] = fading[:, None] * back + growth[:, None] * normal / _ROOT
    return Response(stress, tangent, after)


def respond_in_plane_stress(
    law: Plasticity, temperature: float, strain: Array, before: History
) -> Response:
    """Return the response with the strain across the plane chosen to leave no stress there."""
    strain = strain.copy()
    in_plane = (strain - before.plastic)[:, :2].sum(axis=1)
    strain[:, 2] = before.plastic[:, 2] - law.poisson / (1 - law.poisson) * in_plane
    scale = value_at(law.yield_stress, temperature)
    for _ in range(_MAX_ITERATIONS):
        found = respond(law, temperature, strain, before)
        across = found.tangent[:, 2:3, 2:3]
        if (abs(found.stress[:, 2]) <= 1e-9 * scale).all():
            tangent = found.tangent - found.tangent[:, :, 2:3] * found.tangent[:, 2:3, :] / across
            return Response(found.stress, tangent, found.history)
        strain[:, 2] -= found.stress[:, 2] / across[:, 0, 0]
    raise NotConvergedError
