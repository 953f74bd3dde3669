"""A trial workbook as people change it: what must not matter, and what must be refused."""

import datetime

import pytest
from typer.testing import CliRunner
from workbooks import MAIN_SAMPLE, Sheets, given, main_trial, workbook_bytes

from inclining.cli.app import app
from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.readers import read_trial
from inclining.readers.workbook.layout import FORMS, GUIDE, sheet_name
from inclining.readers.workbook.sheets import is_trial_workbook, read_workbook

STEPS, FREEBOARDS, SURPLUS = "Отсчёты", "Надводный борт", "Излишние грузы"


@pytest.fixture
def book(tmp_path):
    return Sheets(tmp_path)


def everywhere(how):
    return lambda book: [book.change(sheet, how) for sheet in book]


def moved(where):
    return lambda book: [book.move(sheet, where) for sheet in book]


def as_text(spell):
    return everywhere(lambda value: spell(f"{value:.10g}") if isinstance(value, float) else value)


def renamed(spell):
    return lambda book: book.update({spell(name): book.pop(name) for name in list(book)})


def scale(book, sheet, columns, factor):
    for (row, column), value in book[sheet].items():
        if column in columns and isinstance(value, float):
            book[sheet][row, column] = round(value * factor, 6)


def titles(book):
    for sheet in book:
        book.move(sheet, lambda row, column: (row + 3, column + 1))
        book.set(sheet, A1="ООО «Речпроект»", B2="Опыт кренования от 14.05.2026")


def no_hints(book):
    forms = {sheet_name(sheet, Wording("ru")) for sheet in (GUIDE, *FORMS)}
    for sheet in book.keys() - forms:
        book[sheet] = {(row - 4, column): value for (row, column), value in book[sheet].items() if row > 3}
    book["Судно"] = {(r, c): value for (r, c), value in book["Судно"].items() if c < 2 and r not in (2, 16)}


def totals(book):
    book.set(SURPLUS, A9="Итого:", B9=("=SUM(B6:B7)", 3.84))
    book.set(STEPS, B15="Итого", C15=("=SUM(C6:C14)", 0.0001))


def other_units(book):
    book.set(FREEBOARDS, C5="Левый борт, мм", D5="Правый борт (мм)")
    scale(book, FREEBOARDS, (2, 3), 1000)
    book.set(SURPLUS, B5="Масса, кг")
    scale(book, SURPLUS, (1,), 1000)
    book.set(STEPS, C5="Перенос, мм", D5="Отсчёт «Носовой», см")
    scale(book, STEPS, (2,), 1000)
    scale(book, STEPS, (3,), 0.1)
    book.set("Судно", A6="Ширина расчётная B, мм", B6=10500.0)
    book.set("Условия", A4="Плотность забортной воды, кг/м³", B4=1000.0)


def column_of_units(book):
    book.move("Судно", lambda row, column: (row, column + (column > 0)))
    book.set("Судно", B3="Ед. изм.", A5="Длина L", B5="м", A6="Ширина", B6="см", C6=1050.0, B4="—")


def merged_headers(book):
    book.set(STEPS, A4="№", B4="Груз", C4="Перенос, м", D4="Отсчёты, мм", A5=None, B5=None, C5=None)
    book.set(STEPS, D5="Носовой", E5="Средний", F5="Кормовой")
    book.set(FREEBOARDS, C4="Надводный борт, м", C5="ЛБ", D5="ПБ")
    book.merged += [
        (STEPS, "A4:A5"),
        (STEPS, "B4:B5"),
        (STEPS, "C4:C5"),
        (STEPS, "D4:F4"),
        (FREEBOARDS, "C4:D4"),
    ]


def row_of_units(book):
    book.move(STEPS, lambda row, column: (row + (row > 4), column))
    book.set(
        STEPS, C5="Плечо", C6="м", D5="Весок №1", D6="мм", E5="Весок №2", E6="мм", F5="Весок №3", F6="мм"
    )


