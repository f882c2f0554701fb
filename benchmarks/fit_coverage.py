"""How often the 95 % bounds of `chipcal fit` hold the truth, in seeded synthetic bend tests.

Run: python benchmarks/fit_coverage.py [TESTS]
"""

import math
import sys

import numpy as np

from chipcal import InputError
from chipcal.risk.likelihood import Sample, fit_weibull

MODULUS, SCALE = 5.0, 3.5
# Parts, the step at which they are checked (0: watched throughout), and where the test stops.
DESIGNS = {
    "10 parts, exact": (10, 0, math.inf),
    "30 parts, exact, stopped at 3 mm": (30, 0, 3.0),
    "8 parts, 0.5 mm steps to 3.5 mm": (8, 0.5, 3.5),
    "30 parts, 0.5 mm steps to 5 mm": (30, 0.5, 5.0),
}


def simulate(random, parts, step, stop):
    values = SCALE * random.weibull(MODULUS, parts)
    high = np.ceil(values / step) * step if step else values
    whole = values > stop
    ends = np.where(whole, stop, high - step), np.where(whole, np.inf, high)
    return Sample.of(np.column_stack([*ends, np.ones(parts)]))


def main(tests):
    print("design | refused | modulus | strength | 1 % stress | median modulus")
    for name, design in DESIGNS.items():
        random = np.random.default_rng(2004)
        held, moduli = [], []
        for _ in range(tests):
            try:
                fit = fit_weibull(simulate(random, *design))
            except InputError:
                continue
            checks = [(MODULUS, fit.modulus_bounds(0.95))]
            for share in (-math.expm1(-1), 0.01):
                truth = SCALE * (-math.log1p(-share)) ** (1 / MODULUS)
                checks.append((truth, fit.quantile_bounds(share, 0.95)))
            held.append([(low or 0) <= x <= (high or math.inf) for x, (low, high) in checks])
            moduli.append(fit.modulus)
        shares = " | ".join(f"{share:.1%}" for share in np.mean(held, axis=0))
        print(f"{name} | {tests - len(held)} | {shares} | {np.median(moduli):.2f}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
