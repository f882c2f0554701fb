"""The variant of the spring model in the appendix of Blattau's dissertation (section 10.3.2).

It has no termination spring, multiplies the stress by (1.575 / t)^1.2, and brings its own sizes
and moduli. Those replace only the catalogue's defaults, never a value that the case sets.
"""

from dataclasses import replace
from typing import Any

from chipcal.analytic.dissertation import Factors, spring_model
from chipcal.specimen import MATERIALS, SIZES, InputError, Material, Specimen
from chipcal.specimen.materials import BORROWS_FROM

FACTORS = Factors(stress_exponent=1.2, termination_spring=False)

_MODULI = {"SnPb": 27000, "SAC": 40000, "Y5V": 105000, "alumina": 337000}
# Length, width, band and, for the three smallest, thickness. A size that the appendix does not
# list keeps the catalogue's outline.
_OUTLINES = {
    "0201": (0.508, 0.254, 0.15, 0.254),
    "0402": (1.016, 0.508, 0.15, 0.25),
    "0603": (1.524, 0.762, 0.35, 0.762),
    "0805": (2.032, 1.27, 0.5),
    "1206": (3.048, 1.524, 0.5),
    "1210": (3.048, 2.54, 0.5),
    "1808": (4.572, 2.032, 0.6),
    "1812": (4.572, 3.048, 0.6),
    "1825": (4.572, 6.35, 0.6),
    "2220": (5.588, 5.08, 0.85),
    "2225": (5.588, 6.35, 0.85),
    "2512": (6.35, 3.048, 0.85),
    "3640": (9.144, 10.16, 1.125),
}


def applet_model(specimen: Specimen, factors: Factors = FACTORS) -> dict[str, float]:
    """Return `force` in N, `stress` in MPa, and the `moment` and chip `width` that it used."""
    own = applet_specimen(specimen)
    return spring_model(own, factors, own.pad.width) | {"width": own.chip.width}


def applet_specimen(specimen: Specimen) -> Specimen:
    """Return the specimen with the appendix's sizes and moduli in place of the defaults."""
    chip, joint = specimen.chip, specimen.joint
    specimen = replace(
        specimen,
        chip=replace(chip, material=_own_material(chip.material, specimen)),
        joint=replace(joint, solder=_own_material(joint.solder, specimen)),
    )
    try:
        return _own_outline(specimen)
    except InputError:
        # The dimensions that the case sets do not fit the appendix's others.
        return specimen


def _own_outline(specimen: Specimen) -> Specimen:
    chip, pad, board = specimen.chip, specimen.pad, specimen.board
    names = ("length", "width", "band", "thickness")
    outline: dict[str, Any] = {
        name: value
        for name, value in zip(names, _OUTLINES.get(chip.size, ()), strict=False)
        if f"chip.{name}" not in specimen.given
        and getattr(chip, name) == getattr(SIZES[chip.size], name)
    }
    own = replace(chip, **outline)
    width = (
        pad.width
        if pad.land or "pad.width" in specimen.given
        else pad.width * own.width / chip.width
    )
    # The formula ignores the gap and the board's width; they only have to stay possible.
    return replace(
        specimen,
        chip=own,
        pad=replace(pad, width=width, gap=pad.gap + own.length - chip.length),
        board=replace(board, width=max(board.width, own.width, width)),
    )


def _own_material(material: Material, specimen: Specimen) -> Material:
    name = material.name
    listed = BORROWS_FROM.get(name, name)
    if listed not in _MODULI or f"materials.{name}.modulus" in specimen.given:
        return material
    is_default = material.modulus == MATERIALS[name].modulus
    return replace(material, modulus=_MODULI[listed]) if is_default else material
