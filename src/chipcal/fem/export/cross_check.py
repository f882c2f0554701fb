"""Solve one mesh of the chip with chipcal and with CalculiX."""

from collections.abc import Mapping
from typing import Any

from chipcal.fem.export.calculix import run_ccx
from chipcal.fem.export.chip import chip_deck, deck_measures
from chipcal.fem.models.chip.problem import measure_chip, meshed_problem
from chipcal.specimen import Specimen


def cross_check(
    specimen: Specimen, dim: int, level: float, plane_strain: bool = False
) -> dict[str, float]:
    """Return both codes' measures and their relative differences.

    `displacement_difference` is the largest at any node over the largest displacement.
    """
    problem = meshed_problem(specimen, dim, level, plane_strain)
    solution = problem.solve()
    ours: Mapping[str, Any] = measure_chip(specimen, problem, solution)
    printed = run_ccx(chip_deck(specimen, problem))
    theirs = printed["displacements", "ALL_NODES"][:, 1 : 1 + dim]
    result = {
        "dofs": ours["dofs"],
        "displacement_difference": abs(solution.displacement - theirs).max() / abs(theirs).max(),
    }
    for name, value in deck_measures(specimen, problem, printed).items():
        result |= {name: ours[name], f"ccx_{name}": value}
        result[f"{name}_difference"] = abs(ours[name] / value - 1)
    return result
