"""Time a settled cycle with creep, and test its error estimate. It needs CalculiX.

Run it in a clone on an idle machine: python benchmarks/creep.py [PART...]
"""

import os
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from measure import TWO_THREADS, print_header, print_row

os.environ |= TWO_THREADS

from chipcal import read_case
from chipcal.batch import Runner
from chipcal.fatigue.creep.cycling import CreepFe
from chipcal.fem.convergence import extrapolate
from chipcal.fem.models.chip.cycling.joint import CycledJoint, Cycling
from chipcal.fem.models.chip.cycling.settle import solve_cycling
from chipcal.specimen.creep import Norton

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))
from calculix_chip import ccx_cycle

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
RESISTOR = EXAMPLES / "resistor-2512.toml"
ON_A_LAND = {"pad.land": "nominal", "joint.solder": "SAC", "joint.standoff": 0.05}
ON_A_LAND |= {"cycle": {"low": -40, "high": 125, "ramp": 15, "dwell": 15}}
DAY = {"cycle": {"shape": "sine", "low": 20, "high": 70, "period": 1440}}
CASES = {
    "2512 resistor": (RESISTOR, {}, "schubert-sac"),
    "The same, by Anand's law": (RESISTOR, {}, "anand-sac"),
    "The same, a day's sine": (RESISTOR, DAY, "schubert-sac"),
    "0402 resistor on its land": (
        ON_A_LAND,
        {"chip.size": "0402", "chip.material": "alumina"},
        "schubert-sac",
    ),
    "1206 X7R on a weave": (
        ON_A_LAND,
        {"chip.size": "1206", "board.material": "FR-4 woven"},
        "wiese-sac",
    ),
    "0805 on SnPb, equilibrium fillet": (
        ON_A_LAND,
        {"joint.solder": "SnPb", "joint.fillet": "equilibrium"},
        "darveaux-snpb",
    ),
    "The standoff benchmark": (EXAMPLES / "capacitor-1005m.toml", {}, "schubert-sac"),
}


def model(source: object, changes: dict[str, object], law: str) -> Cycling:
    return CreepFe(law).cycling(read_case(source, changes))


def times() -> None:
    print_header("Case, to 3 %", "Unknowns", "Steps", "Energy, MPa", "Error", "Seconds")
    for name, case in CASES.items():
        started = time.perf_counter()
        fe = solve_cycling(model(*case), 0.03)
        print_row(
            *(name, f"{fe['dofs']:,}", fe["steps"], f"{fe['energy']:.4g}"),
            *(f"{fe['energy_error']:.1%}", f"{time.perf_counter() - started:.0f}"),
        )


def against_calculix() -> None:
    """One cycle of the 2512 on its coarsest mesh, with Norton's law."""
    usual = model(*CASES["2512 resistor"])
    cycling = replace(usual, law=replace(usual.law, rate=Norton(5e-3, 5, 7000)))

    def ours(b_bar: bool, allowed: float) -> dict[str, float]:
        joint = CycledJoint(cycling, 0, 1.5e-4, b_bar)
        rough = joint.lead_in()
        found = joint.adapt(rough.start, allowed * rough.measures["energy"])
        return {**found.measures, "increments": sum(map(len, found.steps))}

    print_header("Code", "Steps", "Energy, MPa", "Strain", "Seconds")
    for name, run in (
        ("chipcal", partial(ours, True, 1.4e-3)),
        ("chipcal, with CalculiX's element", partial(ours, False, 1.4e-3)),
        ("The same, in short steps", partial(ours, False, 5e-5)),
        *(("CalculiX", partial(ccx_cycle, cycling, 0, 1, steps)) for steps in (16, 32, 64, 128)),
    ):
        started = time.perf_counter()
        found = run()
        figures = f"{found['energy']:.4f}", f"{found['strain']:.5f}"
        print_row(name, found["increments"], *figures, f"{time.perf_counter() - started:.1f}")


def error_estimate() -> None:
    """The truth is extrapolated from a solve to 1.2 %, for the cases where that is quick."""
    names = list(CASES)
    names = [names[index] for index in (0, 2, 3, 5)]
    models = [model(*CASES[name]) for name in names]
    with Runner() as runner:
        solved = runner.map(partial(solve_cycling, m, t) for t in (0.012, 0.03) for m in models)
    print_header("Case, to 3 %", "Estimated error in energy", "True")
    for name, fine, usual in zip(names, solved, solved[len(models) :], strict=False):
        truth = extrapolate([level["energy"] for level in fine["levels"]])
        print_row(name, f"{usual['energy_error']:.1%}", f"{usual['energy'] / truth - 1:+.1%}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (times, against_calculix, error_estimate)}
    for chosen in sys.argv[1:] or parts:
        parts[chosen]()
