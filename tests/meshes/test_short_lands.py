"""Pads that end near or under the chip's end, any amount of solder, and masks above the copper."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.layout import CHIP, SOLDER
from chipcal.specimen import InputError, build_specimen


@st.composite
def specimens(draw):
    """0402 chips, whose end face is at x = 0.51 and whose band begins at 0.25."""
    gap = draw(st.sampled_from([0.3, 0.5, 0.6]))
    toe = draw(st.sampled_from([0.0, -0.01, 0.001, -0.001]) | st.floats(-0.1, 0.15))
    values = {
        "chip.size": "0402",
        "chip.termination_sides": draw(st.sampled_from([3, 5])),
        "joint.standoff": draw(st.floats(0.025, 0.127)),
        "joint.fillet": draw(st.sampled_from(["equilibrium", "equilibrium", "starved"])),
        "pad.gap": gap,
        "pad.length": 0.51 + toe - gap / 2,
        "pad.width": draw(st.sampled_from([0.4, 0.5, 0.62])),
        "pad.thickness": 0.018,
        "board.mask": draw(st.sampled_from([0.0, 0.02, 0.04])),
        "board.width": 3.0,
    }
    if values["joint.fillet"] == "equilibrium" and draw(st.booleans()):
        usual = build_specimen(values)
        spare = draw(st.sampled_from([0, 1e-4, 1e-3, 1e-2, 2e-2]))
        values["joint.volume"] = usual.joint_area * usual.joint.standoff + spare
    try:
        return build_specimen(values)
    except InputError:
        assume(False)


def nodes(mesh, *regions):
    return np.unique(mesh.cells[mesh.cells_in(*regions)])


def shared_faces(mesh):
    """Each face, and the number of cells that have it."""
    others = [[j for j in range(mesh.dim + 1) if j != i] for i in range(mesh.dim + 1)]
    faces = np.sort(mesh.cells[:, others].reshape(-1, mesh.dim), axis=1)
    return np.unique(faces, axis=0, return_counts=True)


@pytest.mark.slow
@settings(max_examples=40)
@given(specimens(), st.sampled_from([2, 3]), st.sampled_from([0, 1]), st.booleans())
def test_a_short_land_holds_its_solder_between_pad_and_termination(specimen, dim, level, joint):
    chip, pad = specimen.chip, specimen.pad
    mesh = chip_mesh(specimen, dim, level, for_joint=joint)
    assert shared_faces(mesh)[1].max() == 2
    whole = 2 if dim == 3 else min(chip.width, pad.width)
    if specimen.joint.fillet == "equilibrium":
        # Up to a thousandth shapes nothing, and heights a hair from a face are moved onto it.
        assert whole * mesh.volume(*SOLDER) == pytest.approx(specimen.solder_volume, rel=2e-3)
    elif specimen.toe <= 0:
        assert mesh.volume("fillet") == 0
    overlap = min(0.51, pad.gap / 2 + pad.length) - max(0.25, pad.gap / 2)
    width = min(pad.width, 0.52 if chip.termination_sides == 5 else 0.5) / 2 if dim == 3 else 1
    # Planes within half a micrometre are made one.
    assert mesh.volume("joint") / (width * specimen.joint.standoff) == pytest.approx(
        overlap, abs=1e-3
    )
    # Solder and chip touch the mask nowhere but on the copper's upper edge.
    touching = np.intersect1d(nodes(mesh, "mask"), nodes(mesh, *SOLDER, *CHIP))
    assert np.isin(touching, nodes(mesh, "pad")).all()


@pytest.mark.parametrize(("dim", "fillet"), [(2, "nominal"), (3, "nominal"), (3, "equilibrium")])
def test_a_mask_above_the_pad_has_its_whole_thickness(dim, fillet):
    case = {"pad.thickness": 0.018, "board.mask": 0.04, "board.width": 4.0, "joint.fillet": fillet}
    mesh = chip_mesh(build_specimen(case), dim, 1)
    length = mesh.points[:, 0].max()
    bare = length * 2.0 - 1.0 * 0.635 if dim == 3 else length - 1.0
    rim = 1.0 + 2 * 0.635 if dim == 3 else 2
    # Cells may cut the corner of the bevel, by less than the bevel itself takes off.
    bevel = rim * 0.022**2 / 2
    assert mesh.volume("mask") == pytest.approx(0.04 * bare - bevel, abs=bevel)
    faces, counts = shared_faces(mesh)
    x, y = mesh.points[faces[counts == 1]].mean(axis=1).T[:2]
    inside = mesh.points[faces[counts == 1]][..., -1].mean(axis=1) if dim == 3 else 1 + 0 * x
    buried = (x > 1.6) & (x < length - 1e-6) & (abs(y) < 0.03) & (abs(inside - 1) < 1 - 1e-6)
    assert not buried.any()


@pytest.mark.slow
@pytest.mark.parametrize("sides", [3, 5])
def test_an_overhanging_fillet_hides_no_crack(sides):
    case = {"chip.size": "0402", "pad.gap": 0.3, "pad.length": 0.35, "pad.width": 0.6}
    case |= {"joint.fillet": "equilibrium", "joint.stencil_thickness": 0.15, "joint.standoff": 0.03}
    mesh = chip_mesh(build_specimen(case | {"chip.termination_sides": sides}), 3, 2)
    assert mesh.points[nodes(mesh, "fillet"), 0].max() > 0.54
    faces, counts = shared_faces(mesh)
    x, y, z = mesh.points[faces[counts == 1]].mean(axis=1).T
    within = (x > 0.251) & (x < 0.515) & (y > 0.06) & (y < 0.25) & (z > 1e-6) & (z < 0.15)
    assert not within.any()
