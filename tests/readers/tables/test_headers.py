"""Headers and cells as surveyors write them, and what a refusal tells one who has only Excel."""

import pytest
from trial_files import changed, refusal, write_trial
from trials import box_trial
from workbooks import Sheets, given, main_trial

from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.model.trial import Draught, Freeboard, Instrument, Point, Relocation, Tank
from inclining.readers import read_trial
from inclining.readers.tables.columns import match_header
from inclining.readers.trial_file import read_points

STEPS, SURPLUS, TANKS = "Отсчёты", "Излишние грузы", "Цистерны"
SIZE = {"length": 60, "breadth": 10, "density": 1.0}


@pytest.fixture
def book(tmp_path):
    return Sheets(tmp_path)


def points(folder, header="T;D;Xc;Zc;r", x=0):
    path = folder / "points.csv"
    path.write_text(f"{header}\n1;600;{x};0,5;8,333\n1,8;1080;{x};0,9;4,63\n", encoding="utf-8")
    return path


def is_unchanged(book):
    trial = book.read()
    return (given(trial), trial.origin.notices) == (given(main_trial()), ())


@pytest.mark.parametrize(
    "cells",
    [
        {"D5": "Отсчёт прибора 1, см (град)"},
        {"D5": "Отсчёт прибора 1, град (см)"},
        {"D4": "Отсчёты, см", "D5": "Весок 1"},
    ],
)
def test_the_unit_of_the_readings_is_heeded(book, cells):
    book[STEPS] |= {(r, c): round(v / 10, 6) for (r, c), v in book[STEPS].items() if c == 3 and r > 4}
    book.set(STEPS, **cells)
    assert is_unchanged(book)


def test_two_units_of_length_are_refused(book):
    book.set(STEPS, D5="Отсчёт прибора 1, мм (см)")
    assert "D5: the unit in" in book.refusal()


@pytest.mark.parametrize(
    "typed", ["330 342", "330/342", "330-342", "330,342", "95 102", "330,5 342 331", "330 342; 331", 330342.0]
)
def test_a_swing_needs_semicolons(book, typed):
    book.set(STEPS, D7=typed)
    (message,) = book.refusal().splitlines()
    assert message.startswith("sheet «Отсчёты», D7: ")
    assert "semicolons" in message


def test_a_reading_may_have_a_space_after_its_thousands(book):
    book.set(STEPS, D7="1 234,5")
    assert book.read().experiment.steps[1].readings[0] == 1234.5


@pytest.mark.parametrize("no", ["нет", "Нет.", "no", "-", 0.0, "0", False, "ЛОЖЬ", "не исключать"])
def test_no_sets_nothing_aside(book, tmp_path, no):
    book.set(STEPS, H7=no, I8=no, A15=10.0, H15=no)
    assert is_unchanged(book)
    changes = {"experiment.steps.1.set_aside": no, "experiment.steps.1.set_aside_readings.Fore": no}
    step = read_trial(write_trial(tmp_path, changed(box_trial(), changes))).experiment.steps[1]
    assert (step.set_aside, step.set_aside_readings) == (None, {})


def test_a_reason_may_begin_with_no(book):
    book.set(STEPS, H7="нет отсчёта")
    assert book.read().experiment.steps[1].set_aside == "нет отсчёта"


@pytest.mark.parametrize(
    ("lines", "field"),
    [
        (["Д, т"], "displacement"),
        (["г"], "r"),
        (["Метацентрический радиус, м", "поперечный"], "r"),
        (["Метацентрический радиус, м", "продольный"], "r_long"),
        (["Metacentric radius", "longitudinal"], "r_long"),
        (["Возвышение ЦВ над ОЛ"], "z_c"),
        (["VCB above baseline (m)"], "z_c"),
        (["Отстояние ЦВ от миделя"], "x_c"),
        (["LCB (m aft of midships)"], None),
        (["Xc в корму от миделя"], None),
        (["LCB from FP"], None),
    ],
)
def test_headers_of_points(lines, field):
    assert getattr(match_header(lines, Point), "field", None) == field


