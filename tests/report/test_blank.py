"""`inclining new`: the blank, and conversions that lose nothing."""

import datetime
import itertools
import json
import re
import tomllib

import openpyxl
import pytest
from libreoffice import convert, needs_libreoffice
from typer.testing import CliRunner
from workbooks import AWKWARD_NAMES, MAIN_SAMPLE, SAMPLES, every_key, every_notation, given, main_trial

from inclining.cli.app import app
from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.model.record import Record
from inclining.model.trial import Trial
from inclining.readers import read_trial
from inclining.readers.toml import read_toml
from inclining.readers.trial_file import draft_trial
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.readers.workbook.sheets import read_workbook
from inclining.report.blank.file import new_trial, trial_bytes

TRIALS = [*(path.stem for path in sorted(SAMPLES.glob("*.toml"))), "every-key", "every-notation"]


def source(name):
    if name == "every-notation":
        return draft_trial(every_notation(), SAMPLES, purpose="convert")[0]
    return Trial.model_validate(every_key()) if name == "every-key" else read_trial(SAMPLES / f"{name}.toml")


def said(trial):
    return [notice.id for notice in trial.origin.notices]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """A folder with the blank and each trial as a workbook, in both languages."""
    folder = tmp_path_factory.mktemp("книги")
    for lang in LANGUAGES:
        new_trial(folder / f"blank-{lang}.xlsx", lang)
        for name in TRIALS:
            new_trial(folder / f"{name}-{lang}.xlsx", lang, source(name))
    return folder


def keys_of_model(model):
    for name, shape in fields_of(model).items():
        inner = shape.item if shape.kind is Kind.LIST else shape
        yield from [f"{name}.{key}" for key in keys_of_model(inner.model)] or [name]


def made_up(shape, numbers):
    """A value of its own for every key of the schema, however new."""
    match shape.kind:
        case Kind.TABLE:
            return {name: made_up(field, numbers) for name, field in fields_of(shape.model).items()}
        case Kind.LIST:
            return [made_up(shape.item, numbers) for _ in range(2)]
        case Kind.MAPPING:
            return {name: made_up(shape.item, numbers) for name in ("Fuel", "Вода 1")}
        case Kind.CHOICE:
            return shape.choices[-1]
        case Kind.FLAG:
            return True
        case Kind.DATE:
            return datetime.date(2026, 5, 14)
        case Kind.NUMBER | Kind.INTEGER | Kind.READING:
            return float(next(numbers))
        case _:
            return f"Text {next(numbers)}"


@pytest.mark.parametrize("suffix", [".xlsx", ".toml"])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_key_of_the_schema_comes_back(lang, suffix):
    values = made_up(ValueForm(Kind.TABLE, model=Record), itertools.count(11))
    for name in ("units", "experiment"):  # the other trials have these, whose parts must agree
        del values[name]
    del values["hydrostatics"]["offsets"], values["vessel"]["frames"]
    data = trial_bytes(values, suffix, lang)
    found = read_toml(data) if suffix == ".toml" else read_workbook(data, "")
    assert {"format": 1} | {name: value for name, value in found.data.items() if value} == values


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", TRIALS)
def test_toml_to_workbook_to_toml_changes_nothing(written, tmp_path, name, lang):
    from_workbook = read_trial(written / f"{name}-{lang}.xlsx", "convert")
    new_trial(tmp_path / "back.toml", lang, from_workbook)
    assert given(from_workbook) == given(source(name))
    assert given(read_trial(tmp_path / "back.toml", "convert")) == given(source(name))
    assert said(from_workbook) == said(source(name))
    if name == "every-notation":
        assert from_workbook.origin.written == every_notation()


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_saving_again_in_libreoffice_changes_nothing(written, tmp_path, suffix):
    names = ["project-305", "every-key", "every-notation"]
    saved = convert((written / f"{name}-ru.xlsx" for name in names), suffix, tmp_path)
    for name, path in zip(names, saved, strict=True):
        trial = read_trial(path, "convert")
        assert given(trial) == given(source(name)), path.name
        assert said(trial) == said(source(name))


def test_the_sample_workbook_equals_its_toml_and_gives_the_same_results():
    """If this fails, delete the workbook and make it again with ``inclining new --from``."""
    workbook = MAIN_SAMPLE.with_suffix(".xlsx")
    assert given(read_trial(workbook)) == given(main_trial())
    records = [
        json.loads(CliRunner().invoke(app, ["process", str(path), "--json"]).stdout)
        for path in (workbook, MAIN_SAMPLE)
    ]
    for key in ("method", "accepted", "waterline", "inclined", "lightship", "uncertainty", "checks"):
        assert records[0][key] == records[1][key]


