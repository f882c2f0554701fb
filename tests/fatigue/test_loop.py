import csv
import json

import numpy as np
import pytest

from chipcal.analytic import hysteresis
from chipcal.fatigue.life import fatigue_life
from chipcal.fatigue.loop.compare import hysteresis_loop
from chipcal.fem.chip import solve_chip
from chipcal.inputs.case import read_case
from chipcal.solving import Solving

SINE = {"cycle": {"low": 20, "high": 70, "shape": "sine", "period": 1440}}


@pytest.fixture
def cbga(examples):
    return examples / "cbga.toml"


@pytest.fixture
def daily(examples):
    return examples / "daily-cycle.toml"


def codes(result):
    return [notice["code"] for notice in result["notices"]]


def factors(case, daily):
    return [hysteresis_loop(case, field=field)["acceleration_factor"] for field in (daily, SINE)]


def test_the_cbga_lies_within_the_papers_own_30_percent(cbga, daily):
    assert factors(cbga, daily) == pytest.approx([2.06, 3.74], rel=0.3)


def test_the_cbga_at_a_given_stiffness_matches_a_separate_implementation(cbga, daily):
    case = read_case(cbga, {"loop.stiffness": 2000})
    assert factors(case, daily) == pytest.approx([2.17, 3.87], abs=0.005)


@pytest.mark.parametrize(
    ("scatter", "cycles"), [(["--sigma", 0.14], 946), (["--weibull-slope", 2], 1310 * 0.10025)]
)
def test_a_test_life_is_carried_to_years(cli, cbga, daily, scatter, cycles):
    arguments = "loop", cbga, "--field", daily, "--test-life", 1310, *scatter, "--best-dwell"
    result = cli(*arguments, "--json").json
    years = cycles * result["acceleration_factor"] / 365.25
    assert result["projection"]["field_years"] == pytest.approx(years, rel=1e-3)
    assert result["best_dwell"]["energy_per_hour"] > result["energy_per_hour"]
    assert f"{years:.3g} years" in cli(*arguments).out


def test_a_case_against_itself_has_no_acceleration(cbga):
    result = hysteresis_loop(cbga, field=cbga)
    assert (result["acceleration_factor"], result["norris_landzberg"]) == (1, 1)
    assert result["warnings"] == []


def test_a_field_case_may_be_another_assembly(cbga):
    result = hysteresis_loop(cbga, field=read_case(cbga, {"array.dnp": 12.7}))
    assert result["acceleration_factor"] > 1.2
    assert codes(result) == ["other-assembly"]


def test_a_chips_stiffness_gives_the_stress_of_equation_4(examples):
    case = examples / "resistor-2512.toml"
    loop = hysteresis_loop(read_case(case, {"loop.model": "clech"}))
    elastic = loop["stiffness"] * loop["shear_per_kelvin"] * 180
    assert elastic == pytest.approx(fatigue_life(case)["shear_stress"])


def test_a_chip_is_calibrated_unless_its_joint_is_given_in_clechs_terms(examples):
    def model(changes):
        return hysteresis_loop(read_case(examples / "resistor-2512.toml", changes))["model"]

    assert model({}) == "calibrated"
    assert model({"loop.stiffness": 900}) == model({"loop.shear_per_kelvin": 3e-4}) == "clech"


def test_a_chips_loop_is_near_a_separate_creep_fe_and_grows_as_the_cold_deepens(examples):
    cases = (read_case(examples / "resistor-2512.toml", {"cycle.low": t}) for t in (-55, -25, 0))
    deep, middling, mild = map(hysteresis_loop, cases)
    # The aim of the calibration, to which this part did not belong.
    assert deep["energy"] == pytest.approx(0.233, rel=0.3)
    assert deep["energy"] > middling["energy"] > mild["energy"]
    assert sum(deep["energy_shares"].values()) == pytest.approx(1)


def test_a_chip_outside_the_calibration_is_pointed_out():
    case = {"joint": {"solder": "SAC", "standoff": 0.3}, "cycle": {"low": -80, "high": -40}}
    found = [(each["key"], each["code"]) for each in hysteresis_loop(case)["notices"]]
    assert {
        ("joint.standoff", "out-of-range"),
        ("cycle", "out-of-range"),
        ("cycle", "little-creep"),
    } <= set(found)
    assert [code for _, code in found].count("out-of-range") == 2


