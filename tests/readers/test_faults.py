"""Each fault of a trial file is named once, at its place, with its value and a remedy."""

import math

import pytest
from trial_files import ABSENT, changed, faults, place_of, refusal, write_trial
from trials import box_trial

from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Level
from inclining.readers import read_trial

POINTS, STEPS = "hydrostatics.points", "experiment.steps"
FREEBOARDS, WEIGHTS = "survey.freeboards", "experiment.weights"


def load(**values):
    return [{"name": "Boat", "mass": 2.0, "x": 5.0, "y": 1.0, "z": 3.5} | values]


# path changed, its value, the fault's id, a part of its message, and its place if that is not the path
SINGLE = [
    ("vessel.length", ABSENT, "missing_value", "length"),
    ("hydrostatics", ABSENT, "missing_section", "hydrostatics"),
    ("vessel.colour", "red", "unknown_key", "breadth"),
    ("vessel.length", "sixty", "not_a_number", "«sixty»"),
    ("vessel.length", True, "not_a_number", "True"),
    ("vessel.length", math.nan, "not_finite", "nan"),
    ("vessel.depth", math.inf, "not_finite", "inf"),
    ("vessel.length", 1e300, "number_too_large", "1000000000"),
    ("vessel.kind", "submarine", "unknown_choice", "catamaran"),
    ("vessel.name", "x" * 2001, "text_too_long", "2000"),
    ("conditions.date", "05/06/2026", "ambiguous_date", "14.05.2026"),
    ("conditions.date", "31.02.2026", "not_a_date", "31.02.2026"),
    ("format", 2, "newer_format", "newer release"),
    (f"{WEIGHTS}.0.mass", -8.0, "not_above", "−8"),
    (f"{WEIGHTS}.0.mass", "1,234", "ambiguous_number", "1,2340 for the one or 1234"),
    (f"{WEIGHTS}.0.after_survey", "perhaps", "not_yes_or_no", "perhaps"),
    (f"{STEPS}.1.readings.0", "n.a.", "not_a_number", "n.a."),
    (f"{STEPS}.1.moves.A", "far", "not_a_number", "far"),
    (f"{STEPS}.1.moves", 8.0, "not_a_table", "8.0"),
    (FREEBOARDS, 1.5, "not_a_list", "1.5"),
    # Units
    ("vessel.length", 60000, "dimension", "millimetres, write 60."),
    ("vessel.breadth", 1000, "dimension", "centimetres, 10."),
    ("vessel.breadth", 100.0, "proportions", "exchanged"),
    ("vessel.depth", 45.0, "too_large", "45 m"),
    ("vessel.keel_thickness", 12, "keel", "write 0.012"),
    ("conditions.water_density", 1000, "density", "kg/m³, write 1."),
    ("hydrostatics.water_density", 1025, "density", "write 1.025"),
    ("accuracy.draught", 5, "accuracy", "write 0.005"),
    ("accuracy.mass", 0.5, "accuracy", "per cent, write 0.005"),
    (f"{FREEBOARDS}.1.port", 1500, "freeboard", "millimetres, write 1.5."),
    (f"{FREEBOARDS}.1.port", 60.7, "freeboard", "centimetres, write 0.607."),
    (f"{FREEBOARDS}.1.deck_height", 3000, "too_large", "write 3"),
    ("survey.draughts", [{"x": 0, "port": 150}], "too_large", "1.5", "survey.draughts.0.port"),
    ("survey.draughts", [{"x": 0, "port": -1.5}], "draught_negative", "sign", "survey.draughts.0.port"),
    (f"{WEIGHTS}.0.mass", 8000, "outweighs", "kilograms, write 8."),
    (f"{POINTS}.2.displacement", 1080000, "too_large", "kilograms, write 1080."),
    (f"{POINTS}.0.draught", 100, "too_large", "centimetres, 1."),
    (f"{POINTS}.0.r", 833, "too_large", "8.33"),
    (f"{STEPS}.1.moves.A", 8000, "too_large", "write 8"),
    ("experiment.instruments.0.length", 4500, "too_large", "write 4.5"),
    ("experiment.instruments.0.length", 0.0045, "instrument_short", "0.0045"),
    ("experiment.instruments.0.kind", "inclinometer", "not_degrees", "degrees"),
    ("approved", {"displacement": 866000, "x_g": 0}, "too_large", "866", "approved.displacement"),
    ("loads.tanks", load(length=3, breadth=2, density=850), "density", "0.85", "loads.tanks.0.density"),
    # Positions
    ("vessel.midships", 30.0, "midships", "set midships to 0."),
    ("approved", {"displacement": 866, "x_g": 30}, "centre_far", "perpendicular", "approved.x_g"),
    ("loads.surplus", load(x=45), "x_off_hull", "−30 and 30", "loads.surplus.0.x"),
    ("loads.missing", load(y=-12), "y_off_hull", "5 m from", "loads.missing.0.y"),
    ("loads.missing", load(z=350), "too_large", "3.5", "loads.missing.0.z"),
    ("loads.missing", load(z=-8), "z_off_hull", "−8", "loads.missing.0.z"),
    ("loads.relocated", load(to_x=70, to_y=0, to_z=1), "x_off_hull", "70", "loads.relocated.0.to_x"),
    (f"{STEPS}.1.moves.A", -8.0, "weight_leaves", "−12.00 m"),
    # Parts that do not fit together
    (f"{POINTS}.2.displacement", 800.0, "displacement_falls", "800 at 1.8 m and 840 at 1.4"),
    (f"{POINTS}.2.draught", 1.4, "two_displacements", "840 and 1080", f"{POINTS}.2.displacement"),
    (f"{POINTS}.2", {"draught": 1.8}, "point_incomplete", "one more value"),
    (POINTS, [], "no_hydrostatics", "offsets", "hydrostatics"),
    ("hydrostatics.water_density", ABSENT, "no_table_density", "1.025"),
    ("conditions", ABSENT, "no_conditions", "density", "conditions.water_density"),
    ("survey", ABSENT, "too_few_stations", "has 0"),
    (f"{FREEBOARDS}.0", {"x": -27, "deck_height": 3}, "station_unread", "port"),
    ("loads.tanks", load(length=3, breadth=2), "surface_incomplete", "lacks: density", "loads.tanks.0"),
    (f"{STEPS}.1.moves", {"E": 8.0}, "unknown_weight", "A, B, C, D", f"{STEPS}.1.moves.E"),
    (f"{STEPS}.1.moves", {"A": 4.0, "А": 4.0}, "named_twice", "twice", f"{STEPS}.1.moves.А"),
    (f"{STEPS}.1.set_aside_readings.Fora", "Gust", "unknown_instrument", "mean «Fore»"),
    ("experiment.instruments.1.name", "FORE", "duplicate_name", "entry 1"),
    ("experiment.instruments.1.length", ABSENT, "no_length", "«Mid»"),
    ("experiment.instruments", [], "no_instruments", "pendulum"),
    (WEIGHTS, [], "no_weights", "mass"),
    (f"{STEPS}.2.readings", [400.0], "reading_count", "readings, 1, is not the number of instruments, 2"),
    (f"{STEPS}.0.moves", {"A": 0.2}, "first_step_moves", "initial position", f"{STEPS}.0"),
    (STEPS, [{"readings": [1, 2]}], "no_shifts", "too few readings"),
    (STEPS, [{"readings": [1, 2]}, {"moves": {"A": 8}, "readings": ["-", "-"]}], "no_readings", "too few"),
]


