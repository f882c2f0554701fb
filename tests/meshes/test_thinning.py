import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chipcal.fem.chip import solve_level
from chipcal.meshes import chip, footing
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.footing import oblong_mesh
from chipcal.specimen import build_specimen
from tests.meshes.test_chip import outer_faces, specimens


def unthinned(build, *arguments):
    with pytest.MonkeyPatch.context() as patch:
        for module in (chip, footing):
            patch.setattr(module, "Thinning", lambda *_: None)
        return build(*arguments)


def surface(mesh):
    """A crack or a hanging node inside the solid would add to this."""
    a, b, c = mesh.points[outer_faces(mesh)].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def assert_same_solid(thinned, whole):
    assert thinned.regions == whole.regions
    for region in whole.regions:
        assert thinned.volume(region) == pytest.approx(whole.volume(region), rel=1e-9)
    assert surface(thinned) == pytest.approx(surface(whole), rel=1e-9)


@pytest.mark.slow
@settings(max_examples=25)
@given(specimens().filter(lambda s: s.joint.fillet != "equilibrium"), st.sampled_from([0, 1, 2]))
def test_thinning_keeps_every_region_and_opens_no_crack(specimen, level):
    assert_same_solid(chip_mesh(specimen, 3, level), unthinned(chip_mesh, specimen, 3, level))


@settings(max_examples=10)
@given(st.floats(0.2, 2), st.floats(0.2, 2), st.floats(0.5, 20), st.sampled_from([0, 1]))
def test_a_thinned_footing_keeps_its_pad(half_length, half_width, depth, level):
    sizes = half_length, half_width, depth, 20.0, level
    thinned, whole = oblong_mesh(*sizes), unthinned(oblong_mesh, *sizes)
    assert_same_solid(thinned, whole)

    def pad(mesh):
        x, y, z = mesh.points.T
        return mesh.points[(x < half_length + 1e-9) & (y > -1e-9) & (z < half_width + 1e-9)]

    assert pad(thinned) == pytest.approx(pad(whole))


@pytest.mark.slow
def test_thinning_drops_a_fifth_of_the_unknowns_and_leaves_the_answer():
    changes = {"chip.size": "0402", "pad.land": "nominal", "board.material": "FR-4 woven"}
    specimen = build_specimen({"load.strain": 0.002} | changes)
    thinned, whole = solve_level(specimen, 3, 2), unthinned(solve_level, specimen, 3, 2)
    assert thinned["dofs"] < 0.8 * whole["dofs"]
    for name in ("force", "stress", "max_stress"):
        # A tenth of this mesh's own error, which is about 0.3 %.
        assert thinned[name] == pytest.approx(whole[name], rel=3e-4)
