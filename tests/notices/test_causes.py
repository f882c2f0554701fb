"""Causes that no other test meets, each with the values that it must carry."""

import shutil

import pytest

import chipcal
from chipcal.calibration.design import read_design
from chipcal.calibration.design_case import check_design
from chipcal.models.table import SHIPPED
from chipcal.notices import collecting

BENT = {"load.strain": 0.001}
CYCLE = {"cycle.low": 0, "cycle.high": 100, "cycle.ramp": 10, "cycle.dwell": 10}
JOINT = {"loop.creep": "schubert-sac", "loop.stiffness": 1000, "loop.shear_per_kelvin": 2.5e-4}


def values_of(result, code):
    [notice] = [each for each in result["notices"] if each["code"] == code]
    return {"key": notice.get("key"), "parts": notice.get("parts"), **notice["values"]}


@pytest.mark.parametrize(
    ("table", "options", "code", "expected"),
    [
        ("ref,size\nC1 and also C2,0805", {}, "counted-as-one", {"parts": ["C1 and also C2"]}),
        ("ref,qty,size\nC1 C2,3,0805", {}, "more-counted-than-named", {"key": "parts"}),
        ("ref,footprint\nC1,C1005\nC2,C0603", {}, "size-may-be-metric", {"sizes": ["0603"]}),
        ("G1 (ue),G2 (ue)\n100,\n200,", {}, "gauge-empty", {"column": "G2 (ue)"}),
        ("G1 (ue)\n100\n200", {"unit": "%"}, "unit-unused", {"unit": "%"}),
        (
            "time (min),temperature,T2 (C)\n0,20,30\n10,80,50\n20,20,31",
            {"kind": "temperature"},
            "temperatures-unread",
            {"column": "temperature", "others": ["T2 (C)"]},
        ),
        (
            "lot,deflection (mm)\nA,2.1\nB,2.6\nB,3",
            {"kind": "bend"},
            "groups-pooled",
            {"groups": 2},
        ),
        ('id,deflection (mm)\n"1,2",2.1\n3,2.6', {"kind": "bend"}, "specimens-counted-once", {}),
        (
            "deflection (mm)\n2.1\n2.6\n3",
            {"sample_size": 5},
            "unlisted-survivors",
            {"count": 2, "last": 3},
        ),
        (
            "deflection (mm),cracked (%)\n2,15\n3,55",
            {"sample_size": 10},
            "percentages-rounded",
            {"key": "sample_size"},
        ),
        ("deflection (mm),cracked,tested\n2,1,30\n3,2,20\n4,5,10", {}, "may-be-one-lot", {}),
    ],
)
def test_a_tables_doubts(write, table, options, code, expected):
    found = values_of(chipcal.inspect_file(write("table.csv", table), **options), code)
    assert found.items() >= expected.items()


def test_an_option_of_a_log_that_no_part_needs(examples):
    risk = chipcal.crack_risk(BENT, log=examples / "gauge-log.csv", gauge_side="top")
    assert values_of(risk, "gauge-option-unused")["key"] == "gauge_side"


def test_a_fit_at_a_strain_that_no_part_cracks_at(write):
    data = write("test.csv", "strain (microstrain)\n21\n26\n30\n33")
    strain = values_of(chipcal.fit_strength(BENT, data=data), "unlikely-strain")["strain"]
    assert 26e-6 < strain < 33e-6


def test_a_table_in_a_folder_named_bend_stays_the_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bend").mkdir()
    shutil.copy(SHIPPED / "calibration.json", "bend")
    risk = chipcal.crack_risk(BENT, model="bend")
    assert values_of(risk, "folder-hides-model")["name"] == "bend"
    assert risk["stress"] == risk["comparison"]["stress"]


def test_times_and_loads_that_a_loop_passes_over():
    ramps = {"cycle.ramp_up": 5, "cycle.ramp_down": 5}
    loop = chipcal.hysteresis_loop(CYCLE | JOINT | ramps, field=CYCLE | BENT)
    assert values_of(loop, "legs-overridden")["key"] == "cycle.ramp"
    assert values_of(loop, "load-unused")["setting"] == "field"


def test_keys_that_a_design_passes_over():
    with collecting() as notices:
        check_design(read_design({"case": {"chip.length": 2.0, "joint.wetting_angle": 30}}))
    assert {each.code: each.values["names"] for each in notices} == {
        "design-sets-key": ("chip.length",),
        "design-key-unused": ("joint.wetting_angle",),
    }
