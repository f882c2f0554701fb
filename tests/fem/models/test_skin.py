"""The stress at a flaw's depth and the weakest link, on bars whose answers are exact."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal.fem.elements.space import Space
from chipcal.fem.models.skin import Body, SurfaceLayer, weakest_link_stress
from chipcal.fem.solvers.problem import Problem
from chipcal.specimen import Material

# Half the span, the depth and the width of a bar, whose outer fibre is at PEAK in the middle.
SIZES = HALF, DEPTH, WIDTH = 10.0, 3.0, 4.0
PEAK, YOUNG, FLAW = 200.0, 1e5, 0.005


@pytest.fixture(scope="module")
def bar(box):
    space = Space(box(3, 8, sizes=SIZES))
    nothing = np.zeros(space.nodes.shape)
    return Problem(space, {"body": Material("bar", YOUNG, 0.0, 1e-5)}, nothing > 0, nothing)


def bent(bar, taper):
    """A beam's displacement under a moment that falls by the share `taper` towards the support."""
    x, y, _ = bar.space.nodes.T
    curvature = 2 * PEAK / (YOUNG * DEPTH)
    slope, sag = x - taper * x**2 / (2 * HALF), x**2 / 2 - taper * x**3 / (6 * HALF)
    return curvature * np.column_stack([(DEPTH / 2 - y) * slope, sag, 0 * x])


def skins(bar, flaw=FLAW):
    body = Body((0, 0, 0), SIZES, ((0,), (0,), (0,)))
    cells = np.arange(len(bar.space.cells))
    return [
        SurfaceLayer(bar, cells, body, axis, high, flaw)
        for axis in (1, 2)
        for high in (False, True)
    ]


@pytest.fixture(scope="module")
def faces(bar):
    return skins(bar)


@pytest.mark.slow
@pytest.mark.parametrize("modulus", [3, 6.5, 15])
@pytest.mark.parametrize("taper", [0, 1], ids=["even moment", "three-point"])
def test_a_bend_bar_has_its_exact_effective_area(bar, faces, taper, modulus):
    tensions = np.concatenate([f.stress(bent(bar, taper))[..., 0].ravel() for f in faces])
    areas = 2 * np.concatenate([face.areas.ravel() for face in faces])
    # The integral of (stress / peak)^modulus over the tensile face and half of each side.
    exact = 2 * HALF / (taper * modulus + 1) * (WIDTH + DEPTH / (modulus + 1))
    found = weakest_link_stress(tensions, areas, modulus)
    # A flaw feels 0.17 % less than the surface, and the boxes lie up to 15 % of a span apart.
    assert found == pytest.approx(PEAK * exact ** (1 / modulus), rel=0.005)


def test_a_flaw_feels_the_mean_over_its_depth(bar):
    underside = skins(bar, 0.3)[0].stress(bent(bar, 0))
    # The cells hold this field exactly, so only rounding is left.
    assert underside[..., 0] == pytest.approx(PEAK * (1 - 0.3 / DEPTH))
    assert abs(underside[..., 1:]).max() < 1e-6


@pytest.mark.slow
def test_free_expansion_stresses_no_flaw(bar, faces):
    for face in faces:
        assert abs(face.stress(1e-5 * 100 * bar.space.nodes, rise=100)).max() < 1e-4


@given(st.lists(st.floats(-300, 300), min_size=2, max_size=8), st.floats(1.5, 60))
def test_more_surface_is_never_stronger_and_stress_scales(tensions, modulus):
    tensions, areas = np.array(tensions), np.ones(len(tensions))
    whole = weakest_link_stress(tensions, areas, modulus)
    assert whole >= weakest_link_stress(tensions[1:], areas[1:], modulus) * (1 - 1e-12)
    assert weakest_link_stress(2 * tensions, areas, modulus) == pytest.approx(2 * whole)
