"""Engelmaier's fatigue law for leadless joints of eutectic SnPb, with its usual constants."""

import math

from chipcal.specimen.damage import ENGELMAIER_DUCTILITY

# The exponent passes through zero as the dwell vanishes, so the law ends somewhere above that.
SHORTEST_DWELL = 1.0


def fatigue_exponent(mean_temperature: float, dwell: float) -> float:
    """The exponent c for a mean temperature in Celsius and a half-cycle dwell in minutes.

    >>> round(fatigue_exponent(50, 15), 4)
    -0.416
    """
    return -0.442 - 6e-4 * mean_temperature + 1.74e-2 * math.log(1 + 360 / dwell)


def engelmaier_life(
    strain_range: float,
    mean_temperature: float,
    dwell: float,
    ductility: float = ENGELMAIER_DUCTILITY,
) -> float:
    """Median cycles to failure for a shear strain range.

    >>> engelmaier_life(0.65, 50, 15)
    0.5
    """
    exponent = fatigue_exponent(mean_temperature, dwell)
    return 0.5 * (strain_range / (2 * ductility)) ** (1 / exponent)
