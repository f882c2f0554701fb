"""The default run, whose findings are checked against values found independently."""

import math
import re
from itertools import pairwise

import interface
import pytest

import chipcal
from chipcal.studies.catalogue import all_studies, lands
from chipcal.studies.published import published

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return chipcal.run(out=tmp_path_factory.mktemp("report"), jobs=2)


def rows(results, study, table):
    return results["studies"][study]["tables"][table]["rows"]


def test_a_bare_run_does_all_but_the_slow_studies_and_names_those(results):
    assert results["failed"] == {}
    assert "--all" in results["skipped"]["standoff-fatigue"]
    assert results["studies"].keys() | results["skipped"].keys() == all_studies().keys()
    assert results["skipped"].keys() - {"calculix"} == {
        "standoff-fatigue",
        "lands",
        "creep",
        "bend-tests",
        "cross-strain",
    }
    assert all(study["summary"] and study["assumptions"] for study in results["studies"].values())


def test_each_study_keeps_its_released_tables_and_keys(results):
    recorded = [name for name in results["studies"] if f"study {name}" in interface.released()]
    assert len(recorded) >= 13
    for name in recorded:
        assert (
            interface.lost(f"study {name}", interface.study(name, results["studies"][name])) == []
        )


def test_force_converges_at_about_the_order_of_the_elements(results):
    indices = rows(results, "convergence", "index")
    assert "Force, N" in [row["measure"] for row in indices]
    for row in indices:
        assert row["index"] < 0.01
        # Meshes that are not nested scatter about the formal order of 4.
        assert row["measure"] != "Force, N" or 2.5 < row["order"] < 6


@pytest.mark.parametrize(("study", "count"), [("thickness", 5), ("fillet", 3), ("standoff", 4)])
def test_forces_in_2d_are_near_the_dissertations_own_fe(results, study, count):
    printed = [row for row in rows(results, study, "fe") if "published_fe_force" in row]
    assert len(printed) == count
    for row in printed:
        # It states neither Poisson's ratios nor the fillets' curves.
        assert row["published_fe_force"] == pytest.approx(row["fe_force"], rel=0.06)


def test_the_standoffs_that_we_add_continue_the_trend_of_the_printed_ones(results):
    found = {row["standoff"]: row["fe_force"] for row in rows(results, "standoff", "fe")}
    forces = [found[standoff] for standoff in sorted(found)]
    assert len(forces) == 8
    assert all(thin > thick for thin, thick in pairwise(forces))
    # A separate implementation's, good to 0.2 %. The study asks ours for 0.1 %.
    assert [found[0.0408], found[0.127], found[0.254]] == pytest.approx(
        [58.98, 54.64, 48.80], rel=0.003
    )


def test_half_space_limits_and_the_softening_of_a_free_board(results):
    for row in rows(results, "halfspace", "limits"):
        assert row["limit"] == pytest.approx(
            row["independent"] or row["gazetas"], rel=0.015 if row["independent"] else 0.03
        )
    free, fixed = zip(
        *((row["free"], row["fixed"]) for row in rows(results, "halfspace", "layers")), strict=True
    )
    assert list(free + fixed[::-1]) == sorted(free + fixed)


def test_force_rises_with_board_width(results):
    forces = [row["fe_force"] for row in rows(results, "board-width", "fe")]
    assert forces == sorted(forces)
    assert forces[-1] / forces[0] == pytest.approx(21.8 / 9.79, rel=0.02)


def test_calculix_agrees_in_3d(ccx, results):
    for row in rows(results, "calculix", "differences")[:3]:
        assert max(value for key, value in row.items() if key.endswith("_difference")) < 1e-4


def test_a_slope_fitted_to_a_singular_peak_depends_on_the_mesh(results):
    verdicts = {f["name"]: f["verdict"] for f in results["studies"]["thickness"]["factors"]}
    assert verdicts["Sf slope, 0.025 mm peak"] == "depends on the mesh"
    assert verdicts["Sf slope, window stress"] != "depends on the mesh"


def test_the_laminate_study_meets_its_independent_values(results):
    woven = next(row for row in rows(results, "laminate", "fe") if row["board"] == "FR-4 woven")
    # CalculiX's, extrapolated, each good to 0.5 %.
    assert [woven["force_change"], woven["stress_change"]] == pytest.approx(
        [19.61 / 27.51 - 1, 52.5 / 57.7 - 1], abs=0.01
    )
    plain, soft, disc = rows(results, "laminate", "foundation")
    # By boundary elements, and exact. The isotropic pads are as close.
    assert [plain["factor"], disc["factor"]] == pytest.approx([9.447, disc["exact"]], rel=0.01)
    assert soft["factor"] < 0.7 * plain["factor"]


def test_the_lands_study_moves_one_edge_at_a_time(monkeypatch):
    # Each size takes nine 3D solves.
    monkeypatch.setattr(lands, "SIZES", ("0402",))
    results = chipcal.run("lands", jobs=2)
    found = {row["land"]: row for row in rows(results, "lands", "fe")}
    nominal = found["nominal"]
    for row in (found["smaller gap"], found["larger gap"]):
        assert row["gap"] != nominal["gap"]
        assert row["gap"] + 2 * row["length"] == pytest.approx(0.4 + 2 * 0.56)
    # More copper, held further out, can only pull harder.
    assert found["least"]["fe_force"] < nominal["fe_force"] < found["most"]["fe_force"]
    for effect in rows(results, "lands", "effects"):
        changed = found[f"larger {effect['dimension']}"]["fe_max_stress"]
        assert changed == pytest.approx((1 + effect["larger"]) * nominal["fe_max_stress"])
        largest = max(abs(effect["smaller"]), abs(effect["larger"]))
        assert effect["matters"] in ("unsure", "yes" if largest > 0.05 else "no")


