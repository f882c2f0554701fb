"""`chipcal bend` as a user runs it, on a 2D section for speed."""

import csv
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal import InputError, bend, read_case, solve
from chipcal.models.bend.case import case_bending

PART = {"chip.size": "1206", "joint.solder": "SAC", "joint.standoff": 0.05}
QUICK = {"dim": 2, "tolerance": 0.2, "jobs": 1}


@pytest.mark.slow
def test_the_command_writes_the_curve_and_its_pictures(cli, examples, tmp_path):
    ran = cli(
        "bend", examples / "bend-1206.toml", "--dim", 2, "--tolerance", 0.2, "--out", tmp_path
    )
    assert ran.status == 0
    stored = json.loads((tmp_path / "bend.json").read_text())
    assert (stored["format"], stored["format_version"]) == ("chipcal-bend", 1)
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    assert [float(row["deflection"]) for row in rows] == pytest.approx([n / 4 for n in range(21)])
    assert float(rows[-1]["max_stress"]) == pytest.approx(stored["fe"]["max_stress"])
    assert {"residual.png", "sigma_xx.png", "flaw_stress.png"} <= {
        p.name for p in tmp_path.iterdir()
    }
    # The board shrinks more than the ceramic, and the solder then relaxes.
    assert stored["cooled"]["force"] < stored["residual"]["force"] < 0


@pytest.mark.slow
def test_the_curve_is_on_the_elastic_line_up_to_the_limit_and_under_it_beyond():
    found = bend({**PART, "load.deflection": 8}, reflow=False, **QUICK)
    assert found["residual"] is None
    limit = found["elastic_limit"]["deflection"]
    shares = {p["deflection"]: p["force"] / p["elastic"]["force"] for p in found["curve"][1:]}
    assert min(share for at, share in shares.items() if at < limit) > 0.95
    assert found["fe"]["force"] < 0.9 * found["curve"][-1]["elastic"]["force"]
    for name, place in found["greatest"].items():
        assert place["value"] == pytest.approx(max(point[name] for point in found["curve"]))


@pytest.mark.slow
@pytest.mark.parametrize(("deflection", "warns"), [(1, False), (4, True), (-4, True)])
def test_solve_warns_past_the_elastic_range(deflection, warns):
    warnings = solve({**PART, "load.deflection": deflection}, dim=2)["warnings"]
    assert any("elastic range" in warning for warning in warnings) == warns


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("bend.speed", 0),
        ("bend.speed", "1 MPa"),
        ("bend.temperature", 298),
        ("bend.flaw", 20),
        ("bend.weibull_modulus", 0.5),
        ("bend.creep", "hooke"),
        ("reflow.solidus", 260),
        ("reflow.rest", -1),
        ("load.deflection", 0),
    ],
)
def test_a_slip_is_refused_by_its_key(key, value):
    with pytest.raises(InputError, match=key):
        bend({**PART, "load.deflection": 2, key: value})


def test_a_thermal_load_is_refused():
    with pytest.raises(InputError, match="delta_t"):
        bend({"load.delta_t": 100})


@given(st.floats(0.01, 100), st.floats(-8, 8).filter(bool))
def test_the_bend_lasts_as_long_as_the_ram_takes(speed, deflection):
    case = read_case({**PART, "load.deflection": deflection, "bend.speed": f"{60 * speed} mm/min"})
    assert case_bending(case).bending.seconds == pytest.approx(abs(deflection) / speed)
