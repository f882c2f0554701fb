"""What an editor is told of the public interface, and that it is true."""

import inspect
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Annotated, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from typeguard import CollectionCheckStrategy, check_type

import chipcal

FUNCTIONS = [name for name in chipcal.__all__ if name.islower()]
RESULTS = [name for name in chipcal.__all__ if name.endswith("Result")]
BENT = {"chip.size": "1206", "load.strain": 0.002}
HEATED = {"load.delta_t": 100}

# Each line must draw the message in its comment from mypy, and the others none.
PROGRAM = """
import chipcal
from chipcal import *
fe = solve("case.toml", dim=2)["fe"]
reveal_type(fe["force"])  # Revealed type is "(builtins.)?float"
reveal_type(chipcal.read_case({}).specimen.chip.length)  # Revealed type is "(builtins.)?float"
fe["forse"]  # has no key "forse"
chipcal.solve("case.toml", dim="2")  # incompatible type "str"
chipcal.solve("case.toml", dims=2)  # Unexpected keyword argument "dims"
chipcal.slove  # has no attribute "slove"
fit = chipcal.fit_strength("case.toml", data="test.csv")
one: chipcal.RiskResult = chipcal.crack_risk("case.toml", strength=fit)
many: chipcal.PartsRiskResult = chipcal.crack_risk("case.toml", parts="parts.csv")
many = chipcal.crack_risk("case.toml", log="log.csv")
chipcal.crack_risk("case.toml")["parts"]  # has no key "parts"
"""


@pytest.mark.slow
def test_mypy_sees_every_public_name_and_catches_mistakes(tmp_path):
    lines = PROGRAM.splitlines()
    for name in chipcal.__all__:
        lines.append(f'reveal_type(chipcal.{name})  # Revealed type is "(def |Overload)')
    (tmp_path / "use.py").write_text("\n".join(lines))
    # The libraries' own types add nothing here, and reading them takes a minute.
    source = str(Path(chipcal.__file__).parent.parent)
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--no-site-packages",
        "--follow-imports=silent",
        "use.py",
    ]
    ran = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"MYPYPATH": source}, capture_output=True, text=True
    )
    for number, line in enumerate(lines, start=1):
        said = " ".join(re.findall(rf"^use.py:{number}: (.*)", ran.stdout, re.MULTILINE))
        expected = line.partition("  # ")[2]
        assert re.search(expected, said) if expected else not said, f"{line}\n{said}{ran.stderr}"