def test_names_stay_text_and_numbers_stay_numbers(written):
    sheet = openpyxl.load_workbook(written / "every-key-en.xlsx")["Surplus"]
    rows = list(sheet.iter_rows(min_row=6, max_row=5 + len(AWKWARD_NAMES)))
    assert [(row[0].value.strip(), row[0].data_type) for row in rows[:5]] == [
        (n, "s") for n in AWKWARD_NAMES[:5]
    ]
    assert not any(row[0].hyperlink for row in rows)
    assert (rows[0][1].value, rows[0][1].data_type) == (1.234, "n")


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_blank_has_units_hints_lists_and_a_sketch(written, lang):
    book = openpyxl.load_workbook(written / f"blank-{lang}.xlsx")
    guide, instruments = book.worksheets[0], book[{"ru": "Приборы", "en": "Instruments"}[lang]]
    assert len(guide._images) == 1
    assert [cell.value for cell in guide["A"] if cell.hyperlink] == book.sheetnames[1:]
    assert instruments["C5"].value == {"ru": "Длина, м", "en": "Length, m"}[lang]
    assert all(cell.value for cell in instruments[3][:3])
    choices, _ = instruments.data_validations.dataValidation
    expected = {
        "ru": '"весок,шланговый ватерпас,инклинометр,тангенс угла"',
        "en": '"pendulum,U-tube,inclinometer,tangent"',
    }
    assert (choices.formula1, "B6" in choices.sqref) == (expected[lang], True)
    # Only the format Text keeps Excel from reading 1.5 as a date, in the ruled rows and below them.
    assert instruments["C6"].number_format == instruments.column_dimensions["A"].number_format == "@"


def test_a_blank_filled_in_by_hand_is_read(written, tmp_path):
    book = openpyxl.load_workbook(written / "blank-ru.xlsx")
    typed = {
        "Судно": {"B4": "Баржа", "B5": "60", "B6": "10,0", "B23": "1,000"},
        "Условия": {"B4": "1,000", "B5": "14.05.2026"},
        "Гидростатика": {"A6": "1,0", "B6": "600", "C6": "0", "D6": "0,5", "E6": "8,33"}
        | {"A7": "1,8", "B7": "1 080", "C7": "0", "D7": "0,9", "E7": "4,63"},
        "Осадки": {"A6": "-27", "B6": "1.5", "C6": "1,5", "A7": "27", "B7": "1,5", "C7": "1,5"},
        "Крен-балласт": {"A6": "А", "B6": "8,250", "C6": "0", "D6": "-4", "E6": "3,4"},
        "Приборы": {"A6": "Нос", "C6": "4,5", "A7": "Корма", "B7": "инклинометр"},
        "Отсчёты": {"D6": "300", "E6": "0", "B7": "А", "C7": "8", "D7": "406,5", "E7": "1,358"},
    }
    for sheet, cells in typed.items():
        for address, text in cells.items():
            book[sheet][address] = text
    book.save(tmp_path / "filled.xlsx")
    trial = read_trial(tmp_path / "filled.xlsx")
    assert (trial.experiment.weights[0].mass, trial.hydrostatics.points[1].displacement) == (8.25, 1080)
    assert [(step.moves, step.readings) for step in trial.experiment.steps] == [
        ({}, (300, 0)),
        ({"А": 8}, (406.5, 1.358)),
    ]
    assert trial.origin.notices == ()


def test_a_blank_with_units_chosen_gives_a_blank_with_their_headers(written, tmp_path):
    book = openpyxl.load_workbook(written / "blank-en.xlsx")
    book["Vessel"]["B4"], book["Units"]["B4"], book["Units"]["B6"] = "Barge", "ft", "in"
    book.save(tmp_path / "chosen.xlsx")
    new_trial(tmp_path / "feet.xlsx", "en", read_trial(tmp_path / "chosen.xlsx", "convert"))
    book = openpyxl.load_workbook(tmp_path / "feet.xlsx")
    headers = [book["Readings"]["C5"], book["Readings"]["D5"], book["Surplus"]["B5"], book["Vessel"]["A6"]]
    assert [cell.value.rpartition(", ")[2] for cell in headers] == ["ft", "in (deg)", "t", "ft"]


