"""Sweeps and sensitivities of a life."""

import pytest

import chipcal
from chipcal import InputError, read_case


@pytest.fixture
def resistor(examples):
    return examples / "resistor-2512.toml"


def test_standoff_against_life_is_one_command(cli, resistor, tmp_path):
    ran = cli("sweep", resistor, "--vary", "joint.standoff=50,100um", "--out", tmp_path, "--json")
    for row in ran.json["rows"]:
        alone = chipcal.fatigue_life(read_case(resistor, {"joint.standoff": row["joint.standoff"]}))
        assert row["closed_form_life"] == alone["lives"]["syed"]["cycles"]
    assert (tmp_path / "life.png").read_bytes().startswith(b"\x89PNG")


def test_each_solder_gets_its_own_law_and_a_bad_cycle_is_a_failed_row(resistor):
    vary = {"joint.solder": "SAC,SnPb", "cycle.high": "125,200"}
    found = chipcal.sweep(resistor, vary=vary)
    assert [row.get("closed_form_law") for row in found["rows"]] == [
        "syed",
        "syed",
        "engelmaier",
        None,
    ]
    assert (found["failed"], "melts SnPb" in found["rows"][3]["error"]) == (1, True)


@pytest.mark.slow
def test_creep_fe_and_the_loop_beside_it_take_one_law(cli, resistor):
    options = (
        "--creep",
        "wiese-sac",
        "--dim",
        2,
        "--plane-strain",
        "--tolerance",
        0.2,
        "--jobs",
        1,
        "--json",
    )
    short, long = cli(
        "sweep", resistor, "--vary", "cycle.dwell=2,200", "--model", "loop", *options
    ).json["rows"]
    alone = cli("life", resistor, "--set", "cycle.dwell=200", *options).json
    assert long["fe_energy"] == alone["creep"]["energy"] > short["fe_energy"]
    assert long["fe_life"] == alone["lives"]["syed-creep-energy"]["cycles"]
    looped = chipcal.hysteresis_loop(
        read_case(resistor, {"cycle.dwell": 200, "loop.creep": "wiese-sac"})
    )
    assert long["closed_form_life"] == looped["indicative_mean_life"]


def test_a_dwell_that_the_model_ignores_is_named(resistor):
    notice = chipcal.sweep(resistor, vary={"cycle.dwell": [5, 50]})["notices"][0]
    assert (notice["code"], notice["values"]["readers"]) == (
        "key-unused",
        ["the blattau-hillman model"],
    )
    assert "cycle.dwell" in notice["values"]["keys"]


def test_rows_that_leave_a_range_share_one_notice(resistor):
    found = chipcal.sweep(resistor, vary={"joint.standoff": [0.02, 0.1, 0.05]})
    [notice] = (each for each in found["notices"] if each["code"] == "out-of-range")
    assert notice["cases"] == ["row 1", "row 3"]
    assert notice["values"]["value"] == {"least": 0.02, "most": 0.05}


def test_a_case_with_a_load_is_varied_for_its_life_only_on_request():
    case, vary = {"load.delta_t": 100, "joint.solder": "SAC"}, {"joint.standoff": [0.1]}
    assert "closed_form_force" in chipcal.sweep(case, vary=vary)["rows"][0]
    assert "closed_form_life" in chipcal.sweep(case, vary=vary, life=True)["rows"][0]
    [row] = chipcal.sweep(case, vary=vary, life=True, model="loop")["rows"]
    assert "Set cycle.low" in row["error"]


def test_elasticities_of_a_life_are_exact_and_a_temperatures_is_in_kelvin(resistor):
    def own(case):
        return {"life": case.specimen.joint.standoff**2 / (case.values["cycle.low"] + 273.15)}

    vary = {"joint.standoff": "+-10%", "cycle.low": "+-9 F"}
    found = chipcal.sensitivity(
        read_case(resistor, {"cycle.low": 0}), vary=vary, model=own, samples=8
    )
    [life] = found["measures"].values()
    assert [effect["elasticity"] for effect in life["keys"].values()] == pytest.approx(
        [2, -1], rel=1e-5
    )
    assert found["ranges"]["cycle.low"] == pytest.approx((-5, 5))


@pytest.mark.slow
def test_by_fe_a_life_falls_as_its_constant_grows(resistor):
    found = chipcal.sensitivity(
        read_case(resistor, {"creep.energy_constant": 0.002, "cycle.low": 100}),
        vary={"creep.energy_constant": "+-10%"},
        creep="wong-snpb",
        dim=2,
        tolerance=0.5,
        samples=8,
        jobs=1,
    )
    energy, life = (
        found["measures"][m]["keys"]["creep.energy_constant"] for m in ("energy", "life")
    )
    # A central difference of 15 % overstates the slope of 1 / x by 2.3 %.
    assert (energy["elasticity"], life["elasticity"]) == pytest.approx((0, -1.023), abs=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "fe"}, "Give --creep LAW"),
        ({"model": "applet"}, "is not a model of life"),
        ({"creep": "wise-sac"}, "Did you mean wiese-sac"),
        ({"vary": {"plasticity.recall": "1:2"}}, "does not enter a life"),
        ({"vary": {"cycle.high": "+-5%"}}, "means nothing"),
    ],
)
def test_refusals(resistor, options, message):
    with pytest.raises(InputError, match=message):
        chipcal.sensitivity(resistor, **{"vary": {"joint.standoff": "+-5%"}} | options)
