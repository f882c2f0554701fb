"""The laws of creep at one point, and on meshes that have an exact answer."""

import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from chipcal import SolveError
from chipcal.analytic.creep import tensile_rate
from chipcal.fem.elements.b_bar import InelasticZone
from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.laws.anand import AnandCreep
from chipcal.fem.laws.creep import SteadyCreep
from chipcal.fem.laws.inelastic import MANDEL, NotConvergedError, plane_stress_response
from chipcal.fem.solvers.bdf import BDF, Segment
from chipcal.fem.solvers.newton import Newton
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.mesh import Mesh
from chipcal.specimen import Material
from chipcal.specimen.creep import ANAND_LAWS, CREEP_LAWS, Norton

MODULUS = 40_000
LAWS = CREEP_LAWS | ANAND_LAWS
# The weights of a bar's six integration points.
EVENLY = np.full(6, 1 / 6)


def solder(name):
    kind = AnandCreep if name in ANAND_LAWS else SteadyCreep
    return kind(LAWS[name].rate, ((0, MODULUS),), 0.36, 0)


def bdf_for(space, law, fixed, celsius=0, plane_stress=False):
    problem = Problem(space, {"body": Material("body", MODULUS)}, fixed, 0 * space.nodes)
    zone = InelasticZone(space, np.arange(len(space.cells)), law, plane_stress)
    return BDF(Newton(problem, zone, celsius))


def bar(box, law, celsius):
    """A bar's integrator, and a function for the leg from one tensile strain to another."""
    space = Space(box(2, 1))
    fixed = space.nodes < 1e-12
    fixed[:, 0] |= space.on_plane(0, 1)
    bdf = bdf_for(space, law, fixed, celsius, plane_stress=True)

    def leg(first, last, seconds):
        loads = (bdf.newton.load(celsius, prescribed=space.nodes * (e, 0)) for e in (first, last))
        return Segment(*loads, seconds)

    return bdf, leg


def relaxing(box):
    bdf, leg = bar(box, SteadyCreep(Norton(1e-12, 5, 0), ((0, MODULUS),), 0.3, 0), 20)
    [pulled] = bdf.follow(bdf.unloaded, leg(0, 1e-3, 1e-9), [1])
    return bdf, pulled, leg(1e-3, 1e-3, 600)


def relaxed(seconds):
    return (40.0**-4 + 4 * MODULUS * 1e-12 * seconds) ** -0.25


@pytest.mark.slow
def test_a_bar_relaxes_as_the_power_law_says_and_its_spring_pays_for_the_work(box):
    bdf, pulled, held = relaxing(box)
    states = list(bdf.adapt(pulled, held, 1e-8, 1, EVENLY))
    exact = [relaxed(600 * each.share) for each in states]
    # A step may err by half a millionth of the 0.02 MPa stored, and there are some hundreds.
    assert [each.stress[0, 0] for each in states] == pytest.approx(exact, rel=3e-4)
    assert states[-1].work == pytest.approx((40**2 - exact[-1] ** 2) / (2 * MODULUS), rel=1e-4)
    # The steps follow the error: short while the stress falls fast.
    assert states[0].seconds < states[-2].seconds / 100


@pytest.mark.slow
def test_the_steps_are_of_second_order(box):
    bdf, pulled, held = relaxing(box)
    errors = []
    for count in (40, 80, 160):
        shares = (1000 ** (np.arange(1, count + 1) / count) - 1) / 999
        *_, last = bdf.follow(pulled, held, [*shares[:-1], 1])
        errors.append(abs(last.stress[0, 0] / relaxed(600) - 1))
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("name", CREEP_LAWS)
@pytest.mark.parametrize(("celsius", "stress"), [(25, 10), (125, 20), (-55, 70)])
def test_a_bar_pulled_at_a_laws_rate_flows_at_its_stress(box, name, celsius, stress):
    # The rate is from the closed forms' own code, which is checked against printed values.
    rate = tensile_rate(LAWS[name], stress, celsius + 273.15)
    bdf, leg = bar(box, solder(name), celsius)
    *_, last = bdf.follow(bdf.unloaded, leg(0, 0.05, 0.05 / rate), np.arange(1, 21) / 20)
    assert last.stress[0, 0] == pytest.approx(stress, rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rate", "quoted"),
    [("anand-sac", 1e-3, 42.1), ("anand-snpbag", 1e-2, 89), ("anand-snpb", 1e-2, 57)],
)
def test_anands_law_saturates_at_its_closed_form(box, name, rate, quoted):
    c = LAWS[name].rate
    z = rate * math.exp(c.activation / 298.15) / c.factor
    exact = c.saturation * z**c.saturation_exponent * math.asinh(z**c.sensitivity) / c.multiplier
    bdf, leg = bar(box, solder(name), 25)
    # The resistance nears its limit only as a power of the strain.
    shares = np.geomspace(1e-7, 1, 60)
    *_, last = bdf.follow(bdf.unloaded, leg(0, 100, 100 / rate), shares)
    assert last.stress[0, 0] == pytest.approx(exact, rel=1e-3)
    # The last is quoted as 55 to 59 MPa, and the others to their digits.
    assert exact == pytest.approx(quoted, rel=0.035 if name == "anand-snpb" else 0.005)