@pytest.mark.parametrize("case", SINGLE, ids=lambda case: f"{case[2]}-{case[0]}")
def test_one_fault_gives_one_message(tmp_path, case):
    path, value, name, words, *place = case
    error = refusal(write_trial(tmp_path, changed(box_trial(), {path: value})))
    assert [(fault.id, fault.place) for fault in error.faults] == [(name, place_of(*place or [path]))]
    assert words in error.describe("en")


@pytest.mark.parametrize(
    ("parent", "key", "typed"),
    [
        ("vessel", "length", "lenght"),
        ("", "survey", "survay"),
        ("survey", "freeboards", "freebords"),
        (f"{POINTS}.0", "draught", "draft"),
        (f"{POINTS}.0", "z_c", "KB"),
        (f"{STEPS}.1", "moves", "move"),
        ("experiment", "weights", "weigths"),
        ("hydrostatics", "water_density", "density"),
    ],
)
def test_misspelt_key_names_the_nearest_and_nothing_follows_from_it(tmp_path, parent, key, typed):
    node = data = box_trial()
    for part in place_of(parent):
        node = node[part]
    node[typed] = node.pop(key)
    (fault,) = refusal(write_trial(tmp_path, data)).faults
    assert (fault.id, fault.place, fault.values["meant"]) == ("misspelt_key", (*place_of(parent), typed), key)


