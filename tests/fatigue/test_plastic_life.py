import pytest

import chipcal
from chipcal import InputError
from chipcal.analytic.creep import tensile_rate
from chipcal.fatigue.solder_laws import solder_law
from chipcal.specimen.creep import CREEP_LAWS
from chipcal.specimen.curves import value_at
from chipcal.specimen.plasticity import SAC305, SNPB
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor

CYCLE = {"cycle": {"low": -40, "high": 125, "ramp": 10, "dwell": 5}}


def life(standoff, changes=None, **options):
    case = benchmark_capacitor(standoff).changed(changes or {})
    return chipcal.fatigue_life(case, fe=True, dim=2, **options)


def test_the_example_is_the_benchmark(examples):
    assert (
        chipcal.read_case(examples / "capacitor-1005m.toml").specimen
        == benchmark_capacitor(0.012).specimen
    )


@pytest.mark.slow
def test_a_taller_joint_strains_less_and_lasts_longer():
    thin, tall = life(0.009), life(0.015)
    strain = thin["fe"]["plastic_strain"]
    assert tall["fe"]["plastic_strain"] < strain
    assert thin["lives"]["coffin-manson"]["cycles"] ** 0.4 * strain == pytest.approx(0.1)
    for law in ("coffin-manson", "shi", "engelmaier-plastic", "solomon"):
        assert tall["lives"][law]["cycles"] > thin["lives"][law]["cycles"]
    # Simple shear has gamma = sqrt(3) x equivalent strain, and nothing has more.
    assert 1.4 < thin["fe"]["plastic_shear_strain"] / strain <= 3**0.5


@pytest.mark.slow
def test_cycling_settles_below_the_first_ramp():
    found = life(0.012, cycles=2, tolerance=0.05)["fe"]
    assert len(found["ramps"]) == 4
    assert found["plastic_strain"] == pytest.approx(sum(found["ramps"][2:]) / 2)
    assert found["plastic_strain"] < found["ramps"][0]


@pytest.mark.slow
def test_own_constants_are_used_and_an_elastic_joint_has_no_plastic_life():
    usual, own = life(0.009), life(0.009, {"strain_life.solomon_ductility": 2.28})
    assert own["lives"]["solomon"]["cycles"] / usual["lives"]["solomon"]["cycles"] == pytest.approx(
        2 ** (1 / 0.6938)
    )
    elastic = life(0.009, {"plasticity.yield_stress": 4000})
    assert "solomon" not in elastic["lives"]
    assert "no-yield" in [notice["code"] for notice in elastic["notices"]]


@pytest.mark.parametrize(("celsius", "stress"), SNPB.yield_stress)
def test_tin_lead_yields_where_darveauxs_law_creeps_at_the_test_rate(celsius, stress):
    # The table is rounded to 0.001 MPa.
    below, above = (
        tensile_rate(CREEP_LAWS["darveaux-snpb"], stress + step, celsius + 273.15)
        for step in (-5e-4, 5e-4)
    )
    assert below < 1e-5 < above


def test_laws_come_from_the_solder_or_the_case():
    assert solder_law(chipcal.read_case({"joint.solder": "SAC"})) == SAC305
    assert solder_law(chipcal.read_case({})) == SNPB
    table = {"temperatures": [0, 100], "yield_stress": [30, "0.01 GPa"]}
    own = solder_law(
        chipcal.read_case({"plasticity": table, "joint.solder": "SAC", "materials.SAC.cte": 2e-5})
    )
    assert (value_at(own.yield_stress, 50), value_at(own.kinematic_modulus, 50), own.cte) == (
        20,
        0,
        2e-5,
    )


@pytest.mark.parametrize(
    ("case", "options", "message"),
    [
        ({"load.delta_t": 100}, {"fe": True}, "Set cycle.low"),
        (CYCLE, {"cycles": 2}, "only with --fe"),
        (CYCLE, {"fe": True, "cycles": 99}, "cycles: must be"),
        (CYCLE | {"plasticity.yield_stress": [30, 20]}, {"fe": True}, "plasticity.temperatures"),
        (
            CYCLE | {"joint.solder": "InSn", "materials.InSn.modulus": 2e4},
            {"fe": True},
            "yield_stress",
        ),
    ],
)
def test_bad_input_is_refused(case, options, message):
    with pytest.raises(InputError, match=message):
        chipcal.fatigue_life(case, **options)


@pytest.mark.slow
def test_steps_are_shortened_until_their_error_is_under_the_tolerance(examples):
    found = chipcal.fatigue_life(
        examples / "resistor-2512.toml", fe=True, dim=2, plane_strain=True, cycles=2
    )["fe"]
    assert found["converged"]
    assert found["steps"] > 4 * 10
    assert found["plastic_shear_strain_step_error"] <= 0.02
