from dataclasses import replace

import numpy as np
import pytest

from chipcal.fem.chip import solve_level
from chipcal.fem.models.chip.probes import elastic_probes, yielding_probes
from chipcal.fem.models.chip.windows import underside_peaks
from chipcal.meshes.chip import chip_mesh
from chipcal.specimen import build_specimen
from chipcal.specimen.plasticity import Plasticity


@pytest.mark.parametrize("dim", [2, 3])
def test_a_fillet_that_leaves_the_pad_bare_is_a_smaller_triangle_on_the_same_pad(dim):
    mesh = chip_mesh(build_specimen({}), dim, 0, bare=0.3)
    depth = 1 if dim == 2 else 1.27 / 2
    fillet, pad = (mesh.volumes[mesh.cells_in(name)].sum() / depth for name in ("fillet", "pad"))
    assert (fillet, pad) == pytest.approx((0.19 * (0.127 + 0.01 + 0.7) / 2, 0.035))


def test_force_and_bending_add_up_to_the_stress_of_a_slender_chip():
    case = {"chip.length": 8.0, "chip.thickness": 0.8, "load.strain": 0.002, "pad.gap": 7.0}
    # The pads are far from a window beside a band this long, so there the chip is a plain beam.
    specimen = build_specimen(case | {"chip.band": 2.0, "chip.termination": 0.001})
    found = elastic_probes(specimen, 1)
    # The window's mean is at half its depth of 0.1 mm.
    beam = found["axial"] + found["bending"] * (1 - 0.1 / 0.8)
    assert abs(found["bending"]) > 0.5 * found["axial"]
    assert found["inboard"] == pytest.approx(beam, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("load", [{"load.moment": 100.0}, {"load.delta_t": -150.0}])
def test_solder_that_never_yields_gives_the_elastic_stress(load):
    specimen = build_specimen(load)
    solder = specimen.joint.solder
    strong = Plasticity(((0, solder.modulus),), solder.poisson, solder.cte, ((0, 5000),))
    elastic = solve_level(specimen, 2, 0)["max_stress"]
    assert yielding_probes(specimen, strong, 0)["max_stress"] == pytest.approx(elastic, rel=1e-5)
    weak = replace(strong, yield_stress=((0, 10),))
    assert yielding_probes(specimen, weak, 0)["max_stress"] < 0.9 * elastic


def test_the_underside_has_a_peak_on_each_hump():
    x = np.linspace(0, 1, 41)
    humps = 5 * np.exp(-(((x - 0.49) / 0.1) ** 2)) + 7 * np.exp(-(((x - 1) / 0.1) ** 2))
    assert underside_peaks(x, humps, 0.5) == pytest.approx((5, 7), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "place"),
    [({}, "edge"), ({"chip.size": "2220", "board.thickness": 0.6, "joint.standoff": 0.02}, "end")],
)
def test_the_largest_peak_is_the_max_stress(case, place):
    found = solve_level(build_specimen(case | {"load.strain": 0.002}), 3, 0)
    assert max(found["peaks"].items(), key=lambda item: item[1]) == (place, found["max_stress"])
