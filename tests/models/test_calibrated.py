"""The calibrated models on real parts, and the errors that their results carry."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import chipcal
from chipcal.calibration.design import Design
from chipcal.calibration.fe_results import read_results
from chipcal.models.registry import built_in_model
from chipcal.notices import collecting
from chipcal.specimen import build_specimen
from chipcal.specimen.lands import LANDS

FLEX, THERMAL = built_in_model("calibrated"), built_in_model("calibrated", "thermal")
BENT = {"load.strain": 0.002}
RESISTOR = {"chip.material": "alumina", "joint.solder": "SAC", "load.delta_t": 100.0}


def evaluated(model, case):
    with collecting() as notices:
        return model.at(build_specimen(case)), notices


@pytest.mark.parametrize(
    ("board", "force"),
    [({"materials.FR-4.modulus": 25000.0}, 27.51), ({"board.material": "FR-4 woven"}, 19.61)],
)
def test_force_on_a_laminate_is_that_of_calculix(board, force):
    values, warnings = evaluated(FLEX, BENT | board)
    assert warnings == []
    # The error that the result claims, and 0.5 % for the extrapolated values.
    assert values["force"] == pytest.approx(force, rel=values["held_out"]["force_worst"] + 0.005)


def test_a_2220_on_kicads_land_is_near_fe():
    pad = {"pad.length": 1.8, "pad.width": 5.4, "pad.gap": 3.3, "joint.standoff": 0.05}
    case = {"chip.size": "2220", "board.thickness": 1.6, "load.strain": 0.001}
    values, warnings = evaluated(FLEX, case | pad)
    assert warnings == []
    # The converged max stress, within the error that the result claims.
    assert values["stress"] == pytest.approx(17.5, rel=values["held_out"]["stress_worst"])


@given(
    st.sampled_from(Design.sizes),
    st.sampled_from(list(LANDS)),
    st.sampled_from(["FR-4", "FR-4 woven"]),
    st.floats(0.6, 3.2),
    st.sampled_from([(FLEX, BENT), (THERMAL, RESISTOR)]),
)
def test_standard_lands_are_in_the_domain(size, land, board, thickness, kind):
    case = {"chip.size": size, "pad.land": land, "board.material": board}
    values, warnings = evaluated(kind[0], case | kind[1] | {"board.thickness": thickness})
    assert warnings == []
    first, _, last = values["held_out"]["parts"].split()[:3]
    assert first <= size <= last


@pytest.mark.slow
def test_the_error_that_a_result_carries_is_that_of_held_out_parts_like_it():
    alike = [
        row
        for row in read_results().rows
        if row.held_out and not row.thermal and row.case["chip.size"] in ("0603", "0805")
        if row.case["board.thickness"] < 1.4
    ]
    errors = [FLEX.function(row.specimen)["stress"] / row.fe["max_stress"] - 1 for row in alike]
    carried = FLEX.at(build_specimen(BENT | {"board.thickness": 1.0}))["held_out"]
    assert carried["cases"] == len(alike)
    assert carried["stress_worst"] == pytest.approx(max(map(abs, errors)), abs=1e-4)


@pytest.mark.parametrize(
    ("model", "case", "key"),
    [
        (FLEX, BENT | {"materials.FR-4.shear_modulus_through": 500.0}, "board.material"),
        (FLEX, BENT | {"joint.fillet_height": 0.1}, "joint.fillet_height"),
        (THERMAL, RESISTOR | {"chip.material": "X7R"}, "chip.material"),
    ],
)
def test_outside_the_domain_it_claims_no_error_and_points_to_fe(model, case, key):
    values, [warning] = evaluated(model, case)
    assert "held_out" not in values
    assert (warning.keys, warning.values["instead"]) == ((key,), "--model fe")


def test_a_fillet_below_any_that_was_fitted_does_not_run_away():
    low, starved = (
        FLEX.function(build_specimen(BENT | {"joint.fillet_height": height}))
        for height in (0.05, 0.5)
    )
    assert low == starved


@given(st.floats(-150, 150), st.floats(-4e-6, 4e-6))
def test_heat_acts_in_proportion_and_through_differences_of_expansion_alone(rise, shift):
    usual = {"alumina": 6e-6, "SAC": 20e-6, "copper": 17e-6, "FR-4": 16e-6}
    moved = {f"materials.{name}.cte": cte + shift for name, cte in usual.items()}
    base = THERMAL.function(build_specimen(RESISTOR))
    found = THERMAL.function(build_specimen(RESISTOR | moved | {"load.delta_t": rise}))
    assert found == pytest.approx({name: value * rise / 100 for name, value in base.items()})


def test_the_thermal_model_meets_its_aim_where_equation_4_does_not():
    assert chipcal.check(thermal=True, held_out=True)["measures"]["force"]["rms"] < 0.03
    assert not chipcal.check("blattau-hillman", thermal=True)["passed"]


@pytest.mark.slow
def test_every_command_passes_the_error_on(cli, examples, tmp_path):
    case, model = examples / "real-board.toml", {"model": "calibrated"}
    errors = FLEX.evaluate(chipcal.read_case(case))["held_out"]
    assert chipcal.crack_risk(case)["comparison"]["held_out"] == errors
    assert (
        chipcal.fit_strength(case, data=examples / "bend-test.csv", **model)["held_out"] == errors
    )
    [row] = chipcal.sweep(case, vary={"joint.standoff": [0.06]}, **model)["rows"]
    assert row["held_out_stress_error"] == errors["stress_worst"]
    spread = chipcal.sensitivity(case, vary={"pad.width": "+-5%"}, samples=8, **model)
    assert spread["measures"]["force"]["held_out_error"] == errors["force_worst"]
    for more in ((), ("--parts", examples / "bill.csv")):
        ran = cli("risk", case, "--model", "calibrated", "--out", tmp_path, *more)
        assert "unseen cases" in ran.out
        assert "held_out_stress_error" in (tmp_path / "risk.csv").read_text()
