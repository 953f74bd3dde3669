"""The master's booklet: its tables against a box, and its calculator against the program."""

import json
import math
import random
from functools import cache
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
from boxes import Box, assess, load
from libreoffice import convert
from pytest import approx
from scipy.optimize import brentq
from typer.testing import CliRunner

from inclining.assess import assess_booklet, prepare_ship
from inclining.cli.app import app
from inclining.model.trial import Trial
from inclining.report.booklet.document import write_booklet
from inclining.stability.booklet.by_hand import tank_line

BOX = Box(depth=3.0, z_g=3.0, opening=3.6, passengers=200)
TANK = {
    "name": "Fuel",
    "x_from": -6.0,
    "x_to": 0.0,
    "y_from": -3.0,
    "y_to": 3.0,
    "z_to": 2.0,
    "density": 0.85,
}


def loading(fill=50.0, count=200, cargo=(90, 0, 0, 3.5)):
    people = [{"name": "Deck", "count": count, "x": 0.0, "y": 0.0, "z": 4.0}]
    return {
        "name": "=Full <b>",
        "fill": {"Fuel": fill},
        "people": people,
        "loads": [load(*cargo, name="Cargo")],
    }


def ferry(*conditions):
    deep = loading(cargo=(300, -2, 0, 3.2)) | {"name": "Deep"}
    return BOX.data(
        hull={"spaces": [TANK]}, service={"criteria": "inland-passenger"}, loading=[*conditions, deep]
    )


@cache
def booklet():
    return assess_booklet(Trial.model_validate(ferry(loading())))


def test_the_tables_of_a_box():
    for line in booklet().waterlines:
        t = line.draught
        assert (line.displacement, line.z_c, line.r, line.tonnes_per_cm) == approx(
            (600 * t, t / 2, 100 / (12 * t), 6)
        )
        assert line.moment_to_trim == approx(600 * t * (t / 2 + 300 / t - 3) / 6000)
        assert line.kn[5] == approx(math.sin(math.radians(5)) * (t / 2 + line.r * 1.003827), abs=1e-5)
    (half,) = (line for line in booklet().waterlines if line.draught == 1.5)
    assert (half.deck_angle, half.flooding_angle) == approx((BOX.deck_angle, BOX.flooding_angle), abs=0.03)
    assert booklet().tanks[0].mass == approx(0.85 * 0.98 * 72)


def test_the_limit_allows_for_g_off_the_centreline():
    box = Box(sail=1.0)
    table = assess_booklet(Trial.model_validate(box.data(vessel={"kind": "tanker"}, particulars=None))).limits
    point = table.points[table.displacements.index(approx(2400))][table.trims.index(0)]
    highest = brentq(lambda z_g: box.but(z_g=z_g).area(0, 30) - table.offset / 2 - 0.055, 3.0, 4.0)
    assert (point.limit.z_g, point.limit.governs.id) == (approx(highest, abs=2e-3), "area_30")
    own = {rule.id: height for rule, height in point.by_criterion}
    assert own["h_min"] == approx(box.h + box.z_g - 0.15, abs=1e-3)


def typed(path, target, fill, count, cargo):
    book = openpyxl.load_workbook(path)
    rows = {row[0].value: row for row in book["Calculator"].iter_rows()}
    rows["Fuel"][1].value, rows["Deck"][1].value = fill, count
    for column, value in zip((1, 3, 4, 5), cargo, strict=True):
        rows["Cargo"][column].value = value
    book.save(target)
    return target


def shown(path):
    sheet = openpyxl.load_workbook(path, data_only=True)["Calculator"]
    return sheet["A4"].value, [sheet.cell(row, 2).value for row in range(6, 16)]


