import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal import InputError
from chipcal.inputs.tables import files
from chipcal.inputs.tables.cases import read_cases
from chipcal.inputs.tables.files import read_table

PLAIN = "ref,size,standoff (µm),strain [%]\nC1,0805,50.5,0.2\nC2,1206,1200,-0.15\n"
GERMAN = PLAIN.replace(",", ";").replace(".", ",")
SAME = {
    "plain": PLAIN.encode(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "code page and CRLF": PLAIN.replace("\n", "\r\n").encode("cp1252"),
    "case and spaces": PLAIN.replace("standoff", "StandOff").replace(",", " , ").encode(),
    "title and blank rows": ("Parts, rev B\nRate,100\n\n" + PLAIN.replace("\n", "\n,,\n")).encode(),
    "total row": (PLAIN + "Total,2011,1250.5,0.05\n").encode(),
    "decimal commas": GERMAN.encode(),
    "thousands points": GERMAN.replace("1200", "1.200").encode(),
    "size without its zero": PLAIN.replace("0805", "805").encode(),
    "units in cells": b"ref,size,standoff,strain\nC1,2012M,50.5 um,2000 ue\nC2,1206,1.2,-0.15 %\n",
    "spaces": PLAIN.replace(",", "  ").encode(),
    "Mac code page": PLAIN.replace("\n", "\r").encode("mac-roman"),
    "UTF-16 with no mark": PLAIN.encode("utf-16-le"),
    "numbers above the names": ("Rate,100\nGain,2,5\nLimits,1,2,3\n\n" + PLAIN).encode(),
    "a long preamble": ("".join(f"Setting {n},on\n" for n in range(500)) + PLAIN).encode(),
    "units beside words": PLAIN.replace(" (µm)", "").replace(" [%]", "\nNo.,,um,%").encode(),
    "row of units": PLAIN.replace(" (µm)", "").replace(" [%]", "\n,,um,%").encode(),
}


@pytest.fixture
def table(write):
    return lambda content, **options: read_table(write("table.csv", content), **options)


def assert_plain(table):
    assert table.text(table.require("ref")) == ["C1", "C2"]
    assert table.numbers(table.require("standoff"), "length") == pytest.approx([0.0505, 1.2])
    assert table.numbers(table.require("strain"), "strain") == pytest.approx([0.002, -0.0015])
    labels, changes = read_cases(table)[0][0]
    assert changes == {"chip.size": "0805", "joint.standoff": 0.0505, "load.strain": 0.002}
    assert labels == {"ref": "C1"}


@pytest.mark.parametrize("name", SAME)
def test_a_table_reads_the_same_however_it_was_saved(table, name):
    assert_plain(table(SAME[name]))


def test_one_column_is_not_split_at_its_decimal_commas(table):
    read = table("strain\n0,002\n0,003\n")
    assert read.numbers(read.columns[0], "strain").tolist() == [0.002, 0.003]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("1,2\n3,4\n", "no row of column names"),
        ("time,strain\n", "no rows"),
        ("time,load\n1,2\n", "needs a column named 'strain'"),
        ("strain,Strain\n1,2\n", "two columns"),
        ("Title\n\ntime,strain\n0,1\n\n1,n/a\n", "row 6, column 'strain': 'n/a' is not a number"),
        ("time,strain\n0,1\n1,nan\n", "row 3.*finite"),
        ("time,strain\n0,1\n1\n", "row 3.*empty"),
        ("time,strain\n0,1\n1,0,5\n2,1\n", "row 3.*more cells"),
        ('time,strain\n0,"1,234"\n', "ambiguous"),
        ("time;strain (ue)\n0;1.234\n", "ambiguous"),
        ("time,strain (kg)\n0,1\n", "not a unit of strain"),
        ('time,strain\n0,1\n"1,2\n2,3\n', "row 3.*quote"),
        (b"PK\x03\x04 broken", "not a readable .xlsx"),
        (b"\x89PNG\x00\x00\x01" + bytes(range(256)), "not a text file"),
    ],
)
def test_refusals_name_the_file_and_the_place(table, content, message):
    with pytest.raises(InputError, match=rf"table\.csv.*{message}"):
        read = table(content)
        read.numbers(read.require("strain"), "strain")


@pytest.mark.parametrize("names", ["cross strain,shear strain", "load.cross_strain,shear_strain"])
def test_the_other_strains_are_keys_of_their_own(table, names):
    [(labels, changes)], _ = read_cases(table(f"strain,{names}\n0.1 %,-300 ue,0.0002\n"))
    assert changes == {"load.strain": 1e-3, "load.cross_strain": -3e-4, "load.shear_strain": 2e-4}
    assert labels == {}


def test_limits(table, monkeypatch):
    with pytest.raises(InputError, match="limit of 3 rows"):
        table("strain\n" + "1\n" * 4, max_rows=3)
    monkeypatch.setattr(files, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        table(PLAIN)


def test_a_long_table_keeps_its_row_numbers(table):
    read = table("time,strain\n" + "1,0.5\n" * 3000 + "\n2,1 %\n")
    assert read.numbers(read.columns[1], "strain")[-2:].tolist() == [0.5, 0.01]
    assert read.rows[-1] == 3003


@given(st.text('ab1 ,;\t"\n.-(%)e', max_size=60))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("strain,x\n" + text)
    with contextlib.suppress(InputError):
        read = read_table(path)
        assert len(read.numbers(read.columns[0], "strain")) == len(read)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("ref,thickness\nC1,1\n", "could be chip.thickness or pad.thickness"),
        ("ref,standof\nC1,1\n", "Did you mean joint.standoff"),
        ("ref,chip.heigth\nC1,1\n", "is not a key"),
        ("size,chip.size\n0805,0805\n", "a second time"),
        ("ref,standoff\nC1,0.1\nC2,5 kg\n", "row 3: joint.standoff"),
    ],
)
def test_case_rows_refuse_what_could_be_misread(table, content, message):
    with pytest.raises(InputError, match=message):
        read_cases(table(content))
