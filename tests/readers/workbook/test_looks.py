"""A sheet that shows one thing and stores another is never read without a word, in any format."""

import io
import zipfile

import openpyxl
import pytest
from libreoffice import convert, needs_libreoffice
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.worksheet.cell_range import CellRange
from workbooks import Sheets, given, main_trial, repacked, workbook_bytes

from inclining.language.errors import InputError
from inclining.model.trial import Load
from inclining.readers import read_trial
from inclining.readers.grids.formats import shown
from inclining.readers.grids.sheets import read_sheets
from inclining.readers.tables.rows import read_table


def style(cells, **looks):
    def change(sheet):
        for address in cells.split():
            for name, value in looks.items():
                setattr(sheet[address], name, value)

    return change


def row(**looks):
    return lambda sheet: [setattr(sheet.row_dimensions[3], *pair) for pair in looks.items()]


def column(**looks):
    return lambda sheet: [setattr(sheet.column_dimensions["E"], *pair) for pair in looks.items()]


CORRECTED = CellRichText(TextBlock(InlineFont(strike=True), "4"), TextBlock(InlineFont(), "5"))
CROSS = Border(diagonal=Side("thin"), diagonalUp=True)
YELLOW = PatternFill("solid", fgColor="FFFF00")
# The change to a table whose E3 holds 6.3; the height then read; the one thing said, and where.
CASES = {
    "hidden row": (row(hidden=True), 6.3, "hidden_row A3"),
    "flat row": (row(height=0.75), 6.3, "hidden_row A3"),
    "hidden column": (column(hidden=True), 6.3, "hidden_column E1"),
    "thin column": (column(width=0.1), 6.3, "hidden_column E1"),
    "hidden sheet": (lambda sheet: setattr(sheet, "sheet_state", "hidden"), 6.3, "hidden_sheet A1"),
    "under a merge": (lambda sheet: sheet.merged_cells.add(CellRange("E2:E3")), 2.5, "covered E3"),
    "struck row": (style("A3 B3 C3 D3 E3", font=Font(strike=True)), 6.3, "struck A3"),
    "crossed cell": (style("E3", border=CROSS), 6.3, "struck E3"),
    "corrected digit": (style("E3", value=CORRECTED), 5.0, "part_struck E3"),
    "white on white": (style("E3", font=Font(color="FFFFFF")), 6.3, "unseen E3"),
    "yellow on yellow": (style("E3", font=Font(color="FFFF00"), fill=YELLOW), 6.3, "unseen E3"),
    "format that hides": (style("E3", number_format=";;;"), 6.3, "unseen E3"),
    "minus not shown": (style("E3", value=-6.3, number_format="0.0;0.0"), -6.3, "other_sign E3"),
    "per cent": (style("E3", value=0.063, number_format="0.0%"), None, "other_number E3"),
    "thousands": (style("E3", value=6300, number_format="0.0,"), None, "other_number E3"),
    "another unit": (style("E3", value=630, number_format='0" cm"'), None, "other_number E3"),
    "a constant": (style("E3", number_format='"7"'), None, "other_number E3"),
    "a date": (style("E3", number_format="d.m"), None, "date_for_number E3"),
    "the header's unit": (style("E3", number_format='0.00" m"'), 6.3, ""),
    "rounded": (style("E3", number_format="0"), 6.3, ""),
    "accounts": (style("D2 D3 E3", number_format='_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;@'), 6.3, ""),
    "white on yellow": (style("E3", font=Font(color="FFFFFF"), fill=YELLOW), 6.3, ""),
}


@pytest.fixture(
    scope="module",
    params=[None, *(pytest.param(suffix, marks=needs_libreoffice) for suffix in ("xls", "ods"))],
)
def grids(request, tmp_path_factory):
    book = openpyxl.Workbook()
    for name, (change, *_) in CASES.items():
        sheet = book.create_sheet(name)
        sheet.append(["Name", "Mass, t", "x, m", "y, m", "z, m"])
        sheet.append(["Staging", 1.5, 10, -1.25, 2.5])
        sheet.append(["Boat", 3.2, -4, 0, 6.3])
        change(sheet)
    path = tmp_path_factory.mktemp("looks") / "looks.xlsx"
    book.save(path)
    if request.param:
        (path,) = convert([path], request.param, path.parent)
    return {grid.name: grid for grid in read_sheets(path.read_bytes(), "")}


