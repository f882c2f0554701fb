"""The arithmetic of a check, on models that look FE's answer up and spoil it in a known way."""

from dataclasses import replace

import pytest

import chipcal
from chipcal.calibration.fe_results import SHIPPED_CASES, read_results
from chipcal.calibration.judge import Judgement


@pytest.fixture(scope="module")
def bent():
    return [row for row in read_results(SHIPPED_CASES["plain"]).rows if not row.thermal]


@pytest.fixture(scope="module")
def times(bent):
    """Return a model that multiplies FE's answer by a function of the row."""
    rows = {row.specimen: row for row in bent}

    def make(factor):
        def model(specimen):
            row = rows[specimen]
            fe = {"force": row.fe["force"], "stress": row.fe["max_stress"]}
            return {name: factor(row) * value for name, value in fe.items()}

        return model

    return make


def failed(result):
    return [limit["name"] for limit in result["limits"] if not limit["passed"]]


def test_the_worst_error_is_the_largest_of_either_sign(bent):
    judged = Judgement(bent[:4], {"force": [0.1, -0.7, 0.5, 0.5]}, {})
    expected = {"bias": 0.1, "rms": 0.5, "worst": -0.7}
    assert judged.statistics()["force"] == pytest.approx(expected)
    assert [case["name"] for case in judged.worst_cases("force", 1)] == [bent[1].name]


def test_one_answer_near_zero_fails_however_wide_the_limit(bent, times):
    model = times(lambda row: 0.01 if row is bent[7] else 1.0)
    found = chipcal.check(model, max_force_error="150 %", max_stress_error="150 %")
    assert failed(found) == ["worst force shortfall", "worst stress shortfall"]


def test_an_error_grows_by_its_size_and_not_by_its_sign(times):
    near, far = times(lambda _: 0.99), times(lambda _: 0.96)
    worse = chipcal.check(far, baseline=near, max_regression=0.02)
    assert worse["baseline"]["measures"]["force"]["largest_growth"] == pytest.approx(0.03)
    assert failed(worse) == ["growth of a force error", "growth of a stress error"]
    assert chipcal.check(near, baseline=far, max_regression=0)["passed"]


def test_a_trend_that_the_model_lacks_is_named(bent):
    # The model is blind to all but the chip's length, and FE goes as length x board thickness.
    def exact(row):
        return row.specimen.chip.length * row.specimen.board.thickness

    rows = [replace(row, fe={"force": exact(row)}) for row in bent]
    errors = [row.specimen.chip.length / exact(row) - 1 for row in rows]
    [trend] = Judgement(rows, {"force": errors}, {}).wrong_trends()
    assert (trend["key"], trend["kind"]) == ("board.thickness", "missing")
    assert (trend["fe"], trend["model"]) == pytest.approx((1, 0), abs=1e-9)


@pytest.mark.slow
def test_a_held_out_check_passes_over_the_fitted_cases(bent, times):
    model = times(lambda row: 1.0 if "held-out" in row.name else 2.0)
    found = chipcal.check(model, held_out=True)
    assert (found["passed"], found["cases"]) == (True, sum("held-out" in r.name for r in bent))
    assert not chipcal.check(model)["passed"]
