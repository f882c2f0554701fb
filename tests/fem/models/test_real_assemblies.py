"""Lands, masks and stencils as makers and assemblers use them."""

import math
import re

import numpy as np
import pytest

import chipcal
from chipcal import InputError
from chipcal.fem.chip import solve_chip, solve_level
from chipcal.fem.models.chip import heating, problem
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.outline import polygon_area
from chipcal.models.registry import CLOSED_FORMS, built_in_model
from chipcal.notices import collecting
from chipcal.specimen import build_specimen
from chipcal.specimen.plasticity import SAC305
from chipcal.web.drawings import section

pytestmark = pytest.mark.slow

BEND = {"load.strain": 0.001}
# Murata's least land ends 10 um short of the end face.
SMALL_LAND = BEND | {"chip.size": "0402", "pad.gap": 0.3, "pad.length": 0.35, "pad.width": 0.4}
THICK_MASK = BEND | {"pad.thickness": 0.018, "board.mask": 0.02}
STENCIL = {"joint.fillet": "equilibrium", "joint.stencil_thickness": 0.1, "joint.standoff": 0.016}
STEEP_FILLET = (
    BEND
    | STENCIL
    | {"chip.size": "0402", "chip.length": 1.023, "chip.thickness": 0.3, "chip.band": 0.293}
    | {"chip.termination": 0.015, "chip.termination_sides": 5, "joint.wetting_angle": 38.668}
    | {"pad.gap": 0.384, "pad.length": 0.437, "pad.width": 0.51, "pad.thickness": 0.018}
)
WIDE_LAND = (
    {"chip.size": "1206", "chip.length": 3.261, "chip.width": 1.528, "chip.thickness": 1.6}
    | {"chip.band": 0.443, "chip.termination": 0.025, "chip.material": "C0G"}
    | {"joint.solder": "SAC", "joint.standoff": 0.064, "joint.fillet": "equilibrium"}
    | {"joint.stencil_thickness": 0.15, "joint.aperture": 0.9, "joint.wetting_angle": 22.49}
    | {"pad.gap": 1.827, "pad.length": 1.081, "pad.width": 1.75, "pad.thickness": 0.07}
    | {"board.thickness": 1.6, "board.width": 20.0, "load.strain": 0.002410954}
)
CASES = {
    "small land": SMALL_LAND,
    "smaller land": SMALL_LAND | {"chip.length": 1.05},
    "thick mask": THICK_MASK,
    "steep fillet": STEEP_FILLET,
    "overhang": SMALL_LAND | STENCIL | {"board.mask": 0.04},
}


def force(case, dim, level):
    return solve_level(build_specimen(case), dim, level)["force"]


@pytest.mark.parametrize("name", CASES)
def test_both_routes_and_the_drawing_take_it(name):
    specimen = build_specimen(CASES[name])
    assert solve_chip(specimen, 2)["converged"]
    for model in CLOSED_FORMS["flex"]:
        with collecting() as notices:
            values = built_in_model(model).at(specimen)
        assert all(0 < values[measure] < math.inf for measure in ("force", "stress"))
        assert any(each.code == "no-toe" for each in notices) == (specimen.toe < 0)
    for _, points in section(specimen)["shapes"]:
        corners = [[float(x) for x in point.split(",")] for point in points.split()]
        assert polygon_area(np.array(corners)) > 0


def test_the_force_does_not_jump_where_the_fillet_vanishes():
    # The middle pad ends at the end face. Over 4 um a smooth curve is straight, and meshes so
    # alike have nearly the same error.
    short, level, long = (force(SMALL_LAND | {"pad.length": p}, 2, 4) for p in (0.358, 0.36, 0.362))
    assert long - level == pytest.approx(level - short, rel=0.1)


def test_a_mask_above_the_copper_adds_force_but_less_than_one_below():
    # A soft, thin layer acts in proportion to its thickness, but above the pad its ends are free.
    thin, flush, thick = (
        force(THICK_MASK | {"board.mask": m}, 2, 4) for m in (0.008, 0.018, 0.028)
    )
    assert 0.5 < (thick - flush) / (flush - thin) < 1


@pytest.mark.parametrize("dim", [2, 3])
def test_a_standoff_that_the_stencil_cannot_fill_is_blamed_and_one_that_solves_is_named(dim):
    case = BEND | {"chip.size": "1206", "joint.fillet": "equilibrium"}
    case |= {"joint.stencil_thickness": 0.125}
    with pytest.raises(InputError, match=r"^joint.standoff: ") as refused:
        chipcal.solve(case, dim=dim)
    named = float(re.search(r"joint.standoff = (\S+) mm", str(refused.value))[1])
    assert force(case | {"joint.standoff": named}, dim, 0) > 0


def test_the_two_kinds_of_solid_mesh_agree_on_a_joint_without_a_fillet():
    # One is swept across the chip and the other upwards. At this level each is about 1.5 % stiff.
    case = SMALL_LAND | {"board.width": 2.0, "board.thickness": 0.8, "board.mask": 0.05}
    across, upwards = (
        solve_level(build_specimen(case | {"joint.fillet": fillet}), 3, 1)
        for fillet in ("nominal", "equilibrium")
    )
    for name in ("force", "stress", "shear_stress"):
        assert upwards[name] == pytest.approx(across[name], rel=0.015)


def test_an_equilibrium_fillet_on_a_wide_land_converges_on_a_small_mesh():
    found = solve_chip(build_specimen(WIDE_LAND), 3)
    assert found["converged"]
    assert found["dofs"] < 150_000
    # Extrapolated from meshes of 420,000 and 850,000 unknowns.
    for name, limit in (("force", 44.59), ("stress", 78.91)):
        assert found[name] == pytest.approx(limit, rel=found[f"{name}_error"])


@pytest.mark.parametrize(
    ("land", "limits"),
    [((3.3, 1.8, 5.4), (51.51, 17.40)), ((4.3, 1.5, 4.15), (47.85, 12.746))],
    ids=["KiCad", "Murata"],
)
def test_the_estimate_covers_the_peak_stress_of_a_large_chip(land, limits):
    case = BEND | {"chip.size": "2220", "joint.standoff": 0.05, "board.thickness": 1.6}
    case |= dict(zip(("pad.gap", "pad.length", "pad.width"), land, strict=True))
    found = solve_chip(build_specimen(case), 3)
    # Extrapolated with meshes of 520,000 and 630,000 unknowns, which leave a fifth of the error.
    for name, limit in zip(("force", "max_stress"), limits, strict=True):
        assert found[name] == pytest.approx(limit, rel=found[f"{name}_error"])
        assert found[f"{name}_error"] <= 0.02


def test_plastic_strain_does_without_the_fine_cells_that_force_and_stress_need(monkeypatch):
    heated = heating.Heating(build_specimen(WIDE_LAND), SAC305, -40, 125)
    coarse = heating.plastic_strains(heated, 0, 5)
    monkeypatch.setattr(problem, "chip_mesh", lambda *given, for_joint: chip_mesh(*given))
    fine = heating.plastic_strains(heated, 0, 5)
    assert coarse["dofs"] < 0.85 * fine["dofs"]
    for name in heating.MEASURES:
        # Half of the 2 % to which plastic strain is solved, on the coarsest mesh of three.
        assert coarse[name] == pytest.approx(fine[name], rel=0.01)