@pytest.mark.parametrize("name", CASES)
def test_what_is_read_and_what_is_said(grids, name):
    table = read_table(grids[name], Load, ())
    said = [f"{n.id.split('.')[-1]} {table.cells[n.place].address}" for n in table.faults + table.notices]
    assert (table.rows[1].get("z"), ", ".join(said)) == CASES[name][1:]


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (63.0, "0\\.0", "6.3"),
        (-4.2, '0.0" S";0.0" P"', "4.2 P"),
        (2500.0, '[>=1000]0.0," t";0" kg"', "2.5 t"),
        (-25.0, '[>=1000]0.0," t";0" kg"', "-25 kg"),
        (-1.5, "#,##0.00_);[Red](#,##0.00)", "(1.5)"),
        (0.0, "0;-0;;@", ""),
        (1.5, "Основной", None),
    ],
)
def test_formats(value, code, text):
    assert shown(value, code) == text


def edited(tmp_path, change):
    path = Sheets(tmp_path).save()
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return read_trial(path, "convert")


def test_forms_and_readings_speak_too_but_not_of_what_is_hidden_and_empty(tmp_path):
    def change(book):
        book["Судно"]["B6"].font = Font(strike=True)
        book["Судно"].column_dimensions["C"].hidden = True
        book["Отсчёты"].row_dimensions[8].hidden = True
        book["Осадки"].sheet_state = "hidden"
        (share,) = (row[1] for row in book["Дополнительно"] if "ость массы" in str(row[0].value))
        share.value, share.number_format = 0.004, "0.0%"

    trial = edited(tmp_path, change)
    said = [(n.id, n.level, trial.origin.cells[n.place].address) for n in trial.origin.notices]
    assert said == [("shown.struck", "blunder", "B6"), ("shown.hidden_row", "assumption", "A8")]
    assert trial.accuracy.mass == 0.004


@pytest.mark.parametrize("address", ["XFD1048576", "D1048576", "XFD5", "XFD7", "P40"])
@pytest.mark.parametrize("sheet", ["Отсчёты", "Ординаты", "Излишние грузы", "Осадки", "Судно"])
def test_a_stray_number_is_named_and_changes_nothing(tmp_path, sheet, address):
    book = Sheets(tmp_path)
    book.set(sheet, **{address: 7.0})
    trial = book.read()
    assert given(trial) == given(main_trial())
    assert [trial.origin.cells[notice.place].address for notice in trial.origin.notices] == [address]


ONE = workbook_bytes({"One": {(0, 0): 1.5}})


@pytest.mark.parametrize("cell", ['s=""', 't="d"><v>10:05:00</v></c><c', 't="d"><v>PT10H5M</v></c><c'])
def test_odd_but_sound_cells(cell):
    more = f'<row r="2"><c r="A2" {cell}><v>7</v></c></row></sheetData>'.encode()
    (sheet,) = read_sheets(repacked(ONE, lambda _, xml: xml.replace(b"</sheetData>", more)), "")
    assert [str(value) for value in sheet.cells.values() if value not in (1.5, 7)] in ([], ["10:05:00"])
    assert 7 in sheet.cells.values()


def test_the_workbook_part_may_have_any_name_but_must_be_a_workbook():
    def renamed(root):
        file = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(ONE)) as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                xml = (
                    old.read(name).replace(b"xl/workbook.xml", b"/data/book2.xml").replace(b"<workbook", root)
                )
                new.writestr(name.replace("xl/", "data/").replace("workbook.", "book2."), xml)
        return file.getvalue()

    assert read_sheets(renamed(b"<workbook"), "")[0].cells == {(0, 0): 1.5}
    with pytest.raises(InputError, match="not an xlsx"):
        read_sheets(renamed(b"<document"), "")
