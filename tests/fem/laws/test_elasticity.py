"""Patch tests, manufactured solutions and thermal benchmarks."""

import numpy as np
import pytest
import skfem
from scipy import sparse
from skfem.models.elasticity import linear_elasticity

from chipcal.fem.elements.assembly import half_stiffness
from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Mesh
from chipcal.meshes.outline import Sizing, rectangle
from chipcal.meshes.triangulate import triangulate
from chipcal.specimen import Material

E, NU, CTE = 1000.0, 0.3, 1e-5
BODY = {"body": Material("body", E, NU, CTE)}
SHEAR = E / (2 + 2 * NU)
MODELS = pytest.mark.parametrize(("dim", "plane_strain"), [(2, False), (2, True), (3, False)])


def lame(dim, plane_strain):
    return (
        E * NU / (1 - NU**2) if dim == 2 and not plane_strain else E * NU / (1 + NU) / (1 - 2 * NU)
    )


def stock_basis(mesh, intorder, wrap=lambda element: element):
    kind, element = (
        (skfem.MeshTri, skfem.ElementTriP2)
        if mesh.dim == 2
        else (skfem.MeshTet, skfem.ElementTetP2)
    )
    return skfem.Basis(
        kind(mesh.points.T, mesh.cells.T, sort_t=False), wrap(element()), intorder=intorder
    )


def boundary(space):
    on = (abs(space.nodes - 0.5) > 0.5 - 1e-12).any(axis=1)
    return np.repeat(on[:, None], space.dim, axis=1)


@MODELS
@pytest.mark.parametrize("order", [1, 2])
def test_patch_under_uniform_traction(box, dim, plane_strain, order):
    space = Space(box(dim, 3, jostle=0.25), order)
    forces = traction_forces(space, space.on_plane(0, 1), lambda x, _: 0 * x + 7 * np.eye(dim)[0])
    problem = Problem(space, BODY, space.nodes < 1e-12, forces, plane_strain=plane_strain)
    displacement = problem.solve().displacement
    strains = np.array([1 - NU**2, -NU * (1 + NU)] if plane_strain else [1, -NU, -NU][:dim]) * 7 / E
    # The elements hold this field exactly, so only rounding is left.
    assert displacement == pytest.approx(space.nodes * strains, abs=1e-12)
    assert (
        abs(problem.corner_stress(displacement) - [7, 0, 7 * NU * plane_strain, 0, 0, 0]).max()
        < 1e-9
    )


@MODELS
def test_stiffness_is_that_of_scikit_fems_stock_form(box, dim, plane_strain):
    mesh = box(dim, 2, jostle=0.25)
    space = Space(mesh)
    half = half_stiffness(space, Problem(space, BODY, None, None, plane_strain=plane_strain).law)
    ours = half + half.T
    basis = stock_basis(mesh, 2, skfem.ElementVector)
    stock = linear_elasticity(lame(dim, plane_strain), SHEAR).assemble(basis)
    nearest = np.linalg.norm(space.nodes[:, None] - basis.doflocs.T[::dim], axis=2).argmin(axis=1)
    order = (dim * nearest[:, None] + np.arange(dim)).ravel()
    assert abs(ours - sparse.csr_array(stock)[order][:, order]).max() < 1e-12 * abs(stock).max()


@pytest.mark.slow
@MODELS
def test_manufactured_solution_converges_at_third_order_and_its_stress_at_second(
    box, dim, plane_strain
):
    # u = a sin(k . x) needs the body force (mu k^2 a + (lambda + mu) (k . a) k) sin(k . x).
    a, k = np.array([1.0, -0.5, 0.7])[:dim], np.array([2.0, 1.5, -1.0])[:dim]
    first = lame(dim, plane_strain)
    push = SHEAR * (k @ k) * a + (first + SHEAR) * (k @ a) * k
    errors = []
    for divisions in (4, 8):
        space = Space(box(dim, divisions))
        basis = stock_basis(space.mesh, 4)
        wave = np.sin(np.einsum("i,icq->cq", k, basis.global_coordinates()))
        shapes = np.array([np.asarray(function[0]) for function in basis.basis])
        forces = np.zeros_like(space.nodes)
        np.add.at(forces, space.cells, (shapes * wave * basis.dx).sum(axis=2).T[..., None] * push)
        exact = np.sin(space.nodes @ k)[:, None] * a
        problem = Problem(space, BODY, boundary(space), forces, 0, plane_strain, exact)
        displacement = problem.solve().displacement
        inside = np.einsum("acq,ca->cq", shapes, displacement[space.cells, 0]) - a[0] * wave
        corners = space.mesh.points[space.mesh.cells]
        sigma_xx = (first * (k @ a) + 2 * SHEAR * k[0] * a[0]) * np.cos(corners @ k)
        stress = problem.corner_stress(displacement)[..., 0] - sigma_xx
        errors.append([np.sqrt((inside**2 * basis.dx).sum()), stress.std() / abs(sigma_xx).max()])
    # Meshes this coarse are within a few percent of the asymptotic rates.
    assert np.log2(np.divide(*errors)) == pytest.approx([3, 2], abs=0.15)
    assert errors[1][0] < 1e-3
    assert errors[1][1] < 0.02


@MODELS
def test_free_expansion_has_no_stress_in_the_plane(box, dim, plane_strain):
    space = Space(box(dim, 2, jostle=0.25))
    problem = Problem(space, BODY, space.nodes < 1e-12, 0 * space.nodes, 100, plane_strain)
    displacement = problem.solve().displacement
    assert displacement == pytest.approx(
        space.nodes * 100 * CTE * (1 + NU * plane_strain), abs=1e-13
    )
    across = -E * CTE * 100 * plane_strain
    assert abs(problem.corner_stress(displacement) - [0, 0, across, 0, 0, 0]).max() < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("dim", [2, 3])
def test_timoshenko_bimetal(box, dim):
    if dim == 2:
        layers = [("low", rectangle(0, 10, -0.05, 0)), ("high", rectangle(0, 10, 0, 0.05))]
        mesh = triangulate(layers, Sizing((), 0.05))
    else:
        grid = box(3, 8, sizes=(10, 0.1, 0.1))
        points = grid.points - (0, 0.05, 0)
        mesh = Mesh(
            points, grid.cells, (points[grid.cells, 1].mean(axis=1) > 0) * 1, ("low", "high")
        )
    space = Space(mesh)
    fixed = abs(space.nodes) < 1e-12
    fixed[:, 1] = fixed.all(axis=1)
    materials = {"low": Material("low", E, 0, 2e-5), "high": Material("high", E, 0, 1e-5)}
    displacement = Problem(space, materials, fixed, 0 * space.nodes, 100).solve().displacement
    middle = np.linalg.norm(space.nodes - np.eye(dim)[0] * 5, axis=1).argmin()
    tip = np.linalg.norm(space.nodes - np.eye(dim)[0] * 10, axis=1).argmin()
    # Away from its free end the strip is Timoshenko's arc; the end adds about thickness / length.
    assert displacement[middle, 1] == pytest.approx(0.75 / 4, rel=2e-3)
    assert displacement[tip, 1] == pytest.approx(0.75, rel=0.01)
