"""Four laws of life from plastic strain, with Bakonyi and Zelei's constants as defaults."""

from chipcal.analytic.springs import Number
from chipcal.specimen.damage import BAKONYI_ZELEI, LifeConstants

# A cycle of 30 minutes, in Hz.
PAPER_FREQUENCY = 1 / 1800


def coffin_manson(strain: Number, constants: LifeConstants = BAKONYI_ZELEI) -> Number:
    """N from N^m x plastic strain range = C.

    >>> round(coffin_manson(0.00614), -1)
    1070.0
    """
    return (constants.coffin_manson_ductility / strain) ** (1 / constants.coffin_manson_exponent)


def shi(
    strain: Number, frequency: Number = PAPER_FREQUENCY, constants: LifeConstants = BAKONYI_ZELEI
) -> Number:
    """N from (N frequency^(k - 1))^m x plastic strain range = C, with frequency in Hz.

    >>> round(shi(0.0222), -1)
    1000.0
    """
    slowing = frequency ** (1 - constants.shi_frequency_exponent)
    return slowing * (constants.shi_ductility / strain) ** (1 / constants.shi_exponent)


def engelmaier(shear: Number, constants: LifeConstants = BAKONYI_ZELEI) -> Number:
    """N = (shear strain range / (2 x ductility))^(1 / c) / 2.

    >>> round(engelmaier(0.00915), -1)
    1180.0
    """
    return (shear / (2 * constants.engelmaier_ductility)) ** (1 / constants.engelmaier_exponent) / 2


def solomon(shear: Number, constants: LifeConstants = BAKONYI_ZELEI) -> Number:
    """N from N^alpha x plastic shear strain range = theta.

    >>> round(solomon(0.00798), -1)
    1280.0
    """
    return (constants.solomon_ductility / shear) ** (1 / constants.solomon_exponent)
