"""Laminates against their own definition, exact solutions and CalculiX."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import chipcal
from chipcal.analytic.springs import laminate_foundation_modulus
from chipcal.fem.chip import solve_level
from chipcal.fem.elements.forces import traction_forces
from chipcal.fem.elements.space import Space
from chipcal.fem.export.cross_check import cross_check
from chipcal.fem.models.footing import Footing, half_space_stiffness
from chipcal.fem.solvers.problem import Problem
from chipcal.specimen import MATERIALS, InputError, Material, build_specimen

WOVEN = MATERIALS["FR-4 woven"]
BENT = {"load.strain": 0.002}
ON_WOVEN = {"board.material": "FR-4 woven"}


@pytest.mark.parametrize(
    ("dim", "axis", "strains"),
    [
        (3, 0, [1 / 25000, -0.3 / 25000, -0.18 / 25000]),
        (3, 1, [-0.3 / 25000, 1 / 8000, -0.3 / 25000]),
        (3, 2, [-0.18 / 25000, -0.3 / 25000, 1 / 25000]),
        (2, 0, [1 / 25000, -0.3 / 25000]),
        (2, 1, [-0.3 / 25000, 1 / 8000]),
    ],
)
def test_a_pulled_and_heated_block_strains_as_the_constants_say(box, dim, axis, strains):
    space = Space(box(dim, 2, jostle=0.25))
    pull = traction_forces(space, space.on_plane(axis, 1), lambda x, _: 0 * x + np.eye(dim)[axis])
    found = Problem(space, {"body": WOVEN}, space.nodes < 1e-12, pull, 2.0).solve().displacement
    expected = np.array(strains) + 2 * np.array([15e-6, 60e-6, 15e-6][:dim])
    # The elements hold this field exactly, so only rounding is left.
    assert found == pytest.approx(space.nodes * expected, abs=1e-14)


@pytest.mark.parametrize(("moved", "along", "modulus"), [(0, 1, 3500), (1, 2, 3500), (2, 0, 6000)])
def test_each_plane_shears_by_its_own_modulus(box, moved, along, modulus):
    space = Space(box(3, 1))
    sheared = np.outer(space.nodes[:, along], np.eye(3)[moved])
    stress = Problem(space, {"body": WOVEN}, None, None).mean_stress(sheared, "body")
    assert stress == pytest.approx(modulus * np.eye(6)[3 + moved], abs=1e-9)


def test_constants_that_restate_isotropy_change_nothing():
    stated = {"shear_modulus": 17000 / 2.36, "modulus_through": 17000.0, "poisson_through": 0.18}
    keys = {f"materials.FR-4.{key}": value for key, value in stated.items()}
    plain, restated = (solve_level(build_specimen(BENT | more), 3, -1) for more in ({}, keys))
    assert restated["force"] == pytest.approx(plain["force"], rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("board", "force", "stress"),
    [({"materials.FR-4.modulus": 25000}, 27.51, 57.7), (ON_WOVEN, 19.61, 52.5)],
)
def test_the_reference_chip_meets_calculixs_extrapolated_values(board, force, stress):
    fe = chipcal.solve(BENT | board)["fe"]
    # Those are good to 0.5 %, and ours to 1 %.
    assert [fe["force"], fe["stress"]] == pytest.approx([force, stress], rel=0.015)


@pytest.mark.slow
@pytest.mark.parametrize("load", [BENT, {"load.delta_t": 100.0}])
@pytest.mark.parametrize(
    # ccx prints seven digits, and its plane stress is a thin solid.
    ("dim", "plane_strain", "tolerance"),
    [(3, False, 1e-5), (2, True, 1e-5), (2, False, 5e-3)],
)
def test_calculix_gives_the_same_answer_from_the_deck(ccx, load, dim, plane_strain, tolerance):
    case = ON_WOVEN | load | {"board.width": 3.0, "board.planes": (0.3,)}
    found = cross_check(build_specimen(case), dim, -1 if dim == 3 else 1, plane_strain)
    differences = [value for name, value in found.items() if name.endswith("_difference")]
    assert len(differences) == 4
    assert max(differences) < tolerance


@pytest.mark.slow
def test_a_disc_on_a_laminated_half_space_is_as_stiff_as_fabrikant_found():
    laminate = WOVEN.changed({"shear_modulus": WOVEN.isotropic_shear_modulus})
    found = half_space_stiffness(Footing(1.0, 1.0, 0, 0, laminate, "disc", bonded=False))
    exact = 8 * laminate_foundation_modulus(laminate) * 0.5 / (2 - laminate.poisson)
    # The isotropic disc is as close, and is over half as stiff again.
    assert found["limit"] == pytest.approx(exact, rel=0.01)


@given(st.floats(0, 0.49), st.floats(0.05, 20), st.floats(0, 3))
def test_constants_are_refused_just_when_they_are_not_positive_definite(poisson, ratio, through):
    compliance = [[1, -through, -poisson], [-through, 1 / ratio, -through], [-poisson, -through, 1]]
    assume(abs(np.linalg.det(compliance) * ratio) > 0.002)
    constants = {"modulus_through": 20000 * ratio, "poisson_through": through}
    if np.linalg.eigvalsh(compliance)[0] > 0:
        assert Material("mine", 20000, poisson).changed(constants).poisson_through == through
    else:
        with pytest.raises(InputError, match=r"^materials\.mine\.poisson_through: .*positive def"):
            Material("mine", 20000, poisson).changed(constants)


@pytest.mark.parametrize("value", [0, -6000, 6, "nan"])
@pytest.mark.parametrize("key", ["shear_modulus", "modulus_through", "shear_modulus_through"])
def test_an_impossible_modulus_is_refused_by_its_key(key, value):
    with pytest.raises(InputError, match=rf"^materials\.FR-4\.{key}: "):
        chipcal.read_case({f"materials.FR-4.{key}": value})


def test_constants_are_judged_together_and_left_out_ones_follow_the_new_modulus():
    # With the catalogue's modulus in the plane, this one through it would be impossible.
    both = WOVEN.changed({"modulus_through": 2e5, "modulus": 1e5})
    assert (both.modulus_through, both.shear_modulus) == (2e5, 6000)
    partly = replace(MATERIALS["FR-4"].changed({"shear_modulus": 3000}), modulus=23600)
    assert (partly.modulus_through, partly.shear_modulus_through) == (23600, pytest.approx(1e4))


def warnings(case, dim=2):
    return "\n".join(chipcal.sweep(BENT | case, vary={"chip.band": [0.5]}, dim=dim)["warnings"])


def test_a_model_that_takes_a_laminate_for_isotropic_says_so():
    assert "FR-4 woven is a laminate, but is taken as isotropic" in warnings(ON_WOVEN)
    assert "by the dissertation model." in warnings(ON_WOVEN)
    assert "laminate" not in warnings({})


def test_constants_that_are_filled_in_or_unused_are_named():
    said = warnings({"materials.FR-4.shear_modulus": 3000, "materials.FR-4.modulus_through": 8000})
    assert "shear_modulus: is not used by 2D FE or the dissertation model" in said
    assert "follows from isotropy: shear_modulus_through = 7203, poisson_through = 0.18." in said
    assert "isotropy" not in warnings({"materials.FR-4.modulus_through": 8000}, None)


def test_a_case_that_defines_the_weave_by_its_modulus_is_told_what_else_it_gets():
    said = warnings(ON_WOVEN | {"materials.FR-4 woven.modulus": 20000})
    assert "is the catalogue's: modulus_through = 8000, shear_modulus_through = 3500," in said
    assert "catalogue" not in warnings(ON_WOVEN)
