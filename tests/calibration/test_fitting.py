from dataclasses import replace

import numpy as np

from chipcal.analytic.hinges.constants import Constants
from chipcal.calibration.fe_results import read_results
from chipcal.calibration.targets import corrected_targets
from chipcal.calibration.terms import Objective, fit_terms


def test_the_fit_recovers_known_constants_within_its_intervals():
    draw = np.random.default_rng(1)
    groups = {name: np.exp(draw.normal(size=4000)) for name in "xy"}
    truth = {"a": 2.0, "a^x": 0.5, "b": 0.7, "b^x": -0.3, "b^y": 1.0}
    exact = sum(Constants(truth).terms(groups).values()) * (1 + draw.normal(0, 0.01, 4000))
    start = {name: 0.0 if "^" in name else 1.0 for name in truth}
    objective = Objective(lambda c: np.log((c["a"] + c["b"]) / exact), groups, np.zeros(4000))
    found = fit_terms(objective, start)
    # Twice a 95 % interval is four standard errors.
    assert np.all(
        abs(np.subtract(found.values, list(truth.values()))) < 2 * np.array(found.intervals)
    )
    assert max(found.intervals) < 0.01


def test_the_correction_brings_coarse_solves_nearer_to_fine_ones_that_it_has_not_seen():
    bent = [row for row in read_results().rows if not row.thermal]
    fine, unseen = ([row for row in bent if row.held_out == out] for out in (False, True))
    found = corrected_targets(fine, [replace(row, fe={}) for row in unseen])
    exact, rough = (
        np.array([getattr(row, part)["force"] for row in unseen]) for part in ("fe", "coarsest")
    )
    corrected = 0.002 * found.measures["force"][len(fine) :]
    before, after = (np.sqrt(np.mean((each / exact - 1) ** 2)) for each in (rough, corrected))
    # The fine solves are themselves good to about 0.5 %.
    assert after < 0.007 < 0.02 < before
