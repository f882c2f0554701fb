"""How often the estimated error covers the true one, on seeded random specimens.

The truth is extrapolated from meshes finer than the one that `solve` accepted.
"""

import statistics
from functools import partial

from measure import print_header, print_row

from chipcal.batch import Runner
from chipcal.calibration.design import Design, design_cases
from chipcal.fem.chip import solve_chip, solve_level
from chipcal.fem.convergence import extrapolate
from chipcal.specimen import build_specimen

CASES = {2: 200, 3: 12}
# In 3D a further level than this would not fit an ordinary machine.
FINER = {2: 4, 3: 1}

if __name__ == "__main__":
    print_header("Model", "Measure", "Covered", "Median true error", "Largest", "Median estimate")
    with Runner() as runner:
        for dim, count in CASES.items():
            rows = design_cases(Design(fitted=max(count, 30), seed=7))[:count]
            specimens = [build_specimen(row["case"]) for row in rows]
            solved = runner.map(partial(solve_chip, specimen, dim) for specimen in specimens)
            last, before = (
                runner.map(
                    partial(solve_level, specimen, dim, result["level"] + FINER[dim] - back)
                    for specimen, result in zip(specimens, solved, strict=True)
                )
                for back in (0, 1)
            )
            for name in ("force", "stress", "max_stress"):
                true, estimated = [], []
                for result, fine, coarse in zip(solved, last, before, strict=True):
                    small = name == "stress" and abs(result[name]) < result["max_stress"] / 2
                    scale = result["max_stress" if small else name]
                    true.append(
                        abs((result[name] - extrapolate([coarse[name], fine[name]])) / scale)
                    )
                    estimated.append(result[f"{name}_error"])
                covered = sum(a <= b for a, b in zip(true, estimated, strict=True))
                medians = statistics.median(true), max(true), statistics.median(estimated)
                print_row(f"{dim}D", name, f"{covered} of {count}", *(f"{x:.2%}" for x in medians))
