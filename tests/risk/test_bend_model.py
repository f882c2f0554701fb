"""The bend test's FE as the model of a risk and a fit. The tests share one solve."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typeguard import check_type

from chipcal import FitResult, InputError, RiskResult, crack_risk, fit_strength, sweep
from chipcal.analytic.strengths import STRENGTHS
from chipcal.models.bend.curve import AddedStress, along_an_edge
from chipcal.models.bend.model import reach_for

pytestmark = pytest.mark.slow

PART = dict(STRENGTHS["syfer"].tested)
BEND = {"model": "bend", "tolerance": 0.2, "jobs": 1}
STEPS = "deflection (mm),cracked\n2.5,31\n3,79\n4,158\n5,171\n"


@given(st.floats(2e-4, 0.006), st.floats(1.5, 20))
def test_the_added_stress_leaves_out_the_flaws_that_soldering_would_have_opened(strain, modulus):
    curve = AddedStress(0.006, along_an_edge(np.linspace(20, 200, 21), 2))
    exact = (2 * ((20 + 3e4 * strain) ** modulus - 20**modulus)) ** (1 / modulus)
    # Between the listed moduli it is interpolated.
    assert curve(strain, modulus) == pytest.approx(exact, rel=0.01)
    assert curve.strain_for(curve(strain, modulus), modulus) == pytest.approx(strain)


def test_a_stress_that_falls_again_cracks_no_more_parts():
    curve = AddedStress(0.004, along_an_edge([0, 50, 80, 70, 60], 1))
    assert curve(0.004, 5) == pytest.approx(80)
    assert curve.strain_for(curve(0.004, 5), 5) == pytest.approx(0.002, rel=1e-3)
    assert curve.strain_for(81, 5) is None


@given(st.floats(-0.09, 0.09))
def test_a_curve_reaches_its_strain(strain):
    assert 0 <= strain / reach_for(strain) <= 1 + 1e-9


@pytest.fixture(scope="module")
def steps(tmp_path_factory):
    path = tmp_path_factory.mktemp("test") / "steps.csv"
    path.write_text(STEPS)
    return {"data": path, "counts": "cumulative", "sample_size": 171}


@pytest.fixture(scope="module")
def fit(steps):
    return fit_strength(PART, **steps, **BEND)


def risk(strain, **options):
    return crack_risk({**PART, "load.strain": strain}, **options)


def test_a_published_strength_cracks_the_tested_part_at_the_same_bend_and_others_sooner():
    applet = crack_risk(PART, strength="syfer", target=1 - np.exp(-1))["allowable"]["strain"]
    there = risk(applet, strength="syfer", **BEND)
    assert there["probability"] == pytest.approx(1 - np.exp(-1))
    assert any("levelled off" in warning for warning in there["warnings"])
    low = risk(0.001, strength="syfer", **BEND)
    check_type(low, RiskResult)
    # The solder flowed in the test, and does not on the board.
    assert low["probability"] > 3 * low["comparison"]["probability"]
    assert low["mesh"]["least_probability"] < low["probability"] < low["mesh"]["most_probability"]
    at_allowable = risk(low["allowable"]["strain"], strength="syfer", **BEND)
    assert at_allowable["probability"] == pytest.approx(0.001)


@pytest.mark.parametrize(("target", "said"), [(1e-6, "soldering alone"), (0.999, "no allowable")])
def test_a_target_beyond_either_end_of_the_curve_is_warned_of(target, said):
    warnings = risk(0.001, strength="syfer", target=target, **BEND)["warnings"]
    assert any(said in warning for warning in warnings)


def test_a_fit_through_the_curve_gives_back_the_counts(fit):
    check_type(fit, FitResult)
    for deflection, cracked in ((2.5, 31), (3, 79), (4, 158)):
        found = crack_risk({**PART, "load.deflection": deflection}, strength=fit, **BEND)
        # The curve's shape is the law's, and two parameters cannot meet every count.
        assert found["probability"] == pytest.approx(cracked / 171, abs=0.15)
        bounds = found["bounds"]
        assert bounds["least_probability"] < found["probability"] < bounds["most_probability"]
    assert "own modulus" in found["score"]["summary"]
    for result in (fit, found):
        assert any("Do not design" in warning for warning in result["warnings"])


def test_other_models_take_that_fit_in_strain(fit, steps, write):
    stored = write("strength.json", json.dumps(fit))
    through, direct = (risk(0.001, strength=each) for each in (stored, fit_strength(PART, **steps)))
    assert through["probability"] == pytest.approx(direct["probability"], rel=1e-3)
    assert through["bounds"] == pytest.approx(direct["bounds"], rel=1e-3)


def test_a_list_reads_each_part_from_the_curve(write):
    rows = [f"C{n},{500 * n}" for n in range(6)]
    parts = write("parts.csv", "\n".join(["ref,strain (microstrain)", *rows]))
    for part in crack_risk(PART, strength="syfer", parts=parts, **BEND)["parts"]:
        alone = risk(part["strain"], strength="syfer", **BEND)
        assert part["probability"] == pytest.approx(alone["probability"])


def test_it_says_which_keys_of_the_test_it_has_no_use_for():
    case = {**PART, "load.strain": 0.001, "bend.weibull_modulus": 9, "bend.speed": 1}
    [said] = (
        w
        for w in crack_risk(case, strength="syfer", **BEND)["warnings"]
        if "not used" in w and "bend model" in w
    )
    assert said.startswith("bend.weibull_modulus: is not used")


def test_what_it_cannot_do_is_refused_before_any_solve(write):
    with pytest.raises(InputError, match="needs the bends"):
        fit_strength({}, data=write("test.csv", "stress (MPa)\n80\n90\n120\n"), model="bend")
    with pytest.raises(InputError, match=r"covers 1\.5 to 60"):
        crack_risk({}, model="bend", strength={"modulus": 99, "strength": 100, "width": 1})
    with pytest.raises(InputError, match="delta_t"):
        crack_risk({"load.delta_t": 100}, model="bend")
    with pytest.raises(InputError, match="risk and fit"):
        sweep({"load.strain": 0.001}, vary={"chip.band": [0.4]}, model="bend")
