import math
from dataclasses import replace

import pytest

from chipcal.analytic.area_array import assembly_stiffness
from chipcal.fatigue.joint import read_array
from chipcal.fem.models.area_array import corner_stiffness
from chipcal.inputs.case import read_case
from chipcal.meshes.area_array import array_mesh
from chipcal.specimen import Material


@pytest.fixture
def array(examples):
    """Eight joints a side."""
    return read_array(read_case(examples / "cbga.toml", {"array.dnp": 7 / math.sqrt(2)}))


def test_joints_are_seven_tenths_of_the_pitch_across_unless_the_case_says():
    # Our own assumption, so it can only be repeated.
    case = {"array": {"dnp": 10, "pitch": 0.8, "thickness": 1}, "joint.standoff": 0.3}
    assert read_array(read_case(case)).joint_diameter == pytest.approx(0.56)


@pytest.mark.parametrize(("full", "joints"), [(True, 16), (False, 7)])
def test_the_quarter_holds_its_joints(array, full, joints):
    mesh = array_mesh(array, full, 2)
    joint = array.joint_area * array.standoff
    assert mesh.volume("corner") == pytest.approx(joint)
    assert mesh.volume("corner", "joint") == pytest.approx(joints * joint)
    assert mesh.volume("part") == pytest.approx(4 * 4 * 2.4)


@pytest.mark.slow
def test_a_thin_soft_joint_between_stiff_plates_is_in_simple_shear(array):
    stiff, soft = Material("stiff", 1.2e6), Material("soft", 500, 0.25)
    board = replace(array.board, material=stiff)
    thin = replace(array, material=stiff, board=board, solder=soft, standoff=0.02)
    # The free edges carry no shear, and the plates still give a little: a few per cent.
    assert corner_stiffness(thin, True, 3) == pytest.approx(200, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("thickness", [0.8, 2.4])
def test_the_derived_stiffness_is_near_the_corner_joints(array, thickness):
    # A ring of thin plates stands for a square of thick ones; the manual states 40 %.
    array = replace(array, thickness=thickness)
    assert assembly_stiffness(array) == pytest.approx(corner_stiffness(array, False, 2), rel=0.4)