def test_an_unfilled_workbook_lists_what_to_fill_in(written):
    with pytest.raises(InputError) as caught:
        read_trial(written / "blank-ru.xlsx")
    message = caught.value.describe("ru")
    assert "лист «Судно», B4: заполните «Название судна»" in message
    for place in ("«Судно», B5", "«Судно», B6", "«Условия», B4", "«Гидростатика»", "«Надводный борт»"):
        assert place in message
    assert len(message.splitlines()) <= 7


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_blank_toml_shows_every_key_and_gives_none(tmp_path, lang):
    new_trial(tmp_path / "blank.toml", lang)
    text = (tmp_path / "blank.toml").read_text(encoding="utf-8")
    filled = {key: value for key, value in tomllib.loads(text).items() if value and key != "format"}
    assert filled == ({"service": {"criteria": "river"}} if lang == "ru" else {})
    for key in keys_of_model(Record):
        assert re.search(rf"\b{key.rpartition('.')[2]}( =|:)", text), key
    with pytest.raises(InputError, match=r"vessel\.length"):
        read_trial(tmp_path / "blank.toml")

    text = re.sub(r"(?m)^# (\w+ = |\[+[\w.]+\]+$|  \{|\]$)", r"\1", text)
    values = tomllib.loads(text)
    assert values["experiment"]["steps"][1]["moves"] == {"A": 8.0}
    assert values["hydrostatics"]["mesh"]["scale"] == 1


@pytest.mark.parametrize("name", ["trial.xlsx", "trial.toml", "TRIAL.XLSX"])
def test_a_file_is_never_overwritten(tmp_path, name):
    (tmp_path / name).write_bytes(b"a day's work")
    result = CliRunner().invoke(app, ["new", str(tmp_path / name), "--lang", "en"])
    assert result.exit_code == 2
    assert "already exists" in " ".join(result.output.split())
    assert (tmp_path / name).read_bytes() == b"a day's work"


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.xlsx, \.toml"):
        new_trial(tmp_path / "trial.xls")
    assert not list(tmp_path.iterdir())


VESSEL = '[vessel]\nname = "Box"\nlength = 2.0\nbreadth = 1.0\n'


@pytest.mark.parametrize("suffix", ["xlsx", "toml"])
def test_a_linked_table_is_copied_in(tmp_path, suffix):
    (tmp_path / "points.csv").write_text("T;D\n0,5;1\n0,75;1,5\n", encoding="utf-8")
    trial = VESSEL + '[hydrostatics]\nwater_density = 1.0\npoints = { file = "points.csv" }\n'
    (tmp_path / "trial.toml").write_text(trial, encoding="utf-8")
    copy = tmp_path / f"copy.{suffix}"
    assert CliRunner().invoke(app, ["new", str(copy), "--from", str(tmp_path / "trial.toml")]).exit_code == 0
    (tmp_path / "points.csv").unlink()
    points = read_trial(copy, "convert").hydrostatics.points
    assert [(point.draught, point.displacement) for point in points] == [(0.5, 1), (0.75, 1.5)]


@pytest.mark.parametrize("suffix", ["xlsx", "toml"])
def test_a_mesh_is_still_found_from_another_folder(tmp_path, suffix):
    import trimesh

    trimesh.creation.box((4, 2, 2)).export(tmp_path / "hull.stl")
    mesh = '[hydrostatics.mesh]\nfile = "hull.stl"\nscale = 0.5\nx_shift = 0.01\nz_shift = 0.5\n'
    (tmp_path / "trial.toml").write_text(VESSEL + mesh, encoding="utf-8")
    (tmp_path / "new").mkdir()
    new_trial(tmp_path / "new" / f"copy.{suffix}", "en", read_trial(tmp_path / "trial.toml", "convert"))
    found = read_trial(tmp_path / "new" / f"copy.{suffix}", "convert").hydrostatics.mesh
    assert (found.file, found.scale, found.x_shift, found.z_shift) == ("../hull.stl", 0.5, 0.01, 0.5)


def test_what_a_workbook_cannot_hold_is_refused_rather_than_lost(tmp_path):
    values = every_key()
    values["experiment"]["steps"][0]["readings"].append(5.0)  # of a fifth instrument, which is not listed
    with pytest.raises(InputError, match=r"steps\[1\]\.readings\[5\]: this value would not come back"):
        new_trial(tmp_path / "trial.xlsx", "en", Trial.model_validate(values))
    assert not list(tmp_path.iterdir())
