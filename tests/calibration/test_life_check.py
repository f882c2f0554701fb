"""Models of life against the stored creep results, and the loop's fit to them."""

import numpy as np
import pytest

import chipcal
from chipcal import InputError
from chipcal.analytic.chip_loop.loads import loop_groups
from chipcal.analytic.hinges.constants import Constants
from chipcal.batch import Runner
from chipcal.calibration import terms
from chipcal.calibration.creep.cases import GROUPS, creep_cases
from chipcal.calibration.creep.fit import Misfit, fit_loop
from chipcal.calibration.creep.results import read_creep_results, solve_cases
from chipcal.fatigue.calibrated import shipped_loop
from chipcal.inputs.stored import values_of


@pytest.fixture(scope="module")
def stored():
    return read_creep_results(list(GROUPS))


@pytest.fixture(scope="module")
def knowing(stored):
    """Return a model that looks the answer up, and scales it."""
    energies = {str(row.case.values): row.fe["energy"] for row in stored}

    def make(factor, measure="energy"):
        def model(case):
            energy = factor * energies[str(case.values)]
            if measure == "energy":
                return {"energy": energy}
            return {
                "life": 1 / (energy * {"sch": 0.0019, "wie": 0.0015}[case.values["loop.creep"][:3]])
            }

        return model

    return make


def test_a_model_is_judged_by_its_known_error(knowing):
    found = chipcal.check(knowing(1.2), life=True, baseline=knowing(1.1), max_life_error="25%")
    assert found["measures"] == {
        "energy": pytest.approx(dict.fromkeys(("bias", "rms", "worst"), 0.2))
    }
    assert found["baseline"]["measures"]["energy"]["largest_growth"] == pytest.approx(0.1)
    assert (found["passed"], found["case_set"]) == (True, "creep")
    assert not chipcal.check(knowing(1.2), life=True, max_life_error=0.15)["passed"]


def test_a_life_is_judged_only_where_the_law_has_one(knowing):
    found = chipcal.check(knowing(1.25, "life"), life=True, held_out=True)
    assert found["measures"]["life"]["worst"] == pytest.approx(-0.2)
    assert (found["failures"], 60 < found["cases"] < 100) == ({}, True)


@pytest.mark.parametrize(
    "returned", [{"energy": float("nan")}, {"life": 0}, {"cycles": 9}, 9, None]
)
def test_a_model_that_gives_no_number_fails(returned):
    found = chipcal.check(lambda _: returned, life=True)
    assert (found["passed"], len(found["failures"])) == (False, found["cases"])


def test_a_trend_with_the_cycle_that_a_model_reverses_is_found(knowing):
    def colder_is_milder(case):
        return {
            "energy": knowing(1)(case)["energy"] * (case.values["cycle.high"] + 273) ** -30 * 1e77
        }

    trends = chipcal.check(colder_is_milder, life=True)["trends"]
    assert ("cycle.high", "opposite") in [(trend["key"], trend["kind"]) for trend in trends]


def test_a_users_file_is_judged_from_the_command_line(cli, examples):
    ran = cli("check", "--life", "--model", f"{examples / 'my_model.py'}:swing_squared")
    assert ran.status == 1
    assert "FAILED worst life error" in ran.out


@pytest.mark.parametrize(
    "options",
    [
        {"life": True, "thermal": True},
        {"life": True, "max_force_error": 0.1},
        {"max_life_error": 0.1},
    ],
)
def test_options_of_the_other_kind_of_check_are_refused(options):
    with pytest.raises(InputError, match="applies only with"):
        chipcal.check(**options)


@pytest.mark.slow
def test_the_stored_cases_are_the_designs_and_none_is_in_two_groups(stored):
    drawn = {row["name"]: row["case"] for role in GROUPS for row in creep_cases(role)}
    assert all(row.case.values == pytest.approx(drawn[row.name]) for row in stored)
    assert len({str(row.case.values) for row in stored}) == len(stored) > 0.98 * len(drawn)


@pytest.mark.slow
def test_a_stored_result_is_what_fe_gives_today(stored):
    row = next(row for row in stored if row.role == "coarse" and row.fe["energy"] > 0.1)
    with Runner(jobs=1, cache=False) as runner:
        [again] = solve_cases([{"role": "coarse", "case": row.case.values}], runner)["rows"]
    # Another gmsh may move the mesh, and with it the steps.
    assert again["fe"]["energy"] == pytest.approx(row.fe["energy"], rel=0.03)


@pytest.mark.slow
def test_the_fit_sees_the_loop_that_users_get_and_mends_a_spoilt_constant(stored, monkeypatch):
    monkeypatch.setattr(terms, "_MAX_STEPS", 4)
    rows, shipped = stored[:12], values_of(shipped_loop()["constants"])
    misfit = Misfit(rows)

    def errors(constants):
        return misfit(Constants(constants).terms(loop_groups(misfit.inputs)))[0]

    looped = [chipcal.hysteresis_loop(row.case)["energy"] / row.fe["energy"] for row in rows[:5]]
    assert errors(shipped)[:5] == pytest.approx(np.log(looped), abs=1e-5)
    spoilt = shipped | {"bulk": 3 * shipped["bulk"]}
    mended = values_of(fit_loop(rows, spoilt)["constants"])
    assert np.linalg.norm(errors(mended)) < np.linalg.norm(errors(shipped))


@pytest.mark.slow
def test_the_loop_has_its_documented_accuracy_on_cases_that_no_fit_saw():
    found = chipcal.check(life=True, held_out=True)
    assert (found["passed"], found["cases"]) == (True, 117)
    assert found["measures"]["energy"] == pytest.approx(
        {"bias": 0.02, "rms": 0.11, "worst": 0.40}, abs=0.02
    )


def test_all_cases_include_those_that_hardly_creep(knowing):
    usual, every = (chipcal.check(knowing(1), life=True, cases=c)["cases"] for c in (None, "all"))
    assert (usual, every) == (217, 251)
