"""Model files that import helpers, and models that a wide limit must not let through."""

import importlib
import sys

import pytest

import chipcal
from chipcal.models.registry import find_model

BODY = """
from chipcal.models.registry import find_model
{top}
def model(specimen):
    {inside}
    values = find_model("calibrated").function(specimen)
    return {{name: FACTOR * value for name, value in values.items()}}
"""
WIDE = {"max_force_error": "50%", "max_stress_error": "60%", "max_regression": "2%"}


def write(folder, helper, factor, top="", inside="pass"):
    (folder / helper).parent.mkdir(parents=True, exist_ok=True)
    (folder / helper).write_text(f"FACTOR = {factor}\n")
    (folder / "model.py").write_text(BODY.format(top=top, inside=inside))
    return f"{folder / 'model.py'}:model"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("helper", "imports"),
    [
        ("helper.py", {"top": "from helper import FACTOR"}),
        ("helper.py", {"inside": "from helper import FACTOR"}),
        ("shared/__init__.py", {"top": "from shared import FACTOR"}),
        ("shared/fits.py", {"inside": "from shared.fits import FACTOR"}),
        (
            "lib/helper.py",
            {"top": "import sys; sys.path.append(__file__[:-8] + 'lib'); from helper import *"},
        ),
    ],
)
def test_each_file_gets_the_helper_in_its_own_folder(tmp_path, helper, imports):
    old = write(tmp_path / "old", helper, 1.0, **imports)
    new = write(tmp_path / "new", helper, 1.3, **imports)
    path = sys.path[:]
    result = chipcal.check(new, baseline=old, held_out=True, **WIDE)
    assert not result["passed"]
    assert result["baseline"]["measures"]["force"]["largest_growth"] == pytest.approx(0.3, abs=0.02)
    assert (sys.path, sys.modules.keys() & {"helper", "shared"}) == (path, set())


@pytest.mark.slow
def test_the_callers_own_helper_is_neither_used_nor_lost(tmp_path, monkeypatch):
    write(tmp_path / "new", "mine.py", 1.3)
    monkeypatch.syspath_prepend(tmp_path / "new")
    own = importlib.import_module("mine")
    assert chipcal.check(write(tmp_path / "old", "mine.py", 1, "from mine import *"))["passed"]
    assert sys.modules.pop("mine") is own


def test_an_edited_helper_is_read_again(tmp_path):
    top = "from helper import FACTOR"
    assert chipcal.check(write(tmp_path, "helper.py", 1.0, top), held_out=True)["passed"]
    assert not chipcal.check(write(tmp_path, "helper.py", 1.3, top), held_out=True)["passed"]


@pytest.mark.slow
@pytest.mark.parametrize("factor", [0, 0.01, 0.3])
@pytest.mark.parametrize(
    "options", [{"thermal": True}, {"max_force_error": "120%", "max_stress_error": "120%"}]
)
def test_a_model_that_is_far_too_low_fails_a_wide_limit(factor, options):
    right = find_model("calibrated", "thermal" if "thermal" in options else "flex").function

    def low(specimen):
        return {name: factor * value for name, value in right(specimen).items()}

    assert chipcal.check(right, held_out=True, **options)["passed"]
    assert not chipcal.check(low, held_out=True, **options)["passed"]
