"""The chip on its board as a finite element problem, and the measures taken from it."""

from dataclasses import replace

import numpy as np

from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.models.chip.windows import window_measures
from chipcal.fem.results import ChipMeasures, WindowMeasures
from chipcal.fem.solvers.linear import Solution
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.layout import CERAMIC, lay_out, region_materials
from chipcal.meshes.mesh import Array, Mesh
from chipcal.specimen import Specimen
from chipcal.specimen.errors import refuse


def require_dimensions(dim: int, plane_strain: bool = False) -> None:
    if dim not in (2, 3):
        raise refuse("dim", f"must be 2 or 3, not {dim!r}.")
    if plane_strain and dim == 3:
        raise refuse("plane-strain", "applies to 2D only. Add --dim 2.")


def symmetry_dirichlet(space: Space) -> Array:
    """Return the Dirichlet mask: the symmetry planes, and uy at one point, so the chip may lift."""
    fixed = np.zeros(space.nodes.shape, bool)
    fixed[:, 0] = space.on_plane(0, 0)
    if space.dim == 3:
        fixed[:, 2] = space.on_plane(2, 0)
    fixed[np.linalg.norm(space.nodes, axis=1).argmin(), 1] = True
    return fixed


def chip_problem(
    specimen: Specimen, mesh: Mesh, plane_strain: bool = False, order: int = 2
) -> Problem:
    """Return the problem for the specimen's bend or change of temperature."""
    load = specimen.require_load()
    space = Space(mesh, order)
    if load.kind == "delta_t":
        forces, delta_t = np.zeros_like(space.nodes), load.value
    else:
        forces, delta_t = _bending_forces(specimen, space, plane_strain), 0.0
    materials = region_materials(specimen)
    return Problem(space, materials, symmetry_dirichlet(space), forces, delta_t, plane_strain)


def meshed_problem(
    specimen: Specimen, dim: int, level: float, plane_strain: bool = False, bare: float = 0.0
) -> Problem:
    """Return `chip_problem` on the usual `chip_mesh`."""
    require_dimensions(dim, plane_strain)
    return chip_problem(specimen, chip_mesh(specimen, dim, level, bare=bare), plane_strain)


def joint_problem(specimen: Specimen, dim: int, level: float, plane_strain: bool) -> Problem:
    """Return the problem without a load, on a mesh for the solder's strain."""
    require_dimensions(dim, plane_strain)
    unloaded = replace(specimen, load=None).loaded("delta_t", 0.0)
    return chip_problem(unloaded, chip_mesh(unloaded, dim, level, for_joint=True), plane_strain)


def _bending_forces(specimen: Specimen, space: Space, plane_strain: bool) -> Array:
    """The linear traction of pure bending on the board's end, each layer by its own modulus."""
    mesh, materials = space.mesh, region_materials(specimen)
    used = [materials[name] for name in mesh.regions]
    moduli = np.array([m.modulus / (1 - m.poisson**2 if plane_strain else 1) for m in used])
    end = space.on_plane(0, mesh.points[:, 0].max())

    def weighted(power: int) -> Array:
        def traction(points: Array, cells: Array) -> Array:
            stress = moduli[mesh.labels[cells], None] * points[..., 1] ** power
            return np.asarray(stress[..., None] * np.eye(space.dim)[0])

        return traction_forces(space, end, traction)

    uniform, linear = weighted(0), weighted(1)
    per_curvature = linear - uniform * linear.sum() / uniform.sum()
    if plane_strain and specimen.require_load().kind == "moment":
        # Plane strain stiffens the strip, so a given moment bends it less.
        moment = per_curvature[:, 0] @ space.nodes[:, 1] * specimen.chip.width
        return np.asarray(per_curvature * specimen.moment / moment)
    return np.asarray(per_curvature * 2 * specimen.strain / specimen.board.thickness)


def chip_section_nodes(space: Space) -> Array:
    """Return a mask of the nodes on the chip's mid-plane."""
    return np.asarray(space.on_plane(0, 0) & space.nodes_in(*CERAMIC))


def whole_chip(specimen: Specimen, dim: int) -> float:
    """Return the factor from the model's force or area to that of the whole chip's section."""
    return specimen.chip.width if dim == 2 else 2


def ceramic_windows(
    specimen: Specimen, problem: Problem, displacement: Array, scale: float = 1, shift: float = 0
) -> WindowMeasures:
    """Return the measures of a window `scale` times the usual, moved out by `shift` lengths."""
    mesh, at = problem.space.mesh, lay_out(specimen, problem.space.dim)
    ceramic = mesh.cells_in(*CERAMIC)
    length, depth = (scale * size for size in specimen.chip.window)
    at = replace(at, band_edge=at.band_edge + shift * length)
    stress = problem.corner_stress(displacement, ceramic)
    return window_measures(mesh.points[mesh.cells[ceramic]], stress, at, (length, depth))


def measure_chip(specimen: Specimen, problem: Problem, solution: Solution) -> ChipMeasures:
    """Return the measures of one solved mesh, for the whole chip."""
    space, displacement = problem.space, solution.displacement
    reaction = solution.reactions[chip_section_nodes(space), 0].sum()
    return {
        "force": float(-whole_chip(specimen, space.dim) * reaction),
        **ceramic_windows(specimen, problem, displacement),
        # The board drags the joint outwards under a chip in tension, which is negative sigma_xy.
        "shear_stress": float(-problem.mean_stress(displacement, "joint")[3]),
        "dofs": space.dofs,
        "iterations": solution.iterations,
        "residual": float(solution.residual),
        "imbalance": float(solution.imbalance),
    }
