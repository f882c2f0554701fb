"""The stress that a bend adds to a chip that soldering left whole, at any strain and modulus."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from chipcal.specimen.bending import MODULI

# At a given stress, the logarithm of a weakest-link stress is close to linear in these.
_INVERSES = 1 / np.array(MODULI)[::-1]
_MOST_ERROR = 0.99


class AddedStress:
    """A weakest-link stress s by even steps from no bend to `reach`, in a column for each modulus.

    Flaws that the residual stress s0 would have opened are gone before the bend. What is left of
    the hazard is s^m - s0^m, and its m-th root is the added stress.
    """

    def __init__(self, reach: float, stress: ArrayLike, error: ArrayLike | None = None) -> None:
        table = np.asarray(stress, dtype=float)
        self.reach, self._rested = reach, table[0]
        self._stress = PchipInterpolator(np.linspace(0, 1, len(table)), table)
        self._error = np.zeros_like(table) if error is None else np.asarray(error, dtype=float)

    def __call__(self, strain: float, modulus: float) -> float:
        """Return the added stress in MPa."""
        now = self._at(strain)
        return _between_moduli(now * self._left(now) ** (1 / np.array(MODULI)), modulus)

    def rested(self, modulus: float) -> float:
        """Return s0."""
        return _between_moduli(self._rested, modulus)

    def error(self, strain: float, modulus: float) -> float:
        """Return its relative error, were those of s and s0 to add up."""
        if not strain:
            return 0.0
        now, shares = self._at(strain), np.linspace(0, 1, len(self._error))
        own = np.array([np.interp(strain / self.reach, shares, each) for each in self._error.T])
        left = self._left(now)
        with np.errstate(divide="ignore", invalid="ignore"):
            rested = np.nan_to_num((1 - left) * self._error[0] / self._rested)
            relative = np.nan_to_num((own / now + rested) / left, nan=_MOST_ERROR)
        return float(np.interp(1 / modulus, _INVERSES, np.minimum(relative, _MOST_ERROR)[::-1]))

    def strain_for(self, stress: float, modulus: float) -> float | None:
        """Return the least strain that adds this stress, or None if the curve ends below it."""
        # Just under a level stretch, there is only one.
        stress *= 1 - 1e-10
        if self(self.reach, modulus) < stress:
            return None
        return float(brentq(lambda x: self(x, modulus) - stress, 0, self.reach, xtol=1e-15))

    def _at(self, strain: float) -> NDArray[np.float64]:
        share = strain / self.reach
        assert 0 <= share <= 1 + 1e-9
        return np.asarray(self._stress(min(share, 1.0)))

    def _left(self, now: NDArray[np.float64]) -> NDArray[np.float64]:
        """The share of the hazard that the bend has added."""
        was = np.divide(self._rested, now, out=np.ones_like(now), where=now > self._rested)
        return np.asarray(1 - was ** np.array(MODULI))


def along_an_edge(stresses: Sequence[float], width: float) -> NDArray[np.float64]:
    """Return the table for a stress that is the same across the chip, whose width is its size."""
    greatest = np.maximum.accumulate(np.maximum(stresses, 0))
    return np.outer(greatest, width ** (1 / np.array(MODULI)))


def _between_moduli(stresses: NDArray[np.float64], modulus: float) -> float:
    # Rounding leaves nothing of a small addition at the largest moduli.
    if not (known := stresses[::-1] > 0).any():
        return 0.0
    return math.exp(np.interp(1 / modulus, _INVERSES[known], np.log(stresses[::-1][known])))
