"""`fe` as a model. A narrow board keeps the meshes small."""

import csv
import io
import json

import pytest

import chipcal
from chipcal import InputError, SolveError
from chipcal.batch import local
from chipcal.fem import chip
from chipcal.models import fe
from chipcal.models.table import SHIPPED

CASE = {"board.width": 1.27, "load.strain": 0.001}
FILE = "[board]\nwidth = 1.27\n[load]\nstrain = 0.001\n"
COARSE = {"model": "fe", "tolerance": 0.05, "jobs": 1}


@pytest.fixture
def solves(monkeypatch, tmp_path):
    """The tasks that are really solved, from an empty cache."""
    monkeypatch.setenv("CHIPCAL_CACHE", str(tmp_path / "cache"))
    done, perform = [], local.perform
    monkeypatch.setattr(local, "perform", lambda *task: done.append(task) or perform(*task))
    return done


@pytest.mark.slow
@pytest.mark.parametrize(
    "load", [{"load.deflection": 2}, {"load.strain": -0.003}, {"load.delta_t": -60}]
)
def test_the_scaled_solve_is_what_that_load_gives_on_the_same_mesh(load):
    case = chipcal.read_case(CASE, load)
    [row] = chipcal.sweep(case, vary={"chip.band": [0.5]}, **COARSE)["rows"]
    direct = chip.solve_level(case.specimen, 3, 1)
    ours, theirs = ("shear_stress",) * 2 if "load.delta_t" in load else ("stress", "max_stress")
    # Only the iteration's residual lies between them.
    assert row["closed_form_force"] == pytest.approx(direct["force"], rel=1e-4)
    assert row[f"closed_form_{ours}"] == pytest.approx(direct[theirs], rel=1e-4)


@pytest.mark.slow
def test_the_error_that_it_carries_covers_the_distance_to_a_separate_implementation():
    result = chipcal.crack_risk(CASE | {"load.strain": 0.002}, **COARSE)
    mesh = result["mesh"]
    assert abs(result["force"] / 9.79 - 1) < mesh["force_error"] <= 0.05
    fine = chipcal.solve(CASE | {"load.strain": 0.002})["fe"]["max_stress"]
    assert abs(result["stress"] / fine - 1) < mesh["stress_error"] <= 0.05
    # A small probability goes as the stress over the strength, to the power of the modulus.
    worse = (1 + mesh["stress_error"]) / (1 - mesh["strength_error"])
    expected = result["probability"] * worse ** result["weibull"]["modulus"]
    assert mesh["least_probability"] < result["probability"]
    assert mesh["most_probability"] == pytest.approx(expected, rel=0.01)
    assert result["comparison"]["model"] == "calibrated"
    assert "mesh" not in result["comparison"]


@pytest.mark.slow
def test_a_list_solves_each_geometry_once_and_a_second_run_none(solves, write, cli, tmp_path):
    rows = [
        f"C{n},0805,{material},{(n - 2) * 300}" for n, material in enumerate(["X7R", "X5R"] * 4)
    ]
    parts = write(
        "p.csv",
        "\n".join(["ref,size,chip.material,strain (microstrain)", *rows, "C9,0402,X7R,900"]),
    )
    command = ["risk", write("c.toml", FILE), "--parts", parts, "--model", "FE", "--jobs", "1"]
    first = cli(*command, "--tolerance", "5%", "--json", "--out", tmp_path / "out")
    # The third is the part on which the strength was measured.
    assert len(solves) == 3
    assert "geometries: 3 of 3 solved" in first.err
    assert cli(*command, "--tolerance", "5%", "--json").json == first.json
    assert "The meshes leave" in cli(*command, "--tolerance", "5%").out
    assert len(solves) == 3

    listed = {part["ref"]: part for part in first.json["parts"]}
    alone = chipcal.crack_risk(CASE | {"load.strain": 0.0012}, **COARSE)
    assert listed["C6"]["probability"] == pytest.approx(alone["probability"])
    assert listed["C6"]["mesh"] == pytest.approx(alone["mesh"])
    assert listed["C0"]["probability"] == listed["C2"]["probability"] == 0
    most = sum(part["mesh"]["most_probability"] for part in listed.values())
    assert first.json["mesh"]["most_probability"] == pytest.approx(most, rel=0.01)
    table = csv.DictReader(io.StringIO((tmp_path / "out" / "risk.csv").read_text()))
    assert float(next(table)["stress_error"]) == first.json["mesh"]["stress_error"]