def test_all_faults_are_listed_at_once_in_the_order_of_the_file(tmp_path):
    changes = {
        "vessel.depth": "deep",
        "conditions.water_density": 1000,
        f"{POINTS}.0.r": ABSENT,
        f"{POINTS}.1.r": ABSENT,
        f"{POINTS}.2.displacement": 700.0,
        f"{FREEBOARDS}.0.port": math.nan,
        f"{FREEBOARDS}.3.port": 1500,
        f"{WEIGHTS}.1.mass": -1.0,
        f"{STEPS}.1.moves": {"Z": 8.0},
        f"{STEPS}.4.readings": ["x"],
    }
    path = write_trial(tmp_path, changed(box_trial(), changes))
    error = refusal(path)
    assert sorted(fault.id for fault in error.faults[-3:]) == [
        "not_a_number",
        "reading_count",
        "unknown_weight",
    ]
    assert [fault.id for fault in error.faults[:-3]] == [
        *("not_a_number", "density", "curve_too_short", "displacement_falls"),
        *("not_finite", "freeboard", "not_above"),
    ]
    line = next(n for n, text in enumerate(path.read_text("utf-8").splitlines(), 1) if "= 1500," in text)
    assert f"{path}, line {line}, survey.freeboards[4].port: a freeboard of 1500 m" in error.describe("en")
    assert f"строка {line}, survey.freeboards[4].port: надводный борт 1500 м" in error.describe("ru")


def from_aft_perpendicular(data, *tables):
    for table in tables:
        section, name = table.split(".")
        for row in data[section][name]:
            row["x_c" if name == "points" else "x"] += 30
    return data


def test_x_from_a_perpendicular_without_midships(tmp_path):
    data = from_aft_perpendicular(box_trial(), POINTS, FREEBOARDS, WEIGHTS)
    (fault,) = refusal(write_trial(tmp_path, data)).faults
    assert (fault.place, fault.values["likely"]) == (("vessel", "midships"), 30)
    assert not read_trial(write_trial(tmp_path, changed(data, {"vessel.midships": 30}))).origin.notices


@pytest.mark.parametrize("table", [POINTS, FREEBOARDS])
def test_one_table_in_other_axes(tmp_path, table):
    path = write_trial(tmp_path, from_aft_perpendicular(box_trial(), table))
    assert faults(path) == [("table_axes", place_of(table))]


