"""Stiffness of an area array's outermost joints, from stretching and bending of part and board.

The joints are taken as one ring, a pitch apart, at the distance of the farthest from the centre.
They pull radially on two thin plates and make both bend alike. The part ends at the ring and the
board runs on. Inner rows share the load in a full array, which makes its outer joints softer.
"""

import math

from chipcal.analytic.springs import foundation_spring, shear_spring
from chipcal.specimen.area_array import AreaArray


def compliances(array: AreaArray) -> dict[str, float]:
    """Slip in mm for each newton on one joint, by where it arises."""
    part, board, laminate = array.material, array.board, array.board.material
    # A force F on every joint is F / pitch along the ring, and a strain moves the ring by dnp.
    reach = array.dnp / array.pitch
    # A disc resists an edge load with E t / (1 - nu). The plate outside it adds E t / (1 + nu).
    disc = part.modulus / (1 - part.poisson)
    endless = 2 / (1 - laminate.poisson**2)
    rigidity = disc * array.thickness**3 + endless * board.flexural_modulus * board.thickness**3
    lever = (array.thickness + board.thickness) / 2 + array.standoff
    side = math.sqrt(array.joint_area)
    return {
        "part": reach / (disc * array.thickness),
        "board": reach / (endless * board.axial_modulus * board.thickness),
        "bending": reach * lever**2 / (rigidity / 12),
        "solder": 1
        / shear_spring(array.solder.isotropic_shear_modulus, array.joint_area, array.standoff),
        "foundation": 1
        / foundation_spring(laminate.isotropic_shear_modulus, laminate.poisson, side, side),
    }


def assembly_stiffness(array: AreaArray) -> float:
    """Shear stress in MPa for each unit of free shear strain that the joint holds back."""
    return array.standoff / (array.joint_area * sum(compliances(array).values()))