def capitals(book):
    for sheet, row in ((STEPS, 4), (FREEBOARDS, 4), (SURPLUS, 4)):
        book[sheet] |= {at: text.upper() for at, text in book[sheet].items() if at[0] == row}
    book["Судно"] |= {at: text.upper() for at, text in book["Судно"].items() if at[1] == 0}


def mixed_languages(book):
    english = Sheets(book.path.parent, "en")
    book["Readings"], book[FREEBOARDS] = english["Readings"], english["Freeboards"]
    del book[STEPS]
    book.set("Судно", A5="length", A6="В", A7="Depth H, m", B10="Passenger")


HARMLESS = {
    "title rows": titles,
    "empty rows": moved(lambda row, column: (2 * row, column)),
    "empty columns": moved(lambda row, column: (row, 2 * column)),
    "reversed columns": moved(lambda row, column: (row, 20 - column)),
    "no hints": no_hints,
    "totals": totals,
    "numbers as text": as_text(str),
    "decimal commas": as_text(lambda text: f"\xa0{text.replace('.', ',').replace('-', '−')} "),
    "other units": other_units,
    "column of units": column_of_units,
    "row of units": row_of_units,
    "merged headers": merged_headers,
    "capitals": capitals,
    "sheet names in capitals": renamed(lambda name: name.upper().replace("Ё", "Е")),
    "numbered sheets": renamed(lambda name: f"{len(name)}. {name}"),
    "sheets in another order": lambda book: book.update({n: book.pop(n) for n in reversed(list(book))}),
    "unused sheets deleted": lambda book: [
        book.pop(name) for name in ("Памятка", "Ординаты", "Оценка масс", "Осадки")
    ],
    "mixed languages": mixed_languages,
    "look-alikes in a weight's name": lambda book: book.set(STEPS, B7="ГPУППA 1"),
    "instruments by number": lambda book: book.set(STEPS, D5="Отсчёт прибора 1, мм (град)", E5="Reading 2"),
    "date as text": lambda book: book.set("Условия", B5="14.05.2025"),
    "formulas": lambda book: book.set(STEPS, C7=("=2*4.7", 9.4), B8=("=A1", "Группа 2")),
    "starting position in words": lambda book: book.set(STEPS, A6="—", B6="исходное положение", C6=0.0),
    "no numbers of steps": lambda book: book.set(STEPS, **{f"A{row}": None for row in range(5, 15)}),
    "a row of dashes": lambda book: book.set(STEPS, A15="-", C15="—", D15="-", E15="-", F15="-"),
    "a title like a header": lambda book: book.set("Условия", A1="Значения"),
    "spare numbered rows": lambda book: book.set(STEPS, A15=10.0, A16=11.0),
}


@pytest.mark.parametrize("change", HARMLESS)
def test_ordinary_variation_changes_nothing(book, change):
    HARMLESS[change](book)
    trial = book.read()
    assert given(trial) == given(main_trial())
    assert trial.origin.notices == ()


@pytest.mark.parametrize(
    ("sheet", "cells", "said"),
    [
        (STEPS, {"P5": "Время", "P6": "10:05"}, "sheet «Отсчёты», P5: these columns are not used: «Время»"),
        (STEPS, {"B17": "Отсчёты снял Иванов"}, "sheet «Отсчёты», B17: «Отсчёты снял Иванов»"),
        (SURPLUS, {"F5": "Кто взвесил", "F6": "Иванов"}, "«Кто взвесил»"),
        ("Судно", {"A40": "Водомер", "B40": 1961.0}, "sheet «Судно», A40: «Водомер»"),
        ("Судно", {"A40": "Толщина киля 0,04 м"}, "sheet «Судно», A40: «Толщина киля 0,04 м»"),
        ("Судно", {"D9": 0.04}, "sheet «Судно», D9: «0.04»"),
        ("Судно", {"C9": 0.04}, "sheet «Судно», C9: «0.04»"),
        ("Черновик", {"A1": 5.0}, "sheet «Черновик»: this sheet is no part of a trial"),
        ("Излишние грузы (2)", {"A1": 5.0}, "the data are taken from «Излишние грузы»"),
        (STEPS, {"XFD1048576": "x"}, "XFD1048576"),
    ],
)
def test_whatever_is_not_read_is_reported(book, sheet, cells, said):
    book.set(sheet, **cells)
    trial = book.read()
    (notice,) = trial.origin.notices
    assert said in str(Wording("en").located(notice, trial.origin.cells))
    assert given(trial) == given(main_trial())


