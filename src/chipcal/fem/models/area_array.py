"""The elastic stiffness of an area array's corner joint."""

import math
from dataclasses import replace

import numpy as np

from chipcal.fem.elements.space import Space
from chipcal.fem.models.chip.problem import symmetry_dirichlet
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.area_array import array_mesh
from chipcal.specimen.area_array import AreaArray

_MISMATCH = 1e-5


def corner_stiffness(array: AreaArray, full: bool, divisions: int) -> float:
    """Return the corner joint's mean shear stress in MPa for a unit of its free shear strain."""
    space = Space(array_mesh(array, full, divisions))
    solder = replace(array.solder, cte=_MISMATCH / 2)
    materials = {
        "board": replace(array.board.material, cte=_MISMATCH),
        "part": replace(array.material, cte=0.0),
        "joint": solder,
        "corner": solder,
    }
    problem = Problem(space, materials, symmetry_dirichlet(space), np.zeros_like(space.nodes), 1.0)
    stress = problem.mean_stress(problem.solve().displacement, "corner")
    return math.hypot(stress[3], stress[4]) * array.standoff / (_MISMATCH * array.dnp)
