import math

import numpy as np
import pytest
from scipy import optimize, stats

from chipcal import InputError
from chipcal.risk.crack import crack_risk
from chipcal.risk.fit import CHARACTERISTIC, fit_strength
from chipcal.risk.likelihood import Sample, fit_weibull, observed_shares

PART = {"chip.size": "1206", "board.thickness": 1.6}


@pytest.fixture
def fit(tmp_path):
    def run(text, **options):
        (tmp_path / "test.csv").write_text(text, "utf-8")
        return fit_strength(PART, data=tmp_path / "test.csv", **options)

    return run


def stepped(values, step, stop):
    high = np.ceil(values / step) * step
    return Sample.of([(h - step, h, 1) if h <= stop else (stop, math.inf, 1) for h in high])


def test_survivors_against_the_likelihood_equations():
    values = np.minimum(120 * np.random.default_rng(1).weibull(6, 40), 125)
    broke = values < 125

    def score(m):
        return 1 / m + np.log(values[broke]).mean() - np.average(np.log(values), weights=values**m)

    modulus = optimize.brentq(score, 1, 50)
    scale = ((values**modulus).sum() / broke.sum()) ** (1 / modulus)
    found = fit_weibull(Sample.of([(x, x if x < 125 else math.inf, 1) for x in values]))
    # The simplex stops at 1e-6.
    assert (found.modulus, found.scale) == pytest.approx((modulus, scale), rel=1e-5)


def test_bounds_of_a_large_sample_match_the_fisher_information():
    count = 4000
    found = fit_weibull(Sample.of([(x, x, 1) for x in np.random.default_rng(2).weibull(5, count)]))
    # Asymptotic standard errors of the logarithms; the observed information is within a few %.
    errors = math.sqrt(6) / math.pi, 1.0529 / found.modulus
    both = found.modulus_bounds(0.95), found.quantile_bounds(CHARACTERISTIC, 0.95)
    for (low, high), error in zip(both, errors, strict=True):
        assert math.log(high / low) == pytest.approx(2 * 1.96 * error / count**0.5, rel=0.04)


@pytest.mark.slow
def test_bounds_cover_the_truth_as_often_as_they_claim():
    # A level of 80 % lets a short run tell bounds that are too wide, as well as too narrow.
    random, tests, held = np.random.default_rng(3), 100, np.zeros(2)
    for _ in range(tests):
        found = fit_weibull(stepped(3.5 * random.weibull(5, 30), 0.5, 4.0))
        both = found.modulus_bounds(0.8), found.quantile_bounds(CHARACTERISTIC, 0.8)
        held += [low < truth < high for truth, (low, high) in zip((5, 3.5), both, strict=True)]
    fewest, most = stats.binom.interval(0.99, tests, 0.8)
    assert ((fewest <= held) & (held <= most)).all()


@pytest.mark.parametrize("modulus", [1.2, 5, 40])
def test_known_parameters_are_recovered(modulus):
    values = 3.5 * np.random.default_rng(4).weibull(modulus, 2000)
    step = 2 / modulus
    found = fit_weibull(stepped(values, step, step * math.ceil(3.5 / step)))
    # Four standard errors, for at least 1300 failures.
    assert found.modulus == pytest.approx(modulus, rel=0.11)
    assert found.scale == pytest.approx(3.5, rel=0.12 / modulus)


def test_observed_shares_are_kaplan_meier_for_exact_values():
    sample = Sample.of([(1, 1, 1), (1.5, math.inf, 1), (2, 2, 1), (3, 3, 1)])
    assert observed_shares(sample)[1] == pytest.approx([1 / 8, 7 / 16, 13 / 16], abs=1e-6)


INTERVALS = "deflection,count\n< 2,2\n2 - 3,5\n3 to 4 mm,9\n> 4,4\n"
SAME_TEST = [
    ("deflection from,deflection to,count\n,2,2\n2,3,5\n3,4,9\n4,,4\n", {}),
    (
        "Deflection (um);Qty;Result\n<2000;2;Failed\n3000;5;F\n4000;9;cracked\n4000;4;OK\n",
        {"step": "1 mm"},
    ),
    ("deflection,cumulative cracked\n2,2\n3,7\n4,16\n", {"sample_size": 20}),
    ("deflection,cracked,tested\n4,16,20\n2,2,20\n3,7,20\n", {}),
    ("deflection,cracked\n2,2\n3,5\n4,9\n", {"sample_size": 20, "counts": "new"}),
    ("deflection;failed (%)\n0;0\n2,0;10\n3,0;35\n4,0;80\n", {"sample_size": 20}),
    ("bend distance,survival\n2mm,90 %\n3mm,65 %\n4mm,20 %\n", {"sample_size": 20}),
]


