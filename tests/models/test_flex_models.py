import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal.models.registry import CLOSED_FORMS, built_in_model
from chipcal.notices import collecting, reported
from chipcal.specimen import SIZES, build_specimen
from chipcal.studies.published import published_rows


def evaluate(model, values):
    with collecting():
        return {**built_in_model(model).at(build_specimen(values)), **reported()}


@pytest.mark.parametrize(
    ("model", "force"), [("rigid-board", 94.7), ("foundation", 58.8), ("dissertation", 70.3)]
)
def test_stages_give_the_forces_worked_out_separately(model, force):
    assert evaluate(model, {"load.moment": 100})["force"] == pytest.approx(force, abs=0.05)


@pytest.mark.parametrize(
    ("table", "key", "load", "model", "column"),
    [
        ("thickness", "chip.thickness", {"load.moment": 100}, "rigid-board", "rigid_stress"),
        ("thickness", "chip.thickness", {"load.moment": 100}, "foundation", "foundation_stress"),
        ("standoff", "joint.standoff", {"load.moment": 100}, "fillet", "stress"),
        ("board_thickness", "board.thickness", {"load.strain": 0.01}, "dissertation", "stress"),
    ],
)
def test_stages_are_near_the_printed_columns(table, key, load, model, column):
    # The dissertation's own tables disagree by 9 % on one case, and it omits some inputs.
    for row in published_rows("dissertation", table):
        found = evaluate(model, load | {key: row[key.split(".")[1]]})
        assert found["stress"] == pytest.approx(row[f"published_{column}"], rel=0.09)


@pytest.mark.parametrize(("solder", "stress"), [("SnPb", 54.09), ("SAC", 54.52)])
def test_applet_gives_what_its_listing_does(solder, stress):
    case = {"chip.size": "1206", "joint.standoff": 0.035, "board.thickness": 1.6}
    found = evaluate("applet", case | {"joint.solder": solder, "load.strain": 0.002})
    assert (found["stress"], found["moment"]) == pytest.approx((stress, 22.108), abs=0.005)


def test_applet_keeps_a_dimension_that_the_case_sets():
    case = {"chip.size": "1206", "load.strain": 0.002}
    assert evaluate("applet", case)["width"] == 1.524
    assert evaluate("applet", case | {"chip.width": 1.52})["width"] == 1.52


def test_a_frame_with_a_rigid_joint_is_a_composite_section():
    rigid = {f"materials.{name}.modulus": 1.2e6 for name in ("SnPb", "copper", "termination")}
    soft = {"materials.X7R.modulus": 500.0, "materials.FR-4.modulus": 500.0}
    found = evaluate("frame", rigid | soft | {"load.moment": 1.0})
    chip, board, apart = 1.27, 1.27 * 1.575, (1 + 1.575) / 2 + 0.172
    reduced = chip * board / (chip + board)
    inertia = 1.27 * (1 + 1.575**3) / 12 + reduced * apart**2
    # The joint is 2400 times stiffer than the beams, so under 0.2 % of its flexibility is left.
    assert found["force"] == pytest.approx(reduced * apart / inertia, rel=2e-3)


@given(st.sampled_from(list(CLOSED_FORMS["flex"])), st.sampled_from(list(SIZES)), st.floats(-3, 3))
def test_every_model_is_linear_in_load(model, size, factor):
    one, many = (evaluate(model, {"chip.size": size, "load.strain": 1e-3 * k}) for k in (1, factor))
    assert one["force"] > 0
    for name in ("force", "stress"):
        assert many[name] == pytest.approx(factor * one[name])


# The others lie well outside the calibration's domain, where the rise need not be strict.
NEAR_DOMAIN = [size for size in SIZES if size not in ("01005", "0201", "0306", "0612", "3640")]


@given(st.sampled_from(NEAR_DOMAIN), st.floats(0.8, 3.2), st.floats(0.01, 0.2))
def test_calibrated_force_rises_with_board_width_and_saturates(size, thickness, standoff):
    case = {"chip.size": size, "board.thickness": thickness, "joint.standoff": standoff}
    widths = [SIZES[size].width * 2, SIZES[size].width * 4, 40, 150, 300]
    found = [evaluate("calibrated", case | {"board.width": w, "load.strain": 1e-3}) for w in widths]
    forces = [each["force"] for each in found]
    assert forces == sorted(forces)
    for name in ("force", "stress"):
        assert found[-1][name] == pytest.approx(found[-2][name], rel=0.01)


@given(
    st.sampled_from(list(SIZES)),
    st.floats(1.1, 8),
    st.floats(0.1, 12),
    st.floats(0.1, 10),
    st.floats(0.01, 1),
)
def test_calibrated_stays_finite_far_outside_its_domain(size, pad, board, thickness, height):
    case = {"chip.size": size, "pad.length": pad * SIZES[size].band, "board.thickness": board}
    case |= {"chip.thickness": thickness, "joint.fillet_height": height, "load.strain": 1e-3}
    assert 0 < evaluate("calibrated", case)["stress"] < 1e12


@pytest.mark.parametrize(
    ("key", "value"),
    [("joint.standoff", 0.3), ("board.thickness", 0.5), ("pad.width", 0.9), ("board.width", 1.3)],
)
def test_calibrated_warns_outside_its_domain_only(key, value):
    assert evaluate("calibrated", {"load.strain": 0.002})["warnings"] == []
    [warning] = evaluate("calibrated", {"load.strain": 0.002, key: value})["warnings"]
    assert warning.startswith(f"{key}: ")
