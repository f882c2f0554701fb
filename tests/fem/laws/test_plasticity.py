from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from calculix_chip import ccx_plastic_strain
from hypothesis import given
from hypothesis import strategies as st

from chipcal.fem.elements.b_bar import InelasticZone
from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.laws.elasticity import von_mises
from chipcal.fem.laws.inelastic import MANDEL, plane_stress_response
from chipcal.fem.laws.plasticity import J2Plasticity
from chipcal.fem.models.chip.heating import Heating, plastic_strains
from chipcal.fem.solvers.bdf import BDF
from chipcal.fem.solvers.newton import Newton
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.mesh import Mesh
from chipcal.specimen import Material, SolveError, build_specimen
from chipcal.specimen.curves import ZERO
from chipcal.specimen.plasticity import SAC305, Plasticity
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor

HARDENING = replace(SAC305, isotropic_modulus=((0, 300),))


def constant(value):
    return ((0, value),)


def analysis(space, law, fixed, plane_stress=False, cells=None, stress_free=0):
    materials = {"body": Material("body", law.modulus[0][1], law.poisson)}
    problem = Problem(space, materials, fixed, 0 * space.nodes, plane_strain=not plane_stress)
    cells = np.arange(len(space.cells)) if cells is None else cells
    return Newton(
        problem, InelasticZone(space, cells, J2Plasticity(law), plane_stress), stress_free
    )


@pytest.mark.parametrize(
    ("hardening", "expected"),
    [
        (0, [5, 5, 5, 5, 5, 5, 3.917, 5]),
        (62500, [5, 5.862, 5.482, 6.362, 6.640, 7.322, 4.230, 5.673]),
    ],
)
def test_nafems_nl1(box, hardening, expected):
    space = Space(box(2, 1))
    law = Plasticity(constant(250000), 0.25, 0, constant(5), constant(hardening))
    path = [(1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1), (0, 0)]
    newton = analysis(space, law, abs(space.nodes - 0.5) > 0.49)
    loads = [newton.load(0, prescribed=2.5e-5 * space.nodes * strains) for strains in path]
    states = BDF(newton).ramps(loads, 40)
    found = [von_mises(state.stress / MANDEL).mean() for state in states]
    # The published values were themselves found in finite steps, and hold to 1.5 %.
    assert found == pytest.approx(expected, rel=0.015)


def cylinder(box, dim, divisions, poisson):
    """A quarter of a tube of radii 1 and 2 in plane strain, and the forces of unit pressure."""
    grid = box(dim, divisions, sizes=(1, 1, 0.3))
    radius, angle = 1 + grid.points[:, 0], np.pi / 2 * grid.points[:, 1]
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), grid.points[:, 2:]])
    space = Space(Mesh(points, grid.cells, grid.labels, grid.regions))
    fixed = abs(space.nodes) < 1e-12
    fixed[:, 2:] = True
    radii = np.hypot(*space.nodes.T[:2])
    outward = np.array([1, 1, 0][:dim])
    forces = traction_forces(
        space, radii < 1 + 1e-9, lambda x, _: outward * x / np.hypot(x[..., :1], x[..., 1:2])
    )
    return space, Plasticity(constant(2e5), poisson, 0, constant(200)), fixed, forces, radii


@pytest.mark.slow
@pytest.mark.parametrize(("dim", "divisions", "tolerance"), [(2, 20, 0.005), (3, 6, 0.02)])
def test_thick_cylinder_half_plastic_follows_hill(box, dim, divisions, tolerance):
    # Hill's solution holds for von Mises when nothing changes volume. The tolerance is what the
    # polygon that stands for the tube costs, and falls as the square of its side.
    space, law, fixed, forces, radii = cylinder(box, dim, divisions, 0.49)
    k, front = 200 / np.sqrt(3), 1.5
    pressure = k * (2 * np.log(front) + 1 - front**2 / 4)
    # The outer cells never yield, so they can be condensed.
    inner = np.flatnonzero(radii[space.cells].min(axis=1) < 1.8)
    newton = analysis(space, law, fixed, cells=inner)
    [state] = BDF(newton).ramps([newton.load(0, pressure * forces)], 5)
    moved = newton.displacement(state.x, state.load)
    outside = np.linalg.norm(moved[radii > 2 - 1e-9], axis=1).mean()
    assert outside == pytest.approx((1 - 0.49**2) * k * front**2 / 2e5, rel=tolerance)


@pytest.mark.slow
def test_a_coarse_solid_does_not_lock_in_full_plastic_flow(box):
    space, law, fixed, forces, radii = cylinder(box, 3, 4, 0.3)
    fixed[radii < 1 + 1e-9] = True
    problem = Problem(space, {"body": Material("body", 2e5)}, fixed, 0 * forces)
    widened = 0.05 * space.nodes * (1, 1, 0) / radii[:, None] ** 2
    excess = {}
    for averaged in (True, False):
        zone = InelasticZone(space, np.arange(len(space.cells)), J2Plasticity(law), False, averaged)
        newton = Newton(problem, zone, 0)
        [state] = BDF(newton).ramps([newton.load(0, prescribed=widened)], 5)
        moved = state.x
        pressure = zone.forces(state.stress) @ moved / (forces.ravel() @ moved)
        excess[averaged] = pressure / (2 * 200 / np.sqrt(3) * np.log(2)) - 1
    # The plain element shows that this mesh can lock.
    assert abs(excess[True]) < 0.005 < excess[False]


