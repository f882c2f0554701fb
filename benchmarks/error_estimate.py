"""How often the estimated error covers the true one, on seeded random specimens.

The truth is extrapolated from a mesh much finer than the one that `solve` accepted.
"""

import argparse
import contextlib
import random
import statistics
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from measure import print_header, print_row
from real_assemblies import assemblies

from chipcal.batch import Runner
from chipcal.fem.chip import error_scales, solve_as_model, solve_chip, solve_level
from chipcal.meshes.chip import chip_mesh
from chipcal.risk.results import DEFAULT_TOLERANCE
from chipcal.specimen import InputError, Specimen, build_specimen
from chipcal.specimen.lands import LANDS

MEASURES = ("force", "stress", "max_stress", "min_stress")


def specimens(seed: int, count: int, dim: int) -> list[Specimen]:
    """Real assemblies, half of them on a weave. One in eight has an equilibrium fillet."""
    draw, found = random.Random(seed), []
    for index, case in enumerate(assemblies(seed, 4 * count)):
        if case["joint.fillet"] == "equilibrium" and index % 14:
            continue
        case["board.material"] = draw.choice(["FR-4", "FR-4 woven"])
        if draw.random() < 0.25:
            case = {
                k: v for k, v in case.items() if k not in ("pad.gap", "pad.length", "pad.width")
            }
            case["pad.land"] = draw.choice(list(LANDS))
        if draw.random() < 0.125:
            case["board.planes"] = (0.2,)
        with contextlib.suppress(InputError):
            chip_mesh(specimen := build_specimen(case), dim, 0)
            found.append(specimen)
    return found[:count]


def further_levels(specimen: Specimen, dim: int, level: int) -> float:
    if dim == 2:
        return 4
    # More would not fit an ordinary machine.
    return 1 if level > 2 or specimen.joint.fillet == "equilibrium" else 1.5


def score(
    label: str, rows: Sequence[tuple[Specimen, Mapping[str, Any], Mapping[str, float]]]
) -> None:
    for name in MEASURES:
        true = [abs(fe[name] - truth[name]) / error_scales(s, fe)[name] for s, fe, truth in rows]
        estimated = [fe[f"{name}_error"] for _, fe, _ in rows]
        covered = sum(a <= b for a, b in zip(true, estimated, strict=True))
        figures = statistics.median(true), max(true), statistics.median(estimated)
        print_row(label, name, f"{covered} of {len(rows)}", *(f"{x:.2%}" for x in figures))


def report(runner: Runner, drawn: Sequence[Specimen], dim: int) -> None:
    solved: list[Any] = runner.map(partial(solve_chip, specimen, dim) for specimen in drawn)
    steps = [further_levels(s, dim, fe["level"]) for s, fe in zip(drawn, solved, strict=True)]
    finest: list[Any] = runner.map(
        partial(solve_level, specimen, dim, fe["level"] + step)
        for specimen, fe, step in zip(drawn, solved, steps, strict=True)
    )
    # Each level leaves a third of the error.
    truths = [
        {name: fine[name] + (fine[name] - fe[name]) / (3**step - 1) for name in MEASURES}
        for fe, fine, step in zip(solved, finest, steps, strict=True)
    ]
    score(f"{dim}D, to 1 %", list(zip(drawn, solved, truths, strict=True)))
    if dim == 3:
        quick = runner.map(partial(solve_as_model, each, DEFAULT_TOLERANCE) for each in drawn)
        score(f"fe, to {DEFAULT_TOLERANCE:.0%}", list(zip(drawn, quick, truths, strict=True)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1222)
    parser.add_argument("--strips", type=int, default=200, help="solved in 2D")
    parser.add_argument("--solids", type=int, default=100, help="solved in 3D")
    options = parser.parse_args()
    print_header("Model", "Measure", "Covered", "Median true error", "Largest", "Median estimate")
    with Runner() as shared:
        for dimensions, number in ((2, options.strips), (3, options.solids)):
            report(shared, specimens(options.seed, number, dimensions), dimensions)