@pytest.mark.parametrize("lang", LANGUAGES)
def test_our_own_printed_headers_are_read(book, lang):
    def printed(key, topic="protocol", **values):
        return "".join(span.text for span in Wording(lang)(f"{topic}.column.{key}", **values).spans)

    for model, fields in {
        Tank: {"name": "name", "mass": "mass", "x": "x", "free_surface": "free_surface_moment"},
        Freeboard: {"deck_height": "deck_height", "freeboard_port": "port", "between": "breadth"},
        Draught: {"mark_port": "port", "mark_starboard": "starboard"},
        Relocation: {"relocated": "name", "at_trial": "z", "in_place": "to_z"},
        Instrument: {"instrument": "name", "kind": "kind", "length": "length"},
    }.items():
        assert {key: match_header([printed(key, axis="z")], model).field for key in fields} == fields
    book.set(STEPS, A5=printed("step", "plan"), B5=printed("group", "plan"))
    book.set(STEPS, C5=printed("travel_measured", "plan"))
    assert is_unchanged(book)
    book.set(STEPS, A5=printed("step"), B5=printed("weight"), C5=printed("travel"))
    book.set(STEPS, D5=printed("named_reading", number=1, name="Носовой", unit="мм"))
    book.set(STEPS, E5=printed("reading", number=2, unit="мм"))
    assert is_unchanged(book)


def test_other_words_for_the_travel_and_the_accuracy(book):
    (at,) = (at for at, text in book["Дополнительно"].items() if "справочных данных" in str(text))
    book["Дополнительно"][at] = "Погрешность справочных данных, м"
    book.set(STEPS, C5="Перенос, м")
    assert is_unchanged(book)


def test_a_refusal_names_the_unread_columns(book, tmp_path):
    message = refusal(points(tmp_path, "T;D;Xc;Zc;Рад."), read=read_points, **SIZE).describe()
    assert "were not read: «Рад.»" in message
    assert "hydrostatics.points" not in message
    book.set(STEPS, C5="Как далеко")
    book.set(SURPLUS, B5="Цвет")
    book.set(TANKS, M5="Кто замерил", M6="Иванов")
    message = book.refusal()
    for said in ("no column «Плечо, м»", "not read: «Как далеко»", "no column «Mass, t»", "not read: «Цвет»"):
        assert said in message
    assert "Кто замерил" not in message


def test_advice_to_rename_gives_the_sign(book, tmp_path):
    for header, sign in (
        ("T;D;Xc, м (от носа);Zc;r", "positive forward"),
        ("T;D;Дифферент на корму;Zc;r", "positive by the bow"),
    ):
        assert sign in refusal(points(tmp_path, header), read=read_points, **SIZE).describe()
    book.set(STEPS, C5="Плечо, м (плюс на ЛБ)")
    assert "positive to starboard" in book.refusal()


def test_x_from_the_aft_perpendicular_must_agree_with_midships(tmp_path):
    path = points(tmp_path, "T;D;LCB from AP (m);KB;BM", x=29)
    bare = read_points(path, **SIZE)
    assert (bare.vessel.midships, bare.hydrostatics.points[0].x_c) == (30, 29)
    (fault,) = refusal(path, read=read_points, midships=0.0, **SIZE).faults
    assert (fault.id, fault.values["needed"], fault.values["shift"]) == ("other_origin", 30, -30)

    def trial(link):
        return write_trial(tmp_path, changed(box_trial(), {"hydrostatics.points": link}))

    assert [fault.id for fault in refusal(trial(path.name)).faults] == ["other_origin"]
    assert read_trial(trial({"file": path.name, "midships": 30.0})).hydrostatics.points[0].x_c == -1


def test_an_unread_number_beside_a_tank_with_no_free_surface(book):
    book.set(TANKS, F5="Поправка, тм", F6=23.0, G6=None, H6=None, I6=None)
    trial = book.read()
    notice = next(notice for notice in trial.origin.notices if notice.level is Level.WARNING)
    assert (notice.id, trial.origin.cells[notice.place].address) == ("surface_unread", "F6")


def test_a_formula_in_a_text_cell(book):
    book.set(SURPLUS, B6="=1+1,59")
    assert "формат «Общий»" in book.refusal("ru")


def test_keys_are_named_only_for_toml(book, tmp_path):
    book.set(SURPLUS, B6=None)
    book.set("Приборы", B6="гиря")
    book["Надводный борт"] |= {
        (r, c): v + 37.3 for (r, c), v in book["Надводный борт"].items() if not c and r > 4
    }
    message = book.refusal("ru")
    assert all(
        said in message for said in ("(Масса, т)", "весок, шланговый ватерпас", "абсциссу миделя 37,3")
    )
    assert not any(key in message for key in ("mass", "pendulum", "midships"))
    link = {"hydrostatics.points": points(tmp_path, x=30).name}
    assert "(key midships)" in refusal(write_trial(tmp_path, changed(box_trial(), link))).describe()
