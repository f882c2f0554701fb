import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from chipcal.analytic.acceleration import energy_per_hour, fastest_dwell, norris_landzberg
from chipcal.analytic.creep import shear_rate, tensile_rate
from chipcal.analytic.hysteresis import CreepJoint, integrate, settled_loop
from chipcal.specimen.creep import CREEP_LAWS, CreepLaw, Norton
from chipcal.specimen.cycles import Cycle, sine, trapezoid

SCHUBERT = CREEP_LAWS["schubert-sac"]
TEST = trapezoid(0, 100, 10, 10)


def power_law(rate, exponent):
    """A law whose shear rate a minute is rate x shear stress^exponent, at any temperature."""
    tensile = rate / (60 * math.sqrt(3) ** (exponent + 1))
    return CreepLaw(Norton(tensile, exponent, 0), "SAC", ((0, 4e4),))


def logarithmic(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


@pytest.mark.parametrize(
    ("name", "cool", "hot"),
    [
        ("schubert-sac", 1.216e-8, 2.985e-4),
        ("wiese-sac", 8.098e-9, 4.054e-5),
        ("wong-snpb", 8.446e-7, 9.389e-3),
        ("darveaux-snpb", 1.026e-7, 9.697e-3),
    ],
)
def test_creep_rates_to_the_four_digits_of_a_separate_evaluation(name, cool, hot):
    rate = partial(tensile_rate, CREEP_LAWS[name])
    assert (rate(10, 298.15), rate(20, 398.15)) == pytest.approx((cool, hot), rel=5e-4)


def test_reference_loop_to_the_three_digits_of_a_separate_implementation():
    loop = settled_loop(CreepJoint(SCHUBERT, 1000, 2.5e-4), TEST)
    assert loop.energy == pytest.approx(0.0920, abs=5e-5)
    hourly = energy_per_hour(CreepJoint(SCHUBERT, 1000, 2.5e-4), TEST)
    assert hourly == pytest.approx(1.5 * loop.energy)


# The exact solutions below are met to 1e-5, a hundred times the integrator's local tolerance.


@pytest.mark.parametrize("exponent", [3, 7])
def test_power_law_relaxation_over_a_day(exponent):
    rate, stiffness, start = 1e-3 / 10**exponent, 2000, 25
    hold = Cycle("profile", (0, 1440), (50, 50))
    history = integrate(CreepJoint(power_law(rate, exponent), stiffness, 1e-4), hold, start)
    growth = (exponent - 1) * stiffness * rate * history.time
    exact = (start ** (1 - exponent) + growth) ** (1 / (1 - exponent))
    assert history.stress == pytest.approx(exact, rel=1e-5)


def test_schubert_relaxation_takes_the_time_given_by_quadrature():
    hold = Cycle("profile", (0, 60), (100, 100))
    end = integrate(CreepJoint(SCHUBERT, 1500, 1e-4), hold, 20).stress[-1]

    def minutes_per_mpa(stress):
        tensile = 277984 * math.sinh(0.02447 * 3**0.5 * stress) ** 6.41 * math.exp(-6500 / 373.15)
        return 1 / (1500 * 60 * 3**0.5 * tensile)

    assert quad(minutes_per_mpa, end, 20)[0] == pytest.approx(60, rel=1e-4)


@pytest.mark.parametrize("lag", [1e-3, 1, 1e3])
def test_maxwell_element_under_a_sine(lag):
    stiffness, shear, pace = 1000, 2e-4, 2 * math.pi / 60
    joint = CreepJoint(power_law(pace / (lag * stiffness), 1), stiffness, shear)
    loop = settled_loop(joint, sine(0, 100, 60))
    exact = math.pi * stiffness * (50 * shear) ** 2 * lag / (1 + lag**2)
    assert loop.energy == pytest.approx(exact, rel=1e-5)
    assert loop.history.temperature == pytest.approx(50 - 50 * np.cos(pace * loop.history.time))
    if lag > 1:
        # An offset decays as exp(-2 pi / lag) a cycle, and has settled at 1e-4 of itself.
        assert loop.settling_cycles == pytest.approx(math.log(1e4) * lag / (2 * math.pi), rel=0.01)


def test_fully_relaxed_limit():
    # Fast ramps and dwells that relax all stress make a parallelogram of area k (D dT)^2.
    joint = CreepJoint(power_law(1e-4, 1), 1000, 2e-4)
    loop = settled_loop(joint, trapezoid(0, 100, 1e-4, 1440))
    assert loop.history.strain_range == pytest.approx(0.02, rel=1e-5)
    assert loop.energy == pytest.approx(1000 * 0.02**2, rel=1e-5)


def test_rigid_assembly_flows_at_the_imposed_rate():
    joint = CreepJoint(power_law(1e-8, 5), 1e9, 2e-4)
    flow_stress = (0.02 / 10 / 1e-8) ** (1 / 5)
    assert settled_loop(joint, TEST).energy == pytest.approx(2 * flow_stress * 0.02, rel=1e-5)


def test_elastic_limit():
    joint = CreepJoint(power_law(1e-18, 3), 1000, 2e-4)
    loop = settled_loop(joint, TEST)
    # The stress is a trapezoid of +-10 MPa, and the energy the integral of rate x stress^4.
    assert (loop.history.stress.min(), loop.history.stress.max()) == pytest.approx((-10, 10), 1e-5)
    assert loop.energy / 1e-18 == pytest.approx(10**4 * (20 + 20 / 5), rel=1e-5)
    assert loop.settled


def test_shooting_finds_the_loop_that_plain_cycling_reaches_with_another_integrator():
    joint, cycle = CreepJoint(SCHUBERT, 600, 2.5e-4), trapezoid(0, 100, 2, 30, 15, 5)
    legs = [(2, 0, 50), (30, 100, 0), (15, 100, -100 / 15), (5, 0, 0)]

    def rates(time, state, first, slope):
        imposed = 2.5e-4 * slope
        creep = shear_rate(SCHUBERT, state[0], first + slope * time)
        return 600 * (imposed - creep), state[0] * imposed

    state = [0, 0]
    for _ in range(100):
        state = [state[0], 0]
        for minutes, *leg in legs:
            state = solve_ivp(rates, (0, minutes), state, "DOP853", args=leg, rtol=1e-9, atol=1e-12)
            state = state.y[:, -1]
    loop = settled_loop(joint, cycle)
    assert 4 < loop.settling_cycles < 100
    assert loop.energy == pytest.approx(state[1], rel=1e-4)


@pytest.mark.slow
@given(
    st.sampled_from(sorted(CREEP_LAWS)),
    logarithmic(50, 5e4),
    logarithmic(1e-5, 3e-3),
    st.floats(-65, 50),
    st.floats(10, 120),
    logarithmic(1 / 6, 600),
    st.sampled_from([0, 1, 15, 1440]),
)
def test_any_loop_closes_and_is_converged(name, stiffness, shear, low, swing, ramp, dwell):
    joint = CreepJoint(CREEP_LAWS[name], stiffness, shear)
    cycle = trapezoid(low, low + swing, ramp, dwell)
    loop = settled_loop(joint, cycle)
    assert loop.settled
    assert 0 < loop.energy <= stiffness * (shear * swing) ** 2
    assert loop.history.strain_range <= shear * swing * (1 + 1e-4)
    # The mirrored joint, to a finer tolerance. Both may be open by 1e-4 of their width.
    mirrored = settled_loop(replace(joint, shear_per_kelvin=-shear), cycle, 1e-9)
    assert mirrored.energy == pytest.approx(loop.energy, rel=1e-3, abs=0)


def test_the_best_dwell_beats_a_fine_scan():
    joint = CreepJoint(SCHUBERT, 1000, 2.86e-4)
    dwell, rate = fastest_dwell(joint, trapezoid(0, 100, 8, 60, ramp_down=4))
    dwells = np.arange(1, 15, 0.5)
    rates = [energy_per_hour(joint, trapezoid(0, 100, 8, each, ramp_down=4)) for each in dwells]
    assert rate >= max(rates) * (1 - 1e-5)
    assert dwell == pytest.approx(dwells[np.argmax(rates)], abs=0.5)


def test_norris_landzberg_counts_slow_field_cycles_as_more_damaging():
    # 2^1.9 = 3.732, (1 / 48)^(1/3) = 0.2752 and exp(1414 (1 / 343.15 - 1 / 373.15)) = 1.3928.
    factor = norris_landzberg(sine(0, 100, 30), sine(20, 70, 1440))
    assert factor == pytest.approx(3.732 * 0.2752 * 1.3928, rel=1e-3)