@pytest.mark.slow
@pytest.mark.parametrize(("text", "options"), SAME_TEST)
def test_one_test_recorded_in_many_ways(fit, text, options):
    expected, found = fit(INTERVALS), fit(text, **options)
    assert (found["sample_size"], found["failures"]) == (20, 16)
    assert found["modulus"] == pytest.approx(expected["modulus"])
    assert found["strength"] == pytest.approx(expected["strength"])


def test_two_separate_groups_are_fitted_exactly(fit):
    found = fit("stress (MPa),tested,cracked\n80,10,2\n120,20,15\n")
    shares = stats.weibull_min.cdf([80, 120], found["modulus"], scale=found["strength"])
    assert shares == pytest.approx([0.2, 0.75], rel=1e-4)


def test_ones_and_zeros_mark_cracks_or_survivors_by_their_heading(fit):
    rows = "\n2.1,{0}\n2.9,{0}\n3.3,{0}\n3.5,{1}\n"
    cracked = fit("deflection,failed" + rows.format(1, 0))
    censored = fit("deflection,censored" + rows.format(0, 1))
    assert cracked["failures"] == 3 and cracked["modulus"] == censored["modulus"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("deflection\n>3\n>3\n", {}, "no part cracked"),
        ("deflection\n2\n>3\n", {}, "only one part"),
        ("deflection\n2\n2\n2\n", {}, "same load"),
        ("deflection,count\n2-3,5\n3-4,5\n", {}, "same load"),
        ("deflection,cumulative\n2,0\n3,4\n", {"sample_size": 9}, "same load"),
        ("deflection,cumulative\n2,4\n3,4\n", {"sample_size": 9}, "does not rise"),
        ("deflection,cumulative\n2,4\n3,6\n", {}, "--sample-size"),
        ("deflection,cumulative\n2,4\n3,3\n", {"sample_size": 9}, "row 3.*cannot fall"),
        ("deflection,cumulative\n2,4\n3,12\n", {"sample_size": 9}, "row 3.*only 9"),
        ("deflection,cracked\n2,2\n3,4\n", {"sample_size": 9}, "--counts"),
        ("deflection,status\n2,1\n3,0\n", {}, "row 2.*failed or survived"),
        ("deflection\n3-2\n", {}, "row 2.*lower one first"),
        ("strain\n2000\n2500\n", {}, "unit slip"),
        ("force (N)\n20\n25\n", {}, "gives no load"),
    ],
)
def test_refusals_give_the_reason(fit, text, options, message):
    with pytest.raises(InputError, match=rf"test\.csv.*{message}"):
        fit(text, **options)


def test_tied_values_suggest_steps(fit):
    assert any("--step" in w for w in fit("deflection,count\n2,3\n3,8\n4,5\n")["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize("model", ["applet", "calibrated"])
def test_the_result_is_a_strength(cli, examples, tmp_path, model):
    case = examples / "capacitor-1206.toml"
    data = examples / "bend-test.csv"
    found = cli("fit", data, "--case", case, "--model", model, "--out", tmp_path, "--json").json
    assert found["modulus_bounds"][0] < 5.5 < found["modulus_bounds"][1]
    assert (tmp_path / "probability.png").read_bytes().startswith(b"\x89PNG")
    bend = f"load.deflection={found['deflection']}"
    risk = cli("risk", case, "--strength", tmp_path / "strength.json", "--set", bend, "--json").json
    assert risk["probability"] == pytest.approx(CHARACTERISTIC)
    assert risk["comparison"]["probability"] == pytest.approx(CHARACTERISTIC)
    direct = crack_risk(case, model=model, strength=found)
    assert direct["weibull"]["strength"] == pytest.approx(found["strength"])
