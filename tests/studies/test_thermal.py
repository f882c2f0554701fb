from dataclasses import replace
from statistics import median

import pytest

from chipcal.fatigue.life import WEIBULL_SLOPE
from chipcal.fem.models.chip.cycling.joint import CycledJoint
from chipcal.studies import creeping
from chipcal.studies.catalogue.bakonyi_zelei import with_creep
from chipcal.studies.catalogue.bakonyi_zelei.capacitor import benchmark_capacitor
from chipcal.studies.catalogue.blattau_hillman import creep
from chipcal.studies.published import published


class InProcess:
    def map(self, tasks):
        return [task() for task in tasks]


def on_the_coarsest_strip(cycling, _):
    """A stand-in for a 3D solve. It has about the same trends, and claims no error."""
    measures = CycledJoint(replace(cycling, dim=2, plane_strain=True), 0, 1e-3).lead_in().measures
    errors = ("energy_error", "strain_error", "slower_than_fitted", "faster_than_fitted")
    return measures | dict.fromkeys(errors, 0.0) | {"converged": True, "dofs": 0}


@pytest.fixture
def quick_creep(monkeypatch):
    monkeypatch.setattr("chipcal.fatigue.creep.cycling.solve_cycling", on_the_coarsest_strip)
    monkeypatch.setattr(creeping, "rough_cycle", on_the_coarsest_strip)


@pytest.mark.slow
def test_the_creep_study_shows_the_trends_of_creep_beside_three_closed_forms(quick_creep):
    findings = creep.run(InProcess())
    assert [len(plot.series) for plot in findings.plots] == [4] * 6

    def trend(name, model):
        return findings.tables[0].where("trend", name).values(model)

    for model in ("energy", "loop"):
        assert trend("dwell", model) == sorted(trend("dwell", model))
        assert trend("cold", model) == sorted(trend("cold", model), reverse=True)
    assert len(set(trend("dwell", "blattau-hillman"))) == 1
    assert len(set(trend("solder", "energy"))) == 7


def test_the_standoff_benchmark_with_creep_gains_life_with_height(quick_creep):
    cases = [benchmark_capacitor(height / 1000) for height in (9, 15, 60)]
    table = with_creep.creep_table(InProcess(), (9, 15, 60), cases)
    thin, thick, tall = table.values("syed-creep-energy")
    assert thin < thick < tall
    assert f"grow {thick / thin:.2f} and" in with_creep.creep_sentence(table, 15)


def test_the_default_slope_is_the_median_of_the_tests():
    assert median(test["beta"] for test in published("blattau_hillman")["tests"]) == WEIBULL_SLOPE
