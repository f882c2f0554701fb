"""The bend test run by CalculiX, on our mesh."""

from chipcal.fem.export.calculix import ccx_tables, last_of_each
from chipcal.fem.export.chip import deck_measures, measure_requests
from chipcal.fem.export.deck import deck_text, force_lines, numbers, temperature_lines, visco_step
from chipcal.fem.export.solder import creep_lines
from chipcal.fem.models.chip.bending.path import Bending
from chipcal.fem.solvers.problem import Problem


def ccx_bend(bending: Bending, level: float, steps: int) -> list[dict[str, float]]:
    """Return `force` and `stress` after the cooling and the rest, if any, and after the bend.

    The law must be Norton's. Each of the three takes at least `steps` increments.
    """
    problem = bending.problem(level)
    tables = ccx_tables(_deck(bending, problem, steps))
    return [
        deck_measures(bending.specimen, problem, last_of_each([t for t in tables if t.time == end]))
        for end in sorted({table.time for table in tables})
    ]


def _deck(bending: Bending, problem: Problem, steps: int) -> str:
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