@pytest.mark.slow
def test_a_fit_gives_back_its_own_bend_whatever_the_mesh(examples):
    fit = chipcal.fit_strength(CASE, data=examples / "bend-test.csv", **COARSE)
    closed = chipcal.fit_strength(CASE, data=examples / "bend-test.csv")
    assert (fit["model"], 0 < fit["stress_error"] <= 0.05) == ("fe", True)
    assert [fit["modulus"], fit["strain"]] == pytest.approx([closed["modulus"], closed["strain"]])
    risk = chipcal.crack_risk(CASE | {"load.strain": fit["strain"]}, strength=fit, **COARSE)
    assert risk["probability"] == pytest.approx(0.63212, rel=1e-4)


@pytest.mark.slow
def test_sensitivity_to_the_load_takes_one_solve(solves):
    result = chipcal.sensitivity(CASE, vary={"load.strain": "+-10%"}, **COARSE)
    stress = result["measures"]["stress"]
    assert stress["keys"]["load.strain"]["elasticity"] == pytest.approx(1)
    assert (len(solves), result["tolerance"], 0 < stress["mesh_error"] <= 0.05) == (1, 0.05, True)


@pytest.mark.slow
def test_keys_without_effect_are_found_without_solving(solves):
    case = CASE | {"joint.wetting_angle": 30, "board.material": "FR-4 woven"}
    result = chipcal.sweep(case, vary={"load.strain": [0.001, 0.002]}, **COARSE)
    assert result["warnings"] == ["joint.wetting_angle: is not used by the fe model."]
    assert len(solves) == 1


def test_a_geometry_that_fails_spoils_only_its_own_rows():
    vary = {"joint.stencil_thickness": [0.01]}
    failed = chipcal.sweep(CASE | {"joint.fillet": "equilibrium"}, vary=vary, **COARSE)
    assert failed["failed"] == 1
    assert "joint.st" in failed["rows"][0]["error"]


@pytest.mark.slow
def test_a_mesh_error_that_is_out_of_reach_is_an_error(solves, monkeypatch, examples):
    monkeypatch.setattr("chipcal.fem.convergence.unknowns_that_fit", lambda _: 100)
    with pytest.raises(SolveError, match=r"did not reach .* Raise --tolerance"):
        chipcal.fit_strength(CASE, data=examples / "bend-test.csv", model="fe", tolerance=0.002)


def test_too_many_geometries_are_refused_before_any_is_solved(solves, monkeypatch):
    monkeypatch.setattr(fe, "MAX_FE_CASES", 2)
    with pytest.raises(InputError, match="3 geometries"):
        chipcal.sweep(CASE, vary={"chip.band": [0.3, 0.4, 0.5]}, **COARSE)
    assert solves == []


def test_options_of_fe_are_not_passed_over_by_a_closed_form():
    assert chipcal.crack_risk({}, tolerance=0.1)["warnings"][-1].startswith("tolerance: is not")
    with pytest.raises(InputError, match=r"^scheduler: .*--model fe"):
        chipcal.crack_risk(CASE, scheduler="tcp://127.0.0.1:1")
    with pytest.raises(InputError, match="Keep one"):
        chipcal.sensitivity(CASE, vary={"chip.band": "+-5%"}, model="fe", dim=2)


@pytest.mark.slow
def test_a_list_is_solved_on_a_dask_cluster(write):
    from distributed import LocalCluster

    parts = write("p.csv", "ref,size\nC1,0805\nC2,0805\n")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        remote = {"scheduler": cluster.scheduler_address, "cache": False}
        found = chipcal.crack_risk(CASE, parts=parts, **COARSE, **remote)
        assert cluster.scheduler.n_tasks == 2
    assert found["stress"] == pytest.approx(chipcal.crack_risk(CASE, **COARSE)["stress"])


@pytest.mark.slow
def test_solve_sets_the_model_beside_the_solve_that_it_scales():
    result = chipcal.solve(CASE | {"load.strain": 0.003}, model="fe", tolerance=0.05)
    ours, theirs = result["fe"], result["closed_form"]
    assert theirs["force"] == pytest.approx(ours["force"], rel=theirs["force_error"])
    assert theirs["stress"] == pytest.approx(ours["max_stress"], rel=theirs["stress_error"])


@pytest.mark.slow
def test_check_finds_the_shipped_results_again(write):
    record = json.loads((SHIPPED / "fe-results.json").read_text("utf-8"))
    bends = [row for row in record["rows"] if "load.delta_t" not in row["case"]]
    record["rows"] = sorted(bends, key=lambda row: row["fe"]["dofs"])[:2]
    result = chipcal.check("fe", results=write("fe-results.json", json.dumps(record)))
    assert result["cases"] == 2
    # Each side is solved to 1 %.
    assert all(abs(found["worst"]) < 0.02 for found in result["measures"].values())
