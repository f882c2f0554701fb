import csv
import json
from dataclasses import replace

import pytest

import chipcal
from chipcal import InputError
from chipcal.analytic.dissertation import Factors, spring_model
from chipcal.calibration import fits
from chipcal.calibration.cases import design_cases, land_cases
from chipcal.calibration.design import Design, read_design
from chipcal.calibration.fe_results import read_results
from chipcal.fem import chip
from chipcal.inputs.stored import values_of
from chipcal.models.registry import find_model
from chipcal.models.table import shipped_calibration

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def rows():
    return read_results().rows


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    chipcal.calibrate(out=(path := tmp_path_factory.mktemp("tables")))
    return path


@pytest.mark.parametrize("name", ["flex-fitted-1", "flex-held-out-1", "thermal-held-out-1"])
def test_stored_results_are_not_stale(rows, name):
    [row] = [row for row in rows if row.name == name]
    found = chip.solve_level(row.specimen, 3, row.fe["level"])
    assert found["peaks"] == pytest.approx(row.fe["peaks"], abs=0.01 * row.fe["max_stress"])
    for measure in ("force", "max_stress", "shear_stress"):
        # Another gmsh may place nodes differently, which moves a result by less than its error.
        assert found[measure] == pytest.approx(
            row.fe[measure], rel=max(0.003, row.fe[f"{measure}_error"] / 2)
        )


def test_stored_results_are_the_default_design_with_none_left_out(rows):
    results = read_results()
    stored = [row.case for row in (*rows, *results.coarse(), *results.lands())]
    assert stored == [row["case"] for row in design_cases(Design()) + land_cases(Design())]
    assert sum(row.held_out and not row.thermal for row in rows) >= 50


def test_stored_constants_are_what_the_fit_gives(rows, folder):
    refitted, shipped = find_model(folder / "calibration.json"), find_model("calibrated")
    for row in rows[::25]:
        bent = row.specimen.loaded("strain", 0.002)
        # The optimiser stops in a shallow valley, so compare predictions rather than constants.
        assert refitted.function(bent) == pytest.approx(shipped.function(bent), rel=0.003)
    assert "thermal" in shipped_calibration()


def test_held_out_cases_do_not_move_the_fit(monkeypatch, folder):
    results = read_results()
    for row in (*results.rows, *results.lands()):
        row.fe["force"] *= 2 if row.held_out else 1
    monkeypatch.setattr("chipcal.calibration.calibrate.read_results", lambda: results)
    changed, table = chipcal.calibrate(), json.loads((folder / "calibration.json").read_text())
    for model in ("calibrated", "calibrated_thermal", "dissertation_refit", "thermal"):
        assert changed[model]["constants"] == table[model]["constants"]
    assert changed["held_out_errors"]["calibrated"]["measures"]["force"]["bias"] == pytest.approx(
        -0.5, abs=0.01
    )


def test_the_refit_recovers_known_factors(rows):
    truth = Factors(
        2.0, 0.8, 0.4, 0.6, 0.9, foundation_scale=2.0, foundation_exponent=0.3, stress_exponent=0.5
    )
    made = []
    for row in rows[:60]:
        found = spring_model(row.specimen, truth)
        made.append(
            replace(row, fe={**row.fe, "force": found["force"], "max_stress": found["stress"]})
        )
    found = values_of(fits.refit_dissertation(made))
    assert found == pytest.approx({name: getattr(truth, name) for name in found}, rel=1e-3)


def test_a_lookup_row_holds_all_its_inputs_and_its_record(folder):
    row = list(csv.DictReader((folder / "lookup.csv").open()))[300]
    case = {key: value for key, value in row.items() if "." in key}
    found = find_model(folder / "calibration.json").function(chipcal.read_case(case).specimen)
    assert float(row["stress"]) == pytest.approx(found["stress"], rel=1e-3)
    assert (row["in_domain"], row["format_version"]) == ("True", "1")
    assert {"domain", "errors", "design", "versions"} <= json.loads(
        (folder / "lookup.json").read_text()
    ).keys()
    assert "Look-up tables" in (folder / "calibration.html").read_text("utf-8")


def test_a_row_of_the_lands_table_is_fe_on_its_own_inputs(folder):
    table = list(csv.DictReader((folder / "lands.csv").open()))
    assert len({(row["chip.size"], row["pad.land"]) for row in table}) == 11 * 3
    assert all(0 < float(row["force_error"]) <= 0.01 for row in table)
    row = table[40]
    case = chipcal.read_case({key: value for key, value in row.items() if "." in key})
    solved = chip.solve_chip(case.specimen, 3)
    for name in ("force", "max_stress"):
        assert float(row[name]) == pytest.approx(solved[name], rel=float(row[f"{name}_error"]))


def test_the_page_says_that_the_published_forms_do_not_fit(folder):
    page = (folder / "calibration.html").read_text("utf-8")
    assert page.count('class="verdict the"') == page.count('class="verdict ') == 11


def test_a_users_design_gives_a_model_with_its_own_domain(examples, tmp_path, monkeypatch):
    # Sixty 3D solves are too slow here, so the strip stands in for them.
    solve = chip.solve_chip

    def strip(specimen, dim, tolerance):
        return solve(specimen, 2, tolerance)

    strip.__module__ = solve.__module__
    monkeypatch.setattr(chip, "solve_chip", strip)
    table = chipcal.calibrate(examples / "design.toml", out=tmp_path, jobs=1, cache=False)
    assert table["held_out_errors"]["calibrated"]["measures"]["force"]["rms"] < 0.05
    assert (
        chipcal.check(tmp_path, results=tmp_path / "fe-results.json", max_force_error=0.15)["cases"]
        == 60
    )
    case = chipcal.read_case({"chip.size": "1812", "load.strain": 0.002})
    warned = {
        each.get("key")
        for each in chipcal.crack_risk(case, model=tmp_path)["notices"]
        if each["values"].get("model") == str(tmp_path)
    }
    assert {"chip.length", "pad.thickness", "joint.standoff"} <= warned


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"standof": [0.01, 0.1]}, "Did you mean standoff"),
        ({"standoff": [0.1, 0.01]}, "standoff: must be"),
        ({"fitted": 10**6}, "fitted: must be from"),
        ({"fillets": ["big"]}, "fillets"),
        ({"lands": ["huge"]}, "huge"),
        ({"laminates": 2}, "share of the cases"),
        ({"pad_reach": [0.5, -0.5]}, "pad_reach: must be"),
        ({"thermal": 10, "thermal_held_out": 9}, "thermal_held_out"),
        ({"pad_length": [0.02, 0.05]}, "impossible case: pad.length"),
    ],
)
def test_a_bad_design_is_refused_before_any_solve(design, message):
    with pytest.raises(InputError, match=message):
        design_cases(read_design(design))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 99}, "Upgrade"),
        ({"format": "other"}, "not a calibration"),
        ({"calibrated": {}}, "damaged"),
        ({"calibrated_thermal": {"constants": {}}}, "damaged"),
        ({"format_version": 1}, "damaged"),
    ],
)
def test_a_foreign_table_is_refused(folder, tmp_path, change, message):
    table = json.loads((folder / "calibration.json").read_text())
    (tmp_path / "table.json").write_text(json.dumps(table | change))
    with pytest.raises(InputError, match=message):
        find_model(tmp_path / "table.json")
