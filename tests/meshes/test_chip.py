import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from chipcal.meshes.chip import chip_mesh, uniform_mesh
from chipcal.meshes.layout import CERAMIC, SOLDER
from chipcal.meshes.mesh import Mesh
from chipcal.specimen import SIZES, InputError, SolveError, build_specimen

FILLET_AREAS = {"starved": 2 / 3, "nominal": 1, "bulbous": 4 / 3}


@st.composite
def specimens(draw):
    size = SIZES[draw(st.sampled_from(list(SIZES)))]
    values = {
        "chip.size": size.code,
        "chip.thickness": draw(st.floats(size.thinnest, size.thickest)),
        "chip.termination_sides": draw(st.sampled_from([3, 5])),
        "joint.standoff": draw(st.just(0.009) | st.floats(0.009, 0.254)),
        "joint.fillet": draw(st.sampled_from([*FILLET_AREAS, "equilibrium"])),
        "pad.length": size.band * draw(st.floats(1.5, 3)),
        "pad.width": size.width * draw(st.sampled_from([0.7, 1, 1.3])),
        "pad.gap": size.length - 2 * size.band * draw(st.sampled_from([0.7, 1, 1.25])),
        "board.thickness": draw(st.floats(0.6, 3.2)),
        "board.width": draw(st.sampled_from([1.5 * size.width, 40.0])),
        "board.planes": draw(st.sampled_from([(), (0.15,)])),
        "board.mask": draw(st.sampled_from([0.0, 0.02, 0.035])),
    }
    try:
        return build_specimen(values)
    except InputError:
        assume(False)


def outer_faces(mesh):
    others = [[j for j in range(mesh.dim + 1) if j != i] for i in range(mesh.dim + 1)]
    faces = np.sort(mesh.cells[:, others].reshape(-1, mesh.dim), axis=1)
    faces, counts = np.unique(faces, axis=0, return_counts=True)
    assert counts.max() == 2
    return faces[counts == 1]


@pytest.mark.slow
@settings(max_examples=80)
@given(specimens(), st.sampled_from([2, 3]), st.sampled_from([0, 1]))
def test_random_specimens_mesh_into_one_body_with_the_right_volumes(specimen, dim, level):
    chip, joint, pad = specimen.chip, specimen.joint, specimen.pad
    mesh = chip_mesh(specimen, dim, level)
    links = np.ones(mesh.cells.size), (mesh.cells.ravel(), np.roll(mesh.cells, 1, 1).ravel())
    assert connected_components(sparse.coo_array(links), directed=False)[0] == 1

    def depth(width):
        return width / 2 if dim == 3 else 1

    assert mesh.volume(*CERAMIC) == pytest.approx(
        chip.length / 2 * chip.thickness * depth(chip.width)
    )
    assert mesh.volume("pad") == pytest.approx(pad.length * pad.thickness * depth(pad.width))
    if joint.fillet == "equilibrium":
        whole = 2 if dim == 3 else min(chip.width, pad.width)
        # Heights within a hair of a layer's face are moved onto it.
        assert whole * mesh.volume(*SOLDER) == pytest.approx(specimen.solder_volume, rel=2e-3)
        return
    assert mesh.volume("window") == pytest.approx(np.prod(chip.window) * depth(chip.width))
    run = pad.gap / 2 + pad.length - chip.end_face
    rise = joint.standoff + chip.termination + joint.fillet_height * chip.thickness
    width = min(chip.width + 2 * chip.termination * (chip.termination_sides == 5), pad.width)
    area = FILLET_AREAS[joint.fillet] * run * rise / 2
    assert mesh.volume("fillet") == pytest.approx(area * depth(width), rel=1e-5)


@pytest.mark.parametrize("fillet", ["nominal", "equilibrium"])
def test_no_crack_hides_between_bonded_parts(fillet):
    specimen = build_specimen(
        {"joint.fillet": fillet, "chip.termination_sides": 5, "pad.width": 1.6}
    )
    mesh = chip_mesh(specimen, 3, 1)
    x, y, z = mesh.points[outer_faces(mesh)].mean(axis=1).T
    within = (x > 0.506) & (x < 1.016) & (y > -1.5) & (y < 0.4) & (z > 1e-6) & (z < 0.55)
    assert not within.any()


def test_an_inverted_cell_is_an_error():
    with pytest.raises(SolveError, match="inverted"):
        Mesh(np.array([[0.0, 0], [0, 1], [1, 0]]), np.array([[0, 1, 2]]), np.array([0]), ("a",))


@pytest.mark.parametrize("changes", [{}, {"board.planes": (0.15,), "board.mask": 0.02}])
def test_a_uniform_mesh_has_the_graded_ones_regions_in_cells_of_one_size(changes):
    specimen = build_specimen(changes)
    uniform, graded = uniform_mesh(specimen, 0.05), chip_mesh(specimen, 2, 0)
    for region in set(graded.regions):
        assert uniform.volume(region) == pytest.approx(graded.volume(region))

    def perimeter(mesh):
        return np.linalg.norm(np.diff(mesh.points[outer_faces(mesh)], axis=1), axis=2).sum()

    assert perimeter(uniform) == pytest.approx(perimeter(graded))
    # An equilateral triangle has 0.43 of the square, and half a square 0.5.
    assert 0.4 < np.median(uniform.volumes) / 0.05**2 < 0.55
