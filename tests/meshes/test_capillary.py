import math
import re

import numpy as np
import pytest
import skfem

from chipcal.meshes.capillary import CapillarySurface, minimise_energy
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.equilibrium import fillet_profile
from chipcal.meshes.layout import SOLDER
from chipcal.specimen import InputError, build_specimen


def test_a_drop_pinned_on_a_disc_is_a_spherical_cap():
    rise, errors = 0.5, []
    radius = (1 + rise**2) / (2 * rise)
    for refinements in (3, 4):
        disc = skfem.MeshTri.init_circle(refinements)
        zero, highest = np.zeros(disc.nvertices), np.full(disc.nvertices, np.inf)
        highest[disc.boundary_nodes()] = 0
        heights = minimise_energy(
            CapillarySurface(disc.p.T, disc.t.T, zero, highest, zero),
            math.pi * rise * (3 + rise**2) / 6,
        )
        exact = np.sqrt(radius**2 - (disc.p**2).sum(axis=0)) + rise - radius
        errors.append(abs(heights - exact).max() / rise)
    # Linear elements converge at second order, less a logarithm in this norm.
    assert errors[1] < errors[0] / 3
    assert errors[1] < 0.005


@pytest.mark.parametrize("angle", [24.0, 60.0])
def test_a_weightless_fillet_is_a_circular_arc_at_the_wetting_angle(angle):
    # An arc that leaves the wall at the wetting angle and meets the pad's edge at 10 degrees.
    run, steep, flat = 0.49, math.radians(90 - angle), math.radians(10)
    radius = run / (math.sin(steep) - math.sin(flat))
    x = np.linspace(0, run, 20001)
    exact = radius * math.cos(flat) - np.sqrt(radius**2 - (radius * math.sin(steep) - x) ** 2)
    volume = 1.27 * (np.trapezoid(exact, x) + 0.51 * 0.02)
    case = {"joint.fillet": "equilibrium", "joint.standoff": 0.02, "joint.volume": volume}
    profile = fillet_profile(
        build_specimen(case | {"joint.wetting_angle": angle, "joint.density": 0}), 60
    )
    along, height = np.array(profile).T
    # Sixty chords follow the arc to about a part in a thousand.
    assert height - 0.035 == pytest.approx(np.interp(along - 1.015, x, exact), abs=1e-3 * exact[0])


@pytest.mark.parametrize("run", [0.0, 0.05])
def test_a_weightless_bulge_past_a_short_pad_is_a_circular_arc(run):
    # A circle through the pad's end that meets the end face 0.7 mm up, at 24 degrees.
    height, angle = 0.7, math.radians(24)
    radius = (run**2 + height**2) / (2 * (height * math.sin(angle) - run * math.cos(angle)))
    centre = np.array([-radius * math.cos(angle), height - radius * math.sin(angle)])
    y = np.linspace(0, height, 20001)
    area = np.trapezoid(centre[0] + np.sqrt(radius**2 - (y - centre[1]) ** 2), y)
    case = {"joint.fillet": "equilibrium", "joint.standoff": 0.02, "joint.density": 0}
    case |= {"pad.length": 0.51 + run, "joint.volume": 1.27 * (area + 0.51 * 0.02)}
    profile = np.array(fillet_profile(build_specimen(case), 60)) - (1.015, 0.035)
    # As above, the chords are good to a part in a thousand.
    assert np.linalg.norm(profile - centre, axis=1) == pytest.approx(radius, abs=1e-3 * height)
    assert profile[[0, -1]].ravel() == pytest.approx([run, 0, 0, height], abs=1e-3 * height)
    assert profile[:, 0].max() > run + 0.02


def test_gravity_sets_the_rise_of_a_wide_pool_on_a_wall():
    capillary_length, angle = 2.7, math.radians(24)
    x = 40 * np.linspace(0, 1, 400) ** 2
    cells = np.column_stack([np.arange(399), np.arange(1, 400)])
    cost = np.append(-math.cos(angle), np.zeros(399))
    surface = CapillarySurface(x[:, None], cells, 0 * x, 0 * x + np.inf, cost, capillary_length**-2)
    heights = minimise_energy(surface, 200.0)
    exact = capillary_length * math.sqrt(2 * (1 - math.sin(angle)))
    # Landau and Lifshitz's meniscus; the cells are under a tenth of the capillary length.
    assert heights[0] - heights[-1] == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize(
    ("volume", "message"),
    [(0.05, "too little"), (1.5, "too much"), (50.0, "too much")],
)
def test_a_volume_that_cannot_fit_is_refused(dim, volume, message):
    specimen = build_specimen({"joint.fillet": "equilibrium", "joint.volume": volume})
    with pytest.raises(InputError, match=f"joint.volume: .* {message} solder") as refused:
        chip_mesh(specimen, dim, 0)
    named = float(re.search(r"joint.volume = (\S+)", str(refused.value))[1])
    mended = build_specimen({"joint.fillet": "equilibrium", "joint.volume": named})
    whole = 2 if dim == 3 else 1.27
    assert whole * chip_mesh(mended, dim, 0).volume(*SOLDER) == pytest.approx(named, rel=2e-3)


@pytest.mark.parametrize(("sides", "wraps"), [(3, False), (5, True)])
def test_solder_climbs_the_sides_only_where_they_are_plated(sides, wraps):
    case = {"joint.fillet": "equilibrium", "pad.width": 1.8, "joint.standoff": 0.02}
    mesh = chip_mesh(build_specimen(case | {"chip.termination_sides": sides}), 3, 1)
    x, y, _ = mesh.points[np.unique(mesh.cells[mesh.cells_in("fillet")])].T
    assert (y[x < 0.8].max() > 0.2) == wraps
