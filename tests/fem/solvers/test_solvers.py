import numpy as np
import pytest
from scipy.sparse.linalg import spsolve

from chipcal.fem.chip import solve_chip
from chipcal.fem.elements.assembly import constrained, half_stiffness
from chipcal.fem.elements.space import Space
from chipcal.fem.models.chip.problem import chip_problem
from chipcal.fem.solvers import linear, memory
from chipcal.fem.solvers.cholesky import factorise
from chipcal.fem.solvers.problem import Problem
from chipcal.meshes.chip import chip_mesh
from chipcal.specimen import InputError, Material, SolveError, build_specimen

BODY = {"body": Material("body", 1000, 0.3, 1e-5)}


def chip(level, changes=None):
    specimen = build_specimen({"load.strain": 0.002} | (changes or {}))
    return chip_problem(specimen, chip_mesh(specimen, 3, level))


@pytest.fixture(params=[2, 3])
def system(box, request):
    space = Space(box(request.param, {2: 12, 3: 4}[request.param], jostle=0.2))
    law = Problem(space, BODY, None, None).law
    half = constrained(half_stiffness(space, law), space.nodes < 1e-12)
    return space, half, np.random.default_rng(1).normal(size=space.dofs)


@pytest.fixture(params=[1, 2])
def threads(monkeypatch, request):
    monkeypatch.setattr("chipcal.fem.threads.thread_count", lambda: request.param)


def test_cholesky_agrees_with_superlu(system, threads):
    space, half, load = system
    found = factorise(half, space.nodes).solve(load)
    assert found == pytest.approx(spsolve((half + half.T).tocsc(), load), abs=1e-10)


def test_a_loose_part_is_an_error_on_either_thread(system, threads):
    space, half, _ = system
    for block in (0, -1):
        broken = half.copy()
        broken.data[block] *= -1
        with pytest.raises(SolveError, match="not positive definite"):
            factorise(broken, space.nodes)


@pytest.mark.slow
def test_condensing_leaves_the_schur_complement(system):
    space, half, load = system
    keep = space.on_plane(0, 1)
    factors, kept = factorise(half, space.nodes, keep), np.repeat(keep, space.dim)
    inverse = np.linalg.inv((half + half.T).toarray())
    assert factors.remainder == pytest.approx(np.linalg.inv(inverse[kept][:, kept]), abs=1e-7)
    found = factors.solve(load, lambda condensed: np.linalg.solve(factors.remainder, condensed))
    assert found == pytest.approx(inverse @ load, abs=1e-10)


@pytest.mark.slow
def test_iteration_gives_the_direct_answer(monkeypatch, threads):
    direct = chip(0).solve()
    monkeypatch.setattr(linear, "DIRECT_LIMIT", 0)
    iterated = chip(0).solve()
    assert (direct.iterations, iterated.iterations > 0) == (0, True)
    # Far below the discretisation error of any mesh.
    assert (
        abs(iterated.displacement - direct.displacement).max()
        < 1e-7 * abs(direct.displacement).max()
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes", [{"joint.standoff": 0.01}, {"board.thickness": 0.8}, {"chip.material": "alumina"}]
)
def test_iterations_stay_few_on_hard_cases(changes):
    # The benchmarks see about 15 at every size.
    assert 0 < chip(1.3, changes).solve().iterations < 24


def test_a_missing_support_is_an_error_even_under_a_balanced_load(box):
    space = Space(box(2, 2))
    fixed = (space.nodes < 1e-12) & [True, False]
    with pytest.raises(SolveError, match="rigid body"):
        Problem(space, BODY, fixed, 0 * space.nodes, delta_t=100).solve()


def test_an_unconverged_solve_is_an_error(monkeypatch):
    monkeypatch.setattr(linear, "DIRECT_LIMIT", 0)
    monkeypatch.setattr(linear, "_MAX_ITERATIONS", 3)
    with pytest.raises(SolveError, match="residual"):
        chip(0).solve()


def test_a_matrix_that_is_not_in_equilibrium_is_an_error(box):
    space = Space(box(2, 2))
    matrix = half_stiffness(space, Problem(space, BODY, None, None).law)
    matrix.data[0] *= 1.5
    matrix.data[-1] *= 1.5
    with pytest.raises(SolveError, match="imbalance"):
        linear.solve_system(space, lambda: matrix, 1 + 0 * space.nodes, space.nodes < 1e-12)


def test_a_tolerance_beyond_any_memory_is_refused_before_meshing(monkeypatch):
    monkeypatch.setattr("chipcal.fem.models.chip.problem.chip_mesh", None)
    with pytest.raises(InputError, match=r"^tolerance: .* unknowns"):
        solve_chip(build_specimen({"load.strain": 0.002}), 3, 1e-5)


def test_refinement_stops_short_of_the_memory_limit_and_says_so(monkeypatch):
    monkeypatch.setattr(memory, "MAX_UNKNOWNS", 4000)
    result = solve_chip(build_specimen({"load.strain": 0.002}), 2, 0.002)
    assert not result["converged"]
    assert result["dofs"] <= 4000
    assert max(result["force_error"], result["stress_error"]) > 0.002


def test_a_hopeless_tolerance_is_refused_after_the_first_estimate(monkeypatch):
    monkeypatch.setattr(memory, "MAX_UNKNOWNS", 13_000)
    with pytest.raises(InputError, match=r"^tolerance: .* unknowns"):
        solve_chip(build_specimen({"load.strain": 0.002}), 2, 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("limit", [0, 10**6])
def test_rounding_on_a_foil_of_a_board_is_not_taken_for_a_failed_solve(monkeypatch, limit):
    monkeypatch.setattr(linear, "DIRECT_LIMIT", limit)
    solution = chip(0, {"board.thickness": 0.1, "board.width": 300.0}).solve()
    assert solution.residual > 1e-6
    assert solution.imbalance < 1e-5