def test_a_notice_on_the_field_says_so(cbga):
    [notice] = hysteresis_loop(cbga, field={"cycle": {"low": 0, "high": 100, "ramp": 30}})[
        "notices"
    ]
    assert (notice["key"], notice["code"]) == ("cycle.dwell", "leg-assumed")
    assert notice["values"]["setting"] == "field"
    assert notice["message"].startswith("field cycle.dwell: ")


def test_a_users_garofalo_law_gives_the_loop_of_the_built_in_one_that_it_copies(examples):
    own, schubert = (
        hysteresis_loop(read_case(examples / "own-creep.toml", {"loop.creep": name}))
        for name in ("garofalo", "schubert-sac")
    )
    assert own["indicative_mean_life"] == schubert["indicative_mean_life"]


def test_a_chips_stiffness_from_finite_elements(cli, examples):
    # With these expansions the case is itself a pure mismatch of chip and board.
    ctes = {"alumina": 6e-6, "SAC": 11e-6, "copper": 16e-6}
    case = read_case(examples / "resistor-2512.toml")
    pure = case.changed({f"materials.{name}.cte": cte for name, cte in ctes.items()})
    stress = solve_chip(pure.specimen.loaded("delta_t", 1), 2)["shear_stress"]
    loop = cli("loop", examples / "resistor-2512.toml", "--fe", "--dim", 2, "--json").json
    assert loop["stiffness_source"] == "fe"
    assert loop["stiffness"] * loop["shear_per_kelvin"] == pytest.approx(stress, rel=0.01)


@pytest.mark.parametrize("converged", [True, False])
def test_a_stiffness_from_an_unconverged_mesh_is_pointed_out(examples, converged, monkeypatch):
    solved = {"shear_stress": 10.0, "shear_stress_error": 0.1, "converged": converged}
    monkeypatch.setattr(Solving, "solve", lambda *_: solved)
    result = hysteresis_loop(examples / "resistor-2512.toml", fe=True)
    assert ("stiffness-not-converged" in codes(result)) != converged


def test_a_slow_or_open_loop_is_pointed_out(cbga, monkeypatch):
    cold = read_case(cbga, {"cycle.low": -40, "cycle.high": -20})
    assert codes(hysteresis_loop(cold)) == ["slow-to-settle", "nearly-elastic"]
    monkeypatch.setattr(hysteresis, "brentq", lambda *_, **__: 0.0)
    result = hysteresis_loop(cold)
    assert not result["settled"]
    assert codes(result)[0] == "loop-open"


@pytest.mark.slow
def test_the_written_loop_encloses_the_energy(cli, cbga, daily, tmp_path):
    assert cli("loop", cbga, "--field", daily, "--out", tmp_path).status == 0
    stored = json.loads((tmp_path / "loop.json").read_text())
    rows = list(csv.DictReader((tmp_path / "loop.csv").read_text().splitlines()))
    for name, energy in (("test", stored["energy"]), ("field", stored["field"]["energy"])):
        points = [(row["stress"], row["strain"]) for row in rows if row["loop"] == name]
        # The trapezium rule on 400 points.
        assert np.trapezoid(*np.array(points, float).T) == pytest.approx(energy, rel=5e-3)
        assert (tmp_path / f"stress-{name}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--set loop.creep=schubert", "Did you mean schubert-sac"),
        ("--set loop.stiffness=0", "loop.stiffness: must be from"),
        ("--set loop.shear_per_kelvin=250", "250 ppm/K"),
        ("--set array.material=alumna", "array.material: 'alumna' is not known"),
        ("--set array.joint_diameter=1.2", "touch at a pitch"),
        ("--set loop.creep=wong-snpb --set cycle.high=200", "melts SnPb"),
        ("--set cycle.shape=sine --best-dwell", "needs a trapezoid"),
        ("--test-life 1000 --sigma 0.2", "field: is missing"),
        ("--test-life 1000 --field DAILY", "either --weibull-slope"),
        ("--sigma 0.2 --field DAILY", "test_life: is missing"),
        ("--field REFERENCE", "reference.toml: cycle.low: is missing"),
        ("--fe", "chips only"),
        ("--set loop.model=calibrated", "cannot take an [array]"),
        ("--set loop.model=cleck", "Did you mean clech"),
        ("--set loop.creep=anand-sac", "Use life --creep anand-sac"),
    ],
)
def test_refusals(cli, cbga, daily, examples, arguments, message):
    files = {"DAILY": daily, "REFERENCE": examples / "reference.toml"}
    ran = cli("loop", cbga, *(files.get(word, word) for word in arguments.split()))
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err
