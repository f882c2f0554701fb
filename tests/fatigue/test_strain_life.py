"""A case's own cycle and strains reach each law of life, in that law's units."""

import math

import pytest

import chipcal
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor
from chipcal.studies.catalogue.blattau_hillman.resistors import resistor

JOINT = {"creep": "schubert-sac", "stiffness": 1000, "shear_per_kelvin": 2.5e-4}
CYCLE = {"low": 0, "high": 100, "ramp": 10, "dwell": 10}


@pytest.mark.slow
def test_lives_from_plastic_strain_solve_bakonyi_and_zeleis_equations_1_to_4():
    hourly = benchmark_capacitor(0.012).changed({"cycle.dwell": 20})
    found = chipcal.fatigue_life(hourly, fe=True, dim=2, tolerance=0.1, jobs=1)
    strain, shear = found["fe"]["plastic_strain"], found["fe"]["plastic_shear_strain"]
    life = {law: entry["cycles"] for law, entry in found["lives"].items()}
    assert life["coffin-manson"] ** 0.4 * strain == pytest.approx(0.1)
    # Shi's frequency is in hertz.
    assert (life["shi"] * (1 / 3600) ** (0.91 - 1)) ** 0.35 * strain == pytest.approx(0.3156)
    assert 2 * 0.0956 * (2 * life["engelmaier-plastic"]) ** -0.39156 == pytest.approx(shear)
    assert life["solomon"] ** 0.6938 * shear == pytest.approx(1.14)


def test_engelmaiers_law_takes_the_mean_temperature_and_one_dwell():
    # The constants are second-hand, and we have no worked example of them.
    cycle = {"low": -55, "high": 125, "ramp": 25, "dwell": 15}
    found = chipcal.fatigue_life(resistor("1206", {"cycle": cycle}))
    exponent = -0.442 - 6e-4 * 35 + 1.74e-2 * math.log(1 + 360 / 15)
    life = found["lives"]["engelmaier"]
    assert 2 * 0.325 * (2 * life["cycles"]) ** exponent == pytest.approx(found["shear_strain"])
    # By default, 1 % on a Weibull slope of 3 through that median.
    assert 0.5 ** ((life["cycles_to_fraction"] / life["cycles"]) ** 3) == pytest.approx(0.99)


def test_a_loops_life_and_rate_follow_from_its_energy():
    found = chipcal.hysteresis_loop({"loop": JOINT, "cycle": CYCLE})
    # A separate implementation gave 0.0920 MPa, to three digits.
    assert found["indicative_mean_life"] == pytest.approx(1 / (0.0019 * 0.0920), rel=6e-4)
    assert found["energy_per_hour"] == pytest.approx(1.5 * 0.0920, rel=6e-4)


def test_a_test_life_is_carried_to_the_field_as_in_clechs_table_3():
    case, field = {"loop": JOINT, "cycle": CYCLE}, {"cycle": CYCLE | {"low": 20, "high": 70}}
    found = chipcal.hysteresis_loop(case, field=field, test_life=1310, sigma=0.14)
    factor = found["energy"] / found["field"]["energy"]
    assert round(found["projection"]["field_cycles"] / factor) == 946


def test_norris_landzberg_runs_from_the_test_to_the_field():
    # The constants are second-hand. Here only the swing and the pace differ.
    field = {"cycle": {"low": 50, "high": 100, "ramp": 10, "dwell": 150}}
    found = chipcal.hysteresis_loop({"loop": JOINT, "cycle": CYCLE}, field=field)
    assert found["norris_landzberg"] == pytest.approx(2**1.9 / 2)
