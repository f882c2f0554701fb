"""The built-in models of life: their ranges and their factors."""

import pytest

import chipcal
from chipcal.analytic.ranges import Range
from chipcal.models.life import LifeModel
from chipcal.models.registry import find_model
from chipcal.notices import collecting

CASE = chipcal.read_case(
    {"chip": {"size": "2512", "material": "alumina"}, "joint": {"solder": "SAC", "standoff": 0.1}}
    | {"cycle": {"low": 0, "high": 100, "ramp": 10, "dwell": 10}}
)


def left(model, changes):
    """Return the key and the value of each range that the changed case leaves."""
    with collecting() as notices:
        model.evaluate(CASE.changed(changes))
    return [(*each.keys, each.values["value"]) for each in notices if each.code == "out-of-range"]


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("blattau-hillman", {}, []),
        ("blattau-hillman", {"cycle.high": 99}, [("cycle", 99)]),
        ("blattau-hillman", {"joint.standoff": 0.13}, [("joint.standoff", 0.13)]),
        ("loop", {"cycle.low": -55, "cycle.high": 150}, []),
        ("loop", {"cycle.low": -56, "cycle.high": 151}, [("cycle", -56), ("cycle", 151)]),
        ("calibrated", {"joint.standoff": 0.16}, [("joint.standoff", 0.16)]),
        # A joint in Clech's own terms owes nothing to the calibration.
        ("loop", {"joint.standoff": 0.16, "loop.stiffness": 900}, []),
    ],
)
def test_a_model_says_which_of_its_ranges_a_case_leaves(name, changes, expected):
    assert left(find_model(name, "life"), changes) == expected


def test_any_model_of_life_may_state_ranges():
    thin = Range("joint.standoff", 0.01, 0.05, "mm", lambda specimen: specimen.joint.standoff)
    assert left(LifeModel("own", "life", lambda _: {"life": 9}, (thin,)), {}) == [(thin.key, 0.1)]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["blattau-hillman", "loop", "clech"])
def test_each_factor_lies_within_its_bounds_and_moves_the_life(name):
    model = find_model(name, "life")
    usual = model.evaluate(CASE)["life"]
    assert all(factor.low < factor.value < factor.high for factor in model.factors)
    assert (
        model.with_factors({f.name: f.value for f in model.factors}).evaluate(CASE)["life"] == usual
    )
    # The loop's hundred exponents all take the way of its first.
    exponents = [factor for factor in model.factors if "^" in factor.name]
    for factor in set(model.factors) - set(exponents[1:]):
        changed = model.with_factors({factor.name: 1.5 * factor.value})
        assert changed.evaluate(CASE)["life"] != pytest.approx(usual, rel=1e-5), factor.name


def test_clechs_factors_multiply_his_two_numbers():
    given = CASE.changed({"loop.stiffness": 500, "loop.shear_per_kelvin": 5e-4})
    model = find_model("clech", "life").with_factors({"stiffness": 2, "shear_per_kelvin": 0.5})
    # A separate implementation gave 0.0920 MPa for 1000 MPa and 2.5e-4 /K, to three digits.
    assert model.evaluate(given)["energy"] == pytest.approx(0.0920, abs=5e-5)


def test_the_loops_energy_is_linear_in_the_weights_of_its_cells():
    model = find_model("loop", "life")
    doubled = {f.name: 2 * f.value for f in model.factors if f.name in ("bulk", "edges")}
    energy = model.with_factors(doubled).evaluate(CASE)["energy"]
    assert energy == pytest.approx(2 * model.evaluate(CASE)["energy"])
