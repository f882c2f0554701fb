from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chipcal.fem.chip import corner_peak, solve_chip, solve_level
from chipcal.fem.convergence import grid_convergence
from chipcal.fem.models.chip.problem import chip_problem, measure_chip
from chipcal.fem.models.chip.windows import window_measures
from chipcal.fem.models.footing import Footing, half_space_stiffness
from chipcal.meshes.chip import chip_mesh
from chipcal.meshes.layout import CERAMIC, lay_out
from chipcal.specimen import MATERIALS, SIZES, build_specimen

MOMENT, STRAIN = {"load.moment": 100}, {"load.strain": 0.002}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dim", "case", "force", "stress"),
    [
        (2, MOMENT, 54.64, 122.2),
        (2, MOMENT | {"joint.standoff": 0.0408}, 58.98, 116.1),
        (2, MOMENT | {"joint.standoff": 0.254}, 48.80, 127.0),
        (2, STRAIN | {"board.thickness": 0.788}, 4.073, 4.28),
        (2, STRAIN | {"board.thickness": 3.2}, 14.08, 40.29),
        (3, STRAIN | {"board.width": 1.27}, 9.79, 21.6),
        (3, STRAIN | {"board.width": 8}, 20.55, 44.9),
        (3, STRAIN, 21.8, 47.9),
    ],
)
def test_chip_agrees_with_a_separate_implementation(dim, case, force, stress):
    # That one is good to 0.2 % in 2D and 1 % in 3D, and ours is asked for 1 %.
    found = solve_chip(build_specimen(case), dim)
    assert found["converged"]
    assert (found["force"], found["stress"]) == pytest.approx((force, stress), rel=0.01 * (dim - 1))


@pytest.mark.slow
@settings(max_examples=12)
@given(
    st.sampled_from(list(SIZES)),
    st.sampled_from(["starved", "nominal", "bulbous"]),
    st.floats(0.009, 0.254),
    st.floats(0.8, 3.2),
)
def test_the_estimate_covers_the_true_error_in_2d(size, fillet, standoff, thickness):
    keys = ("chip.size", "joint.fillet", "joint.standoff", "board.thickness")
    specimen = build_specimen(
        STRAIN | dict(zip(keys, (size, fillet, standoff, thickness), strict=True))
    )
    found = solve_chip(specimen, 2)
    # Three levels on, the error is a twenty-seventh as large.
    truth = solve_level(specimen, 2, found["level"] + 3)
    near_zero = abs(found["stress"]) < found["max_stress"] / 2
    assert abs(found["force"] / truth["force"] - 1) <= found["force_error"] <= 0.01
    scale = abs(found["max_stress" if near_zero else "stress"])
    assert abs(found["stress"] - truth["stress"]) / scale <= found["stress_error"] <= 0.01


@pytest.mark.slow
def test_the_estimate_covers_the_true_error_in_3d():
    specimen = build_specimen(STRAIN | {"board.width": 2.5})
    found = solve_chip(specimen, 3)
    finer = solve_level(specimen, 3, found["level"] + 1)
    for name in ("force", "stress", "max_stress", "min_stress"):
        # The next level takes away two thirds of the error.
        assert 1.5 * abs(found[name] / finer[name] - 1) <= found[f"{name}_error"]


@pytest.mark.parametrize(
    ("cells", "values", "order", "extrapolated", "index"),
    [
        ((18000, 8000, 4500), (6.063, 5.972, 5.863), 1.53, 6.1685, 0.022),
        ((18000, 4500, 980), (6.0042, 5.9624, 6.0909), 1.51, 6.0269, 0.005),
    ],
)
def test_grid_convergence_examples_of_celik_and_others(cells, values, order, extrapolated, index):
    found = grid_convergence([count**-0.5 for count in cells], values)
    # To the printed digits.
    assert found.order == pytest.approx(order, abs=0.005)
    assert found.extrapolated == pytest.approx(extrapolated, abs=2e-4)
    assert found.index == pytest.approx(index, abs=5e-4)


def test_the_corner_peak_grows_while_the_window_settles():
    coarse, fine = (corner_peak(build_specimen(MOMENT), level=level) for level in (2, 4))
    assert fine["peak"] > 1.5 * coarse["peak"]
    assert fine["stress"] == pytest.approx(coarse["stress"], rel=0.005)


@pytest.mark.parametrize("dim", [2, 3])
def test_force_and_window_stress_by_two_routes(dim):
    specimen = build_specimen(STRAIN | {"board.width": 3})
    problem = chip_problem(specimen, chip_mesh(specimen, dim, 0))
    solution = problem.solve()
    found, mesh = measure_chip(specimen, problem, solution), problem.space.mesh
    assert found["stress"] == pytest.approx(problem.mean_stress(solution.displacement, "window")[0])
    # Stress over the free span, away from the singular edge, must add up to the reactions.
    cells = mesh.cells_in(*CERAMIC)
    corners = mesh.points[mesh.cells[cells]]
    stress = problem.corner_stress(solution.displacement, cells)
    span = replace(lay_out(specimen, dim), band_edge=0.2)
    section = window_measures(corners, stress, span, (0.4, 1.0))["stress"]
    # That holds only as well as this coarsest mesh resolves the stress.
    assert section * 1.27 == pytest.approx(found["force"], rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("plane_strain", [False, True])
@pytest.mark.parametrize("changes", [{}, {"board.planes": (0.2,)}, {"board.mask": 0.035}])
def test_far_from_the_chip_the_board_has_the_curvature_asked_for(changes, plane_strain):
    specimen = build_specimen(STRAIN | changes)
    problem = chip_problem(specimen, chip_mesh(specimen, 2, 3), plane_strain)
    nodes = problem.space.nodes
    end = problem.space.on_plane(1, -1.575) & (nodes[:, 0] > nodes[:, 0].max() - 1.2)
    curvature = -2 * np.polyfit(nodes[end, 0], problem.solve().displacement[end, 1], 2)[0]
    # The chip's disturbance has died away to a few parts in a thousand by then.
    assert curvature * 1.575 / 2 == pytest.approx(0.002, rel=0.005)


def test_in_plane_strain_a_moment_bends_the_board_as_a_plate():
    def sag(load):
        specimen = build_specimen(load)
        problem = chip_problem(specimen, chip_mesh(specimen, 2, 0), plane_strain=True)
        return problem.solve().displacement[:, 1].min()

    rigidity = 17000 * 1.575**3 / (12 * (1 - 0.18**2))
    assert sag(MOMENT) == pytest.approx(sag({"load.curvature": 100 / 1.27 / rigidity}))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "bonded", "expected"),
    [("disc", False, 8), ("oblong", False, 9.222), ("oblong", True, 9.447)],
)
def test_rigid_pad_on_a_half_space(shape, bonded, expected):
    board = MATERIALS["FR-4"]
    found = half_space_stiffness(Footing(2, 2, 0, 0, board, shape, bonded=bonded))
    # Exact for the disc and by boundary elements for the square; ours is extrapolated from 1 %.
    assert found["limit"] * (2 - 0.18) / board.shear_modulus == pytest.approx(expected, rel=0.005)
