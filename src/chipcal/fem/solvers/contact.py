"""Unilateral contact: the forces of supports that can lift off, from their flexibility.

It is a linear complementarity problem, solved as non-negative least squares.
"""

import numpy as np
from scipy import linalg
from scipy.optimize import nnls

from chipcal.meshes.mesh import Array
from chipcal.specimen import SolveError

# Free motions hang on springs this much softer than the body, whose far ends follow it.
_SOFTER = 100.0
# Each support gives by this share of the body's flexibility, so that two in one place can share.
_GIVE = 1e-9
_BALANCE = 1e-9
_MAX_STEPS = 100


class UnheldError(SolveError):
    """No forces that the supports can give would balance the load."""


def contact_forces(
    flexibility: Array, gaps: Array, two_way: int, motions: Array, drive: Array, scale: float
) -> tuple[Array, Array]:
    """Return each support's force, and how far the body goes in each of its free motions.

    The gaps become `gaps + flexibility @ forces + motions @ travel`. The first `two_way` of them
    close. The others close or have no force, and none pulls. `drive` is the load's work in each
    motion, and `scale` the body's flexibility in rough terms.
    """
    soft = _SOFTER * scale
    total = flexibility + soft * motions @ motions.T + _GIVE * scale * np.eye(len(gaps))
    factor = linalg.cholesky(total)
    first, rest = slice(two_way), slice(two_way, None)
    forces, travel = np.zeros(len(gaps)), np.zeros(len(drive))
    size = abs(drive).sum() + abs(gaps).max() / scale
    for _ in range(_MAX_STEPS):
        opening = gaps + motions @ (travel + soft * drive)
        target = -linalg.solve_triangular(factor, opening, trans="T")
        if two_way < len(gaps):
            forces[rest] = _pushing(factor[rest, rest], target[rest], forces[rest] > 0)
        if two_way:
            left = target[first] - factor[first, rest] @ forces[rest]
            forces[first] = linalg.solve_triangular(factor[first, first], left)
        excess = drive + motions.T @ forces
        travel += soft * excess
        if abs(excess).sum() <= _BALANCE * (size + abs(forces).sum()):
            return forces, travel
    raise UnheldError


def _pushing(factor: Array, target: Array, touching: Array) -> Array:
    """Least squares with no force below zero. Mostly the same supports touch as before."""
    if touching.any():
        forces = np.zeros(len(target))
        q, r = linalg.qr(factor[:, touching], mode="economic")
        forces[touching] = linalg.solve_triangular(r, target @ q)
        gaps = (factor @ forces - target) @ factor
        if (forces >= 0).all() and (gaps[~touching] >= 0).all():
            return forces
    return np.asarray(nnls(factor, target, maxiter=30 * len(target))[0])
