"""A chip on a board that is bent across it, or twisted."""

import numpy as np
import pytest

from chipcal.fem.chip import solve_level
from chipcal.fem.laws.elasticity import small_strain
from chipcal.fem.models.chip.biaxial import unit_problems, worst_stresses
from chipcal.specimen import build_specimen
from chipcal.studies.catalogue import cross_strain

CHIP = {"chip.size": "0805", "pad.land": "nominal", "board.material": "FR-4 woven"}


@pytest.mark.slow
def test_far_from_the_chip_each_load_gives_its_own_unit_strain():
    specimen = build_specimen(CHIP)
    for problem, expected in zip(unit_problems(specimen, 0), np.eye(3), strict=True):
        space, moved = problem.space, problem.solve().displacement
        corners = space.mesh.points[space.mesh.cells]
        far = np.flatnonzero(corners[..., 0].min(axis=1) > 0.4 * corners[..., 0].max())
        [(cells, gradients, _)] = space.gradients(far, at_corners=True)
        strains = small_strain(gradients, moved[space.cells[cells]])[..., [0, 2, 5]] * [1, 1, 2]
        on_top = strains[abs(corners[cells, :, 1]) < 1e-9]
        # The chip's own disturbance has fallen to about 1 % there.
        assert on_top.mean(axis=0) == pytest.approx(expected, abs=0.02)


@pytest.mark.slow
def test_a_bend_along_the_chip_gives_the_usual_stress_and_a_twist_has_no_sign():
    specimen = build_specimen(CHIP | {"load.strain": 0.001})
    states = [(1e-3, -0.18e-3, 0), (0, 0, 1e-3), (0, 0, -1e-3)]
    along, twisted, other_way = worst_stresses(specimen, 0, states)
    # Half-width windows keep two shears that cancel over the whole width.
    assert 1 <= along / solve_level(specimen, 3, 0)["max_stress"] < 1.03
    assert twisted == other_way > 0.2 * along


def test_the_study_gives_ratios_to_the_bend_along_the_chip():
    class Runner:
        def map(self, tasks):
            return [[40e3, 44e3, 38e3, 30e3, 12e3, 20e3 + 400 * task.args[1]] for task in tasks]

    found = cross_strain.run(Runner())
    row = found.tables[0].rows[0]
    assert [row[key] for key in ("stress", "dome", "across", "twist", "change")] == pytest.approx(
        [40, 1.1, 0.3, 0.52, 0.01]
    )
    assert "0.95 to 1.10" in found.summary[0]
    for _, (along, across, shear) in cross_strain.STATES.values():
        assert (along + across + np.hypot(along - across, shear)) / 2 == pytest.approx(1)
