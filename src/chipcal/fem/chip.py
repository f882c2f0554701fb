"""Solve the chip on its board to a tolerance."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from chipcal.fem.convergence import Refinement, refine, relative_errors, stress_scale
from chipcal.fem.fields import elastic_field
from chipcal.fem.laws.elasticity import largest_principal
from chipcal.fem.models.chip.problem import (
    chip_problem,
    measure_chip,
    meshed_problem,
    require_dimensions,
)
from chipcal.fem.results import (
    ChipLevel,
    ChipMeasures,
    ChipSolution,
    CornerPeak,
    PackedField,
    WithField,
)
from chipcal.fem.solvers.memory import WETTED_FACTOR
from chipcal.fem.solvers.problem import Problem
from chipcal.fem.threads import beside, one_blas_thread
from chipcal.meshes.chip import chip_mesh, uniform_mesh
from chipcal.meshes.layout import CERAMIC, lay_out
from chipcal.meshes.mesh import Array
from chipcal.specimen import Specimen

# Under this share of `max_stress` the force over the section counts as near zero, as when a heated
# chip expands with its board.
_NEAR_ZERO_FORCE = 0.05
# The worst window often lies at the body's end corner, where each level leaves nearer half of the
# error than a third. Twice as much then remains after a change of a given size.
_SLOW_CORNER = 2.0


def solve_chip(
    specimen: Specimen, dim: int, tolerance: float = 0.01, plane_strain: bool = False
) -> ChipSolution:
    """Return the measures on the first mesh whose estimated errors are under `tolerance`.

    `converged` is false if no mesh that fits in memory got there.
    """
    require_dimensions(dim, plane_strain)
    solve = partial(solve_level, specimen, dim, plane_strain=plane_strain)
    return _refine(specimen, dim, tolerance, solve)


def solve_with_field(
    specimen: Specimen,
    dim: int,
    tolerance: float = 0.01,
    plane_strain: bool = False,
    finest_field: float = math.inf,
) -> WithField[ChipSolution]:
    """Return what `solve_chip` does, and the field of its finest level up to `finest_field`."""
    require_dimensions(dim, plane_strain)
    kept: dict[int, tuple[Problem, Array]] = {}

    def solve(level: int) -> ChipMeasures:
        problem = meshed_problem(specimen, dim, level, plane_strain)
        solution = problem.solve()
        if level <= finest_field:
            kept[level] = problem, solution.displacement
        return measure_chip(specimen, problem, solution)

    found = _refine(specimen, dim, tolerance, solve)
    return {"fe": found, "field": elastic_field(*kept[max(kept)]).to_plain()}


def solve_as_model(specimen: Specimen, tolerance: float) -> ChipSolution:
    """Return the 3D solution whose force and `max_stress` meet `tolerance`, from two meshes up.

    Under `delta_t` the solder's shear stress takes the place of `max_stress`.
    """
    stress = "shear_stress" if specimen.require_load().kind == "delta_t" else "max_stress"
    return _refine(specimen, 3, tolerance, partial(solve_level, specimen, 3), ("force", stress), 2)


def _refine(
    specimen: Specimen,
    dim: int,
    tolerance: float,
    solve: Callable[[int], ChipMeasures],
    controlled: Sequence[str] = ("force", "stress"),
    fewest: int = 3,
) -> ChipSolution:
    specimen.require_load()
    memory = WETTED_FACTOR if dim == 3 and specimen.joint.fillet == "equilibrium" else 1
    if dim == 3:
        solve = _first_at_once(solve, fewest)
    found: Refinement[ChipMeasures] = refine(
        solve, partial(_estimated_errors, specimen), controlled, dim, tolerance, memory, fewest
    )
    levels: list[ChipLevel] = [{"level": n, **measures} for n, measures in enumerate(found.levels)]
    return {
        **levels[-1],
        "force_error": found.errors["force"],
        "stress_error": found.errors["stress"],
        "max_stress_error": found.errors["max_stress"],
        "min_stress_error": found.errors["min_stress"],
        "shear_stress_error": found.errors["shear_stress"],
        "converged": found.converged,
        "levels": levels,
    }


def _first_at_once(
    solve: Callable[[int], ChipMeasures], count: int
) -> Callable[[int], ChipMeasures]:
    """The first levels are always needed, and the last of them outlasts the others together."""

    @cache
    def first() -> list[ChipMeasures]:
        with one_blas_thread():
            coarser = beside(lambda: [solve(level) for level in range(count - 1)])
            last = solve(count - 1)
            return [*coarser(), last]

    return lambda level: first()[level] if level < count else solve(level)


def _estimated_errors(specimen: Specimen, levels: Sequence[ChipMeasures]) -> dict[str, float]:
    """Return the relative errors of the last of two or more successive levels."""
    errors = relative_errors(levels, error_scales(specimen, levels[-1]))
    # Errors of opposite sign can cancel in a stress. In the force, which drives it, they add up.
    for name in ("stress", "shear_stress"):
        errors[name] = max(errors[name], 0.75 * errors["force"])
    for name in ("max_stress", "min_stress"):
        errors[name] = max(_SLOW_CORNER * errors[name], errors["force"])
    return errors


def solve_level(
    specimen: Specimen, dim: int, level: float, plane_strain: bool = False, bare: float = 0.0
) -> ChipMeasures:
    """Return the measures on one mesh, with a length `bare` of the pad's end free of solder."""
    problem = meshed_problem(specimen, dim, level, plane_strain, bare)
    return measure_chip(specimen, problem, problem.solve())


