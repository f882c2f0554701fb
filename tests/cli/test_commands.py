import subprocess
import sys
from pathlib import Path
from unittest.mock import create_autospec

import pytest

import chipcal

NO_GMSH = """
import sys
class Missing:
    def find_spec(self, name, *_):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
sys.meta_path.insert(0, Missing())
from chipcal.__main__ import main
main()
"""


@pytest.mark.slow
def test_solve_prints_one_json_object_and_writes_its_field(cli, examples, tmp_path):
    ran = cli(
        "solve",
        examples / "reference.toml",
        "--dim",
        2,
        "--set",
        "joint.standoff=10 mil",
        "--out",
        tmp_path,
        "--json",
    )
    assert ran.status == 0
    assert ran.json["fe"]["force"] == pytest.approx(48.8, rel=0.01)
    assert {"stress", "max_stress", "force_error", "stress_error", "dofs"} <= ran.json["fe"].keys()
    assert {"force", "stress"} <= ran.json["closed_form"].keys()
    assert {file.name for file in tmp_path.iterdir()} == {
        "solve.json",
        "field.vtu",
        "mesh.png",
        "sigma_xx.png",
    }


def test_solve_exits_with_1_when_the_tolerance_is_out_of_reach(cli, examples, monkeypatch):
    monkeypatch.setattr("chipcal.fem.convergence.MAX_LEVEL", {2: 2})
    ran = cli("solve", examples / "reference.toml", "--dim", 2, "--tolerance", 1e-4, "--no-cache")
    assert (ran.status, "was not reached" in ran.err) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "chip.band=2"], "chip.band"),
        (["--set", "chip.band"], "KEY=VALUE"),
        (["--set", "load.delta_t=100", "--model", "applet"], "is for a bend"),
        (["--plane-strain"], "2D only"),
        (["--tolerance", "1"], "0.01 is 1 %"),
        (["--tolerance", "1e-6"], "unknowns"),
    ],
)
def test_bad_input_exits_with_2(cli, examples, arguments, message):
    ran = cli("solve", examples / "reference.toml", *arguments)
    assert (ran.status, ran.out, message in ran.err) == (2, "", True)


@pytest.mark.parametrize(
    ("command", "function"),
    [
        ("solve", chipcal.solve),
        ("life", chipcal.fatigue_life),
        ("sweep --scheduler there", chipcal.sweep),
        ("sensitivity --vary pad.length=1:2 --scheduler there", chipcal.sensitivity),
    ],
)
def test_shared_options_reach_the_function(cli, examples, monkeypatch, command, function):
    called = create_autospec(function, side_effect=SystemExit)
    monkeypatch.setattr(f"{function.__module__}.{function.__name__}", called)
    shared = "--dim 2 --tolerance 0.05 --plane-strain --out here --jobs 3 --no-cache"
    cli(*command.split(), examples / "reference.toml", *shared.split())
    given = {"dim": 2, "tolerance": 0.05, "plane_strain": True, "out": Path("here"), "jobs": 3}
    given |= {"cache": False} | ({"scheduler": "there"} if "--scheduler" in command else {})
    assert given.items() <= called.call_args.kwargs.items()


def test_an_unwritable_folder_is_refused_before_solving(cli, tmp_path):
    (tmp_path / "file").touch()
    ran = cli("run", "--out", tmp_path / "file" / "out")
    assert (ran.status, "cannot be written" in ran.err, "solved" in ran.err) == (2, True, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("risk capacitor-1206.toml", 0),
        ("life resistor-2512.toml", 0),
        ("loop cbga.toml", 0),
        ("sweep reference.toml --vary pad.length=1,1.2", 0),
        ("solve reference.toml --no-cache", 1),
    ],
)
def test_without_gmshs_libraries_closed_forms_work_and_fe_names_the_packages(
    examples, arguments, status
):
    command = [sys.executable, "-c", NO_GMSH, *arguments.split()]
    ran = subprocess.run(command, cwd=examples, capture_output=True, text=True)
    assert ran.returncode == status
    assert ("apt-get install libglu1-mesa" in ran.stderr) == bool(status)
    assert "Traceback" not in ran.stderr
