import csv
import json
import math

import pytest

import chipcal
from chipcal import InputError

CASE = {"load.strain": 0.002}


def product_model(specimen):
    """Elasticities 2 and -1 in force, and a sum in stress, whose indices are known exactly."""
    chip = specimen.chip
    return {"force": chip.thickness**2 / chip.width, "stress": chip.thickness + 2 * chip.width}


@pytest.mark.slow
def test_a_grid_has_every_combination_and_a_failed_case_says_why(cli, examples, tmp_path):
    ran = cli(
        *("sweep", examples / "reference.toml", "--vary", "chip.band=0.4,1.2"),
        *("--vary", "joint.fillet=starved,bulbous", "--dim", 2, "--jobs", 1, "--out", tmp_path),
    )
    rows = list(csv.DictReader((tmp_path / "sweep.csv").open()))
    assert ran.status == 1
    assert [bool(row["fe_force"]) for row in rows] == [True, True, False, False]
    assert "two bands" in rows[2]["error"]
    alone = chipcal.solve(
        {"load.moment": 100, "chip.band": 0.4, "joint.fillet": "bulbous", "pad.length": 1}, dim=2
    )
    assert float(rows[1]["fe_stress"]) == alone["fe"]["stress"]
    assert float(rows[1]["closed_form_stress"]) == alone["closed_form"]["stress"]
    assert json.loads((tmp_path / "sweep.json").read_text())["format_version"] == 1
    assert (tmp_path / "max_stress.png").read_bytes().startswith(b"\x89PNG")


def test_a_table_from_a_german_spreadsheet_keeps_its_labels_as_text(tmp_path):
    (table := tmp_path / "cases.csv").write_bytes(
        "Name;Size;Standoff (µm)\r\n=1+1;805;50,5\r\n".encode("cp1252")
    )
    [row] = chipcal.sweep(CASE, table=table, out=tmp_path)["rows"]
    assert (row["chip.size"], row["joint.standoff"]) == ("0805", 0.0505)
    assert (tmp_path / "sweep.csv").read_text().splitlines()[1].startswith("'=1+1,0805")


def test_rows_have_their_notices_and_the_table_only_their_words(tmp_path):
    found = chipcal.sweep(CASE, vary={"board.thickness": [1.6, 5, 6]}, out=tmp_path)
    inside, outside, _ = found["rows"]
    [notice] = outside["notices"]
    assert (inside["notices"], notice["key"], notice["values"]["value"]) == (
        [],
        "board.thickness",
        5,
    )
    [summary] = found["notices"]
    assert (summary["code"], summary["values"]["count"]) == ("cases-out-of-range", 2)
    _, row, _ = csv.DictReader((tmp_path / "sweep.csv").read_text().splitlines())
    assert ("notices" in row, [row["warnings"]]) == (False, outside["warnings"])


def test_many_failures_on_one_key_are_one_notice():
    found = chipcal.sweep(CASE, vary={"joint.standoff": "50:90:40"})
    total, cause = found["notices"]
    assert (total["values"]["count"], len(cause["cases"])) == (40, 40)
    assert cause["values"]["error"] == found["rows"][0]["error"]


def test_a_strain_across_the_chip_is_no_kind_of_load_and_a_users_model_can_read_it():
    def own(specimen):
        return {"force": specimen.strains.along, "stress": specimen.strains.across}

    vary = {"load.cross_strain": [-0.001, 0.001]}
    found = chipcal.sweep(CASE, vary=vary, model=own)
    assert [row["closed_form_stress"] for row in found["rows"]] == vary["load.cross_strain"]
    [notice] = chipcal.sweep(CASE, vary=vary)["notices"]
    assert (notice["key"], notice["code"]) == ("load.cross_strain", "key-unused")
    with pytest.raises(InputError, match="load"):
        chipcal.sweep({}, vary=vary)


def test_a_thermal_sweep_uses_the_thermal_closed_form():
    rows = chipcal.sweep({"chip.material": "alumina"}, vary={"load.delta_t": "50:200:3:log"})[
        "rows"
    ]
    assert [row["load.delta_t"] for row in rows] == [50, 100, 200]
    assert rows[2]["closed_form_shear_stress"] == pytest.approx(
        4 * rows[0]["closed_form_shear_stress"]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "nothing is varied"),
        ({"vary": {"pad.length": "1:2:1"}}, "pad.length: a range is"),
        ({"vary": {"cycle.high": "100,125"}}, "does not enter"),
        (
            {"vary": dict.fromkeys(("pad.length", "pad.width"), "1:2:1000")},
            "1,000,000 cases. The limit",
        ),
        ({"vary": {"pad.length": "1:2:20000"}, "dim": 2}, "limit is 10,000"),
        ({"vary": {"pad.length": [1]}, "scheduler": "tcp://127.0.0.1:1"}, "Add --dim"),
    ],
)
def test_a_bad_sweep_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        chipcal.sweep(CASE, **options)


@pytest.mark.slow
def test_sensitivity_finds_exact_elasticities_indices_and_spread(tmp_path):
    vary = {"chip.thickness": (0.9, 1.1), "chip.width": "+-0.1"}
    force, stress = chipcal.sensitivity(CASE, vary=vary, model=product_model, out=tmp_path)[
        "measures"
    ].values()
    assert [effect["elasticity"] for effect in force["keys"].values()] == pytest.approx([2, -1])
    for effect, share in zip(stress["keys"].values(), (0.2, 0.8), strict=True):
        for index in ("first_order", "total"):
            assert abs(effect[index] - share) < effect[f"{index}_interval"] < 0.1
    # 1024 Sobol points fix a variance to well under a percent.
    assert stress["spread"]["standard_deviation"] == pytest.approx(
        0.2 * math.sqrt(5 / 12), rel=0.01
    )
    assert len((tmp_path / "sensitivity.csv").read_text().splitlines()) == 5


@pytest.mark.slow
def test_a_normal_tolerance_is_three_standard_deviations():
    found = chipcal.sensitivity(
        CASE, vary={"chip.thickness": "+-9%"}, model=product_model, distribution="normal"
    )
    # Cutting off the tails takes 1.3 % from the standard deviation.
    assert found["measures"]["stress"]["spread"]["standard_deviation"] == pytest.approx(
        0.03, rel=0.02
    )


@pytest.mark.slow
def test_fe_force_is_linear_in_load():
    found = chipcal.sensitivity(CASE, vary={"load.strain": "+-10%"}, dim=2, samples=8, jobs=1)
    assert found["measures"]["force"]["keys"]["load.strain"]["elasticity"] == pytest.approx(1)


def test_ranges_that_reach_an_impossible_case_are_refused():
    with pytest.raises(InputError, match=r"impossible case. pad.length"):
        chipcal.sensitivity(CASE, vary={"pad.length": "0.01:0.2"})