def test_the_calculator_recalculated_errs_only_on_the_safe_side(tmp_path):
    write_booklet(booklet(), path := tmp_path / "booklet.xlsx", lang="en")
    rng = random.Random(1)
    cases = [
        (
            rng.uniform(0, 100),
            rng.randrange(201),
            (rng.uniform(60, 300), rng.uniform(-2, 1), rng.uniform(-0.08, 0.08), rng.uniform(3, 24)),
        )
        for _ in range(10)
    ]
    beyond = [
        (50, 200, (900, 0, 0, 3)),
        (50, 200, (90, 25, 0, 3)),
        (50, 200, (90, 0, 1, 3)),
        (50, 201, (90, 0, 0, 3)),
    ]
    slips = [
        (120, 200, (90, 0, 0, 3)),
        (50, 200, ("90 t", 0, 0, 3)),
        (50, 200, (90, 0, 0, None)),
        (50, 200, (-9, 0, 0, 3)),
    ]
    files = [typed(path, tmp_path / f"{n}.xlsx", *case) for n, case in enumerate([*cases, *beyond, *slips])]
    same, *results = map(shown, convert([path, *files], "xlsx", tmp_path / "out"))
    assert (same[0], same[1]) == (shown(path)[0], approx(shown(path)[1]))
    words = [verdict.split()[0].strip(":") for verdict, _ in results]
    assert words[len(cases) :] == ["OUTSIDE"] * 4 + ["MEND"] * 4
    assert {"PASSES", "FAILS"} == set(words[: len(cases)])
    for case, word, (_, figures) in zip(cases, words, results, strict=False):
        found = assess(ferry(loading(*case))).conditions[0]
        mass, _, _, _, corrected, _, fore, aft, _, limit = figures
        assert (mass, fore, aft) == approx(
            (found.weight.displacement, found.surface.fore, found.surface.aft), abs=0.01
        )
        assert 0 <= corrected - found.z_g_corrected + 1e-3 < 0.03
        assert found.limiting_kg.z_g - 1 < limit <= found.limiting_kg.z_g
        assert word == "FAILS" or found.verdict == "meets"


def pages(path):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(path)]


@pytest.mark.parametrize(
    ("change", "stamp"),
    [
        ({"loading": [loading(cargo=(90, 0, 0, 32))]}, "THE CRITERIA ARE NOT MET"),
        ({"loading": [loading(count=50)]}, "NOT SHOWN TO MEET"),
        ({"service": {"criteria": "river"}}, "CRITERIA UNCONFIRMED"),
        ({"loading": [loading(cargo=(9000, 0, 0, 3))]}, "THE CRITERIA ARE NOT MET"),
    ],
)
def test_a_booklet_that_is_not_fit_says_so_on_every_page(change, stamp, tmp_path):
    made = assess_booklet(Trial.model_validate(ferry(loading()) | change))
    write_booklet(made, tmp_path / "b.pdf", lang="en")
    assert all(stamp in page for page in pages(tmp_path / "b.pdf"))
    write_booklet(made, tmp_path / "b.xlsx", lang="en")
    for sheet in openpyxl.load_workbook(tmp_path / "b.xlsx").worksheets[:-1]:
        assert stamp in " ".join(str(cell) for row in sheet.values for cell in row)


def test_the_hotels_booklet_from_the_command_line(tmp_path):
    sample, target = Path(__file__).parents[2] / "samples" / "hotel.toml", tmp_path / "b.pdf"
    done = CliRunner().invoke(app, ["booklet", str(sample), "-o", str(target), "--lang", "ru", "--json"])
    record = json.loads(done.stdout)
    assert (done.exit_code, record["verdict"], record["provisional"]) == (1, "cannot tell", True)
    assert list(record["lightship"].values()) == approx([452.0, -1.20, 0.0, 3.22], rel=3e-3, abs=0.04)
    assert {check["outcome"] for each in record["conditions"] for check in each["checks"]} == {"meets"}
    text = " ".join(pages(target))
    for words in (
        "об остойчивости и непотопляемости",
        "не более 100 чел.",
        "«Сходной люк, ПрБ»",
        "Грузовая шкала",
    ):
        assert words in text


def test_a_full_cargo_tank_counts_in_the_form_as_the_maritime_register_takes_it():
    """At 98 % the empty space is a wedge at 5°, under the roof of the high side."""
    heel, void = math.radians(5), 0.02 * 6 * 2
    base = math.sqrt(2 * void / math.tan(heel))
    shift = (3 - base / 3) * math.cos(heel) + (base * math.tan(heel) / 3 - 0.02) * math.sin(heel)
    data = BOX.data(hull={"spaces": [TANK | {"use": "cargo"}]}, service={"criteria": "maritime"})
    (tank,) = assess_booklet(Trial.model_validate(data)).tanks
    assert tank_line(tank, 100.0).free_surface == approx(
        0.85 * 0.98 * 6 * void * shift / math.sin(heel), rel=0.01
    )


def test_a_sister_ships_lightship_is_called_so():
    assert (
        prepare_ship(Trial.model_validate(BOX.data(approved={"sister": True}))).light.basis.id
        == "basis.sister"
    )
