import csv
import json

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import chipcal
from chipcal import InputError, read_case
from chipcal.fatigue.creep.cycling import CreepFe
from chipcal.fatigue.creep_laws import creep_law
from chipcal.fem.export.calculix import run_ccx
from chipcal.fem.models.chip.cycling import settle
from chipcal.fem.solvers.newton import Newton, NotConvergedError

QUICK = {"dim": 2, "plane_strain": True, "tolerance": 0.2}
NORTON = {"creep": {"factor": 5e-3, "exponent": 5, "activation": 7000}}
ANAND = {"resistance": 21, "activation": 9320, "factor": 3501, "multiplier": 4}
ANAND |= {"sensitivity": 0.25, "hardening": "180 GPa", "saturation": 30.2}
ANAND |= {"saturation_exponent": 0.01, "hardening_exponent": 1.78}


@pytest.fixture
def resistor(examples):
    return examples / "resistor-2512.toml"


def said(result):
    return {notice["code"]: notice["values"] for notice in result["notices"]}


@pytest.mark.slow
def test_the_command_gives_syeds_lives_the_loop_and_the_damage(cli, resistor, tmp_path):
    arguments = "life", resistor, "--creep", "Wiese-SAC", "--dim", 2
    ran = cli(*arguments, "--json", "--out", tmp_path)
    creep, lives = ran.json["creep"], ran.json["lives"]
    assert ran.status == 0
    assert lives["syed-creep-energy"]["cycles"] == pytest.approx(1 / (0.0015 * creep["energy"]))
    assert lives["syed-creep-strain"]["cycles"] == pytest.approx(1 / (0.0468 * creep["strain"]))
    sources = [creep[f"energy_{source}_error"] for source in ("mesh", "step", "settling")]
    assert 0 < sum(sources) == pytest.approx(creep["energy_error"])
    assert 0.02 < creep["energy_error"] <= 0.03
    assert json.loads((tmp_path / "life.json").read_text())["creep"] == creep
    *_, last = csv.DictReader((tmp_path / "loop.csv").read_text().splitlines())
    assert (float(last["time"]), float(last["energy"])) == pytest.approx((80, creep["energy"]))
    field = meshio.read(tmp_path / "field.vtu")
    under = field.point_data["creep_energy"][field.cells[0].data[field.cell_data["joint"][0] == 1]]
    assert under.min() < creep["energy"] < under.max()
    for name in ("loop", "stress", "creep_energy", "mesh"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    # A strip is not to be trusted for a life.
    assert (ran.json["recommended"], "dim: a 2D strip" in ran.err) == ("syed", True)
    assert f"{creep['energy']:.4g}" in cli(*arguments).out


def test_a_tolerance_that_is_given_holds_even_if_it_is_the_commands_usual_one(
    cli, resistor, monkeypatch
):
    def stop(_, tolerance):
        raise chipcal.SolveError(f"asked for {tolerance}.")

    monkeypatch.setattr("chipcal.solving.Solving.solve", lambda _, task: stop(*task.args))
    arguments = "life", resistor, "--creep", "wiese-sac"
    assert "asked for 0.02." in cli(*arguments, "--tolerance", "2%").err
    assert "asked for 0.03." in cli(*arguments).err


def test_a_users_constants_are_the_built_in_laws_when_they_repeat_them(resistor):
    own = creep_law(read_case(resistor, {"creep": ANAND}), "anand")
    assert own.rate == creep_law(read_case(resistor), "anand-sac").rate
    assert own.modulus == ((0, 50000),)
    hourly = {"factor": "18 1/h", "exponent": 5, "activation": "58.2012383 kJ/mol"}
    found = creep_law(read_case(resistor, {"creep": hourly}), "norton").rate
    assert vars(found) == pytest.approx(NORTON["creep"])


@pytest.mark.slow
def test_a_law_outside_its_rates_or_without_a_life_says_so(resistor):
    def warned(law, changes):
        result = chipcal.fatigue_life(read_case(resistor, changes), creep=law, **QUICK)
        return said(result), result["lives"]

    found, lives = warned("anand-sac", {})
    rates = found["rates-outside"]
    assert (rates["slowest"], rates["fastest"], rates["side"]) == (1e-5, 1e-3, "slower")
    assert found["no-life-constant"] == {"law": "anand-sac"}
    assert "syed-creep-energy" not in lives
    assert not warned("schubert-sac", {})[0].keys() & {"rates-outside", "rates-unchecked"}
    found, _ = warned("schubert-sac", {"creep.rates": [1e-12, 1e-7]})
    assert found["rates-outside"]["side"] == "faster"
    own = NORTON | {"creep.strain_constant": 0.05, "creep.hardening": 9}
    result = chipcal.fatigue_life(read_case(resistor, own), creep="norton", **QUICK)
    assert "rates-unchecked" in said(result)
    assert "creep.hardening: is not used by 2D creep FE." in result["warnings"]
    assert "syed-creep-strain" in result["lives"]


@pytest.mark.slow
def test_the_modulus_is_the_laws_and_the_expansion_the_cases(resistor):
    def life(changes):
        return chipcal.fatigue_life(read_case(resistor, changes), creep="wong-snpb", **QUICK)

    usual, stiff, swelling = (
        life({f"materials.SAC.{name}": value})
        for name, value in (("poisson", 0.36), ("modulus", 9e4), ("cte", 3e-5))
    )
    assert stiff["creep"]["energy"] == pytest.approx(usual["creep"]["energy"], rel=1e-9)
    assert "materials.SAC.modulus: is not used by 2D creep FE." in stiff["warnings"]
    assert said(usual)["other-alloy"] == {"solder": "SAC", "law": "wong-snpb", "alloy": "SnPb"}
    assert swelling["creep"]["energy"] > 1.2 * usual["creep"]["energy"]


@pytest.mark.slow
def test_a_chip_that_expands_with_its_board_still_tires_its_solder(resistor):
    case = read_case(resistor, {"materials.alumina.cte": 16e-6})
    lives = chipcal.fatigue_life(case, creep="schubert-sac", **QUICK)["lives"]
    assert list(lives) == ["syed-creep-energy", "syed-creep-strain"]


def log_case(resistor, write, minutes, celsius):
    rows = "\n".join(f"{t:.4f},{c:.3f}" for t, c in zip(minutes, celsius, strict=True))
    log = write("log.csv", f"time (min),temperature (C)\n{rows}")
    return read_case(resistor, {"cycle.profile": str(log)})


@pytest.mark.slow
def test_a_noisy_log_of_a_sine_gives_the_sines_energy(resistor, write):
    minutes = np.linspace(0, 120, 721)
    noise = np.random.default_rng(1).normal(0, 0.15, 721)
    logged = log_case(resistor, write, minutes, 50 - 50 * np.cos(np.pi * minutes / 30) + noise)
    keys = {"shape": "sine", "low": 0, "high": 100, "period": 60}
    of_log, of_sine = (
        chipcal.fatigue_life(case, creep="schubert-sac", **QUICK | {"tolerance": 0.1})
        for case in (logged, read_case(resistor, {"cycle": keys}))
    )
    assert said(of_log)["log-thinned"]["readings"] == 721
    # Lines between the points cut up to 1 K off the curve, and each has 2 % of error in its steps.
    assert of_log["creep"]["energy"] == pytest.approx(of_sine["creep"]["energy"], rel=0.05)


def test_a_log_with_too_many_turns_is_refused_at_once(resistor, write):
    case = log_case(resistor, write, 10 * np.arange(1001), 100 * (np.arange(1001) % 2))
    with pytest.raises(InputError, match=r"limit of 400 points.*chipcal loop"):
        CreepFe("schubert-sac").cycling(case)


@pytest.mark.slow
def test_a_loop_that_has_not_settled_is_no_success(cli, resistor, monkeypatch):
    monkeypatch.setattr(
        settle, "settling_errors", lambda p: [{"energy": 0.3, "strain": 0}] * len(p)
    )
    monkeypatch.setattr(settle, "MAX_PASSES", 3)
    ran = cli(
        "life", resistor, "--creep", "wong-snpb", "--dim", 2, "--tolerance", 0.2, "--no-cache"
    )
    assert ran.status == 1
    assert "30.0% from settling" in ran.err


def test_a_step_that_fails_is_an_error_and_leaves_no_file(cli, resistor, monkeypatch, tmp_path):
    def fail(*_):
        raise NotConvergedError

    monkeypatch.setattr(Newton, "solve", fail)
    ran = cli("life", resistor, "--creep", "wong-snpb", "--dim", 2, "--no-cache", "--out", tmp_path)
    assert (ran.status, ran.out, list(tmp_path.iterdir())) == (1, "", [])
    assert "No equilibrium" in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--creep shubert-sac", "Did you mean schubert-sac"),
        ("--creep garofalo", "creep.factor: is missing"),
        ("--creep wiese-sac --fe", "Keep one"),
        ("--creep wiese-sac --cycles 2", "until the loop has settled"),
        ("--creep wiese-sac --plane-strain", "2D only"),
        ("--creep wong-snpb --set cycle.high=200", "melts SnPb"),
        ("--creep wiese-sac --set creep.rates=1e-3", "the slowest and the fastest"),
        ("--creep wiese-sac --set creep.modulus=40", "creep.modulus: must be from"),
        ("--creep wiese-sac --set creep.modulus=[4e4,3e4]", "one for each of creep.temperatures"),
        (
            "--creep norton --set creep.factor=1 --set creep.exponent=5 --set creep.activation=0.6",
            "0.56 eV",
        ),
    ],
)
def test_refusals(cli, resistor, arguments, message):
    ran = cli("life", resistor, *arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


@given(st.sampled_from(list(ANAND)), st.floats(allow_nan=False, allow_infinity=False))
def test_any_constant_is_taken_or_refused_by_its_key(name, value):
    try:
        law = creep_law(read_case({"creep": ANAND | {name: value}}), "anand")
    except InputError as error:
        assert error.key == f"creep.{name}"
    else:
        assert getattr(law.rate, name) == value >= 0


@pytest.mark.slow
def test_a_norton_deck_runs_in_calculix_and_another_laws_stops_it(ccx, resistor, tmp_path):
    def deck(law):
        case = read_case(resistor, NORTON | {"cycle": {"shape": "sine", "low": 90}})
        found = chipcal.export(case, out=tmp_path / "chip.inp", creep=law, dim=2, level=0)
        return (tmp_path / "chip.inp").read_text("ascii"), said(found)

    text, notices = deck("norton")
    assert "deck-untried" not in notices
    arrival = text[: text.index("*END STEP")] + "*END STEP\n"
    assert run_ccx(arrival)["equivalent", "JOINT"][:, 2].min() > 0
    text, notices = deck("anand-sac")
    assert notices["deck-untried"] == {"law": "anand-sac"}
    assert "<first>, 9320, 3501, 4, 0.25, 180000, 30.2, 0.01\n1.78\n" in text
    with pytest.raises(chipcal.SolveError, match="CalculiX failed"):
        run_ccx(text)
    assert "HYPERB\n<first>, 0.02447, 6.41, 6500, 1\n" in deck("schubert-sac")[0]
    assert "POWER\n<first>, 3223, 3, 1e-12, 7348, 12, 1\n" in deck("wiese-sac")[0]
    with pytest.raises(InputError, match="neither CalculiX nor Abaqus"):
        deck("darveaux-snpb")