def test_importing_chipcal_and_naming_its_results_loads_no_library():
    code = f"""
        import sys, chipcal
        assert [name for name in sys.modules if name.startswith("chipcal.")] == []
        [getattr(chipcal, name) for name in {RESULTS}]
        assert not {{"numpy", "scipy", "gmsh", "skfem", "matplotlib"}} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(code)], check=True)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_returns_a_type_that_users_can_name(name):
    function = getattr(chipcal, name)
    hints = get_type_hints(function)
    assert hints.keys() == {*inspect.signature(function).parameters, "return"}
    for returned in get_args(hints["return"]) or [hints["return"]]:
        assert getattr(chipcal, returned.__name__) is returned


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_each_parameter(name):
    function = getattr(chipcal, name)
    section = inspect.getdoc(function).partition("Args:\n")[2]
    named = ", ".join(re.findall(r"^    (\w[\w, ]*):", section, re.MULTILINE)).split(", ")
    assert sorted(named) == sorted(inspect.signature(function).parameters)


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_has_notices(name):
    assert {"notices", "warnings"} <= getattr(chipcal, name).__required_keys__


def without_a_unit(hint, path):
    if hint is float:
        yield path
    elif is_typeddict(hint):
        for key, each in get_type_hints(hint, include_extras=True).items():
            yield from without_a_unit(each, f"{path}.{key}")
    elif get_origin(hint) is not Annotated:
        for each in get_args(hint):
            yield from without_a_unit(each, path)


@pytest.mark.parametrize("name", RESULTS)
def test_every_number_of_a_result_has_its_unit(name):
    assert list(without_a_unit(getattr(chipcal, name), name)) == []


CALLS = [
    ("SolveResult", lambda _: chipcal.solve(BENT, dim=2, model="applet")),
    ("SolveResult", lambda _: chipcal.solve(HEATED, dim=2)),
    ("ExportResult", lambda out: chipcal.export(BENT, dim=2, level=0, out=out / "chip.inp")),
    ("SweepResult", lambda _: chipcal.sweep(BENT, vary={"chip.band": [0.4, 9]}, dim=2)),
    (
        "SensitivityResult",
        lambda _: chipcal.sensitivity(BENT, vary={"pad.length": "+-5%"}, samples=8),
    ),
    ("CalibrationResult", lambda _: chipcal.calibrate()),
    ("CheckResult", lambda _: chipcal.check("applet", baseline="dissertation")),
    ("RiskResult", lambda _: chipcal.crack_risk(BENT)),
    ("RiskResult", lambda _: chipcal.crack_risk({})),
    ("RiskResult", lambda _: chipcal.crack_risk({"board.width": 1.27}, model="fe", jobs=1)),
    ("PartsRiskResult", lambda _: chipcal.crack_risk(BENT, parts="parts.csv", log="gauge-log.csv")),
    ("RiskResult", lambda _: chipcal.crack_risk(BENT, strength="soft")),
    (
        "PartsRiskResult",
        lambda _: chipcal.crack_risk(
            BENT, parts="bill.csv", strength=chipcal.fit_strength(BENT, data="bend-test.csv")
        ),
    ),
    ("BendResult", lambda _: chipcal.bend(BENT, dim=2, tolerance=0.2)),
    ("FitResult", lambda _: chipcal.fit_strength(BENT, data="bend-test.csv")),
    ("InspectResult", lambda _: chipcal.inspect_file("parts.csv")),
    ("LifeResult", lambda _: chipcal.fatigue_life(HEATED)),
    ("LifeResult", lambda _: chipcal.fatigue_life("capacitor-1005m.toml", fe=True, dim=2)),
    ("LifeResult", lambda _: chipcal.fatigue_life("own-creep.toml", creep="garofalo", dim=2)),
    ("SweepResult", lambda _: chipcal.sweep("own-creep.toml", vary={"cycle.low": [0]})),
    ("CheckResult", lambda _: chipcal.check("blattau-hillman", life=True)),
    ("LoopResult", lambda _: chipcal.hysteresis_loop("resistor-2512.toml")),
    ("LoopResult", lambda _: chipcal.hysteresis_loop("resistor-2512.toml", fe=True, dim=2)),
    (
        "LoopResult",
        lambda _: chipcal.hysteresis_loop(
            "cbga.toml", field="daily-cycle.toml", test_life=1310, sigma=0.14, best_dwell=True
        ),
    ),
    (
        "BoardResult",
        lambda _: chipcal.board_risk(
            "board/sensor.kicad_pcb",
            fixture="board/connector.toml",
            gauges="board/gauges.csv",
            model="calibrated",
            max_ppm=10,
            tolerance=0.2,
        ),
    ),
    ("RunResult", lambda _: chipcal.run("fillet", jobs=1)),
]


def test_every_result_type_is_tried():
    assert {name for name, _ in CALLS} == set(RESULTS)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "call"), CALLS, ids=[name for name, _ in CALLS])
def test_a_result_is_a_plain_dictionary_of_its_type(name, call, examples, tmp_path, monkeypatch):
    monkeypatch.chdir(examples)
    result = call(tmp_path)
    assert type(result) is dict
    # A missing key, a key that the type lacks and a value of another type all fail.
    every = CollectionCheckStrategy.ALL_ITEMS
    check_type(result, getattr(chipcal, name), collection_check_strategy=every)
