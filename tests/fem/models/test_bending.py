"""The bend test with flowing solder, against answers found by other means."""

from dataclasses import replace

import numpy as np
import pytest
from calculix_chip import ccx_bend

from chipcal.fem.chip import solve_chip
from chipcal.fem.models.chip.bending.ceramic import MEASURES
from chipcal.fem.models.chip.bending.curve import rough_bend, solve_bend
from chipcal.fem.models.chip.bending.path import Bending, BentChip
from chipcal.specimen import build_specimen
from chipcal.specimen.bending import BendTest, Reflow
from chipcal.specimen.creep import CREEP_LAWS, Norton

pytestmark = pytest.mark.slow

SCHUBERT = CREEP_LAWS["schubert-sac"]
NORTON = replace(SCHUBERT, rate=Norton(5e-3, 5, 7000))
PART = {"chip.size": "1206", "joint.solder": "SAC", "joint.standoff": 0.05, "board.thickness": 1.6}


def part(deflection, **changes):
    return build_specimen({**PART, "load.deflection": deflection, **changes})


def section(deflection, law=SCHUBERT, **test):
    return Bending(part(deflection), law, BendTest(**test), 2, True)


def test_the_curve_meets_a_separate_implementation_of_the_law():
    found = rough_bend(Bending(part(4), SCHUBERT, BendTest()))
    # By a radial return that was written apart, and is good to about 3 %.
    for deflection, expected in {1: (28.7, 31.3), 2: (58.7, 61.8), 4: (70.5, 80.7)}.items():
        assert found["curve"][5 * deflection][1:3] == pytest.approx(expected, rel=0.04)
    assert found["elastic"][2] == pytest.approx(124, rel=0.04)


def test_calculix_cools_rests_and_bends_the_same_mesh_alike(ccx):
    bending = section(6, NORTON, reflow=Reflow(150, 3, 10), speed=0.1)
    measures = BentChip(bending, 0, 1e-5, b_bar=False).run(4).measures[[0, 1, -1], :2]
    coarse, fine = (
        np.array([[end["force"], end["stress"]] for end in ccx_bend(bending, 0, steps)])
        for steps in (25, 50)
    )
    # Its steps are of first order, so their error goes by extrapolation. Ours leave under 0.5 %.
    assert measures == pytest.approx(2 * fine - coarse, rel=0.01)


def test_solder_that_cannot_flow_adds_the_elastic_answers_to_heat_and_bend():
    rigid = replace(NORTON, rate=Norton(1e-40, 1, 0), modulus=((0, 50_000),))
    found = solve_bend(section(3, rigid, reflow=Reflow(125)), 0.01)
    cooled = solve_chip(part(3).loaded("delta_t", -100), 2, 0.002, True)
    bent = solve_chip(part(3), 2, 0.002, True)
    for name in ("force", "stress"):
        # Within the two tolerances.
        assert found["cooled"][name] == pytest.approx(cooled[name], rel=0.012)
        assert found["fe"][name] - found["cooled"][name] == pytest.approx(bent[name], rel=0.012)
        assert found["curve"][-1]["elastic"][name] == pytest.approx(bent[name], rel=0.012)


def test_the_errors_cover_the_way_to_a_much_finer_solve():
    bending = section(5, reflow=Reflow(217))
    found, finer = solve_bend(bending, 0.03), BentChip(bending, 4, 1e-5).run(4).measures[1:]
    for column, name in enumerate(MEASURES):
        values, errors = (
            np.array([p[key] for p in found["curve"]]) for key in (name, f"{name}_error")
        )
        off = abs(values - finer[:, column]) / abs(finer[:, column]).max()
        # The estimate leaves out Newton's residual, which is allowed 0.015 %.
        assert off.max() - 1.5e-4 <= errors.max() <= 0.03, name
