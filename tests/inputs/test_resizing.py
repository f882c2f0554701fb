"""A new size brings its own dimensions."""

import pytest

import chipcal
from chipcal.specimen import SIZES

OWN = {"chip.length": 3.2, "chip.width": 1.6, "chip.thickness": 1.25, "chip.band": 0.45}
OWN |= {"pad.length": 1.15, "pad.width": 1.8, "pad.gap": 1.8, "joint.volume": 0.3}
SHARED = {"joint.standoff": 0.05, "joint.fillet": "equilibrium", "board.thickness": 1.2}
SHARED |= {"load.strain": 0.001}
CASE = chipcal.read_case({"chip.size": "1206"} | OWN | SHARED)


@pytest.mark.parametrize("size", sorted(SIZES.keys() - {"1206"}))
def test_another_size_is_that_size_on_the_same_board(size):
    changed = CASE.changed({"chip.size": size})
    assert changed == chipcal.read_case({"chip.size": size} | SHARED)
    assert changed.notices[0].values == {"size": "1206", "dimensions": tuple(OWN)}


def test_the_same_size_and_dimensions_given_with_the_new_one_stay():
    assert CASE.changed({"chip.size": "3216M"}) == CASE
    assert CASE.changed({"chip.size": "3216M"}).warnings == ()
    chip = CASE.changed({"chip.thickness": 0.6, "chip.size": "0805"}).specimen.chip
    assert (chip.thickness, chip.length) == (0.6, SIZES["0805"].length)


def test_a_case_without_a_size_holds_its_dimensions_for_all_and_says_so():
    result = chipcal.sweep({"chip.thickness": 0.5, "load.moment": 50}, vary={"chip.size": ["1206"]})
    alone = chipcal.crack_risk(
        {"chip.size": "1206", "chip.thickness": 0.5, "load.moment": 50}, model="dissertation"
    )
    assert result["rows"][0]["closed_form_stress"] == alone["stress"]
    codes = [notice["code"] for notice in result["notices"]]
    assert codes == ["size-keeps-dimensions", "moment-over-width"]


@pytest.mark.slow
def test_parts_sweeps_and_settings_agree(cli, examples, tmp_path):
    case, table = examples / "capacitor-1206.toml", tmp_path / "parts.csv"
    table.write_text("ref,size\nC1,0201\n")
    board = {"joint.standoff": 0.035, "board.thickness": 1.6, "load.strain": 0.002}
    expected = chipcal.crack_risk({"chip.size": "0201"} | board)["stress"]
    results = [
        cli("risk", case, "--parts", table, "--json").json,
        cli("risk", case, "--set", "chip.size=0201", "--json").json,
        cli("sweep", case, "--table", table, "--model", "applet", "--json").json,
        cli("sweep", case, "--vary", "chip.size=0201", "--model", "applet", "--json").json,
    ]
    for result in results:
        assert (result.get("stress") or result["rows"][0]["closed_form_stress"]) == expected
        assert any("chip.thickness, pad.length" in warning for warning in result["warnings"])
