"""A heated chip whose board is held, so that its ways of yielding can be told apart."""

from dataclasses import replace
from typing import Literal

from chipcal.fem.models.chip.problem import measure_chip, meshed_problem
from chipcal.meshes.layout import BOARD
from chipcal.specimen import Specimen

Restraint = Literal["free", "flat", "rigid"]


def restrained_force(specimen: Specimen, restraint: Restraint, level: float) -> float:
    """Return the chip's force in N under `load.delta_t`, on one 3D mesh.

    A "flat" board slides on its underside and so cannot bend. A "rigid" one only expands.
    """
    problem = meshed_problem(specimen, 3, level)
    space, fixed = problem.space, problem.fixed.copy()
    if restraint == "flat":
        fixed[:, 1] = space.on_plane(1, -specimen.board.thickness)
        problem = replace(problem, fixed=fixed)
    elif restraint == "rigid":
        fixed[space.nodes_in(*BOARD)] = True
        expansion = space.nodes * specimen.board.cte * problem.delta_t
        problem = replace(problem, fixed=fixed, prescribed=expansion)
    return float(measure_chip(specimen, problem, problem.solve())["force"])
