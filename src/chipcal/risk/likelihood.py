"""Maximum-likelihood Weibull fit of censored data, with likelihood-ratio bounds."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, stats

from chipcal.analytic.strengths import MODULUS_LIMITS
from chipcal.specimen import InputError, SolveError

Bounds = tuple[float | None, float | None]


@dataclass(frozen=True)
class Sample:
    """`count` parts broke above `low` and by `high`.

    The two are equal for an exact value; `low` is 0 before the first step, `high` is infinite for
    survivors.
    """

    low: NDArray[np.float64]
    high: NDArray[np.float64]
    count: NDArray[np.int64]

    @classmethod
    def of(cls, rows: Any) -> "Sample":
        """Return the sample for rows of (low, high, count), with equal rows merged."""
        rows = np.array(rows, dtype=float).reshape(-1, 3)
        # A part that survived no load says nothing.
        rows = rows[(rows[:, 2] > 0) & ((rows[:, 0] > 0) | np.isfinite(rows[:, 1]))]
        ends, which = np.unique(rows[:, :2], axis=0, return_inverse=True)
        return cls(ends[:, 0], ends[:, 1], np.bincount(which.ravel(), rows[:, 2]).astype(np.int64))

    @property
    def failures(self) -> int:
        return int(self.count[np.isfinite(self.high)].sum())

    def log_likelihood(self, modulus: float, log_scale: float) -> float:
        """Return the log-likelihood, less a constant. Exact values count by their density."""
        with np.errstate(all="ignore"):
            log_low = modulus * (np.log(self.low) - log_scale)
            low, high = np.exp(log_low), np.exp(modulus * (np.log(self.high) - log_scale))
            within = np.where(
                self.low == self.high, math.log(modulus) + log_low, np.log(-np.expm1(low - high))
            )
            total = float((self.count * (within - low)).sum())
        return total if total > -1e100 else -1e100


@dataclass(frozen=True)
class WeibullFit:
    """The best `modulus` and `scale` for a sample, and how far they can be pushed."""

    sample: Sample
    modulus: float
    scale: float

    def modulus_bounds(self, confidence: float) -> Bounds:
        """Return two-sided bounds; None where the data set none."""

        def best(log_modulus: float) -> float:
            modulus = math.exp(log_modulus)
            likelihood = partial(self.sample.log_likelihood, modulus)
            # The far end of the data gives a finite likelihood at any modulus.
            return _maximum(likelihood, math.log(self.sample.low.max()), 0.5 / modulus)

        return self._bounds(best, math.log(self.modulus), 0.3, confidence)

    def quantile_bounds(self, probability: float, confidence: float) -> Bounds:
        """Return two-sided bounds on the value at which this share of parts has broken."""
        log_hazard = math.log(-math.log1p(-probability))

        def best(log_value: float) -> float:
            def likelihood(log_modulus: float) -> float:
                modulus = math.exp(min(max(log_modulus, -30), 30))
                return self.sample.log_likelihood(modulus, log_value - log_hazard / modulus)

            return _maximum(likelihood, math.log(self.modulus), -0.5)

        centre = math.log(self.scale) + log_hazard / self.modulus
        return self._bounds(best, centre, 0.3 / self.modulus, confidence)

    def _bounds(
        self, profile: Callable[[float], float], centre: float, step: float, confidence: float
    ) -> Bounds:
        # The chi-squared limit is too tight for a small test. This one is exact for the mean of a
        # normal sample as large as the number of failures, and tends to chi-squared as it grows.
        count = self.sample.failures
        student = stats.t.ppf((1 + confidence) / 2, count - 1)
        drop = count / 2 * math.log1p(student**2 / (count - 1))
        floor = self.sample.log_likelihood(self.modulus, math.log(self.scale)) - drop

        def crossing(offset: float) -> float | None:
            inside = centre
            while abs(offset) < 20:
                if profile(centre + offset) < floor:
                    ends = inside, centre + offset
                    return math.exp(optimize.brentq(lambda x: profile(x) - floor, *ends, xtol=1e-6))
                inside, offset = centre + offset, 2 * offset
            return None

        return crossing(-step), crossing(step)


def fit_weibull(sample: Sample) -> WeibullFit:
    """Return the two-parameter fit, or refuse a sample that cannot fix both."""
    _require_two_parameters(sample)
    low, high = (np.repeat(ends, sample.count) for ends in (sample.low, sample.high))
    logs = np.log([*sample.low[sample.low > 0], *sample.high[np.isfinite(sample.high)]])
    unit = math.exp(logs.max())
    # SciPy sorts these into exact, left-, right- and interval-censored values.
    data = stats.CensoredData.interval_censored(np.where(low > 0, low, -np.inf) / unit, high / unit)
    simplex = partial(optimize.fmin, xtol=1e-6, ftol=1e-8, maxiter=2000, maxfun=4000)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", RuntimeWarning)
        try:
            modulus, _, scale = stats.weibull_min.fit(
                data, 3 / np.ptp(logs), floc=0, scale=1.0, optimizer=simplex
            )
        except stats.FitError as error:
            raise SolveError(f"the Weibull fit did not converge: {error}") from None
    if not MODULUS_LIMITS[0] <= modulus <= MODULUS_LIMITS[1]:
        raise InputError(
            f"the best Weibull modulus is {modulus:.3g}, which no ceramic has. Check the values "
            "and their units."
        )
    return WeibullFit(sample, float(modulus), float(scale * unit))


def _require_two_parameters(sample: Sample) -> None:
    """Refuse the samples whose likelihood has no maximum at a finite, positive modulus."""
    cannot = "so the data cannot fix both modulus and strength."
    if sample.failures < 2:
        broke = "only one part" if sample.failures else "no part"
        raise InputError(f"{broke} cracked, {cannot} Bend further, or test more parts.")
    if sample.low.max() <= sample.high.min():
        raise InputError(
            f"every part may have cracked at the same load, {cannot} Use smaller steps: at least "
            "two must leave some parts cracked and some whole."
        )
    early, whole = sample.low == 0, np.isinf(sample.high)
    if (early | whole).all():
        cracked_by = np.average(np.log(sample.high[early]), weights=sample.count[early])
        whole_at = np.average(np.log(sample.low[whole]), weights=sample.count[whole])
        if cracked_by <= whole_at + 1e-12:
            raise InputError(
                f"the share of cracked parts does not rise with the load, {cannot} Bend further."
            )


def _maximum(function: Callable[[float], float], start: float, step: float) -> float:
    """The log-likelihood is concave in (modulus, modulus x log scale), so it has one peak."""
    found = optimize.minimize_scalar(lambda x: -function(x), (start, start + step), tol=1e-5)
    return -float(found.fun) if np.isfinite(found.fun) else function(start)


def observed_shares(sample: Sample) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return values and the share broken by each, assuming no distribution (Turnbull, 1976).

    An exact value is placed half-way up its step, so that the last one can be plotted.
    """
    values = np.unique(np.append(sample.high, np.inf))
    exact = sample.low == sample.high
    last = np.searchsorted(values, sample.high) + 1
    first = np.where(exact, last - 1, np.searchsorted(values, sample.low, side="right"))
    mass = np.full(len(values), 1 / len(values))
    for _ in range(1000):
        below = np.append(0, np.cumsum(mass))
        weight = sample.count / sample.count.sum() / (below[last] - below[first])
        steps = np.bincount(first, weight, len(below)) - np.bincount(last, weight, len(below))
        mass, before = mass * np.cumsum(steps)[:-1], mass
        if np.abs(mass - before).sum() < 1e-9:
            break
    shares = np.cumsum(mass) - np.isin(values, sample.high[exact]) * mass / 2
    shown = np.isfinite(values) & (shares > 1e-6) & (shares < 1 - 1e-6)
    return values[shown], shares[shown]