def error_scales(specimen: Specimen, measures: Mapping[str, Any]) -> dict[str, float]:
    """Return the size that each measure's error is relative to."""
    names = ("force", "stress", "max_stress", "min_stress", "shear_stress")
    scales = {name: abs(measures[name]) for name in names}
    scales["stress"] = stress_scale(scales["stress"], scales["max_stress"])
    scales["max_stress"] = max(scales["max_stress"], scales["stress"])
    section = specimen.chip.width * specimen.chip.thickness
    scales["force"] = max(scales["force"], _NEAR_ZERO_FORCE * scales["max_stress"] * section)
    return scales


def corner_peak(
    specimen: Specimen,
    size: float | None = None,
    level: float = 0,
    plane_strain: bool = False,
    bare: float = 0.0,
) -> CornerPeak:
    """Return the 2D measures and `peak`, the point stress at the termination's edge.

    The mesh is of linear elements of one `size`, or else the quadratic one at `level`. The peak
    is singular: it is the largest principal stress at that node, averaged over the ceramic's
    elements there as FE programs show it, and means nothing apart from its mesh.
    """
    mesh = uniform_mesh(specimen, size, bare) if size else chip_mesh(specimen, 2, level, bare=bare)
    problem = chip_problem(specimen, mesh, plane_strain, order=1 if size else 2)
    solution = problem.solve()
    at, cells = lay_out(specimen, 2), mesh.cells_in(*CERAMIC)
    corners = mesh.points[mesh.cells[cells]]
    here = abs(corners - (at.band_edge, at.body_bottom)).max(axis=2) < 1e-8
    stress = problem.corner_stress(solution.displacement, cells)[here]
    peak = float(largest_principal(stress.mean(axis=0)))
    corner_size = float((2 * mesh.volumes[cells[here.any(axis=1)]].mean()) ** 0.5)
    return {**measure_chip(specimen, problem, solution), "peak": peak, "corner_size": corner_size}


def chip_field(
    specimen: Specimen, dim: int, level: float = 1, plane_strain: bool = False
) -> PackedField:
    """Return the displacements and stresses on one mesh, for pictures and VTU files."""
    problem = meshed_problem(specimen, dim, level, plane_strain)
    return elastic_field(problem, problem.solve().displacement).to_plain()
