"""A thin, soft joint between a chip and a board that are all but rigid is in simple shear."""

from dataclasses import replace

import numpy as np
import pytest

from chipcal.fem.models.chip.cycling.joint import CycledJoint, Cycling
from chipcal.fem.models.chip.heating import Heating, plastic_strains
from chipcal.fem.models.chip.problem import chip_problem, measure_chip
from chipcal.fem.models.chip.restraint import restrained_force
from chipcal.meshes.chip import chip_mesh
from chipcal.specimen import build_specimen
from chipcal.specimen.creep import CREEP_LAWS, Norton
from chipcal.specimen.cycles import trapezoid
from chipcal.specimen.plasticity import Plasticity

STANDOFF, MISMATCH, HEATING = 0.01, 1e-5, 100


def rigid_parts(changes=None):
    case = {"joint.standoff": STANDOFF, "board.width": 1.27, "load.delta_t": HEATING}
    shares = {"X7R": 0, "termination": 0, "SnPb": 0.5, "copper": 1, "FR-4": 1}
    for name, share in shares.items():
        case[f"materials.{name}.cte"] = share * MISMATCH
        case[f"materials.{name}.modulus"] = 500 if name == "SnPb" else 1.2e6
    return build_specimen(case | (changes or {}))


def free_shear(dim):
    """The mean, over the joint, of its distance from the centre times mismatch over standoff."""
    middles = (np.arange(200) + 0.5) / 200
    x, z = 0.505 + 0.51 * middles[:, None], 0.635 * middles * (dim == 3)
    return np.hypot(x, z).mean() * MISMATCH * HEATING / STANDOFF


def test_an_elastic_joint_carries_its_shear_modulus_times_the_free_shear():
    specimen = rigid_parts()
    problem = chip_problem(specimen, chip_mesh(specimen, 2, 0))
    found = measure_chip(specimen, problem, problem.solve())
    # Rigid parts are the upper bound. As beams these give way by 4 %, and by more under the pad.
    assert 0.9 < found["shear_stress"] / (500 / 2.72 * free_shear(2)) < 1


def test_holding_a_board_that_is_all_but_rigid_adds_a_little_force():
    free, flat, rigid = (
        restrained_force(rigid_parts(), how, -1) for how in ("free", "flat", "rigid")
    )
    # The board is only part of the tenth that the parts can give way.
    assert 0 < free < flat < rigid < 1.1 * free


def test_holding_the_underside_of_a_thick_board_changes_nothing():
    specimen = build_specimen({"board.thickness": 12, "board.width": 1.27, "load.delta_t": 100})
    free, flat = (restrained_force(specimen, how, -1) for how in ("free", "flat"))
    # The chip's load is in balance and dies away over its length, a sixth of this depth.
    assert flat == pytest.approx(free, rel=0.01)


@pytest.mark.parametrize("dim", [2, 3])
def test_a_weak_joint_takes_up_the_free_shear_by_yielding(dim):
    # It yields at a shear of 0.001, out of about 0.08, and hardens a little to stay stable.
    law = Plasticity(((0, 500),), 0.36, MISMATCH / 2, ((0, 0.3),), ((0, 2),))
    found = plastic_strains(Heating(rigid_parts(), law, 0, HEATING, dim=dim), -1, 2)
    # That elastic share, with its hardening, is 1.5 %.
    assert found["plastic_shear_strain"] == pytest.approx(free_shear(dim), rel=0.025)
    assert found["plastic_strain"] == pytest.approx(free_shear(dim) / np.sqrt(3), rel=0.025)


def test_a_viscous_joint_dissipates_by_the_mean_square_of_its_free_shear():
    # So long a joint has a mean square that is 17 % over the median's.
    specimen = rigid_parts({"chip.band": 0.85, "pad.gap": 0.31, "pad.length": 1.2})
    first, last, fluidity, seconds = 0.155, 1.015, 1e-3, 600
    # It relaxes in 2 s of a ramp's 600.
    law = replace(CREEP_LAWS["schubert-sac"], rate=Norton(fluidity, 1, 0), modulus=((0, 500),))
    joint = CycledJoint(Cycling(specimen, law, trapezoid(0, HEATING, seconds / 60, 10), 2), 0, 1e-6)
    found = joint.repeat(joint.lead_in().end, [np.arange(1, 11) ** 3 / 1000] * 4)
    mean_square = (last**3 - first**3) / (3 * (last - first)) * (MISMATCH * HEATING / STANDOFF) ** 2
    # Two ramps, at a viscosity in shear of 1 / (3 fluidity). A free end of the joint carries no
    # shear, over about its thickness, which is 1 % of its length.
    exact = 2 * mean_square / (3 * fluidity * seconds)
    assert found.measures["energy"] == pytest.approx(exact, rel=0.02)
