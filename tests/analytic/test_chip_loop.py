"""The integrator of the loop for chips, against Clech's, which adapts its steps."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal import read_case
from chipcal.analytic.chip_loop.cells import Exposed, cycle_cells
from chipcal.analytic.hysteresis import CreepJoint, settled_loop
from chipcal.fatigue.calibrated import calibrated_joint
from chipcal.specimen.creep import CREEP_LAWS
from chipcal.specimen.cycles import Cycle, sine, trapezoid

pytestmark = pytest.mark.slow

CYCLES = [trapezoid(-55, 125, 15, 15), trapezoid(0, 100, 0.2, 240), sine(20, 70, 1440)]


def energies(laws, cycles, stiffness, drives):
    steady = [replace(law, modulus=((0, 4e4),)) for law in laws]
    drive = np.multiply.outer(drives, np.ones((1, len(cycles))))
    found = cycle_cells(Exposed.of(steady, cycles), stiffness + 0 * drive, drive, 3)
    return found.work[-1].sum(axis=(0, 1))


@pytest.mark.parametrize("law", CREEP_LAWS.values())
@pytest.mark.parametrize(("stiffness", "shear"), [(1000, 3e-4), (15_000, 2e-5)])
def test_loads_in_one_direction_or_in_fixed_proportion_give_clechs_loop(law, stiffness, shear):
    clech = [settled_loop(CreepJoint(law, stiffness, shear), cycle).energy for cycle in CYCLES]
    drive = 3**0.5 * stiffness * shear
    for drives in ([drive], [0.6 * drive, 0, -0.8 * drive]):
        # Its fixed steps err most in a long dwell after a shock.
        assert energies([law] * 3, CYCLES, 3 * stiffness, drives) == pytest.approx(clech, rel=0.02)


def chip(law="schubert-sac"):
    case = {"chip": {"size": "1206", "material": "alumina"}, "joint.standoff": 0.05}
    return calibrated_joint(read_case(case).specimen, CREEP_LAWS[law])


@pytest.mark.parametrize("cycle", CYCLES[:2])
def test_a_log_gives_the_energy_of_the_cycle_that_it_records(cycle):
    minutes = np.union1d(np.linspace(0, cycle.period, 240), cycle.times)
    celsius = np.interp(minutes, cycle.times, cycle.temperatures)
    log = Cycle("profile", tuple(minutes), tuple(celsius), ((cycle.low, cycle.high),), 10)
    # The log's steps are finer, so the two differ by the error of the cycle's.
    assert chip().loop(log).energy == pytest.approx(chip().loop(cycle).energy, rel=0.05)


@given(
    st.sampled_from(list(CREEP_LAWS)),
    st.floats(-200, 100),
    st.floats(0.1, 70),
    st.floats(-3, 6),
    st.sampled_from([0, 1e-3, 10, 1e6]),
)
def test_any_cycle_dissipates_and_a_wider_one_more(law, low, swing, log_ramp, dwell):
    narrow, wide = (
        chip(law).loop(trapezoid(low, low + size, 10**log_ramp, dwell)).energy
        for size in (swing, 1.15 * swing)
    )
    assert 0 < narrow <= wide < np.inf