@pytest.mark.slow
def test_a_cylinder_collapses_at_its_limit_pressure_and_that_is_an_error(box):
    space, law, fixed, forces, _ = cylinder(box, 2, 10, 0.3)
    limit = 2 * 200 / np.sqrt(3) * np.log(2)
    newton = analysis(space, law, fixed)
    states = BDF(newton).ramps(
        [newton.load(0, share * limit * forces) for share in (0.99, 1.01)], 2
    )
    assert next(states).history.accumulated.max() > 0
    with pytest.raises(SolveError, match="No equilibrium"):
        next(states)


def test_uniaxial_tension_and_its_reversal_follow_the_hardening_curve(box):
    space = Space(box(2, 1))
    fixed = space.nodes < 1e-12
    fixed[:, 0] |= space.on_plane(0, 1)
    newton = analysis(space, HARDENING, fixed, plane_stress=True, stress_free=40)
    loads = [newton.load(40, prescribed=space.nodes * (strain, 0)) for strain in (0.003, -0.001)]
    out, back = BDF(newton).ramps(loads, 3)
    first, both = out.history.accumulated[0], back.history.accumulated[0]
    limit = 4216 / 840
    shifted = limit * (1 - np.exp(-840 * first))
    reversed_ = -limit + (shifted + limit) * np.exp(-840 * (both - first))
    # The update is exact along a fixed direction.
    assert out.stress[:, 0] == pytest.approx(21.35 + 300 * first + shifted)
    assert back.stress[:, 0] == pytest.approx(-21.35 - 300 * both + reversed_)


@given(st.integers(0, 10**6), st.floats(-50, 125), st.booleans())
def test_the_tangent_is_the_derivative_of_the_update(seed, temperature, plane_stress):
    first, second, nudge = np.random.default_rng(seed).normal(size=(3, 1, 6))
    law = J2Plasticity(HARDENING)
    respond = partial(plane_stress_response, law) if plane_stress else law.respond
    history = respond(2e-3 * first, law.fresh(1), 20, 0).history
    here, above, below = (
        respond(3e-3 * second + step * nudge, history, temperature, 0) for step in (0, 1e-7, -1e-7)
    )
    slope = (above.stress - below.stress)[0] / 2e-7
    assert here.tangent[0] @ nudge[0] == pytest.approx(slope, abs=1e-4 * abs(slope).max())
    assert here.history.plastic[0, :3].sum() == pytest.approx(0, abs=1e-15)
    assert here.history.accumulated >= history.accumulated


def test_a_solder_that_never_yields_gives_the_elastic_answer():
    specimen = build_specimen({"load.delta_t": 100.0, "board.width": 2.0})
    solder = specimen.joint.solder
    law = Plasticity(constant(solder.modulus), solder.poisson, solder.cte, constant(5000))
    problem = Heating(specimen, law, 0, 100).problem(-1)
    cells = chip_mesh(specimen, 3, -1).cells_in("joint", "fillet")
    zone = InelasticZone(problem.space, cells, J2Plasticity(law), False, b_bar=False)
    newton = Newton(problem, zone, 0)
    [state] = BDF(newton).ramps([newton.load(100)], 1)
    elastic = replace(problem, delta_t=100).solve().displacement
    assert abs(newton.displacement(state.x, state.load) - elastic).max() < 1e-6 * abs(elastic).max()


@pytest.mark.slow
def test_a_chip_agrees_with_calculix(ccx):
    law = replace(SAC305, kinematic_modulus=ZERO, isotropic_modulus=constant(500))
    heating = Heating(benchmark_capacitor(0.012).specimen, law, -50, 125)
    # CalculiX would cut longer steps, and then integrate along another path.
    theirs = ccx_plastic_strain(heating, -1, 8)
    # With its element and its steps, only the two codes' convergence criteria differ.
    assert plastic_strains(heating, -1, 8, False)["plastic_strain"] == pytest.approx(
        theirs, rel=1e-4
    )


@pytest.mark.slow
def test_a_chip_on_a_laminate_agrees_with_calculix(ccx):
    law = replace(SAC305, kinematic_modulus=ZERO, isotropic_modulus=constant(500))
    case = benchmark_capacitor(0.012).changed({"board.material": "FR-4 woven"})
    heating = Heating(case.specimen, law, -50, 125, dim=2, plane_strain=True)
    # As above.
    assert plastic_strains(heating, 1, 8, False)["plastic_strain"] == pytest.approx(
        ccx_plastic_strain(heating, 1, 8), rel=1e-4
    )