@pytest.mark.parametrize(
    ("sheet", "cells", "cell", "cause"),
    [
        (SURPLUS, {"B6": "1,234"}, "B6", "Write 1,2340 for the one or 1234 for the other"),
        (STEPS, {"D7": "1,234"}, "D7", "Write 1,2340 for the one or 1234 for the other"),
        (FREEBOARDS, {"C7": datetime.date(2026, 5, 1)}, "C7", "a date"),
        ("Судно", {"B6": datetime.date(2026, 5, 10)}, "B6", "a date"),
        (STEPS, {"C8": datetime.date(2026, 4, 9)}, "C8", "a date"),
        (SURPLUS, {"B7": ("=1+2", 0)}, "B7", "a formula with no stored value"),
        ("Судно", {"B9": ("=1+2", 0)}, "B9", "a formula with no stored value"),
        (STEPS, {"E9": ("=1+2", 0)}, "E9", "a formula with no stored value"),
        (STEPS, {"B9": ("=#REF!", "#REF!")}, "B9", "#REF!"),
        ("Условия", {"B7": ("=#REF!", "#REF!")}, "B7", "#REF!"),
        ("Судно", {"B5": None}, "B5", "missing (Length between perpendiculars L, m)"),
        ("Судно", {"B5": -74.6}, "B5", "greater than 0"),
        ("Судно", {"A9": "Толщина килья, м", "B9": 0.04}, "A9", "Did you mean «Толщина киля, м»?"),
        ("Судно", {"A9": "Толщина киля, вершки", "B9": 1.0}, "A9", "Did you mean «Толщина киля, м»?"),
        ("Судно", {"A5": "Длинна между перпендикулярами L, м"}, "A5", "Did you mean"),
        ("Судно", {"A9": "Толщина киля, кг", "B9": 4.0}, "B9", "does not suit"),
        ("Судно", {"A40": "Ширина", "B40": 11.0}, "B40", "already given on the sheet «Судно», in B6"),
        ("Судно", {"D3": "Значение", "D5": 70.0}, "D3", "second column of values"),
        ("Дополнительно", {"B15": 0.5}, "B14", "fill in «Одобренное водоизмещение порожнем, т»"),
        (STEPS, {"B7": None}, "B7", "not the weight that was moved"),
        (STEPS, {"C7": None}, "C7", "not how far it was moved"),
        (STEPS, {"B7": "Группа 9"}, "B7", "Группа 9"),
        (STEPS, {"D8": None, "E8": None, "F8": None}, "D8", "this step has no readings"),
        (STEPS, {"A8": 2.0, "E8": None, "F8": None}, "D8", "the two are one step"),
        (STEPS, {"D5": "Отсчёт «Левый», мм"}, "D5", "does not name one instrument"),
        (STEPS, {"P5": "Носовой", "P6": 1.0}, "P5", "the same as the one at D5"),
        (STEPS, {"D5": "Отсчёт «Носовой», град"}, "D5", "does not suit"),
        (STEPS, {"G5": "Подем, м", "G7": 0.1}, "G5", "Did you mean «Подъём, м»?"),
        ("Приборы", {"A9": "Рубка", "C9": 3.0}, "O5", "no column «Отсчёт «Рубка», мм»"),
    ],
)
def test_a_fault_gets_one_message_with_its_sheet_and_cell(book, sheet, cells, cell, cause):
    book.set(sheet, **cells)
    message = book.refusal()
    assert "\n" not in message
    assert message.startswith(f"sheet «{STEPS if sheet == 'Приборы' else sheet}», {cell}: ")
    assert cause in message


def test_messages_follow_the_user_and_quote_the_workbook(tmp_path):
    book = Sheets(tmp_path, "en")
    book.set("Vessel", B4=None)
    assert book.refusal("ru").startswith("лист «Vessel», B4: заполните «Vessel's name»")


