"""Time chipcal, as whole processes, against other codes and its released version. Linux only.

Run it in a clone on an idle machine, with the `benchmarks` extra installed:
python benchmarks/speed.py [PART...]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from measure import TWO_THREADS, Run, in_turns, measure, print_header, print_row
from rivals import rivals

from chipcal import read_case
from chipcal.fatigue.cycle import read_cycle
from chipcal.fatigue.plastic_life import case_heating
from chipcal.fem.export.calculix import HOW_TO_INSTALL, find_ccx
from chipcal.fem.models.chip.heating import plastic_strains
from chipcal.fem.models.chip.problem import chip_problem
from chipcal.meshes.chip import chip_mesh
from chipcal.specimen import build_specimen
from chipcal.specimen.curves import ZERO
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))
from calculix_chip import ccx_plastic_strain

ROOT = Path(__file__).resolve().parent.parent
RELEASED = "4ac83d5"
REFERENCE = {"load.strain": 0.002}
HARD = {
    "10 um joint": {"joint.standoff": 0.01},
    "0.8 mm board": {"board.thickness": 0.8},
    "alumina": {"chip.material": "alumina"},
    "FR-4 woven": {"board.material": "FR-4 woven"},
}
# These give about 20, 80, 250 and 800 thousand unknowns.
LEVELS = (0.8, 2.2, 3.35, 4.6)
# Beyond this CalculiX needs tens of minutes and of gigabytes.
RIVALS_LIMIT = 400_000
FLEX_STUDIES = (
    "convergence thickness halfspace fillet standoff board-thickness length validation board-width"
)
# Python is set as the `chipcal` command sets it.
SOLVE = """
import atexit, gc, json, sys
gc.set_threshold(50_000), atexit.register(gc.freeze), sys.setswitchinterval(1e-4)
from chipcal.fem.chip import solve_level
from chipcal.specimen import build_specimen
print(json.dumps(solve_level(build_specimen(json.loads(sys.argv[1])), 3, float(sys.argv[2]))))
"""


def solve(case: dict[str, object], level: float, folder: str) -> Run:
    usage = measure([sys.executable, "-c", SOLVE, json.dumps(case), str(level)], folder)
    return usage, json.loads(usage.output)


def against_others(folder: str) -> None:
    print_header(
        *("Unknowns", "Code", "Seconds", "GB", "Times chipcal's"),
        *("Difference in force", "in stress"),
    )
    specimen = build_specimen(REFERENCE)
    for level in LEVELS:
        ours = partial(solve, REFERENCE, level, folder)
        problem = chip_problem(specimen, chip_mesh(specimen, 3, level))
        others = rivals(specimen, problem, folder) if problem.space.dofs < RIVALS_LIMIT else {}
        found = in_turns({"chipcal": ours, **others}, 3 if level < 4 else 1)
        own, measures = found["chipcal"]
        for name, (usage, theirs) in found.items():
            print_row(
                *(f"{problem.space.dofs:,}", name, f"{usage.seconds:.1f}"),
                *(f"{usage.gigabytes:.2f}", f"{usage.seconds / own.seconds:.1f}"),
                *(f"{abs(theirs[key] / measures[key] - 1):.0e}" for key in ("force", "stress")),
            )


def iterations(folder: str) -> None:
    print_header("Iterations (unknowns)", *(f"Level {level:g}" for level in LEVELS[1:]))
    for name, changes in {"Reference": {}, **HARD}.items():
        results = [solve(REFERENCE | changes, level, folder)[1] for level in LEVELS[1:]]
        print_row(name, *(f"{found['iterations']} ({found['dofs']:,})" for found in results))


def commands(folder: str) -> None:
    archive = subprocess.run(
        ["git", "archive", RELEASED, "src"], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    versions = {"now": {}, "released": {"PYTHONPATH": str(Path(folder, "src"))}}

    def run(arguments: list[str], version: str) -> Run:
        command = [sys.executable, "-m", "chipcal", *arguments, "--no-cache"]
        return measure(command, folder, TWO_THREADS | versions[version]), {}

    print_header("Command, with --no-cache", "Seconds", "GB", "Released, s", "Share of that")
    reference = ["solve", str(ROOT / "examples" / "reference.toml")]
    for name, (arguments, turns) in {
        "The 3D reference case to 1 %": (reference, 7),
        "The nine flex studies": (["run", *FLEX_STUDIES.split()], 3),
    }.items():
        found = in_turns({each: partial(run, arguments, each) for each in versions}, turns)
        now, then = (usage for usage, _ in found.values())
        figures = now.seconds, now.gigabytes, then.seconds, now.seconds / then.seconds
        print_row(name, *(f"{figure:.2f}" for figure in figures))
    bare, _ = in_turns({"now": partial(run, ["run"], "now")}, 3)["now"]
    print_row("A bare run", f"{bare.seconds:.2f}", f"{bare.gigabytes:.2f}", "", "")
    for name, arguments in {
        "200 parts of 20 kinds by fe": ["risk", *parts_list(folder), "--model", "fe"],
        "standoff-fatigue": ["run", "standoff-fatigue"],
    }.items():
        usage, _ = run(arguments, "now")
        print_row(name, f"{usage.seconds:.2f}", f"{usage.gigabytes:.2f}", "", "")


def parts_list(folder: str) -> list[str]:
    """Write a board of woven laminate, with ten sizes in two ceramics on their nominal lands."""
    sizes = ("0201", "0402", "0603", "0805", "1206", "1210", "1808", "1812", "2220", "2225")
    kinds = [f"{size},{ceramic}" for size in sizes for ceramic in ("X7R", "C0G")]
    rows = [f"C{n},{kind},{300 + 5 * n}" for n, kind in enumerate(10 * kinds, start=1)]
    heading = "ref,size,chip.material,strain (microstrain)"
    Path(folder, "parts.csv").write_text("\n".join([heading, *rows]))
    case = {"pad.land": "nominal", "joint.standoff": 0.05, "board.material": "FR-4 woven"}
    Path(folder, "board.toml").write_text(read_case(case | {"board.mask": 0.02}).to_toml())
    return ["board.toml", "--parts", "parts.csv"]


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
    parts = {part.__name__: part for part in (against_others, iterations, commands, plasticity)}
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[1:] or parts:
            parts[chosen](scratch)
