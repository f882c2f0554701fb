"""Workbooks, LabVIEW's files and code pages, each written by another library than reads it."""

import datetime
import zipfile

import nptdms
import numpy as np
import openpyxl
import pytest
import xlsxwriter
import xlwt

from chipcal import InputError, inspect_file
from chipcal.inputs.logs.strain import read_strain_log
from chipcal.inputs.tables.files import read_table
from chipcal.notices import collecting


class Percent(float):
    pass


class Formula(str):
    pass


def is_moment(cell):
    return isinstance(cell, datetime.datetime)


def xlsx(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, cell in enumerate(row, 1):
                written = sheet.cell(r, c, f"={cell}" if isinstance(cell, Formula) else cell)
                if isinstance(cell, Percent):
                    written.number_format = "0.0%"
    book.save(path)


def xlsx_with_zeros(path, sheets):
    """This library stores 0 as the value of every formula."""
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        percent = book.add_format({"num_format": "0.0%"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    style = [percent] * isinstance(cell, Percent)
                    sheet.write(r, c, f"={cell}" if isinstance(cell, Formula) else cell, *style)


def xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                shown = "0.0%" if isinstance(cell, Percent) else "General"
                style = xlwt.easyxf(num_format_str="M/D/YY h:mm" if is_moment(cell) else shown)
                sheet.write(r, c, xlwt.Formula(cell) if isinstance(cell, Formula) else cell, style)
    book.save(path)


def ods(path, sheets):
    def cell(value):
        if isinstance(value, Formula):
            return f'<table:table-cell table:formula="of:={value}"/>'
        if is_moment(value):
            typed = f'"date" office:date-value="{value.isoformat()}"'
        elif isinstance(value, str):
            typed = '"string"'
        else:
            kind = "percentage" if isinstance(value, Percent) else "float"
            typed = f'"{kind}" office:value="{value}"'
        shown = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={typed}>{shown}</table:table-cell>"

    def row(values):
        cells = "".join(map(cell, values)) or "<table:table-cell/>"
        return f"<table:table-row>{cells}</table:table-row>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    tables = "".join(
        f'<table:table table:name="{name}">{"".join(map(row, rows))}</table:table>'
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )


@pytest.fixture(params=[xlsx, xlsx_with_zeros, xls, ods], ids=lambda writer: writer.__name__)
def workbook(request, tmp_path):
    def save(**sheets):
        # The content tells the format, so the name has no ending.
        request.param(tmp_path / "book", sheets)
        return tmp_path / "book"

    return save


def test_a_workbook_with_a_cover_sheet_and_percent_cells(workbook):
    rows = [["Parts"], [], ["ref", "standoff (um)", "strain [%]"]]
    rows += [["C1", "50,5", Percent(0.002)], ["C2", 1200, -0.15]]
    with collecting() as found:
        table = read_table(workbook(Cover=[["Notes"]], Data=rows))
    assert table.numbers(table.require("standoff"), "length") == pytest.approx([0.0505, 1.2])
    assert table.numbers(table.require("strain"), "strain") == pytest.approx([0.002, -0.0015])
    assert table.rows.tolist() == [4, 5]
    assert found == []


def test_a_formula_that_was_never_calculated_is_neither_blank_nor_zero(workbook):
    path = workbook(Parts=[["ref", "strain"], ["C1", Formula("0.004/2")]])
    with pytest.raises(InputError, match=r"formulas that were never calculated. Open"):
        read_table(path)


def test_a_calculated_formula_is_its_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["ref", "strain"])
        sheet.write(1, 0, "C1")
        sheet.write_formula(1, 1, "=0.004/2", None, 0.002)
    table = read_table(tmp_path / "book.xlsx")
    assert table.numbers(table.require("strain"), "strain").tolist() == [0.002]


def test_a_workbooks_timestamps(workbook):
    start = datetime.datetime(2024, 1, 31, 23, 50)
    rows = [[start + datetime.timedelta(minutes=10 * n), 25 * n] for n in range(3)]
    read = inspect_file(workbook(Log=[["time", "temperature (C)"], *rows]))
    assert read["notes"] == ["0 to 50 C in 20 minutes"]


def test_a_second_sheet_of_data_is_named_and_can_be_chosen(workbook):
    path = workbook(Top=[["ref", "size"], ["C1", "0805"]], Bottom=[["ref", "size"], ["C2", "0402"]])
    with collecting() as found:
        read_table(path)
        chosen = read_table(f"{path}#Bottom")
    assert [each.message for each in found] == [
        f"{path}: only the sheet 'Top' is read, not 'Bottom'. Write FILE#SHEET to choose."
    ]
    assert chosen.text(chosen.columns[0]) == ["C2"]
    with pytest.raises(InputError, match="no sheet 'Botom'"):
        read_table(f"{path}#Botom")


def test_a_workbook_that_is_cut_short(workbook):
    path = workbook(Parts=[["ref", "size"], ["C1", "0805"]])
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(InputError, match="not a readable"):
        read_table(path)


def lvm(segments, times="One", decimal="."):
    lines = ["LabVIEW Measurement\t", "Writer_Version\t2", "Reader_Version\t2", "Separator\tTab"]
    lines += [f"Decimal_Separator\t{decimal}", "Multi_Headings\tYes", f"X_Columns\t{times}"]
    lines += ["Time_Pref\tRelative", "Date\t2024/05/02", "***End_of_Header***\t"]
    clock = 0
    for rows in segments:
        lines += ["\t", "Channels\t2\t\t", f"Samples\t{len(rows)}\t{len(rows)}\t"]
        lines += ["Y_Unit_Label\tVolts\tStrain\t", "X_Dimension\tTime\tTime\t"]
        lines += [f"Delta_X\t0{decimal}5\t0{decimal}5\t", "***End_of_Header***\t\t\t"]
        again = "X_Value\t" * (times == "Multi")
        lines += [f"X_Value\tSupply\t{again}Edge\tComment"]
        for strain in rows:
            time = "" if times == "No" else f"{clock:.1f}"
            row = [time, "2.5", *[time] * bool(again), f"{strain:.6f}"]
            lines.append("\t".join(row).replace(".", decimal))
            clock += 0.5
    return "\r\n".join(lines) + "\r\n"


@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize("times", ["One", "No", "Multi"])
def test_every_segment_of_an_lvm_is_read(write, times, decimal):
    text = lvm([[0, 0.0002, 0.0001], [0.0003, 0.0009, 0]], times, decimal)
    log = read_strain_log(read_table(write("log.lvm", text)))
    assert log.strains.keys() == {"Edge"}
    assert log.strains["Edge"] == pytest.approx([0, 2e-4, 1e-4, 3e-4, 9e-4, 0])
    assert float(log.table.text(log.clocks["Edge"], [4])[0].replace(",", ".")) == 2
    assert f"0{decimal}000900" in text.splitlines()[log.table.rows[4] - 1]


@pytest.fixture
def tdms(tmp_path):
    def channel(group, name, unit, values):
        details = {"unit_string": unit, "wf_increment": 0.01}
        return nptdms.ChannelObject(group, name, np.array(values, float), details)

    with nptdms.TdmsWriter(tmp_path / "log.tdms") as writer:
        for values in ([0, 100], [900, 50]):
            force = channel("Press", "Ram", "N", [5, 7])
            writer.write_segment([channel("Board", "Edge", "µε", values), force])
    return tmp_path / "log.tdms"


def test_tdms_channels_keep_their_units_through_segments(tdms):
    log = read_strain_log(read_table(f"{tdms}#Board"))
    assert log.strains["Edge"] == pytest.approx([0, 1e-4, 9e-4, 5e-5])
    assert log.table.text(log.clocks["Edge"], [2]) == ["0.02"]
    assert read_strain_log(read_table(tdms)).strains.keys() == {"Board Edge"}
    with pytest.raises(InputError, match="groups are 'Board', 'Press'"):
        read_table(f"{tdms}#Other")


def test_a_damaged_tdms_file(tdms):
    whole = tdms.read_bytes()
    tdms.write_bytes(whole[:-8])
    assert inspect_file(tdms)["notices"][0]["code"] == "file-cut-short"
    tdms.write_bytes(whole[:40])
    with pytest.raises(InputError, match=r"log\.tdms"):
        read_table(tdms)


@pytest.mark.parametrize(
    ("encoding", "heading"),
    [
        ("cp1252", "Température (°F)"),
        ("cp850", "Temp (°F)"),
        ("mac-roman", "Temp (°F)"),
        ("cp932", "基板の温度(°F)"),
        ("gbk", "电路板温度(℉)"),
    ],
)
def test_a_units_sign_survives_a_code_page(write, encoding, heading):
    read = inspect_file(write("log.csv", f"time (min),{heading}\n0,32\n5,212\n".encode(encoding)))
    assert read["notes"] == ["0 to 100 C in 5 minutes"]