def test_thermal_validation_counts_the_band_and_explains_table_4(results):
    tests, worked = (rows(results, "thermal-validation", name) for name in ("tests", "table-4"))
    assert (len(tests), len(worked)) == (20, 10)
    inside = sum(row["syed"] / 2 <= row["eta"] <= 2 * row["syed"] for row in tests)
    assert f"put {inside} of 20" in results["studies"]["thermal-validation"]["summary"][0]
    for row in tests:
        mean = 1 / (0.0019 * row["creep_energy"])
        assert row["syed-creep-energy"] == pytest.approx(mean / math.gamma(4 / 3))
    for row in worked:
        # The stress is only near force over the whole pad; the rest are the printed digits.
        tolerance = 0.03 if "stress" in row["quantity"] else 0.01
        assert row["explained"] == pytest.approx(row["printed"], rel=tolerance)


def test_the_heated_joints_force_meets_a_separate_model_and_its_own_terms(results):
    designs, terms = (rows(results, "thermal-stiffness", name) for name in ("designs", "terms"))
    forces = {row["value"]: row["fe_force"] for row in designs if row["varied"] == "board.width"}
    # A separate model's coarse mesh gave 65 N on the strip and 102 N on a board 20 mm wide.
    assert (forces[3.05], forces[20]) == pytest.approx((65, 102), rel=0.06)
    # The terms add up to the whole, but for the mesh and the mismatch of solder and pad.
    compliance = sum(row["fe"] for row in terms if row["size"] == "2512") * 1e-6
    assert 10e-6 * 180 * 3.175 / compliance == pytest.approx(forces[40], rel=0.06)
    found = results["studies"]["thermal-stiffness"]["factors"]
    assert [factor["published"] for factor in found] == [0.75, 2, 9, 1]


def test_acceleration_factors_are_near_clechs_and_turn_on_the_stiffness(results):
    figures = {row["key"]: row for row in rows(results, "acceleration", "figures")}
    assert set(published("clech")["figures"]) <= set(figures)
    assert abs(figures["trapezoid_factor"]["difference"]) < 0.3
    assert abs(figures["sine_factor"]["difference"]) < 0.3
    assert round(figures["test_cycles"]["ours"]) == 946
    soft, *_, stiff = rows(results, "acceleration", "stiffness")
    assert soft["ramp_cbga_sac"] < 0 < stiff["ramp_cbga_sac"]
    assert soft["optimum_sac"] > 10 > stiff["optimum_sac"]
    nominal, wiese, *_ = rows(results, "acceleration", "cbga")
    assert wiese["tried"] == "wiese-sac"
    assert nominal["sine_factor"] == figures["sine_factor"]["ours"] != wiese["sine_factor"]


def factors(results):
    return {f["name"]: f for study in results["studies"].values() for f in study["factors"]}


def test_every_factor_has_words_a_range_and_a_cost(results):
    assert len(factors(results)) == 18
    for factor in factors(results).values():
        assert all(factor[key] for key in ("meaning", "equation", "unstated", "cost"))
        low, high = factor["span"]
        assert low < high
        assert low - 1e-9 <= factor["value"] <= high + 1e-9
        assert factor["verdict"] != "differs" or not low <= factor["published"] <= high
        assert factor["verdict"] != "the form does not fit" or factor["better_form"]


def test_the_range_of_k_is_that_of_boundary_elements(results):
    bonded = factors(results)["Foundation k: square, bonded"]
    # For Poisson's ratios of 0.3 and 0.18. The two differ by 1.2 %, and ours come from a block.
    assert bonded["span"][0] / bonded["value"] == pytest.approx(9.338 / 9.447, abs=0.006)


def test_hinges_fit_the_boards_that_the_published_form_does_not(results):
    assert factors(results)["1.4 in 1.4 sqrt(t)"]["verdict"] == "the form does not fit"
    for row in rows(results, "board-thickness", "fits"):
        assert row["hinged_misfit"] < 0.1 < row["stress_misfit"]
        assert row["hinged_misfit"] < 0.6 * row["force_misfit"]
    strip, *others, coupon = (row["misfit"] for row in rows(results, "board-thickness", "width"))
    assert min(others) < 0.6 * min(strip, coupon)


def test_the_fillets_trend_is_in_the_bending_and_not_in_the_mesh(results):
    axial, bending, *_ = rows(results, "fillet", "parts")
    assert bending["change"] < 10 * axial["change"] < 0
    for row in rows(results, "fillet", "trials"):
        if row["varied"] != "The physics" and row["mesh_change"] is not None:
            assert row["change"] + row["mesh_change"] < 0


def test_the_readme_gives_the_reports_findings(results, examples):
    page = (examples.parent / "README.md").read_text("utf-8")
    listed = re.findall(r"^\| \*\*(.*)\*\* \| (.*) \|$", page, re.MULTILINE)
    assert 5 <= len(listed) == len(results["findings"]) <= 6
    number = re.compile(r"[-+]?\d+(?:\.\d+)?")
    for written, found in zip(listed, results["findings"], strict=True):
        ours, theirs = " ".join(written), f"{found['claim']} {found['evidence']}"
        assert number.sub("", ours) == number.sub("", theirs)
        for a, b in zip(number.findall(ours), number.findall(theirs), strict=True):
            # Another gmsh may tip the last digit.
            assert abs(float(a) - float(b)) <= (0.11 if "." in a else 1)
