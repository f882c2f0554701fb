"""Blattau and Hillman's Engelmaier model for chips on SnAgCu: their equations 1 to 8.

The joint is elastic and nothing bends. Neither dwell nor mean temperature enters. Every shear
modulus is E / 2 (1 + nu); the paper's Table 2 has a stiffer one for the solder.
"""

from dataclasses import dataclass

from chipcal.analytic.ranges import Range
from chipcal.analytic.springs import Number, axial_spring, foundation_spring, shear_spring
from chipcal.specimen import Specimen
from chipcal.specimen.damage import SYED_WIESE, ZHANG_DASGUPTA_COEFFICIENT, ZHANG_DASGUPTA_EXPONENT
from chipcal.specimen.errors import refuse

STRAIN_FACTOR = 0.5

# The paper compares with 1206 and 2512 resistors of one assumed standoff on one assumed board.
# The intervals about those two assumptions are ours.
RANGES = (
    Range("chip.length", 3.05, 6.35, "mm", lambda s: s.chip.length),
    # Its resistors had their terminations on the short sides.
    Range("chip.width", 0, 1, "chip lengths", lambda s: s.chip.width / s.chip.length),
    Range("joint.standoff", 0.075, 0.127, "mm", lambda s: s.joint.standoff),
    Range("board.thickness", 1.4, 1.8, "mm", lambda s: s.board.thickness),
    # Its boards were FR-4; the span is our own for that laminate.
    Range("board.material", 14000, 24000, "MPa", lambda s: s.board.material.modulus),
)
SWINGS = (100.0, 190.0)


@dataclass(frozen=True)
class ThermalFactors:
    """What the paper assumes. The defaults are as published."""

    # The share of the pad's area that carries shear.
    solder_area: float = 0.75
    # The width of board that stretches, in pad widths.
    board_width: float = 2.0
    # k in the foundation spring, k G a / (2 - nu).
    foundation: float = 9.0


PUBLISHED = ThermalFactors()
# What a refit may make of each.
BOUNDS = {"solder_area": (0.05, 10.0), "board_width": (0.1, 100.0), "foundation": (0.5, 100.0)}


def solder_area(specimen: Specimen, factors: ThermalFactors = PUBLISHED) -> float:
    """The area in mm^2 over which one joint's force is spread."""
    return factors.solder_area * specimen.pad.length * specimen.pad.width


def free_slip(specimen: Specimen) -> float:
    """How far the board outgrows the chip's end for each kelvin, in mm."""
    return (specimen.board.cte - specimen.chip.material.cte) * specimen.chip.length / 2


def compliances(specimen: Specimen, factors: ThermalFactors = PUBLISHED) -> dict[str, float]:
    """The five terms of equation 4, in mm/N."""
    chip, joint, pad, board = specimen.chip, specimen.joint, specimen.pad, specimen.board
    arm = chip.length / 2
    board_area = board.thickness * factors.board_width * pad.width
    laminate = board.material
    springs = {
        "chip": axial_spring(chip.material.modulus, chip.width * chip.thickness, arm),
        "board": axial_spring(board.axial_modulus, board_area, arm),
        "solder": shear_spring(
            joint.solder.isotropic_shear_modulus, solder_area(specimen, factors), joint.standoff
        ),
        "pad": shear_spring(
            pad.material.isotropic_shear_modulus, pad.length * pad.width, pad.thickness
        ),
        "foundation": foundation_spring(
            laminate.isotropic_shear_modulus,
            laminate.poisson,
            pad.length,
            pad.width,
            factors.foundation,
        ),
    }
    return {name: 1 / spring for name, spring in springs.items()}


def joint_load(specimen: Specimen, factors: ThermalFactors = PUBLISHED) -> dict[str, float]:
    """Return `force` in N and `shear_stress` in MPa under `load.delta_t`: equation 4.

    Both are positive when the chip is in tension.
    """
    load = specimen.require_load()
    if load.kind != "delta_t":
        raise refuse(f"load.{load.kind}", "this needs a change of temperature. Set load.delta_t.")
    force = free_slip(specimen) * load.value / sum(compliances(specimen, factors).values())
    return {"force": force, "shear_stress": force / solder_area(specimen, factors)}


def strain_range(slip: Number, standoff: Number) -> Number:
    """Shear strain range for a free slip over the whole swing, both in mm: equation 5.

    >>> round(strain_range(10e-6 * 180 * 3.175, 0.1016), 4)
    0.0281
    """
    return STRAIN_FACTOR * abs(slip) / standoff


def syed_life(energy: Number, constant: Number = SYED_WIESE) -> Number:
    """Mean cycles to failure for an energy density a cycle in MPa: equation 7, from Syed (2004).

    >>> round(syed_life(0.783))
    851
    """
    return 1 / (constant * energy)


def zhang_dasgupta_life(energy: Number) -> Number:
    """Cycles to failure for an energy density a cycle in MPa: equation 8.

    >>> zhang_dasgupta_life(5920)
    1.0
    """
    return (energy / ZHANG_DASGUPTA_COEFFICIENT) ** (-1 / ZHANG_DASGUPTA_EXPONENT)
