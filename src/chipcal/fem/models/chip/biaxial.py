"""The chip on a uniform board that is also bent across it, or twisted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.models.chip.problem import meshed_problem
from chipcal.fem.models.chip.windows import window_measures
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.layout import CERAMIC, lay_out
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen
from chipcal.specimen.errors import refuse

_X, _Y, _Z = range(3)


def unit_problems(specimen: Specimen, level: float) -> list[Problem]:
    """Return the problems for a unit strain along the chip, across it, and in engineering shear.

    Each is on the bare board's top face, with the other two at zero.
    """
    board = specimen.board
    if board.planes or board.mask:
        raise refuse("board", "must be uniform here, with no planes and no mask.")
    problem = meshed_problem(specimen.loaded("strain", 1e-3), 3, level)
    space, material = problem.space, board.material

    def bending(face: int, direction: int, stress: float) -> Array:
        def traction(points: Array, _: Array) -> Array:
            height = 1 + 2 * points[..., _Y] / board.thickness
            return np.asarray(stress * height[..., None] * np.eye(3)[direction])

        return traction_forces(space, space.on_plane(face, space.nodes[:, face].max()), traction)

    stiff, nu = material.modulus / (1 - material.poisson**2), material.poisson
    on_end, on_side = bending(_X, _X, stiff), bending(_Z, _Z, stiff)
    twist = bending(_X, _Z, material.shear_modulus) + bending(_Z, _X, material.shear_modulus)
    return [
        replace(problem, forces=on_end + nu * on_side),
        replace(problem, forces=nu * on_end + on_side),
        replace(problem, forces=twist, fixed=_twisted_supports(space)),
    ]


def _twisted_supports(space: Space) -> Array:
    """A twist changes sign across both planes of symmetry. One more point stops it spinning."""
    fixed = np.zeros(space.nodes.shape, bool)
    fixed[:, _Z], fixed[:, _X] = space.on_plane(_X, 0), space.on_plane(_Z, 0)
    fixed[:, _Y] = fixed.any(axis=1)
    middle = [space.nodes[:, _X].max(), space.nodes[:, _Y].min() / 2, 0]
    fixed[np.linalg.norm(space.nodes - middle, axis=1).argmin(), _Z] = True
    return fixed


def worst_stresses(
    specimen: Specimen, level: float, states: Sequence[tuple[float, float, float]]
) -> list[float]:
    """Return the worst window's tension for each state of strain along, across and in shear.

    A twist loads the chip's two halves in opposite senses, so a window spans half of the width.
    """
    problems = unit_problems(specimen, level)
    mesh, at = problems[0].space.mesh, lay_out(specimen, 3)
    ceramic = mesh.cells_in(*CERAMIC)
    corners = mesh.points[mesh.cells[ceramic]]
    units = np.array([each.corner_stress(each.solve().displacement, ceramic) for each in problems])

    def worst(*state: float) -> float:
        stress = np.tensordot(state, units, 1)
        return window_measures(corners, stress, at, specimen.chip.window, False)["max_stress"]

    return [max(worst(a, b, each) for each in {shear, -shear}) for a, b, shear in states]
