"""A rigid pad pushed along the face of an elastic block."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from chipcal.fem.convergence import extrapolate, refine, relative_errors
from chipcal.fem.elements.space import Space
from chipcal.fem.fields import elastic_field
from chipcal.fem.results import FootingSolution, HalfSpace, PackedField
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.footing import disc_mesh, oblong_mesh
from chipcal.specimen import Material, SolveError

_BLOCK_IN_PADS = 20


@dataclass(frozen=True)
class Footing:
    """A pad `length` along the push and `width` across it; a disc's diameter is its length.

    The block's sides, `reach` from the centre, are clamped. A pad that is not `bonded` drags the
    surface but lets it rise and fall; a bonded one also holds it level.
    """

    length: float
    width: float
    depth: float
    reach: float
    material: Material
    shape: Literal["oblong", "disc"] = "oblong"
    underside: Literal["free", "fixed"] = "fixed"
    bonded: bool = True


def solve_footing(footing: Footing, tolerance: float = 0.01) -> FootingSolution:
    """Return the pad's stiffness with its estimated error."""
    solve_level = partial(_solve_level, footing)
    found = refine(
        solve_level,
        lambda levels: relative_errors(levels, {"stiffness": levels[-1]["stiffness"]}),
        ["stiffness"],
        3,
        tolerance,
    )
    if not found.converged:
        raise SolveError(f"A rigid pad did not reach {tolerance:.1%} in the memory at hand.")
    levels = [level["stiffness"] for level in found.levels]
    return {"stiffness": levels[-1], "stiffness_error": found.errors["stiffness"], "levels": levels}


def half_space_stiffness(pad: Footing) -> HalfSpace:
    """Return the stiffness on two blocks, `near` and `far`, and its `limit` on a half-space.

    A block errs in proportion to the pad's size over its own. That part needs only a coarse mesh.
    """
    reach = _BLOCK_IN_PADS * max(pad.length, pad.width)
    near = solve_footing(replace(pad, depth=reach, reach=reach))
    far = _solve_level(replace(pad, depth=2 * reach, reach=2 * reach), 1)["stiffness"]
    far *= near["stiffness"] / near["levels"][1]
    mesh_limit = extrapolate(near["levels"]) / near["stiffness"]
    limit = mesh_limit / (2 / far - 1 / near["stiffness"])
    return {
        "near": near["stiffness"],
        "far": far,
        "limit": limit,
        "limit_error": near["stiffness_error"],
    }


def rough_half_space(pad: Footing) -> float:
    """Return the stiffness on the coarsest mesh of a deep block, for ratios between materials."""
    reach = _BLOCK_IN_PADS * max(pad.length, pad.width)
    return _solve_level(replace(pad, depth=reach, reach=reach), 0)["stiffness"]


def _solve_level(footing: Footing, level: int) -> dict[str, float]:
    problem = _problem(footing, level)
    force = (problem.solve().reactions * problem.prescribed).sum()
    return {"stiffness": 4 * float(force), "dofs": problem.space.dofs}


def footing_field(footing: Footing, push: float, level: float = 1) -> PackedField:
    """Return the field for a push in mm."""
    problem = _problem(footing, level)
    return elastic_field(problem, push * problem.solve().displacement).to_plain()


def _problem(footing: Footing, level: float) -> Problem:
    a, b, reach = footing.length / 2, footing.width / 2, footing.reach
    if footing.shape == "disc":
        mesh, a = disc_mesh(a, footing.depth, reach, level)
    else:
        mesh = oblong_mesh(a, b, footing.depth, reach, level)
    space = Space(mesh)
    x, _, z = space.nodes.T
    if footing.shape == "disc":
        # By the lines that the nodes were swept from, because the rim is a polygon.
        assert mesh.origins is not None
        radii = np.zeros(mesh.origins[:, 0].max() + 1)
        radii[mesh.origins[:, 0]] = np.hypot(mesh.points[:, 0], mesh.points[:, 2])
        radius = radii[space.feet].mean(axis=1)
        inside, sides = radius < a * (1 + 1e-8), radius > reach * (1 - 1e-8)
    else:
        inside = (x < a + 1e-8) & (z < b + 1e-8)
        sides = space.on_plane(0, reach) | space.on_plane(2, reach)
    pad = inside & space.on_plane(1, 0)

    fixed = np.zeros(space.nodes.shape, bool)
    fixed[sides] = True
    fixed[space.on_plane(1, -footing.depth)] |= footing.underside == "fixed"
    # The push is antisymmetric about x = 0 and symmetric about z = 0.
    fixed[space.on_plane(0, 0), 1:] = True
    fixed[space.on_plane(2, 0), 2] = True
    fixed[pad] |= np.array([True, footing.bonded, True])
    prescribed = np.outer(pad, [1.0, 0, 0])
    forces = np.zeros_like(space.nodes)
    return Problem(space, {"board": footing.material}, fixed, forces, prescribed=prescribed)
