"""Time the bend test, test its error estimate, and compare it with CalculiX in 3D.

Run it in a clone on an idle machine: python benchmarks/bend.py [PART...]
"""

import os
import sys
import time
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

from measure import TWO_THREADS, print_header, print_row

os.environ |= TWO_THREADS

import numpy as np

from chipcal import bend, read_case, solve
from chipcal.batch import Runner
from chipcal.fem.chip import solve_as_model
from chipcal.fem.models.chip.bending.ceramic import MEASURES
from chipcal.fem.models.chip.bending.curve import rough_bend, solve_bend
from chipcal.fem.models.chip.bending.path import BentChip
from chipcal.models.bend.case import case_bending
from chipcal.risk.bend.simulate import PARTED
from chipcal.specimen.creep import Norton

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))
from calculix_chip import ccx_bend

PART = {"chip.size": "1206", "joint.solder": "SAC", "joint.standoff": 0.05}
PART |= {"board.thickness": 1.6, "load.deflection": 5}
CASES = {
    "1206 on SAC": PART,
    "1206 on SnPb, nominal land": PART | {"joint.solder": "SnPb", "pad.land": "nominal"},
    "0603 on SnPb, nominal land": PART
    | {"chip.size": "0603", "joint.solder": "SnPb", "pad.land": "nominal"},
    "0805 resistor on SAC": PART
    | {"chip.size": "0805", "chip.material": "alumina", "chip.thickness": 0.5},
}


LARGE = {"2220 on SAC": PART | {"chip.size": "2220"}}


def times() -> None:
    print_header("To 5 mm and 3 %", "Unknowns", "Seconds", "Over an elastic solve")
    for name, case in (CASES | LARGE).items():
        started = time.perf_counter()
        solve(case, cache=False)
        between = time.perf_counter()
        fe = bend(case, cache=False)["fe"]
        seconds = time.perf_counter() - between
        print_row(
            *(name, f"{fe['dofs']:,}"),
            *(f"{seconds:.0f}", f"{seconds / (between - started):.0f}"),
        )


def errors() -> None:
    print_header("Greatest on the curve: estimated, and to the next finer mesh", *MEASURES)
    bendings = [case_bending(read_case(case)).bending for case in CASES.values()]
    with Runner() as runner:
        solved = runner.map(partial(solve_bend, each, 0.03) for each in bendings)
        levels = [found["fe"]["level"] + 1 for found in solved]
        finer = runner.map(map(partial, [rough_bend] * len(levels), bendings, levels))
    for name, found, fine in zip(CASES, solved, finer, strict=True):
        cells = []
        for measure, values in zip(MEASURES, np.transpose(fine["curve"]), strict=False):
            off = abs([point[measure] for point in found["curve"]] - values) / abs(values).max()
            estimate = max(point[f"{measure}_error"] for point in found["curve"])
            cells.append(f"{estimate:.1%}, {off.max():.1%}")
        print_row(name, *cells)


def calculix() -> None:
    """Its steps are of first order, so two runs give its limit."""
    bending = case_bending(read_case(PART, {"reflow.rest": 10, "bend.speed": 0.1})).bending
    bending = replace(bending, law=replace(bending.law, rate=Norton(5e-3, 5, 7000)))
    ours = BentChip(bending, -1, 1e-5, b_bar=False).run(4).measures[[0, 1, -1]]
    coarse, fine = (ccx_bend(bending, -1, steps) for steps in (12, 24))
    print_header("Norton's law, one mesh", "chipcal", "CalculiX", "Apart")
    for (row, state), name in product(enumerate(("Cooled", "Rested", "Bent")), MEASURES[:2]):
        own, theirs = ours[row, MEASURES.index(name)], 2 * fine[row][name] - coarse[row][name]
        print_row(f"{state}, {name}", f"{own:.4g}", f"{theirs:.4g}", f"{own / theirs - 1:+.2%}")


def elastic_range() -> None:
    """Where the curve parts from the elastic line, on the coarsest mesh."""
    print_header("Size", "Solder", "Board, mm", "Microstrain", "Elastic mean shear there, MPa")
    for size, solder, board in product(
        ("0402", "0805", "1206", "2220"), ("SnPb", "SAC"), (0.8, 1.6)
    ):
        keys = {"chip.size": size, "joint.solder": solder, "board.thickness": board}
        case = read_case(
            {**keys, "joint.standoff": 0.05, "pad.land": "nominal", "load.strain": 0.006}
        )
        found = rough_bend(case_bending(case).bending, 0)
        curve, line = np.array(found["curve"]), np.array(found["elastic"])
        shares = np.linspace(0, 1, len(curve))[1:]
        added = (curve[1:, :2] - curve[0, :2]) / shares[:, None]
        off = (abs(added - line[:2]) / [abs(line[0]), max(abs(line[1]), line[2])]).max(axis=1)
        share = np.interp(PARTED, np.maximum.accumulate(off), shares)
        shear = share * abs(solve_as_model(case.specimen, 0.05)["shear_stress"])
        print_row(size, solder, board, f"{6000 * share:.0f}", f"{shear:.0f}")


PARTS = {"times": times, "errors": errors, "calculix": calculix, "range": elastic_range}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