def test_a_decimal_comma_on_one_sheet_settles_another(book):
    book.set(SURPLUS, B6="1,234")
    book.set("Судно", B5="74,6")
    assert book.read().loads.surplus[0].mass == 1.234


@pytest.mark.parametrize(
    ("sheet", "name"),
    [(SURPLUS, "Излишние грзуы"), (SURPLUS, "Лист1"), ("Судно", "Суднно"), (STEPS, "Отчёты")],
)
def test_a_misspelt_sheet_is_refused(book, sheet, name):
    book[name] = book.pop(sheet)
    message = book.refusal()
    assert "\n" not in message
    assert message.startswith(f"sheet «{name}»: ")
    assert f"looks like «{sheet}»" in message


def test_one_table_on_two_sheets_is_refused(book):
    book["Surplus"] = book[SURPLUS]
    assert book.refusal().startswith("sheet «Surplus»: this sheet holds the same table as «Излишние грузы»")


@pytest.mark.parametrize("way", ["same number", "merged number", "merged readings", "one cell"])
def test_weights_moved_together_are_one_step(book, way):
    if way == "one cell":
        book.set(STEPS, B7="Группа 1 + группа 2")
    else:
        book.move(STEPS, lambda row, column: (row + (row > 6), column))
        book.set(STEPS, A8=2.0 if way == "same number" else None, B8="Группа 2", C8=9.4)
        book.merged += {"merged number": [(STEPS, "A7:A8")], "merged readings": [(STEPS, "D7:D8")]}.get(
            way, []
        )
    steps = read_trial(book.save(), "convert").experiment.steps  # the later shifts no longer fit the deck
    assert (len(steps), steps[1].moves) == (9, {"Группа 1": 9.4, "Группа 2": 9.4})
    assert steps[1].readings == (395.0, 421.5, 370.0)


def test_swings_and_missed_readings(book):
    book.set(STEPS, D7="390,5; 399; 391", E7="—", F7=None)
    trial = book.read()
    assert trial.experiment.steps[1].readings == ((390.5, 399, 391), "-", "-")
    (notice,) = trial.origin.notices
    assert (notice.id, trial.origin.cells[notice.place].address) == ("empty_reading", "F7")


def test_a_table_may_stand_in_another_file(book, tmp_path):
    (tmp_path / "грузы.csv").write_text("Наименование;Масса, кг;x;y;z\nТрап;250;1,5;0;4\n", encoding="cp1251")
    (label,) = (at for at, text in book["Другие файлы"].items() if text == "Излишние грузы: файл")
    book["Другие файлы"][label[0], 1] = "грузы.csv"
    assert "the sheet «Излишние грузы» is filled in too" in book.refusal()
    book.set(SURPLUS, **{f"{column}{row}": None for column in "ABCDE" for row in (6, 7)})
    (load,) = book.read().loads.surplus
    assert (load.name, load.mass, load.x) == ("Трап", 0.25, 1.5)


def test_a_bare_table_is_told_from_a_trial(book):
    assert is_trial_workbook(workbook_bytes(book), "")
    assert not is_trial_workbook(
        workbook_bytes({name: book[name] for name in ("Гидростатика", "Цистерны")}), ""
    )
    with pytest.raises(InputError, match="no sheet of this workbook belongs to a trial"):
        read_workbook(workbook_bytes({"Лист1": book["Гидростатика"]}), "points.xlsx")


def test_a_workbook_of_results_is_not_taken_for_a_faulty_trial(tmp_path):
    CliRunner().invoke(app, ["process", str(MAIN_SAMPLE), "-o", str(tmp_path / "results.xlsx")])
    with pytest.raises(InputError) as caught:
        read_trial(tmp_path / "results.xlsx")
    assert [fault.id for fault in caught.value.faults] == ["holds_results"]


def test_a_workbook_without_the_vessel_says_so(book):
    del book["Судно"]
    assert "the sheet «Судно» is absent" in book.refusal()
