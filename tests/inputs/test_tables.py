import contextlib
import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chipcal import InputError, read_case
from chipcal.inputs.tables import files
from chipcal.inputs.tables.cases import case_rows
from chipcal.inputs.tables.table import read_table
from chipcal.inputs.tables.time import elapsed_minutes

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
    "row of units": PLAIN.replace(" (µm)", "").replace(" [%]", "\n,,um,%").encode(),
}


@pytest.fixture
def table(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read


def assert_plain(table):
    assert table.text(table.require("ref")) == ["C1", "C2"]
    assert table.numbers(table.require("standoff"), "length") == pytest.approx([0.0505, 1.2])
    assert table.numbers(table.require("strain"), "strain") == pytest.approx([0.002, -0.0015])
    first = case_rows(table)[0]
    assert first.changes == {"chip.size": "0805", "joint.standoff": 0.0505, "load.strain": 0.002}
    assert first.labels == {"ref": "C1"}


@pytest.mark.parametrize("name", SAME)
def test_a_table_reads_the_same_however_it_was_saved(table, name):
    assert_plain(table(SAME[name]))


def test_a_workbook_with_a_cover_sheet_and_percent_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (["Parts"], [], PLAIN.split("\n")[0].split(","), ["C1", 805, "50,5", 0.002]):
        sheet.append(row)
    sheet.append(["C2", 1206, 1200, -0.15])
    sheet["D4"].number_format = "0.0%"
    book.save(tmp_path / "parts.xlsx")
    read = read_table(tmp_path / "parts.xlsx")
    assert_plain(read)
    assert read.rows.tolist() == [4, 5]


def test_a_formula_that_was_never_calculated_is_not_a_blank(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["ref", "standoff"])
    book.active.append(["C1", "=0.1/2"])
    book.save(tmp_path / "parts.xlsx")
    with pytest.raises(InputError, match=r"formula.*Open.*save"):
        read_table(tmp_path / "parts.xlsx")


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
        ("ref,strain\nC1,0.001\nC2,2000\n", "row 3: load.strain.*unit slip"),
    ],
)
def test_case_rows_refuse_what_could_be_misread(table, content, message):
    with pytest.raises(InputError, match=message):
        for row in case_rows(table(content)):
            row.applied_to(read_case({}))


@pytest.mark.parametrize(
    "content",
    [
        "time (s),t\n30,1\n120,1\n",
        "time,t\n23:59:00,1\n00:00:30,1\n",
        "time,t\n11:59:00 AM,1\n12:00:30 PM,1\n",
        "time (mm:ss),t\n00:30,1\n02:00,1\n",
        "time,t\n2024-01-31T23:59:00,1\n2024-02-01 00:00:30,1\n",
        "time,t\n01/02/2024 23:59:00,1\n02/02/2024 00:00:30,1\n",
        "time,t\n02/01/2024 23:59:00,1\n02/02/2024 00:00:30,1\n",
        "date,time\n31.01.2024,23:59:00\n01.02.2024,00:00:30\n",
    ],
)
def test_elapsed_time(table, content):
    read = table(content)
    minutes = elapsed_minutes(read, read.require("time"), read.find("date"))
    assert minutes == pytest.approx([0, 1.5])


def test_a_workbooks_timestamps(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["time"])
    for minute in (0, 7):
        book.active.append([datetime.datetime(2024, 1, 31, 0, minute)])
    book.save(tmp_path / "log.xlsx")
    read = read_table(tmp_path / "log.xlsx")
    assert elapsed_minutes(read, read.columns[0]).tolist() == [0, 7]


@pytest.mark.parametrize(
    ("cells", "message"), [("2\n1", "row 3.*backwards"), ("10:30\n10:31", "ambiguous")]
)
def test_doubtful_times_are_refused(table, cells, message):
    read = table(f"time\n{cells}\n")
    with pytest.raises(InputError, match=message):
        elapsed_minutes(read, read.columns[0])
