import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal import InputError
from chipcal.analytic.strengths import STRENGTHS
from chipcal.risk.crack import crack_risk

PART = {"chip.size": "1206", "board.thickness": 1.6}
BENT = {**PART, "load.strain": 0.002}


def test_section_10_6_from_the_command_line(cli, examples):
    result = cli("risk", examples / "capacitor-1206.toml", "--strength", "TDK", "--json").json
    assert f"{result['moment']:.5f}" == "22.10816"
    hazard = 1.524 / 1.27 * (result["stress"] / 134.2) ** 5.5
    assert result["probability"] == pytest.approx(1 - math.exp(-hazard))
    assert result["ppm"] == pytest.approx(1e6 * result["probability"])
    assert (result["model"], result["comparison"]["model"]) == ("applet", "calibrated")


@pytest.mark.slow
@given(
    st.sampled_from(["0402", "0805", "1206", "2220"]),
    st.sampled_from(["applet", "calibrated", "frame"]),
    st.sampled_from(["strain", "curvature", "moment", "deflection"]),
    st.floats(1e-9, 0.5),
)
def test_the_allowable_bend_gives_the_target(size, model, kind, target):
    case = {"chip.size": size, "load.strain": 0.001, "load.span": 100, "load.inner_span": 40}
    allowed = crack_risk(case, model=model, target=target)["allowable"][kind]
    del case["load.strain"]
    again = crack_risk({**case, f"load.{kind}": allowed}, model=model)
    assert again["probability"] == pytest.approx(target, rel=1e-8)


def test_four_point_bend_by_beam_theory():
    # Loads at the third points: deflection = 23 P L^3 / (648 E I) and moment = P L / 3.
    case = {**PART, "load.deflection": 1.0, "load.span": 90, "load.inner_span": 30}
    assert crack_risk(case)["strain"] == pytest.approx(648 / 23 / 3 / 90**2 * 0.8)


@pytest.mark.parametrize("name", STRENGTHS)
def test_a_rescaled_strength_cracks_the_tested_part_at_the_same_deflection(name):
    result = crack_risk({**STRENGTHS[name].tested, "load.deflection": 2}, strength=name)
    other = result["comparison"]
    assert result["weibull"]["strength"] == STRENGTHS[name].strength
    assert other["stress"] != pytest.approx(result["stress"], rel=1e-3)
    assert other["probability"] == pytest.approx(result["probability"], rel=1e-9)


def test_wide_disagreement_is_pointed_out_only_where_it_is():
    def disagrees(thickness):
        warnings = crack_risk({**BENT, "board.thickness": thickness})["warnings"]
        return any("disagree widely" in warning for warning in warnings)

    assert disagrees(0.8) and not disagrees(1.6)


def test_a_users_nonlinear_model_is_inverted():
    def squared(specimen):
        return {"force": 1.0, "stress": 1e7 * specimen.strain**2}

    allowed = crack_risk(PART, model=squared, target="1 %")["allowable"]["strain"]
    risk = crack_risk({**PART, "load.strain": allowed}, model=squared)
    assert risk["probability"] == pytest.approx(0.01)


def test_compression_and_no_load():
    compressed = crack_risk({**PART, "load.strain": -0.002})
    assert compressed["probability"] == compressed["comparison"]["probability"] == 0
    assert any("compresses" in warning for warning in compressed["warnings"])
    unloaded = crack_risk(PART)
    assert unloaded["probability"] is None
    assert unloaded["allowable"] == crack_risk(BENT)["allowable"]


def test_strength_follows_the_dielectric():
    c0g = {**BENT, "chip.material": "NP0"}
    assert crack_risk(c0g, strength="muRata")["weibull"]["modulus"] == 13
    assert any("measured on X7R" in w for w in crack_risk(c0g, strength="tdk")["warnings"])


def test_a_strength_written_by_hand(write):
    path = write("mine.json", json.dumps({"modulus": 5.5, "strength": 134.2, "width": 1.27}))
    mine, tdk = (crack_risk(BENT, strength=source) for source in (path, "tdk"))
    assert mine["probability"] == tdk["probability"]
    assert mine["comparison"]["probability"] == tdk["comparison"]["probability"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--strength", "sifer"], "Did you mean syfer"),
        (["--strength", "missing.json"], "cannot be read"),
        (["--target", "5"], "0.1 %"),
        (["--set", "load.strain=2000"], "unit slip"),
        (["--set", "load.delta_t=100"], "needs a bend"),
        (["--angle", "30"], "--log"),
    ],
)
def test_bad_input(cli, examples, arguments, message):
    ran = cli("risk", examples / "capacitor-1206.toml", *arguments)
    assert (ran.status, ran.out) == (2, "") and message in ran.err


