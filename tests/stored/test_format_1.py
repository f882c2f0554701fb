"""Files as format version 1 stored them. They, and what they mean, must never change."""

from pathlib import Path

import pytest

import chipcal

FOLDER = Path(__file__).parent / "1"
CASE = {"chip.size": "1210", "load.strain": 0.002}


def test_a_calibration_table_predicts_what_it_did():
    model = FOLDER / "calibration.json"
    [bent] = chipcal.sweep(CASE, vary={"board.thickness": [1.0]}, model=model)["rows"]
    [heated] = chipcal.sweep(CASE, vary={"load.delta_t": [100]}, model=model)["rows"]
    assert (bent["closed_form_force"], bent["closed_form_stress"]) == pytest.approx(
        (31.33488, 28.13246)
    )
    assert heated["closed_form_force"] == pytest.approx(8.636683)


def test_fe_results_judge_as_they_did():
    found = chipcal.check(FOLDER / "calibration.json", results=FOLDER / "fe-results.json")
    assert (found["cases"], found["measures"]["force"]["worst"]) == (3, pytest.approx(0.03220506))


def test_a_fitted_strength_gives_the_risk_that_it_did():
    found = chipcal.crack_risk(CASE, strength=FOLDER / "strength.json")
    assert found["probability"] == pytest.approx(0.02492255)


def test_a_case_file_opens_whole():
    specimen = chipcal.read_case(FOLDER / "case.toml").specimen
    assert (specimen.joint.standoff, specimen.chip.material.modulus) == (0.012, 282700)


def test_a_gate_judges_a_table_or_a_users_model_on_the_cases_that_it_did(examples):
    table = chipcal.check(FOLDER / "calibration.json")
    assert (table["passed"], table["cases"]) == (True, 640)
    limits = {"max_force_error": "150%", "max_stress_error": "200%"}
    assert chipcal.check(f"{examples / 'my_model.py'}:wide_board", **limits)["passed"]
