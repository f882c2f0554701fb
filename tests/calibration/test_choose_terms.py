"""The choice of exponents, on made-up cases whose form is known."""

from dataclasses import replace

import choose_terms
import numpy as np
import pytest

from chipcal.analytic.hinges.constants import Constants
from chipcal.calibration.fe_results import read_results
from chipcal.calibration.form import starting_constants
from chipcal.calibration.terms import Objective

PLANTED = {
    "a": 2.0,
    "a^u": 0.5,
    "a^w": -0.4,
    "b": 0.7,
    "b^u": -0.3,
    "b^x": 1.0,
    "c": 1.5,
    "c^z": 0.2,
}


@pytest.fixture(scope="module")
def objective():
    """Two springs in series under a load, with 1 % of noise. The group y is nearly x."""
    draw = np.random.default_rng(1)
    groups = {name: np.exp(draw.normal(0, 0.5, 1000)) for name in "uvwxz"}
    groups["y"] = groups["x"] * np.exp(draw.normal(0, 0.1, 1000))
    length = np.exp(draw.normal(size=1000))

    def response(c):
        return c["c"] / (c["a"] * length + c["b"] + 1 / length)

    exact = response(Constants(PLANTED).terms(groups)) * (1 + draw.normal(0, 0.01, 1000))
    return Objective(lambda c: np.log(response(c) / exact), groups, 0.0)


@pytest.mark.parametrize("stages", [["prune", "trade"], ["grow"]])
def test_planted_exponents_are_found(objective, stages):
    search = choose_terms.Search(objective, "abc", len(PLANTED))
    for stage in stages:
        getattr(search, stage)()
    # The noise leaves a constant open by about 1 %.
    assert search.form() == pytest.approx(PLANTED, rel=0.03)


def test_a_trade_mends_a_wrong_choice(objective):
    search = choose_terms.Search(objective, "abc", len(PLANTED))
    wrong = [name.replace("^x", "^y") for name in PLANTED]
    search._fit(search._moves, np.flatnonzero(np.isin(search._names, wrong)), 20)
    assert search.form().keys() == set(wrong)
    search.trade()
    assert search.form().keys() == PLANTED.keys()


def test_the_printed_form_reads_back(write):
    form = PLANTED | {"c": 1.5e-6}
    path = write("form.toml", choose_terms.form_text("flex", form))
    assert starting_constants("flex", path) == form


@pytest.mark.slow
def test_held_out_cases_play_no_part(monkeypatch):
    results = read_results()
    # A few of the coarse cases will do. Reading any answer of a held-out one would now raise.
    rows = [replace(row, fe={}, coarsest={}) if row.held_out else row for row in results.rows]
    record = {**results.record, "coarse": results.record["coarse"][-10:]}
    monkeypatch.setattr(
        choose_terms, "read_results", lambda: replace(results, record=record, rows=rows)
    )
    assert choose_terms.training_objective("thermal").errors.shape == (2, 64 + 10)