@pytest.mark.parametrize(
    ("path", "value", "name", "place"),
    [
        ("waterlines", [0, 1000, 2000, 3000], "too_large", "waterlines.3"),
        ("waterlines.1", 0.0, "offsets_repeat", "waterlines.1"),
        ("stations.1.x", -30.0, "offsets_repeat", "stations.1.x"),
        ("stations.2.half_breadths", [5, 5], "offsets_row", "stations.2.half_breadths"),
        ("stations.2.half_breadths", [4000, 5000, 5000, 5000], "too_large", "stations.2.half_breadths.1"),
        ("stations", [], "offsets_count", "stations"),
    ],
)
def test_faults_of_offsets(tmp_path, path, value, name, place):
    data = changed(box_trial(source="offsets"), {f"hydrostatics.offsets.{path}": value})
    assert faults(write_trial(tmp_path, data)) == [(name, place_of(f"hydrostatics.offsets.{place}"))]


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"loads.missing": load(x=36)}, "beyond_end"),
        ({"loads.missing": load(y=7)}, "beyond_side"),
        ({"loads.missing": load(z=-1)}, "below_baseline"),
        ({"loads.missing": load(z=35)}, "high"),
        ({"loads.tanks": load(free_surface_moment=900)}, "surface_large"),
        ({"loads.tanks": load(free_surface_moment=9, length=3, breadth=2, density=1)}, "surface_twice"),
        ({"conditions.water_density": 1.1}, "unusual_water"),
        ({"vessel.keel_thickness": 0.8}, "keel"),
        ({f"{WEIGHTS}.0.y": -1.0}, "weight_beyond_side"),
    ],
)
def test_what_is_only_unlikely_is_read_with_a_warning(tmp_path, changes, name):
    (notice,) = read_trial(write_trial(tmp_path, changed(box_trial(), changes))).origin.notices
    assert (notice.id, notice.level in (Level.WARNING, Level.BLUNDER)) == (name, True)
    assert all(Wording(lang).say(notice) for lang in LANGUAGES)


def test_each_purpose_asks_only_for_what_it_uses(tmp_path):
    path = write_trial(tmp_path, changed(box_trial(), dict.fromkeys(("conditions", "survey"), ABSENT)))
    assert [name for name, _ in faults(path)] == ["no_conditions", "too_few_stations"]
    assert read_trial(path, "plan").conditions is None
    path = write_trial(tmp_path, changed(box_trial(), {f"{WEIGHTS}.0.mass": 8000}))
    assert [name for name, _ in faults(path, purpose="plan")] == ["outweighs"]
    assert read_trial(path, "recover").vessel.length == 60
    assert read_trial(path, "convert").experiment.weights[0].mass == 8000


def test_newer_format_is_not_buried_under_its_new_keys(tmp_path):
    path = write_trial(tmp_path, changed(box_trial(), {"format": 2, "vessel.novelty": 1}))
    assert faults(path) == [("newer_format", ("format",))]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("length = 74,6", "decimal_comma"),
        ("name = «Москва»", "syntax_typographic_quotes"),
        ("x = −1.5", "syntax_typographic_minus"),
        ('file = "tables\\points.csv"', "syntax_backslash"),
        ("moves = { Б = 8.4 }", "syntax_unquoted_key"),
        ("date = 14.05.2026", "syntax_unquoted_text"),
        ("format = 1", "syntax_repeated"),
        ("readings = [1.0 2.0]", "syntax_unclosed"),
        ("readings = [250,5, 300,2]", "decimal_comma_in_list"),
    ],
)
def test_slips_of_syntax(tmp_path, text, name):
    (tmp_path / "t.toml").write_text(f"format = 1\n{text}\n", encoding="utf-8")
    error = refusal(tmp_path / "t.toml")
    assert name in [fault.id for fault in error.faults]
    assert "line 2" in error.describe("en")


@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        ("t.toml", None, "file_not_found"),
        ("t.toml", b"", "file_empty"),
        ("t.toml", bytes(range(256)), "not_text"),
        ("t.toml", b"PK\x03\x04", "workbook_as_text"),
        ("t.csv", b"T;D\n1;600\n", "not_a_trial"),
        ("", None, "not_a_file"),
    ],
)
def test_faults_of_the_file_itself(tmp_path, name, content, fault):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    assert faults(tmp_path / name) == [(fault, ())]
