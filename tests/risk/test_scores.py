"""What a crack risk says of its model's score, and the strengths of soft terminations."""

import json

import numpy as np
import pytest

from chipcal import crack_risk, fit_strength
from chipcal.analytic.strengths import COUPON

SYFER = {"0603": 1.6, "0805": 3.6, "1206": 3.4, "1812": 3.2, "2220": 3.2}


def risk(size, **options):
    return crack_risk({**COUPON, "chip.size": size}, target=0.5, **options)


def unsafe(result):
    return [warning for warning in result["warnings"] if "unsafe side" in warning]


@pytest.mark.parametrize("model", ["applet", "dissertation", "calibrated"])
@pytest.mark.parametrize("size", SYFER)
def test_the_stored_score_is_what_the_model_gives_today(model, size):
    own, fitted = (risk(each, model=model, strength="syfer") for each in (size, "1206"))
    predicted = 3.4 * own["allowable"]["deflection"] / fitted["allowable"]["deflection"]
    # It is stored to three decimals. If this fails, run scripts/score_models.py.
    assert own["score"]["ratio"] == pytest.approx(predicted / SYFER[size], rel=1e-3)
    assert bool(unsafe(own)) == (predicted > 1.25 * SYFER[size])


def test_the_score_starts_from_the_size_that_gave_the_strength(examples):
    large = {**COUPON, "chip.size": "2220"}
    assert unsafe(risk("2220", model="calibrated"))
    fit = fit_strength(large, data=examples / "bend-test.csv")
    assert not unsafe(risk("2220", model="calibrated", strength=fit))
    assert unsafe(risk("0805", model="applet", strength=fit))


def test_an_untested_size_takes_the_nearest_and_says_so():
    score = risk("2225")["score"]
    assert score["size"] == "2220"
    assert "nearest" in score["summary"]


def test_what_was_not_scored_says_so():
    resistor = crack_risk({"chip.material": "alumina"})
    for result in (risk("0603", model="frame"), risk("0603", strength="soft"), resistor):
        assert result["score"]["size"] is None
        assert not unsafe(result)


def test_bend_bars_and_a_test_on_sac_err_on_the_unsafe_side(examples):
    assert unsafe(risk("1206", strength="bulk"))[0].startswith("strength:")
    on_sac = {**COUPON, "chip.size": "1206", "joint.solder": "SAC"}
    fit = fit_strength(on_sac, data=examples / "bend-test.csv")
    assert "solder" in unsafe(risk("1206", strength=fit))[0]
    assert not unsafe(crack_risk(on_sac, strength=fit))


def test_the_command_prints_the_score_and_the_warning(cli, examples):
    ran = cli(
        "risk", examples / "bend-1206.toml", "--set", "chip.size=2220", "--model", "calibrated"
    )
    assert "where 3.2 is measured" in ran.out
    assert "unsafe side" in ran.err


@pytest.mark.slow
@pytest.mark.parametrize("model", ["applet", "calibrated"])
@pytest.mark.parametrize(
    ("strength", "size", "mean"),
    [("soft", "0603", 6.4), ("soft", "1812", 6.0), ("holy-stone-soft", "0805", 5.0)],
)
def test_a_soft_strength_gives_back_its_measured_mean_as_a_lower_bound(model, strength, size, mean):
    bends = np.linspace(0.25, 12, 48)
    results = [
        crack_risk(
            {**COUPON, "chip.size": size, "load.deflection": x}, model=model, strength=strength
        )
        for x in bends
    ]
    # The mean is the area under the share that survives, here by trapezoids.
    area = 0.25 * (0.5 + sum(1 - result["probability"] for result in results))
    assert area == pytest.approx(mean, rel=1e-3)
    assert results[0]["weibull"]["lower_bound"]
    assert any("lower bound" in warning for warning in results[0]["warnings"])


def test_a_soft_termination_in_the_case_is_not_counted_twice_in_silence():
    case = {"chip.termination_material": "resin", "materials.resin": {"modulus": 3000, "cte": 5e-5}}
    assert any("counts twice" in each for each in crack_risk(case, strength="soft")["warnings"])


def test_a_users_fit_named_soft_keeps_its_name(write, tmp_path, monkeypatch):
    write("soft", json.dumps({"modulus": 7, "strength": 200, "width": 1.27}))
    monkeypatch.chdir(tmp_path)
    assert crack_risk({}, strength="soft")["weibull"]["modulus"] == 7


def test_a_folder_of_results_named_soft_is_no_strength(tmp_path, monkeypatch):
    (tmp_path / "soft").mkdir()
    monkeypatch.chdir(tmp_path)
    assert crack_risk({}, strength="soft")["weibull"]["lower_bound"]
