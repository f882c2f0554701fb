"""The spring model of flex cracking in Blattau's dissertation (2004), chapters 2 and 3.

The board is a strip as wide as the chip, so the model cannot see a wider board.
"""

import math
from dataclasses import dataclass, replace

from chipcal.analytic.ranges import Range
from chipcal.analytic.springs import (
    Number,
    axial_spring,
    foundation_spring,
    in_series,
    shear_spring,
)
from chipcal.specimen import Specimen

# The dissertation takes G = E / 2.6 for every material, and the board's Poisson's ratio as 0.18.
_MODULUS_PER_SHEAR_MODULUS = 2.6
_BOARD_POISSON = 0.18

# The limits that the dissertation's calculator enforces, and the sizes that it lists.
RANGES = (
    Range("chip.length", 0.5, 9.2, "mm", lambda s: s.chip.length),
    Range("chip.width", 0, 1.4, "chip lengths", lambda s: s.chip.width / s.chip.length),
    Range("joint.standoff", 0.01, 0.254, "mm", lambda s: s.joint.standoff),
    Range("pad.width", 0.85, 1.25, "chip widths", lambda s: s.pad.width / s.chip.width),
    Range("board.thickness", 0.7, 3.4, "mm", lambda s: s.board.thickness),
    Range("board.material", 14000, 22000, "MPa", lambda s: s.board.flexural_modulus),
)


@dataclass(frozen=True)
class Factors:
    """The calibration factors. The defaults are those of the finished model, in section 3.3."""

    # Sf = slope T + intercept, T being the chip's thickness in mm.
    concentration_slope: float = 3.18
    concentration_intercept: float = 1.2
    # J, the share of the pad's length that carries shear.
    starved: float = 0.5
    nominal: float = 0.7
    bulbous: float = 1.0
    # The foundation is k G a / (2 - nu) x scale x t^exponent, t being the board's thickness.
    foundation: float = 9.0
    foundation_scale: float = 1.4
    foundation_exponent: float = 0.5
    # The appendix multiplies the stress by (1.575 / t)^exponent.
    stress_exponent: float = 0.0
    termination_spring: bool = True


# What a refit may make of each.
BOUNDS = {
    "concentration_slope": (0.0, 20.0),
    "concentration_intercept": (0.01, 20.0),
    **dict.fromkeys(("starved", "nominal", "bulbous"), (0.05, 5.0)),
    "foundation": (0.5, math.inf),
    "foundation_scale": (0.1, 100.0),
    "foundation_exponent": (-3.0, 3.0),
    "stress_exponent": (-3.0, 3.0),
}
_FILLET = Factors(foundation_scale=1.0, foundation_exponent=0.0)
_CONCENTRATION = replace(_FILLET, starved=0.7, bulbous=0.7)
_FOUNDATION = replace(_CONCENTRATION, concentration_slope=0.0, concentration_intercept=1.0)

# Each stage adds one factor to the one before.
STAGES = {
    "rigid-board": replace(_FOUNDATION, foundation=math.inf),
    "foundation": _FOUNDATION,
    "concentration": _CONCENTRATION,
    "fillet": _FILLET,
    "dissertation": Factors(),
}


def chip_force(
    moment: Number, bending_stiffness: Number, arm: Number, thickness: Number, spring: Number
) -> Number:
    """Force in N in a spring on the face of a bent strip: equations 2-1 and 2-5 to 2-7.

    `bending_stiffness` is the strip's E I and `arm` its length from the chip's centre.

    >>> round(chip_force(100, 7029.3, 0.755, 1.575, 43971), 1)
    94.7
    """
    offset = thickness / 2
    rotation = moment / (bending_stiffness / arm + spring * offset**2)
    return spring * rotation * offset


def spring_model(
    specimen: Specimen, factors: Factors, joint_width: float | None = None
) -> dict[str, float]:
    """Return `force` in N and `stress` in MPa. The joint is as wide as the chip by default."""
    chip, board = specimen.chip, specimen.board
    force = chip_force(
        specimen.moment,
        board.flexural_modulus * chip.width * board.thickness**3 / 12,
        (chip.length - chip.band) / 2,
        board.thickness,
        combined_spring(specimen, factors, joint_width or chip.width),
    )
    concentration = factors.concentration_slope * chip.thickness + factors.concentration_intercept
    concentration *= (1.575 / board.thickness) ** factors.stress_exponent
    stress = concentration * force / (chip.width * chip.thickness)
    return {"force": force, "stress": stress, "moment": specimen.moment}


def combined_spring(specimen: Specimen, factors: Factors, joint_width: float) -> float:
    """Return the stiffness in N/mm of chip, termination, solder, pad and foundation in series."""
    chip, joint, pad, board = specimen.chip, specimen.joint, specimen.pad, specimen.board
    share = {"starved": factors.starved, "bulbous": factors.bulbous}
    area = share.get(joint.fillet, factors.nominal) * pad.length * joint_width
    layers = [(joint.solder, area, joint.standoff), (pad.material, area, pad.thickness)]
    if factors.termination_spring:
        layers.append((chip.termination_material, chip.band * chip.width, chip.termination))
    foundation = foundation_spring(
        board.flexural_modulus / _MODULUS_PER_SHEAR_MODULUS,
        _BOARD_POISSON,
        pad.length,
        pad.width,
        factors.foundation * factors.foundation_scale,
    )
    return float(
        in_series(
            axial_spring(chip.material.modulus, chip.width * chip.thickness, chip.length / 2),
            foundation * board.thickness**factors.foundation_exponent,
            *(shear_spring(m.modulus / _MODULUS_PER_SHEAR_MODULUS, a, h) for m, a, h in layers),
        )
    )
