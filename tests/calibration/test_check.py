import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock
from xml.etree import ElementTree

import pytest

import chipcal
from chipcal.calibration import fe_results

MODELS = """
from chipcal.models.registry import built_in_model
print("loading")
good = built_in_model("calibrated").function

def high(specimen):
    print("working")
    return {name: 1.2 * value for name, value in good(specimen).items()}

def backwards(specimen):
    return {name: value * specimen.board.thickness**-2 for name, value in good(specimen).items()}

def raises(specimen):
    return good(specimen) if specimen.chip.length < 5 else 1 / 0

def nan(specimen):
    return good(specimen) | {"stress": float("nan")}

def exits(specimen):
    raise SystemExit(0)

def no_mapping(specimen):
    return 3.0
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "mine.py").write_text(MODELS)
    return tmp_path / "mine.py"


@pytest.mark.slow
@pytest.mark.parametrize("thermal", [[], ["--thermal"]])
def test_calibrated_meets_its_documented_accuracy_without_loading_gmsh(thermal):
    code = "import sys; sys.modules['gmsh'] = None; from chipcal.__main__ import main; main()"
    assert (
        subprocess.run(
            [sys.executable, "-c", code, "check", *thermal], capture_output=True
        ).returncode
        == 0
    )


@pytest.mark.slow
def test_a_biased_model_fails_and_the_baseline_shows_what_broke(cli, file, tmp_path):
    ran = cli(
        "check",
        "--model",
        f"{file}:high",
        "--baseline",
        "calibrated",
        "--junit",
        tmp_path / "a.xml",
        "--json",
    )
    assert (ran.status, ran.json["passed"]) == (1, False)
    assert ran.json["measures"]["force"]["bias"] == pytest.approx(0.2, abs=0.005)
    change = ran.json["baseline"]["measures"]["force"]
    assert (change["improved"], change["worsened"]) == (0, ran.json["cases"])
    suite = ElementTree.parse(tmp_path / "a.xml").getroot()
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure")) == 2


def test_each_stored_specimen_is_built_once(monkeypatch):
    monkeypatch.setattr(
        fe_results, "build_specimen", build := Mock(wraps=fe_results.build_specimen)
    )
    cases = chipcal.check()["cases"]
    built = build.call_count
    assert built == cases + chipcal.check(thermal=True)["cases"]


@pytest.mark.slow
def test_each_limit_can_pass_and_fail(file):
    loose = {"max_force_error": "30 %", "max_stress_error": 0.5}
    assert chipcal.check(f"{file}:high", **loose)["passed"]
    assert not chipcal.check(f"{file}:high", **loose, max_rms_error=0.1)["passed"]
    assert not chipcal.check(f"{file}:high", **loose, baseline="calibrated", max_regression=0.1)[
        "passed"
    ]


def test_a_reversed_trend_is_named(file):
    loose = {"max_force_error": "1000 %", "max_stress_error": "1000 %"}
    found = chipcal.check(f"{file}:backwards", **loose, strict_trends=True)
    assert {(t["key"], t["kind"]) for t in found["trends"]} == {("board.thickness", "opposite")}
    assert [limit["name"] for limit in found["limits"] if not limit["passed"]] == [
        "opposite trends"
    ]
    assert chipcal.check()["trends"] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "message"),
    [
        ("raises", "ZeroDivisionError"),
        ("nan", "nan"),
        ("exits", "SystemExit"),
        ("no_mapping", "mapping"),
    ],
)
def test_a_model_without_a_result_fails(cli, file, function, message):
    ran = cli("check", "--model", f"{file}:{function}")
    assert ran.status == 1
    assert message in ran.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--model", "disertation"], "Did you mean dissertation"),
        (["--model", "missing.py:f"], "cannot be read"),
        (["--model", "blattau-hillman"], "load.delta_t"),
        (["--max-force-error", "5"], "Write 5%"),
        (["--max-regression", "1%"], "--baseline"),
    ],
)
def test_bad_arguments_exit_with_2(cli, arguments, message):
    ran = cli("check", *arguments)
    assert (ran.status, message in ran.err) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize("thermal", [False, True])
@pytest.mark.parametrize("cases", ["real", "plain"])
def test_calibrated_meets_the_default_limits_of_either_set(cases, thermal):
    found = chipcal.check(cases=cases, thermal=thermal)
    assert (found["passed"], found["case_set"]) == (True, cases)


@pytest.mark.slow
def test_a_table_that_knows_no_lands_fails_on_the_real_cases(cli):
    table = Path(__file__).parent.parent / "stored" / "1" / "calibration.json"
    assert "--cases real" in cli("check", "--model", table).out
    assert cli("check", "--model", table, "--cases", "Real").status == 1


@pytest.mark.parametrize("given", [{"cases": "ideal"}, {"cases": "real", "results": "own.json"}])
def test_cases_that_cannot_be_used_are_refused(given):
    with pytest.raises(chipcal.InputError, match=r"^cases: "):
        chipcal.check(**given)
