"""Time chipcal and CalculiX on the same meshes, as whole processes. Linux only.

Run it on an idle machine: python benchmarks/speed.py
"""

import json
import os
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from measure import TWO_THREADS, Usage, measure, median_of_three, print_header, print_row

from chipcal.fatigue.cycle import read_cycle
from chipcal.fatigue.plastic_life import case_heating
from chipcal.fem.export.calculix import HOW_TO_INSTALL, find_ccx, read_printed
from chipcal.fem.export.chip import chip_deck, deck_measures
from chipcal.fem.export.heating import ccx_plastic_strain
from chipcal.fem.models.chip.heating import plastic_strains
from chipcal.fem.models.chip.problem import chip_problem
from chipcal.meshes.chip import chip_mesh
from chipcal.specimen import build_specimen
from chipcal.specimen.plasticity import ZERO
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor

REFERENCE = {"load.strain": 0.002}
HARD = {
    "10 um joint": {"joint.standoff": 0.01},
    "0.8 mm board": {"board.thickness": 0.8},
    "alumina": {"chip.material": "alumina"},
}
# These give about 20, 80, 250 and 800 thousand unknowns.
LEVELS = (0.6, 1.9, 2.98, 4.16)
# Beyond this CalculiX needs tens of minutes and of gigabytes.
CCX_LIMIT = 400_000
FLEX_STUDIES = (
    "convergence thickness halfspace fillet standoff board-thickness length validation board-width"
)
SOLVE = """
import json, sys
from chipcal.fem.chip import solve_level
from chipcal.specimen import build_specimen
print(json.dumps(solve_level(build_specimen(json.loads(sys.argv[1])), 3, float(sys.argv[2]))))
"""


def solve(
    case: dict[str, object], level: float, folder: str, timer: Callable[..., Usage] = measure
) -> tuple[Usage, dict[str, float]]:
    usage = timer([sys.executable, "-c", SOLVE, json.dumps(case), str(level)], folder)
    return usage, json.loads(usage.output)


def against_ccx(folder: str) -> None:
    print_header(
        *("Unknowns", "chipcal, s", "GB", "Iterations", "ccx, s", "GB"),
        *("Times as fast", "Share of memory", "Difference in force"),
    )
    specimen, runs = build_specimen(REFERENCE), []
    for level in LEVELS:
        ours, found = solve(REFERENCE, level, folder, median_of_three)
        runs.append((found["dofs"], ours))
        row = [
            f"{found['dofs']:,}",
            f"{ours.seconds:.1f}",
            f"{ours.gigabytes:.2f}",
            found["iterations"],
        ]
        if found["dofs"] > CCX_LIMIT:
            print_row(*row, *["-"] * 5)
            continue
        problem = chip_problem(specimen, chip_mesh(specimen, 3, level))
        Path(folder, "model.inp").write_text(chip_deck(specimen, problem, fields=False))
        theirs = median_of_three(["ccx", "model"], folder)
        force = deck_measures(specimen, problem, read_printed(Path(folder, "model.dat")))["force"]
        print_row(
            *row,
            *(f"{theirs.seconds:.1f}", f"{theirs.gigabytes:.2f}"),
            *(f"{theirs.seconds / ours.seconds:.1f}", f"{ours.gigabytes / theirs.gigabytes:.2f}"),
            f"{abs(found['force'] / force - 1):.0e}",
        )
    (small, first), (large, last) = runs[1], runs[-1]
    seconds, memory = last.seconds / first.seconds, last.gigabytes / first.gigabytes
    print(f"\nUnknowns x {large / small:.1f}: time x {seconds:.1f}, memory x {memory:.1f}")


def iterations(folder: str) -> None:
    print_header("Iterations (unknowns)", *(f"Level {level:g}" for level in LEVELS[1:]))
    for name, changes in HARD.items():
        results = [solve(REFERENCE | changes, level, folder)[1] for level in LEVELS[1:]]
        print_row(name, *(f"{found['iterations']} ({found['dofs']:,})" for found in results))


def commands(folder: str) -> None:
    print_header("Command, with --no-cache", "Seconds", "GB")
    examples = Path(__file__).resolve().parent.parent / "examples"
    for name, arguments in {
        "3D reference case to 1 %": ["solve", str(examples / "reference.toml")],
        "The nine flex studies": ["run", *FLEX_STUDIES.split()],
        "standoff-fatigue, six 3D cases": ["run", "standoff-fatigue"],
    }.items():
        usage = measure([sys.executable, "-m", "chipcal", *arguments, "--no-cache"], folder)
        print_row(name, f"{usage.seconds:.1f}", f"{usage.gigabytes:.2f}")


def plasticity(_: str) -> None:
    case = benchmark_capacitor(0.012)
    heating = case_heating(case, read_cycle(case)[0], 0, 3, False)
    shared = replace(heating.law, kinematic_modulus=ZERO, isotropic_modulus=((0, 500),))
    heating = replace(heating, law=shared)
    print_header("Plasticity at level 1", "Mean plastic strain", "Seconds")
    for name, run in {
        "CalculiX": lambda: ccx_plastic_strain(heating, 1, 10),
        "chipcal": lambda: plastic_strains(heating, 1, 10)["plastic_strain"],
        "chipcal, with CalculiX's element": lambda: plastic_strains(heating, 1, 10, False)[
            "plastic_strain"
        ],
    }.items():
        started = time.perf_counter()
        print_row(name, f"{run():.5f}", f"{time.perf_counter() - started:.1f}")


if __name__ == "__main__":
    if find_ccx() is None:
        sys.exit(HOW_TO_INSTALL)
    os.environ |= TWO_THREADS
    parts = {part.__name__: part for part in (against_ccx, iterations, commands, plasticity)}
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[1:] or parts:
            parts[chosen](scratch)
