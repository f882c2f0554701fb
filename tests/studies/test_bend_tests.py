"""The scoring of the bend-tests study, on made-up FE whose scores are known exactly."""

import numpy as np
import pytest

from chipcal.fem.models.chip.bending.curve import rough_bend
from chipcal.risk.scores import shipped_scores
from chipcal.specimen.bending import MODULI
from chipcal.specimen.sizes import SIZES
from chipcal.studies.catalogue.measured import bend_tests, shipped
from chipcal.studies.catalogue.measured.routes import Curves

pytestmark = pytest.mark.slow

MODULUS = 30_000


class EvenStress:
    """A runner by whose FE every part has the same stress, on a surface of its width x 1 mm."""

    def map(self, tasks):
        return [self.answer(task.func, task.args[0]) for task in tasks]

    def answer(self, function, model):
        if function is not rough_bend:
            return {"converged": True, "max_stress": MODULUS * model.strain}
        stress, width = MODULUS * model.specimen.strain, model.specimen.chip.width
        end = stress * np.array([1] * 5 + [width ** (1 / modulus) for modulus in MODULI])
        return {"curve": np.outer(np.linspace(0, 1, 5), end).tolist(), "elastic": end.tolist()}


@pytest.fixture(scope="module")
def curves():
    return Curves(EvenStress(), bend_tests.vehicles())


@pytest.fixture(scope="module")
def tables(curves):
    return {table.name: table.rows for table in bend_tests.findings(curves).tables}


def test_at_equal_stress_only_the_width_tells_sizes_apart(tables):
    rows = [row for row in tables["sizes"] if row["model"].startswith(("fe", "elastic", "bend"))]
    assert len(rows) == 3 * 8 + 3 * 4
    for row in rows:
        for size in ("0603", "2220"):
            wider = SIZES[size].width / SIZES["1206"].width
            assert row[size] == pytest.approx(3.4 * wider ** (-1 / row["modulus"]))


def test_the_applet_gives_the_deflections_of_a_separate_calculation(tables):
    [row] = (r for r in tables["sizes"] if (r["variant"], r["model"]) == ("SnPb", "applet"))
    # Those were printed to one decimal.
    found = [row[size] for size in ("0603", "0805", "1206", "1812", "2220")]
    assert found == pytest.approx([4.9, 4.1, 3.4, 2.9, 2.5], abs=0.05)
    assert row["meets"] == "yes"


def test_bend_bars_break_a_chip_at_their_stress_scaled_by_width(tables):
    [row] = (row for row in tables["absolute"] if row["model"] == "fe (max_stress)")
    stress = 166 * (4.83 / SIZES["1206"].width) ** (1 / 6.5)
    assert row["bars"] == pytest.approx(stress / MODULUS / (6 * 1.6 / 90**2))


def test_the_shipped_scores_are_laid_out_as_the_script_writes_them(curves):
    fresh, stored = shipped.scores(curves), shipped_scores()
    assert fresh["models"].keys() == stored["models"].keys()
    assert fresh | {"models": fresh["models"]["applet"]} == stored | {
        "models": stored["models"]["applet"]
    }
