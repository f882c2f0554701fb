"""A laminate's stiffness as a plate. Its weave runs along x and y."""

import numpy as np

from chipcal.meshes.mesh import Array
from chipcal.specimen.parts import Board

# Reissner's factor, for a shear stress that is parabolic through the thickness.
_SHEAR_FACTOR = 5 / 6


def section_stiffness(board: Board) -> Array:
    """Return moments and shear forces for the curvatures xx, yy and 2 xy, and shears x and y.

    The planes add to the bending stiffness, and are too thin to count in shear.

    >>> float(section_stiffness(Board(1.6))[0, 0].round(1))  # E t^3 / 12 (1 - nu^2)
    5997.0
    """
    stiffness, middle = np.zeros((5, 5)), board.thickness / 2
    for top, bottom, material in board.layers:
        inertia = ((top + middle) ** 3 - (bottom + middle) ** 3) / 3
        nu = material.poisson
        stiffness[:2, :2] += inertia * material.modulus / (1 - nu**2) * np.array([[1, nu], [nu, 1]])
        stiffness[2, 2] += inertia * material.shear_modulus
    shear = _SHEAR_FACTOR * board.material.shear_modulus_through * board.thickness
    stiffness[3, 3] = stiffness[4, 4] = shear
    return stiffness
