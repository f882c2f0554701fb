"""The sliding window on fields whose means are known exactly.

The cells hold these fields exactly and the means are parabolas in the window's place, so only
rounding is left.
"""

from dataclasses import replace

import numpy as np
import pytest

from chipcal.fem.models.chip.windows import window_measures
from chipcal.meshes.layout import lay_out
from chipcal.specimen import build_specimen

XX, YY, ZZ, XY, YZ, ZX = range(6)
LENGTH, DEPTH = 0.2, 0.1
BOTTOM, HEIGHT, END = 0.3, 0.9, 1.2


@pytest.fixture(params=[2, 3])
def measure(request, box):
    """Return a function that measures stresses given as functions of x and the height."""
    dim = request.param
    mesh = box(dim, 5, sizes=(END, HEIGHT, 0.4))
    corners = mesh.points[mesh.cells]
    body = {"body_bottom": BOTTOM, "body_top": BOTTOM + HEIGHT, "body_end": END, "body_side": 0.4}
    at = replace(lay_out(build_specimen({}), dim), band_edge=0.61, **body)

    def measured(fields):
        stress = np.zeros((*corners.shape[:2], 6))
        for component, field in fields.items():
            stress[..., component] = field(corners[..., 0], corners[..., 1])
        return window_measures(corners + BOTTOM * np.eye(dim)[1], stress, at, (LENGTH, DEPTH))

    return measured


def peak(found):
    return found["max_stress"], found["max_stress_position"]


@pytest.mark.parametrize("normal", [XX, YY, ZZ])
def test_across_the_mid_plane_normal_stress_is_mirrored_and_shear_cancels(measure, normal):
    found = measure({normal: lambda x, y: 100 - 400 * x - 20 * y, XY: lambda x, y: 10})
    # The mean distance from the window's middle is a quarter of its length.
    assert peak(found) == pytest.approx((100 - 400 * LENGTH / 4 - 20 * DEPTH / 2, 0))
    assert found["max_stress_face"] == "underside"


def test_a_peak_between_two_places_of_the_window_is_found(measure):
    # 0.48 is a line of the mesh, and a fifth of a step from the nearest place.
    found = measure({XX: lambda x, y: 100 - 50 * abs(x - 0.48) + 20 * y})
    assert peak(found) == pytest.approx((100 - 50 * LENGTH / 4 + 20 * (HEIGHT - DEPTH / 2), 0.48))
    assert found["max_stress_face"] == "top"
    assert found["stress"] == pytest.approx(100 - 50 * (0.61 - 0.48) + 20 * DEPTH / 2)


def test_on_the_end_face_the_place_is_the_height_above_the_underside(measure):
    found = measure({YY: lambda x, y: 30 * x - 50 * abs(y - 0.36)})
    assert peak(found) == pytest.approx((30 * (END - DEPTH / 2) - 50 * LENGTH / 4, 0.36))
    assert found["max_stress_face"] == "end"


@pytest.mark.parametrize(("slope", "height"), [(1, HEIGHT - LENGTH / 2), (-1, LENGTH / 2)])
def test_on_the_end_face_the_window_stops_at_the_corners(measure, slope, height):
    found = measure({YY: lambda x, y: 30 * x + slope * y})
    assert peak(found) == pytest.approx((30 * (END - DEPTH / 2) + slope * height, height))


def test_shears_across_the_width_cancel_and_that_in_the_section_does_not(measure):
    shears = {XY: lambda x, y: 40, YZ: lambda x, y: 70, ZX: lambda x, y: 90}
    # Mohr's circle has its centre at 30 and a radius of 50.
    assert measure(shears | {XX: lambda x, y: 60})["max_stress"] == pytest.approx(80)


def test_the_least_stress_is_the_largest_under_the_reversed_load(measure):
    def bent(sign):
        return measure({XX: lambda x, y: sign * (30 - 100 * y + 20 * x), XY: lambda x, y: sign * 9})

    assert bent(1)["min_stress"] == pytest.approx(-bent(-1)["max_stress"])
    assert bent(1)["min_stress"] < -50
