from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal import Case, InputError, read_case

CLEAN = '[chip]\nsize = "0805"\nthickness = 0.8\n[joint]\nstandoff = 0.127\n[load]\nstrain = 0.002'
TYPED = (
    "Mein Prüfling\n\n[Chip]\n  SIZE = 0805 \nThickness = 0,8  # mm\n"
    "[ JOINT ]\nStandoff = 5 mil\n[load]\nstrain = “2000 µε”\n"
)


@pytest.mark.parametrize("text", [CLEAN, TYPED])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_case_reads_the_same_however_it_was_saved(tmp_path, text, encoding, newline):
    text = text.replace("µε", "µm/m") if encoding == "cp1252" else text
    (path := tmp_path / "case.toml").write_bytes(text.replace("\n", newline).encode(encoding))
    expected = {
        "chip.size": "0805",
        "chip.thickness": 0.8,
        "joint.standoff": 0.127,
        "load.strain": 0.002,
    }
    assert read_case(path).values == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[chip]\nthicknes = 1", "chip.thicknes: .* Did you mean chip.thickness"),
        ("standoff = 1", "Did you mean joint.standoff"),
        ("[chip]\nwidth = 1\nWidth = 2", "chip.width: is set twice"),
        ("[chip]\nwidth = 3 kg", "chip.width: 'kg' is not a unit of length"),
        ("[chip]\nwidth = true", "chip.width: .* not a number"),
        ("[chip]\nwidth = nan", "chip.width: must be a finite"),
        ("[load]\nstrain = 2,000 microstrain", "load.strain: .* ambiguous"),
        ("[chip\nwidth = 1", "not valid TOML.*line 1"),
        ("\0\1\2", "not a text file"),
        ("#" * 1_100_000, "larger than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_case_names_file_and_cause(tmp_path, text, message):
    (path := tmp_path / "case.toml").write_text(text)
    with pytest.raises(InputError, match=f"case.toml: .*{message}"):
        read_case(path)


def test_a_new_load_replaces_the_old_and_a_new_size_refills_the_defaults():
    changed = read_case({"load.moment": 100}).changed({"load.strain": 0.001, "chip.size": 1812})
    assert (changed.specimen.strain, changed.specimen.pad.length) == (0.001, 1.2)


def test_the_other_strains_stay_when_the_load_changes():
    others = {"load.cross_strain": -1e-4, "load.shear_strain": 2e-4}
    changed = read_case({"load.moment": 100} | others).changed({"load.strain": 0.001})
    assert changed.values == others | {"load.strain": 0.001}


def test_a_programs_own_warnings_become_notices_once():
    case = Case({"pad.gap": 1.0}, ("Measured by hand.",)).changed({"pad.land": "most"})
    for each in (case, replace(case, values={})):
        assert [notice.code for notice in each.notices] == ["case-warning", "land-replaces-pads"]
        assert each.warnings == ("Measured by hand.", each.notices[1].message)


def test_a_case_survives_its_own_file(tmp_path):
    name = 'my "odd" <b>µ'
    case = read_case(
        {"chip.material": name, f"materials.{name}.modulus": "90 GPa", "board.planes": [0.2]}
    )
    (path := tmp_path / "case.toml").write_text(case.to_toml(), "utf-8")
    assert read_case(path) == case


@pytest.mark.slow
@given(
    st.text(max_size=12), st.sampled_from(["chip.size", "pad.gap", "board.planes", "joint.fillet"])
)
def test_any_text_is_read_or_refused_by_key(text, key):
    try:
        assert key in read_case({key: text}).values
    except InputError as error:
        assert error.key


@pytest.mark.parametrize(
    "line",
    [
        r'profile = "logs\test\new.csv"',
        r'profile = "logs\\test\\new.csv"  # as TOML wants it',
        r"profile = 'logs\test\new.csv'",
        r"profile = logs\test\new.csv",
        r"Profile = “logs\test\new.csv”",
        r'profile = "logs\Users\..\test\new.csv"',
        r'profile = "logs/t\u0065st/new.csv"',
    ],
)
def test_a_windows_path_is_read_as_written(tmp_path, line):
    (tmp_path / "case.toml").write_text(f"[cycle]\n{line}\n", "utf-8")
    found = read_case(tmp_path / "case.toml").values["cycle.profile"]
    assert Path(found).resolve() == (tmp_path / "logs" / "test" / "new.csv").resolve()
