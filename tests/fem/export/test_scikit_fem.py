"""Our assembly against `skfem.asm` of textbook forms, on a chip with every kind of region."""

import numpy as np
import pytest
import skfem
from scipy import sparse
from scipy.spatial import KDTree
from skfem.helpers import ddot, sym_grad

import chipcal
from chipcal.fem.chip import solve_level
from chipcal.fem.elements.assembly import half_stiffness
from chipcal.fem.export.scikit_fem import solved_for_skfem
from chipcal.fem.models.chip.problem import meshed_problem
from chipcal.meshes.layout import region_materials
from chipcal.specimen import build_specimen

CASE = {"board.material": "FR-4 woven", "board.planes": (0.3,), "board.mask": 0.04}
CASE |= {"board.width": 2.0}
BENT, HEATED = CASE | {"load.strain": 0.002}, CASE | {"load.delta_t": 100.0}
MODELS = pytest.mark.parametrize(("dim", "plane_strain"), [(2, False), (2, True), (3, False)])
# Which of the six components each entry of a symmetric tensor is.
VOIGT = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])


def hooke(m, plane_stress):
    """The inverse of the orthotropic compliance, as a tensor. The thickness lies along y."""
    shears = m.shear_modulus_through, m.shear_modulus_through, m.shear_modulus
    compliance = np.diag(1 / np.array([m.modulus, m.modulus_through, m.modulus, *shears]))
    compliance[[0, 1, 1, 2], [1, 0, 2, 1]] = -m.poisson_through / m.modulus
    compliance[[0, 2], [2, 0]] = -m.poisson / m.modulus
    stressed = np.ix_(*[[0, 1, 3] if plane_stress else range(6)] * 2)
    matrix = np.zeros((6, 6))
    matrix[stressed] = np.linalg.inv(compliance[stressed])
    return matrix[VOIGT][..., VOIGT]


def by_cell(mesh, values):
    """Spread a value for each subdomain, with the axes for cell and point last."""
    found = np.zeros((*np.shape(values["board"]), mesh.nelements, 1))
    for name, cells in mesh.subdomains.items():
        found[..., cells, 0] = np.asarray(values[name])[..., None]
    return found


def times(tensor, strain):
    dim = len(strain)
    return np.einsum("ijkl...,kl...->ij...", tensor[:, :, :dim, :dim], strain)


def stiffness(basis, tensor):
    tensor = tensor[: basis.mesh.dim(), : basis.mesh.dim()]
    form = skfem.BilinearForm(lambda u, v, _: ddot(times(tensor, sym_grad(u)), sym_grad(v)))
    return sparse.csr_array(skfem.asm(form, basis))


def assert_alike(ours, theirs, tolerance=1e-11):
    """The two differ only in the order of their sums."""
    assert abs(ours - theirs).max() < tolerance * abs(theirs).max()


@pytest.mark.slow
@MODELS
def test_stiffness_and_thermal_load_are_those_of_the_textbook_forms(dim, plane_strain):
    specimen = build_specimen(HEATED)
    problem, materials = meshed_problem(specimen, dim, -1, plane_strain), region_materials(specimen)
    model = solved_for_skfem(problem)
    basis, plane_stress = model.basis, dim == 2 and not plane_strain
    assert {"board", "plane", "mask"} < basis.mesh.subdomains.keys()
    tensor = by_cell(basis.mesh, {name: hooke(m, plane_stress) for name, m in materials.items()})
    free = {name: 100 * np.diag([m.cte, m.cte_through, m.cte]) for name, m in materials.items()}
    restrained = times(tensor, by_cell(basis.mesh, free))[:dim, :dim]
    thermal = skfem.asm(skfem.LinearForm(lambda v, _: ddot(restrained, sym_grad(v))), basis)
    assert_alike(model.load, thermal)

    half, theirs = half_stiffness(problem.space, problem.law), stiffness(basis, tensor)
    nodes = KDTree(basis.doflocs.T[::dim]).query(problem.space.nodes)[1]
    order = (dim * nodes[:, None] + np.arange(dim)).ravel()
    assert_alike(half + half.T, theirs[order][:, order])
    # Thin layers make the matrix ill-conditioned, so two solvers agree to fewer digits.
    solved = skfem.solve(*skfem.condense(sparse.csr_matrix(theirs), thermal, D=model.dirichlet))
    assert_alike(model.displacement, solved, 1e-7)


@MODELS
def test_the_bends_load_is_the_traction_of_a_composite_beam(dim, plane_strain):
    specimen = build_specimen(BENT | {"board.mask": 0.02})
    model = solved_for_skfem(meshed_problem(specimen, dim, -1, plane_strain))
    mesh, materials = model.basis.mesh, region_materials(specimen)
    moduli = {n: m.modulus / (1 - plane_strain * m.poisson**2) for n, m in materials.items()}
    facets = mesh.facets_satisfying(lambda x: x[0] > mesh.p[0].max() - 1e-9)
    end = skfem.FacetBasis(mesh, model.basis.elem, facets=facets, intorder=4)
    modulus, y = by_cell(mesh, moduli)[end.tind], end.global_coordinates()[1]
    neutral = (modulus * y * end.dx).sum() / (modulus * end.dx).sum()
    stress = modulus * (y - neutral) * 0.002 / (specimen.board.thickness / 2)
    assert_alike(model.load, skfem.asm(skfem.LinearForm(lambda v, _: stress * v[0]), end))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "dim", "plane_strain"), [(BENT, 2, False), (HEATED, 2, True), (HEATED, 3, False)]
)
def test_virtual_work_on_the_solution_gives_the_force_that_solve_reports(case, dim, plane_strain):
    options = {"dim": dim, "plane_strain": plane_strain}
    if dim == 2:
        fe = chipcal.solve(case, jobs=1, **options)["fe"]
    else:
        # The first of the levels that `solve` reports. The others take seconds.
        fe = {"level": 0, **solve_level(build_specimen(case), 3, 0)}
    model = chipcal.skfem_model(case, level=fe["level"], **options)
    basis, tensor = model.basis, model.elasticity["ceramic"][VOIGT][..., VOIGT, None, None]
    free = np.diag(model.thermal_strain["ceramic"][:3])[..., None, None]
    ceramic = basis.with_elements(["ceramic", "window"])
    # The chip's mid-plane moves by one unit against x, so the work is the force through it.
    virtual = -1.0 * (basis.doflocs[0] < 1e-9) * (np.arange(basis.N) % dim == 0)

    @skfem.Functional
    def work(w):
        stress = times(tensor, sym_grad(w.u)) - times(tensor, free)
        return ddot(stress[:dim, :dim], sym_grad(w.virtual))

    force = work.assemble(ceramic, u=model.displacement, virtual=virtual) * (
        1.27 if dim == 2 else 2
    )
    # It is the sum of the reactions by another road, so only the solver's residual is left.
    assert force == pytest.approx(fe["force"], rel=1e-6)


@pytest.mark.parametrize(
    ("case", "options", "key"),
    [
        (CASE, {}, "load"),
        (BENT, {"dim": 1}, "dim"),
        (BENT, {"level": 6}, "level"),
        (BENT, {"plane_strain": True}, "plane-strain"),
    ],
)
def test_a_model_that_cannot_be_made_is_refused_by_its_key(case, options, key):
    with pytest.raises(chipcal.InputError, match=f"^{key}"):
        chipcal.skfem_model(case, **options)