@pytest.mark.slow
@pytest.mark.parametrize("name", ANAND_LAWS)
def test_anands_law_hardens_and_softens_as_its_equations_say(box, name):
    c, warmth = LAWS[name].rate, math.exp(-LAWS[name].rate.activation / 348.15)

    def rates(_, state, pace):
        stress, resistance = state
        z = math.sinh(c.multiplier * max(stress, 1e-9) / resistance) ** (1 / c.sensitivity)
        gap, flow = (
            1 - resistance / (c.saturation * z**c.saturation_exponent),
            c.factor * warmth * z,
        )
        growth = c.hardening * math.copysign(abs(gap) ** c.hardening_exponent, gap)
        return MODULUS * (pace - flow), growth * flow

    bdf, leg = bar(box, solder(name), 75)
    now, state = bdf.unloaded, (0, c.resistance)
    for first, last, seconds in ((0, 0.01, 10), (0.01, 0.02, 10_000)):
        *_, now = bdf.adapt(now, leg(first, last, seconds), 1e-6, 0.1, EVENLY)
        pace = (last - first) / seconds
        state = solve_ivp(rates, (0, seconds), state, "Radau", args=(pace,), rtol=1e-8).y[:, -1]
        # A step may err by 1e-6 MPa of about 0.2, and there are up to a hundred.
        assert (now.stress[0, 0], now.history.internal[0, 0]) == pytest.approx(state, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("dim", "divisions", "tolerance"), [(2, 16, 0.003), (3, 4, 0.03)])
def test_nafems_r0027_test_7_a_thick_cylinder_in_steady_creep(box, dim, divisions, tolerance):
    grid = box(dim, divisions, sizes=(1, 1, 30))
    radius, angle = 100 * (1 + grid.points[:, 0]), np.pi / 2 * grid.points[:, 1]
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), grid.points[:, 2:]])
    space = Space(Mesh(points, grid.cells, grid.labels, grid.regions))
    fixed = abs(space.nodes) < 1e-9
    fixed[:, 2:] = True
    outward = 200 * np.array([1, 1, 0][:dim])
    forces = traction_forces(
        space,
        np.hypot(*space.nodes.T[:2]) < 100 + 1e-6,
        lambda x, _: outward * x / np.hypot(x[..., :1], x[..., 1:2]),
    )
    law = SteadyCreep(Norton(3.125e-14 / 3600, 5, 0), ((0, 200_000),), 0.3, 0)
    bdf = bdf_for(space, law, fixed)
    free, pressed = (bdf.newton.load(0, f) for f in (0.0, forces))
    [now] = bdf.follow(bdf.unloaded, Segment(free, pressed, 1e-3), [1])
    *_, now = bdf.follow(now, Segment(pressed, pressed, 100 * 3600), np.geomspace(1e-5, 1, 25))
    # Each cell has one pressure, so its mean stands for its centre.
    xx, yy, _, xy = (now.stress / MANDEL).reshape(len(space.cells), -1, 6).mean(axis=1).T[:4]
    x, y = points[grid.cells].mean(axis=1).T[:2]
    radii = np.hypot(x, y)
    hoop = (xx * y**2 + yy * x**2 - 2 * xy * x * y) / radii**2
    curve = np.polynomial.Polynomial.fit(radii**-0.4, hoop, 1)
    # The tolerance is what the polygon that stands for the tube costs. It falls as a side squared.
    assert curve(np.array([100, 150, 200]) ** -0.4) == pytest.approx(
        [130.39, 204.58, 250.39], rel=tolerance
    )


@given(
    st.sampled_from(list(LAWS)),
    st.integers(0, 10**6),
    st.floats(-55, 150),
    st.floats(-3, 5),
    st.booleans(),
)
def test_the_tangent_is_the_updates_derivative_and_creep_only_dissipates(
    name, seed, celsius, log_seconds, plane_stress
):
    first, second, nudge = np.random.default_rng(seed).normal(size=(3, 1, 6))
    law = solder(name)
    respond = partial(plane_stress_response, law) if plane_stress else law.respond
    history = respond(2e-3 * first, law.fresh(1), 20, 10).history
    here, above, below = (
        respond(3e-3 * second + step * nudge, history, celsius, 10**log_seconds)
        for step in (0, 1e-7, -1e-7)
    )
    slope = (above.stress - below.stress)[0] / 2e-7
    assert here.tangent[0] @ nudge[0] == pytest.approx(slope, abs=1e-4 * abs(slope).max())
    crept = (here.history.plastic - history.plastic)[0]
    assert crept[:3].sum() == pytest.approx(0, abs=1e-15)
    assert crept @ here.stress[0] >= 0


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("celsius", [-200, 180])
def test_the_update_bears_any_trial_strain(name, celsius):
    law, strains = solder(name), np.outer([0, *np.geomspace(1e-14, 10, 40)], [0, 0, 0, 1, 0, 0])
    for seconds in (1e-6, 1e8):
        stress = law.respond(strains, law.fresh(41), celsius, seconds).stress[:, 3]
        assert np.isfinite(stress).all()
        assert stress[0] == 0
        assert (stress[1:] > 0).all()


def test_a_step_that_fails_is_halved_and_in_the_end_an_error(box, monkeypatch):
    bdf, pulled, held = relaxing(box)
    solve, longest = bdf.newton.solve, 160

    def fussy(guess, at, before, seconds):
        if seconds > longest:
            raise NotConvergedError
        return solve(guess, at, before, seconds)

    monkeypatch.setattr(bdf.newton, "solve", fussy)
    assert [each.share for each in bdf.follow(pulled, held, [1])] == [0.25, 0.5, 0.75, 1]
    longest = 0
    with pytest.raises(SolveError, match="No equilibrium"):
        list(bdf.follow(pulled, held, [1]))
