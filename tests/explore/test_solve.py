"""`solve` with `out` needs the finest mesh's field, and solves no mesh twice to get it."""

import pytest

import chipcal
from chipcal.fem.solvers.problem import Problem

CASE = {"load.strain": 0.002}


@pytest.fixture
def solved(tmp_path, monkeypatch):
    """The unknowns of each mesh that is solved, starting from an empty cache."""
    monkeypatch.setenv("CHIPCAL_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("chipcal.report.pictures.render_pictures", lambda pictures: [b"", b""])
    sizes, solve = [], Problem.solve

    def counted(problem):
        sizes.append(problem.space.dofs)
        return solve(problem)

    monkeypatch.setattr(Problem, "solve", counted)
    return sizes


@pytest.mark.slow
@pytest.mark.parametrize("cache", [True, False])
def test_each_mesh_is_solved_once(solved, tmp_path, cache):
    fe = chipcal.solve(CASE, dim=2, out=tmp_path / "out", cache=cache)["fe"]
    assert solved == [level["dofs"] for level in fe["levels"]]
    assert (tmp_path / "cache").exists() == cache


def test_later_runs_solve_nothing(solved, tmp_path):
    first = chipcal.solve(CASE, dim=2, out=tmp_path / "a")
    solved.clear()
    assert chipcal.solve(CASE, dim=2) == chipcal.solve(CASE, dim=2, out=tmp_path / "b") == first
    assert solved == []


@pytest.mark.slow
@pytest.mark.parametrize("plane_strain", [False, True])
def test_known_measures_need_only_the_finest_mesh_for_the_same_field(
    solved, tmp_path, plane_strain
):
    options = {"dim": 2, "plane_strain": plane_strain}
    together = chipcal.solve(CASE, **options, out=tmp_path / "a", cache=False)
    assert chipcal.solve(CASE, **options) == together
    solved.clear()
    chipcal.solve(CASE, **options, out=tmp_path / "b")
    assert solved == [together["fe"]["dofs"]]
    assert (tmp_path / "a/field.vtu").read_bytes() == (tmp_path / "b/field.vtu").read_bytes()
