"""The heated, cycled and bent chip solved by CalculiX on our mesh, for tests and benchmarks."""

import numpy as np

from chipcal.fem.export.calculix import ccx_tables, last_of_each, mean_over_set, run_ccx
from chipcal.fem.export.chip import deck_measures, measure_requests
from chipcal.fem.export.cycling import cycling_deck
from chipcal.fem.export.deck import (
    deck_text,
    force_lines,
    numbers,
    print_lines,
    temperature_lines,
    visco_step,
)
from chipcal.fem.export.solder import creep_lines, solder_lines
from chipcal.fem.laws.elasticity import von_mises
from chipcal.fem.models.chip.bending.path import Bending
from chipcal.fem.models.chip.cycling.joint import Cycling
from chipcal.fem.models.chip.heating import Heating
from chipcal.fem.solvers.problem import Problem
from chipcal.specimen.curves import value_at
from chipcal.specimen.errors import refuse


def ccx_plastic_strain(heating: Heating, level: float, steps: int) -> float:
    """Return CalculiX's `plastic_strain` for one ramp, with linear isotropic hardening."""
    law, problem = heating.law, heating.problem(level)
    if heating.cycles or any(value for _, value in law.kinematic_modulus):
        raise refuse("plasticity", "the deck holds one ramp, with isotropic hardening only.")
    flow = ["*PLASTIC"]
    for at, stress in law.yield_stress:
        hardened = stress + value_at(law.isotropic_modulus, at)
        flow += [numbers([stress, 0, at]), numbers([hardened, 1, at])]
    step = [
        *("*STEP, INC=1000", "*STATIC", numbers([1 / steps, 1, 1e-5, 1 / steps])),
        *temperature_lines(heating.high),
        *("*EL PRINT, ELSET=JOINT, FREQUENCY=1000", "PEEQ", *print_lines("JOINT"), "*END STEP"),
    ]
    deck = deck_text(
        problem, step, heating.low, solder_lines(law.modulus, law.poisson, law.cte, flow)
    )
    return float(mean_over_set(run_ccx(deck), "equivalent", "JOINT")[0])


def ccx_cycle(cycling: Cycling, level: float, cycles: int, steps: int) -> dict[str, float]:
    """Return CalculiX's `energy` and `strain` in the last of some cycles, and its `increments`."""
    tables = ccx_tables(cycling_deck(cycling, cycling.problem(level), cycles, steps))
    times = np.array([table.time for table in tables if table.word == "stresses"])
    stress, strain, volumes = (
        np.array([table.rows for table in tables if table.word == word])
        for word in ("stresses", "equivalent", "volume")
    )
    start = abs(times - (times[-1] - 60 * cycling.cycle.times[-1])).argmin()
    mises, added = von_mises(stress[start:, :, 2:8]), np.diff(strain[start:, :, 2], axis=0)
    weights = np.repeat(volumes[0, :, 1], added.shape[1] // volumes.shape[1])
    weights /= weights.sum() * cycling.cycle.repeats
    return {
        "energy": float(((mises[1:] + mises[:-1]) / 2 * added).sum(axis=0) @ weights),
        "strain": float(added.sum(axis=0) @ weights),
        "increments": len(times),
    }


def ccx_bend(bending: Bending, level: float, steps: int) -> list[dict[str, float]]:
    """Return `force` and `stress` after the cooling and the rest, if any, and after the bend.

    The law must be Norton's. Each of the three takes at least `steps` increments.
    """
    problem = bending.problem(level)
    tables = ccx_tables(_bend_deck(bending, problem, steps))
    return [
        deck_measures(bending.specimen, problem, last_of_each([t for t in tables if t.time == end]))
        for end in sorted({table.time for table in tables})
    ]


def _bend_deck(bending: Bending, problem: Problem, steps: int) -> str:
    test, hot = bending.test, bending.stress_free
    lines = ["*AMPLITUDE, NAME=RAM", numbers([0, 0, bending.seconds, 1])]
    legs = []
    if reflow := test.reflow:
        cooling = numbers([0, hot, 60 * reflow.cooling, test.temperature])
        lines += ["*AMPLITUDE, NAME=COOLING", cooling]
        legs.append((60 * reflow.cooling, ["*TEMPERATURE, AMPLITUDE=COOLING", "ALL_NODES, 1."]))
    held = temperature_lines(test.temperature)
    if reflow and reflow.rest:
        legs.append((60 * reflow.rest, held))
    legs.append((bending.seconds, [*held, "*CLOAD, AMPLITUDE=RAM", *force_lines(problem)]))
    # Only the end of a step is printed.
    requests = [f"{line}, FREQUENCY=100000" if "*" in line else line for line in measure_requests()]
    for seconds, loads in legs:
        lines += visco_step(seconds, seconds / steps, *loads, *requests)
    solder = creep_lines(bending.law, bending.specimen.joint.solder, test.temperature, hot)
    return deck_text(problem, lines, hot, solder, section=True)
