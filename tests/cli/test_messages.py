"""What the terminal shows: few warnings, units, models, and which figure to use."""

import numpy as np
import pytest

import chipcal
from chipcal.specimen import SIZES


@pytest.mark.slow
def test_many_parts_give_one_warning_for_each_cause(examples, tmp_path):
    random = np.random.default_rng(0)
    standoffs = random.uniform(0.05, 0.4, 300).round(3)
    rows = (f"C{n},{random.choice(list(SIZES))},{each}\n" for n, each in enumerate(standoffs))
    (tmp_path / "parts.csv").write_text("ref,size,standoff\n" + "".join(rows))
    warnings = chipcal.crack_risk(examples / "capacitor-1206.toml", parts=tmp_path / "parts.csv")[
        "warnings"
    ]
    assert len(warnings) < 12
    high = standoffs[standoffs > 0.254]
    [line] = [each for each in warnings if "standoff" in each and "applet" in each]
    assert f"{high.min():g} to {high.max():g} mm is outside" in line
    assert f"({len(high)} parts: " in line


def test_a_sweep_gives_each_cause_of_failure_with_its_count():
    vary = {"chip.band": [0.5, 1.1, 1.2], "joint.standoff": [0.1, 5]}
    count, *causes = chipcal.sweep({"load.strain": 0.001}, vary=vary)["warnings"]
    assert count == "5 of 6 cases failed."
    assert [(each.split(":")[0], each.split("(")[-1][0]) for each in causes] == [
        ("joint.standoff", "1"),
        ("chip.band", "4"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "key", "value"),
    [
        ("solve reference.toml --dim 2 --tolerance 2%", "tolerance", 0.02),
        ("sweep reference.toml --vary pad.length=1 --dim 2 --tolerance 2%", "tolerance", 0.02),
        ("life resistor-2512.toml --fraction 0,1%", "fraction", 0.001),
        ("fit bend-test.csv --case capacitor-1206.toml --confidence 90%", "confidence", 0.9),
    ],
)
def test_ratios_may_be_percentages(cli, examples, monkeypatch, command, key, value):
    monkeypatch.chdir(examples)
    assert cli(*command.split(), "--json").json[key] == value
    assert cli(*command.replace("%", "mm").split()).status == 2


@pytest.mark.parametrize(
    ("model", "measure", "warned"),
    [("calibrated", "max_stress", True), ("applet", "stress", False)],
)
def test_a_closed_forms_stress_stands_beside_what_it_predicts(
    cli, examples, model, measure, warned
):
    command = ("solve", examples / "reference.toml", "--dim", "2", "--model", model)
    ran, result = cli(*command), cli(*command, "--json").json
    [line] = [each for each in ran.out.splitlines() if each.startswith(f"{measure}, MPa")]
    assert float(line.split()[-1]) == pytest.approx(result["closed_form"]["stress"], rel=1e-3)
    assert result["compared_with"] == measure
    assert ("2D FE is a strip" in ran.err) == warned


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (
            "sweep reference.toml --vary pad.length=1",
            ["pad.length, mm", "dissertation", "force, N"],
        ),
        ("risk reference.toml --parts pad-designs.csv", ["applet,", "calibrated,", "microstrain"]),
        ("loop cbga.toml", ["Clech", "1/K", "life, cycles"]),
    ],
)
def test_tables_name_their_units_and_models(cli, examples, monkeypatch, command, words):
    monkeypatch.chdir(examples)
    shown = cli(*command.split()).out
    assert [word for word in words if word not in shown] == []


@pytest.mark.parametrize(
    ("settings", "law"),
    [
        ([], "syed"),
        (["joint.solder=SnPb"], "engelmaier"),
        (["joint.solder=SnPb", "cycle.dwell=0"], None),
        (["joint.solder=SnBi", "materials.SnBi.modulus=40000"], None),
    ],
)
def test_life_says_which_life_to_use(cli, examples, settings, law):
    command = ["life", examples / "resistor-2512.toml", *(f"--set={each}" for each in settings)]
    result = cli(*command, "--json").json
    assert result["recommended"] == law
    assert result["advice"] in cli(*command).out