@pytest.mark.parametrize(
    "text",
    ["[1]", "{", '{"modulus": -1, "strength": 9, "width": 1}', '{"modulus": 5, "strength": 9}'],
)
def test_a_bad_strength_file(write, text):
    with pytest.raises(InputError, match=r"mine\.json"):
        crack_risk(BENT, strength=write("mine.json", text))


def test_parts_are_ranked_and_summed(write):
    parts = write("p.csv", "Ref;Size;Strain (ue);Qty\nC1;805;1500;\nC2;1812;;2\nC3;805;1500;1000\n")
    result = crack_risk(BENT, parts=parts)
    small = crack_risk({**PART, "chip.size": "0805", "load.strain": 0.0015})["probability"]
    large = crack_risk({**BENT, "chip.size": "1812"})["probability"]
    assert [part["ref"] for part in result["parts"]] == ["C3", "C2", "C1"]
    assert result["probability"] == pytest.approx(1 - (1 - small) ** 1001 * (1 - large) ** 2)


# Row 3 is 1000 microstrain along the 45 grid, with a Poisson's ratio of 0.2.
LOG = "time (s),A_0 (ue),A_45 (ue),A_90 (ue),B (ue),temp (C)\n0,0,0,0,700,20\n"
LOG += "0.1,400,1000,400,-5000,20\n0.2,-30,-30,-30,0,20\n"


def test_a_rosette_is_resolved_along_each_chip(write):
    parts = write("p.csv", "ref,gauge,angle\nC1,a,45\nC2,A,-45\nC3,A,180\nC4,A,\nC5,B,\nC6,,0\n")
    result = crack_risk(PART, parts=parts, log=write("log.csv", LOG))
    rows = {part["ref"]: part for part in result["parts"]}
    strains = {ref: round(1e6 * part["strain"]) for ref, part in rows.items()}
    assert strains == {"C1": 1000, "C2": 0, "C3": 400, "C4": 1000, "C5": 700, "C6": 700}
    assert (rows["C1"]["log_row"], rows["C1"]["time"]) == (3, "0.1")


@pytest.mark.parametrize("header", ["t,e0,e45,e90", "time,0°,45°,90°", "t,R (0),R (45),R (90)"])
def test_a_log_alone_puts_the_part_at_each_gauge(write, header):
    log = write("log.csv", f"{header}\n0,400,1000,400\n")
    [part] = crack_risk(PART, log=log, unit="microstrain", angle=90)["parts"]
    assert part["strain"] == pytest.approx(400e-6)


@pytest.mark.parametrize(
    ("parts", "log", "message"),
    [
        ("ref,gauge\nC1,Z\n", LOG, r"p\.csv: row 2: gauge: 'Z' is not in"),
        ("ref,gauge\nC1,A\n", None, "row 2.*--log"),
        ("ref,size\nC1,0805\n", None, "row 2: load"),
        ("ref,gauge,strain\nC1,A,0.001\n", LOG, "both"),
        ("ref,count\nC1,1.5\n", LOG, "whole number"),
        ("ref,strength\nC1,acme\n", LOG, "row 2: strength"),
        ("ref\nC1\n", "time,G\n0,0\n1,900\n", r"log\.csv: row 3.*unit slip"),
    ],
)
def test_bad_boards(write, parts, log, message):
    with pytest.raises(InputError, match=message):
        crack_risk(PART, parts=write("p.csv", parts), log=log and write("log.csv", log))


def test_what_a_log_leaves_out_is_reported(write):
    log = write("log.csv", "time,A (ue),B\n0,100,900\n1,,900\n")
    warnings = " ".join(crack_risk(PART, log=log)["warnings"])
    assert "'B' left out" in warnings and "empty in 1 of 2 rows" in warnings


def test_results_are_stored_with_text_as_text(cli, examples, write, tmp_path):
    parts = write("p.csv", "ref,size\n=1+1,0805\n")
    ran = cli("risk", examples / "capacitor-1206.toml", "--parts", parts, "--out", tmp_path / "o")
    assert ran.status == 0 and "any part cracks" in ran.out
    assert "'=1+1" in (tmp_path / "o/risk.csv").read_text()
    assert json.loads((tmp_path / "o/risk.json").read_text())["format"] == "chipcal-risk"
