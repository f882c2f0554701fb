"""Stiffnesses that the flex and thermal closed forms share. All accept floats or arrays."""

from typing import Any, TypeAlias

from chipcal.specimen import Material

# A float or a numpy array. The formulas broadcast, which no narrower annotation can express.
Number: TypeAlias = Any


def axial_spring(modulus: Number, area: Number, length: Number) -> Number:
    """E A / L in N/mm: Blattau (2004), equation 2-3."""
    return modulus * area / length


def shear_spring(shear_modulus: Number, area: Number, height: Number) -> Number:
    """G A / h in N/mm: Blattau (2004), equation 2-2."""
    return shear_modulus * area / height


def foundation_spring(
    shear_modulus: Number, poisson: Number, length: Number, width: Number, factor: Number = 9.0
) -> Number:
    """k G a / (2 - nu) in N/mm for a rigid pad on a half-space, a being half its mean side.

    k = 9 is Gazetas's (1991) value for a square. It overstates the stiffness of a thin board.

    >>> round(foundation_spring(17000 / 2.6, 0.3, 1.27, 1.27), -1)
    21980.0
    """
    return factor * shear_modulus * (length + width) / 4 / (2 - poisson)


def laminate_foundation_modulus(laminate: Material) -> float:
    """The G in MPa that makes `foundation_spring` right for a laminate: Fabrikant (1989).

    It holds for one that is alike in every direction of its plane, so not exactly for a weave.

    >>> round(laminate_foundation_modulus(Material("isotropic", 26000, 0.3)))
    10000
    """
    return (2 - laminate.poisson) * surface_moduli(laminate)[0] / 4


def surface_moduli(laminate: Material) -> tuple[float, float]:
    """A laminate's moduli in MPa under a pad that slides, and under one that sinks.

    >>> [round(each) for each in surface_moduli(Material("isotropic", 26000, 0.0))]
    [26000, 26000]
    """
    poisson, contraction = laminate.poisson, laminate.poisson_through
    shear = laminate.shear_modulus_through
    # The compliances of a section in plane strain: along the surface, into it, and between them.
    along = (1 - poisson**2) / laminate.modulus
    into = 1 / laminate.modulus_through - contraction**2 / laminate.modulus
    between = -contraction * (1 + poisson) / laminate.modulus
    shared = 2 * (along * into) ** 0.5 + 2 * between + 1 / shear
    twisted = (shear * laminate.shear_modulus) ** -0.5
    return 4 / ((along * shared) ** 0.5 + twisted), 2 / (into * shared) ** 0.5


def in_series(*springs: Number) -> Number:
    """Stiffness of springs that carry the same force.

    >>> in_series(2.0, 2.0)
    1.0
    """
    return 1 / sum(1 / spring for spring in springs)
