"""The figures that a risk or a fit reports beside its main one."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import chipcal
from chipcal.models.registry import built_in_model
from chipcal.risk.likelihood import Sample, fit_weibull
from chipcal.risk.part import probability_curve


def test_a_moment_strains_the_board_over_the_applets_own_width():
    found = chipcal.crack_risk({"chip.size": "0603", "board.thickness": 1.6, "load.moment": 10})
    assert found["strain"] == pytest.approx(6 * 10 / (17000 * 0.762 * 1.6**2))


def test_by_default_the_allowable_bend_cracks_one_part_in_a_thousand():
    allowed = chipcal.crack_risk({})["allowable"]["strain"]
    assert chipcal.crack_risk({"load.strain": allowed})["probability"] == pytest.approx(0.001)


def test_a_rescaled_strength_says_by_how_much():
    weibull = chipcal.crack_risk({}, model="calibrated", strength="tdk")["weibull"]
    assert weibull["strength"] == pytest.approx(134.2 * weibull["rescaled_by"])


def test_the_curve_of_a_wide_part_passes_through_its_own_risk():
    case = chipcal.read_case({"chip.size": "2220", "load.strain": 0.002})
    found = chipcal.crack_risk(case)
    [(strain, _)] = probability_curve(
        case.specimen, built_in_model("applet"), found, [found["probability"]]
    )
    assert strain == pytest.approx(0.002)


def test_bounds_of_a_small_test_lie_where_scipys_likelihood_has_dropped_enough():
    values = 100 * np.random.default_rng(5).weibull(5, 6)
    fit = fit_weibull(Sample.of([(value, value, 1) for value in values]))

    def likelihood(modulus, scale):
        return stats.weibull_min.logpdf(values, modulus, scale=scale).sum()

    def through(tenth):
        def loss(modulus):
            return -likelihood(modulus, tenth / stats.weibull_min.ppf(0.1, modulus))

        return -optimize.minimize_scalar(loss, bounds=(0.5, 50)).fun

    # The drop that gives Student's interval for the mean of a normal sample of this size.
    edge = values.mean() + stats.t.ppf(0.95, 5) * stats.sem(values)
    drop = 3 * math.log(np.mean((values - edge) ** 2) / values.var())
    found = [likelihood(m, np.mean(values**m) ** (1 / m)) for m in fit.modulus_bounds(0.9)]
    found += map(through, fit.quantile_bounds(0.1, 0.9))
    # The bounds are sought to 1e-6.
    assert found == pytest.approx([likelihood(fit.modulus, fit.scale) - drop] * 4, abs=1e-4)


def test_a_fit_to_intervals_with_gaps_between_them(tmp_path):
    (data := tmp_path / "test.csv").write_text("stress,count\n60-70,3\n90-100,6\n120-130,2\n")
    found = chipcal.fit_strength({}, data=data)
    low = np.repeat([60, 90, 120], [3, 6, 2])

    def loss(guess):
        weibull = stats.weibull_min(guess[0], scale=guess[1])
        return -np.log(weibull.cdf(low + 10) - weibull.cdf(low)).sum()

    best = optimize.fmin(loss, [5, 100], disp=False)
    # That simplex stops at 1e-4.
    assert [found["modulus"], found["strength"]] == pytest.approx(best, rel=1e-4)
    assert found["strength_bounds"][0] < found["strength"] < found["strength_bounds"][1]
