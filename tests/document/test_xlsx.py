"""A document's tables in a workbook, as openpyxl reads them."""

import io
import math
from dataclasses import replace

import openpyxl
import pytest
from documents import MARKUP, audited, chart, document, every_block, loads
from trials import box_trial, process

from inclining.document.blocks import Charts, Figure, Heading, Paragraph, Row, Table


def load(document, result=None):
    return openpyxl.load_workbook(io.BytesIO(audited(document, result)))


def test_numbers_are_unrounded_numbers_shown_as_in_the_protocol():
    rows = {row[0].value: row for row in load(every_block())["Результаты"].iter_rows()}
    assert [(cell.value, cell.number_format) for cell in rows[MARKUP][1:3]] == [
        (12.3456, "0.00"),
        (-0.5, "0.000"),
    ]
    assert rows["Наименование"][2].value == "zg, м"
    assert all(cell.font.strike for cell in rows["Исключён"][:3])
    assert {"Опыт не принят", "Дифферент велик", "Теплоход «Ока»"} <= set(rows)


@pytest.mark.parametrize(
    "name",
    ["=1+1", "+7", "-A1", "@SUM(A1)", "{=A1}", "007", "http://example.org", "<r><t>x</t></r>", "#REF!"],
)
def test_a_name_stays_text(name):
    sheet = load(document(Heading(name), Paragraph(name), Table((name,), (Row((name,)),), name))).active
    cells = sheet["A"][:5]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(name, "s", None)] * 5
    assert all(cell.quotePrefix for cell in cells) == (name[0] in "=+-@")


def test_what_a_cell_cannot_hold_is_marked_not_dropped():
    row = Row(("a\x00b", Figure(math.inf, 2), "Щ" * 40000))
    control, infinite, long = next(load(document(Table((), (row,)))).active.values)[:3]
    assert (control, infinite, long[-2:]) == ("a\ufffdb", "inf", "Щ…")


def test_each_section_gets_a_sheet_with_a_name_that_excel_allows():
    names = ["h = ΔM / D [1]: 'a'?", "Щ" * 50, "щ" * 50, "History"]
    sections = (block for name in names for block in (Heading(name), loads(1)))
    book = load(document(loads(1), Heading("Only charts"), *sections))
    assert book.sheetnames == ["Результаты", "h = ΔM D 1 a", "Щ" * 30 + "…", "щ" * 28 + "… 2", "History 2"]


def test_an_appendix_is_one_sheet():
    book = load(
        document(loads(1), Heading("Acts", 0), Heading("Act 1"), loads(1), Heading("Act 2"), loads(1))
    )
    assert book.sheetnames == ["Результаты", "Acts"]


def test_a_row_is_as_tall_as_its_wrapped_text():
    sheet = load(document(Table((), (Row(("a", "b")), Row(("a", "слово " * 30)))))).active
    assert sheet.row_dimensions[2].height > 3 * sheet.row_dimensions[1].height


def test_the_calculation_follows_the_first_sheet_and_the_bytes_repeat(monkeypatch):
    result = process(box_trial())
    sheets = [
        "Results",
        "Calculation",
        "Waterline",
        "Displacement",
        "Loads",
        "Experiment",
        "Lightship",
        "Акт",
    ]
    assert load(every_block("en"), result).sheetnames == sheets
    first = audited(every_block(), result)
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert audited(every_block(), result) == first


def test_a_chart_that_asks_for_it_is_drawn_from_cells_that_hold_no_formula():
    figure = Charts((replace(chart(), title="=1+1"),), "Caption", in_workbook=True)
    book = openpyxl.load_workbook(io.BytesIO(audited(document(figure, Charts((chart(),)), lang="en"), None)))
    (drawn,) = book["Results"]._charts
    cells = drawn.series[1].yVal.numRef.f.partition("!")[2].replace("$", "")
    assert [cell.value for (cell,) in book["Chart data"][cells]] == [0.95, 1.05, 1.2]
    assert (book["Chart data"]["A1"].value, book["Chart data"]["A1"].data_type) == ("=1+1", "s")
