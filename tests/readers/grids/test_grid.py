"""Spreadsheet files as grids: three formats, large and damaged files, and the limits."""

import datetime
import io
import re
import tracemalloc
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from libreoffice import convert, needs_libreoffice
from workbooks import MAIN_SAMPLE, Sheets, repacked, workbook_bytes

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.readers import limits, read_trial
from inclining.readers.grids import archive as grid_archive
from inclining.readers.grids import sheets as grid
from inclining.readers.grids.cells import ErrorValue, NoStoredValue
from inclining.readers.grids.sheets import read_sheets

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=30, suppress_health_check=list(HealthCheck)
)


def with_rows(rows):
    data = workbook_bytes({"One": {(0, 0): 1.5}})
    return repacked(data, lambda name, xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))


def ods(rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table")
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f'<c {spaces}><table:table table:name="One">{rows}</table:table></c>')
    return file.getvalue()


def ods_block(rows, columns, value=""):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {value}/>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def refusal(data):
    with pytest.raises(InputError) as caught:
        read_sheets(data, "book.xlsx")
    assert caught.value.file == "book.xlsx"
    return caught.value.faults[0].id


@pytest.fixture(scope="module")
def kinds(tmp_path_factory):
    """Each kind of cell, written by a library other than the program's."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Лист"
    sheet.append(
        [1.5, " два  слова", True, datetime.date(2026, 5, 14), datetime.time(10, 5), "=A1*2", "=1/0"]
    )
    sheet.append([0.005, "шапка", None, "   ", 2.5])
    sheet["A2"].number_format = "0.0%"
    sheet["E2"].number_format = '0.0 "mm"'
    sheet.merge_cells("B2:C3")
    path = tmp_path_factory.mktemp("kinds") / "kinds.xlsx"
    book.save(path)
    return path


PLAIN = {
    (0, 0): 1.5, (0, 1): " два  слова", (0, 2): True, (0, 3): datetime.date(2026, 5, 14),
    (0, 4): datetime.time(10, 5), (1, 0): 0.005, (1, 1): "шапка", (1, 4): 2.5,
}  # fmt: skip


def test_a_formula_never_calculated_is_not_an_empty_cell(kinds):
    (sheet,) = read_sheets(kinds.read_bytes(), "")
    assert sheet.cells == PLAIN | {(0, 5): NoStoredValue(), (0, 6): NoStoredValue()}


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def resaved(request, kinds, tmp_path_factory):
    """The kinds of cell and the main sample, as LibreOffice saves them."""
    return convert([kinds, MAIN_SAMPLE.with_suffix(".xlsx")], request.param, tmp_path_factory.mktemp("saved"))


@needs_libreoffice
def test_every_format_gives_the_same_cells(resaved):
    (sheet,) = read_sheets(resaved[0].read_bytes(), "")
    assert (sheet.name, sheet.merged) == ("Лист", (((1, 1), (2, 2)),))
    assert sheet.cells == PLAIN | {(0, 5): 3.0, (0, 6): ErrorValue("#DIV/0!")}


def test_formatting_and_a_stray_cell_take_no_memory():
    rows = b"".join(
        b'<row r="%d" s="1" customFormat="1"><c r="A%d" s="0"/><c r="B%d" s="0"/></row>' % (n, n, n)
        for n in range(2, 100_000)
    )
    data = with_rows(rows + b'<row r="1048576"><c r="XFD1048576"><v>7</v></c></row>')
    tracemalloc.start()
    (sheet,) = read_sheets(data, "")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sheet.cells == {(0, 0): 1.5, (1048575, 16383): 7.0}
    assert peak < len(rows)  # as cells or as XML elements, they would take many times their size


def test_repeated_rows_of_ods_are_counted_and_not_unfolded():
    seven = 'office:value-type="float" office:value="7"'
    (sheet,) = read_sheets(ods(ods_block(1048575, 16384) + ods_block(1, 2, seven)), "")
    assert sheet.cells == {(1048575, 0): 7.0, (1048575, 1): 7.0}
    assert refusal(ods(ods_block(1048576, 16384, seven))) == "too_many_cells"


@pytest.mark.parametrize(
    ("module", "limit", "value", "fault"),
    [
        (grid_archive, "MAX_UNPACKED", 1000, "too_large_unpacked"),
        (grid_archive, "MAX_CONTENT", 1000, "too_large_unpacked"),
        (grid, "MAX_SHEETS", 1, "too_many_sheets"),
        (limits, "CELLS", 1, "too_many_cells"),
    ],
)
def test_limits(monkeypatch, module, limit, value, fault):
    monkeypatch.setattr(module, limit, value)
    assert refusal(workbook_bytes({"One": {(0, 0): 1.0}, "Two": {(0, 0): 2.0}})) == fault


def test_files_that_are_no_workbook():
    sound = workbook_bytes({"One": {(0, 0): 1.0}})
    assert refusal(b"T;D\n1;600\n") == "not_a_workbook"
    assert refusal(sound[: len(sound) // 2]) == "damaged"
    assert refusal(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")) == "password"
    entity = b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'
    assert refusal(repacked(sound, lambda name, xml: xml.replace(b"<worksheet", entity))) == "damaged"


def result_or_message(path):
    """Fail on any exception but `InputError`, and on a message that cannot be put into words."""
    try:
        trial = read_trial(path)
    except InputError as error:
        assert all(path.name in error.describe(lang) for lang in LANGUAGES)  # noqa: PT017
    else:
        assert trial.vessel.length > 0


def damaged(data, draw):
    data = bytearray(data)
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.randoms(use_true_random=True)).randrange(len(data) + 1)
        data[at : at + draw(st.sampled_from([0, 1, 1, 8, 500]))] = draw(st.binary(max_size=2))
    return bytes(data)


@needs_libreoffice
@settings(seeded, max_examples=10)
@given(st.data())
def test_damaged_bytes_give_a_result_or_a_message(resaved, tmp_path, data):
    path = tmp_path / resaved[1].name
    path.write_bytes(damaged(resaved[1].read_bytes(), data.draw))
    result_or_message(path)


@settings(seeded, max_examples=15)
@given(st.data())
def test_damaged_xml_gives_a_result_or_a_message(tmp_path, data):
    sound = workbook_bytes(Sheets(tmp_path))
    part = data.draw(st.sampled_from(zipfile.ZipFile(io.BytesIO(sound)).namelist()))
    number = data.draw(st.sampled_from([b"0", b"-1", b"99999", b"1e999", b"nan", b""]))
    chance = data.draw(st.randoms(use_true_random=True))

    def change(name, xml):
        spoilt = re.sub(rb"(?<=[>\"])\d+", lambda found: number if chance.random() < 0.05 else found[0], xml)
        return spoilt if name == part else xml

    (tmp_path / "trial.xlsx").write_bytes(repacked(sound, change))
    result_or_message(tmp_path / "trial.xlsx")


ODD_VALUES = [
    None, "", "-", "Итого", "Значение", "Ед. изм.", "Груз", "Перенос", "мм", "1,234", "1;x", ";", "Группа 1",
    "А + Б", 0.0, -1.0, 1e300, True, datetime.date(2026, 5, 1), ("=1/0", "#DIV/0!"), ("=A1", 0),
]  # fmt: skip


@seeded
@given(st.randoms(use_true_random=True))
def test_damaged_cells_give_a_result_or_a_message(tmp_path, chance):
    book = Sheets(tmp_path)
    for _ in range(chance.randint(1, 6)):
        name = chance.choice([*book, "Отсчёты", "Отсчёты", "Судно", "Приборы"])
        cells = book.setdefault(name, {})
        row, column = chance.choice([*cells, (0, 0)])
        match chance.randrange(6):
            case 0:
                book[name] = {at: value for at, value in cells.items() if at[0] != row}
            case 1:
                book[name] = {at: value for at, value in cells.items() if at[1] != column}
            case 2:
                cells[row + 1, column] = cells.pop((row, column), None)
            case _:
                cells[row, column + chance.randrange(2)] = chance.choice(ODD_VALUES)
    result_or_message(book.save())
