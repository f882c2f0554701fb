import math
import subprocess
import sys

import pytest

from chipcal.fatigue.life import fatigue_life
from chipcal.studies.catalogue.blattau_hillman.resistors import resistor


@pytest.mark.parametrize(
    ("size", "expected"),
    [("2512", (27.84, 0.02813, 0.783, 851)), ("1206", (26.07, 0.01351, 0.352, 1893))],
)
def test_the_papers_resistors(size, expected):
    # Worked with Table 2's own shear moduli, which differ from E / 2 (1 + nu): under 1 %.
    result = fatigue_life(resistor(size))
    found = [result[key] for key in ("shear_stress", "shear_strain", "energy")]
    assert [*found, result["lives"]["syed"]["cycles"]] == pytest.approx(expected, rel=0.01)
    # The keys that only FE needs are named; nothing is out of range.
    assert [notice["code"] for notice in result["notices"]] == ["key-unused"]


def test_a_bare_command_gives_every_life_and_what_it_means(cli, examples):
    result = cli("life", examples / "resistor-2512.toml", "--json").json
    assert result == fatigue_life(examples / "resistor-2512.toml")
    meanings = {law: life["statistic"] for law, life in result["lives"].items()}
    assert meanings == {"syed": "mean", "zhang-dasgupta": "mean", "engelmaier": "median"}
    assert sum(result["compliance_shares"].values()) == pytest.approx(1)
    assert "foundation       49.4%" in cli("life", examples / "resistor-2512.toml").out


def test_half_have_failed_at_the_median(cli, examples):
    options = "--fraction", 0.5, "--weibull-slope", 1.7, "--json"
    life = cli("life", examples / "resistor-2512.toml", *options).json["lives"]["engelmaier"]
    assert life["cycles_to_fraction"] == pytest.approx(life["cycles"])


def test_a_mean_life_is_the_mean_of_its_weibull():
    life = fatigue_life(resistor("2512"), weibull_slope=2, fraction=0.1)["lives"]["syed"]
    # A slope of 2 is Rayleigh's distribution, whose mean is its scale times sqrt(pi) / 2.
    assert life["characteristic"] * math.sqrt(math.pi) / 2 == pytest.approx(life["cycles"])
    survived = math.exp(-((life["cycles_to_fraction"] / life["characteristic"]) ** 2))
    assert survived == pytest.approx(0.9)


def test_cooling_and_a_reversed_mismatch_do_the_same_damage():
    lives = fatigue_life(resistor("1206"))["lives"]["syed"]
    for change in ({"load.delta_t": -180}, {"materials.alumina.cte": 26e-6}):
        assert fatigue_life(resistor("1206", change))["lives"]["syed"] == pytest.approx(lives)


@pytest.mark.parametrize(
    ("change", "key", "code"),
    [
        ({"load.delta_t": 40}, "load.delta_t", "out-of-range"),
        ({"cycle": {"low": 0, "high": 40}}, "cycle", "out-of-range"),
        ({"joint.solder": "SnPb"}, "joint.solder", "energy-laws-for-sac"),
        ({"joint.standoff": 0.02}, "joint.standoff", "out-of-range"),
        (
            {"chip.material": "own", "materials.own.modulus": 1e5},
            "materials.own.cte",
            "no-expansion",
        ),
        ({"cycle": {"low": 0, "high": 100, "dwell": 0}}, "cycle.dwell", "engelmaier-left-out"),
        ({"cycle": {"low": 0, "high": 100}}, "load.delta_t", "swing-unused"),
    ],
)
def test_notices(change, key, code):
    notices = fatigue_life(resistor("2512", change))["notices"]
    assert (key, code) in [(notice["key"], notice["code"]) for notice in notices]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["reference.toml"], "Set cycle.low and cycle.high, or load.delta_t"),
        (["reference.toml", "--set", "load.delta_t=0"], "needs a swing"),
        (["cbga.toml"], "chipcal loop"),
        (["resistor-2512.toml", "--fraction", "1"], "Write 1 % as 0.01"),
        (["resistor-2512.toml", "--weibull-slope", "nan"], "weibull_slope"),
        (["resistor-2512.toml", "--set", "materials.alumina.cte=16e-6"], "equals the board's"),
    ],
)
def test_refusals(cli, examples, arguments, message):
    ran = cli("life", examples / arguments[0], *arguments[1:])
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


@pytest.mark.slow
def test_closed_forms_load_no_mesher(examples):
    script = (
        "import sys; from chipcal import fatigue_life, hysteresis_loop; "
        "fatigue_life(sys.argv[1]); hysteresis_loop(sys.argv[1]); "
        "print({'gmsh', 'skfem', 'matplotlib'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, examples / "resistor-2512.toml"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "set()\n"
