"""Trial workbooks to edit as a person would, and a trial that uses every key of the format."""

import copy
import datetime
import io
import zipfile
from functools import cache
from pathlib import Path

import pytest
import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.particulars import Particulars
from inclining.readers import read_trial
from inclining.readers.grids.sheets import read_sheets
from inclining.readers.workbook.layout import STAGES, sheet_name
from inclining.report.blank.workbook import trial_workbook

SAMPLES = Path(__file__).parents[1] / "samples"
MAIN_SAMPLE = SAMPLES / "project-305.toml"
AWKWARD_NAMES = ["=A1", "007", "1,5", "А + Б", 'a "b" \\ c', "<r>x</r>", "_x0041_", "1.5", "http://x"]


def every_key():
    """Values of no real vessel, which are sound one by one but not together."""
    place = {"x": -1 / 3, "y": 0.1 + 0.2, "z": 1.234}
    loads = [{"name": name, "mass": 1.234 + n, **place} for n, name in enumerate(AWKWARD_NAMES)]
    point = ["trim", "draught", "displacement", "volume", "x_c", "z_c", "r", "z_m", "waterplane_area"]
    point += ["tonnes_per_cm", "x_f", "r_long", "moment_to_trim"]
    words = ["place", "weather", "moorings", "purpose", "organisation", "leader", "surveyor"]
    words += ["document_number", "documents", "commission", "observers", "waves", "ice"]
    lines = ["keel", "keel_half_breadth", "chine", "chine_half_breadth", "deck", "deck_half_breadth"]
    sides = {"x": 0.0, "port": 1.5, "starboard": 0.0, "breadth": 9.0}
    surface = {"free_surface_moment": 0.0, "length": 2.0, "breadth": 1.0, "density": 0.85}
    return {
        "vessel": {
            "name": "=SUM(A1:A9)",
            "length": 60.0,
            "breadth": 2**0.5,
            "depth": 3.0,
            "midships": 0.0,
            "keel_thickness": 1e-05,
            "kind": "catamaran",
            "project": "0305",
            "register_number": "1.10",
            "owner": "ООО «Река» # 1",
            "class_notation": "О 2,0 (лёд 20)",
            "build_year": "1961",
            "build_place": "Komárno",
        },
        "conditions": {
            "water_density": 0.9991,
            "date": datetime.date(2026, 5, 4),
            "wind": 0.0,
            "current": 0.25,
            "water_depth": 4.0,
            "air_temperature": -3.0,
            "water_temperature": 0.5,
            "start_time": "09:30",
            "end_time": "12:15",
            "note": "Two\nlines",
            **{key: f"{key} 14.05.2026" for key in words},
        },
        "accuracy": dict.fromkeys(["draught", "breadth", "density", "mass", "distance", "reference"], 0.005),
        "hydrostatics": {
            "source": "12",
            "water_density": 1.025,
            "points": [
                {key: 1.5 + n for n, key in enumerate(point)},
                {"draught": 1.0, "displacement": 1234.567},
            ],
            "offsets": {
                "waterlines": [n / 7 for n in range(12)],
                "stations": [{"x": x, "half_breadths": [n * 0.4 for n in range(12)]} for x in (-30.0, 0.0)]
                + [{"x": 30.0, "half_breadths": [0.0] * 12, **{key: n / 4 for n, key in enumerate(lines)}}],
                "between": "straight",
                "ends": [{"z": 0.0, "aft": -28.0, "fore": 27.5}, {"z": 1.0, "fore": 31.0}],
                "sections": [
                    {"x": 0.0, "points": [[0.0, 0.0], [2.0, 0.5], [2.0, 0.5]]},
                    {"x": -1.0, "points": [[0.0, 1.0]]},
                ],
            },
            "pontoon": dict.fromkeys(
                ["length", "breadth", "depth", "rake_fore", "rake_aft", "rake_height"], 2.5
            ),
            "cross_curves": [
                dict.fromkeys(["displacement", "heel", "kn", "draught", "deck_angle", "flooding_angle"], 2.5)
            ],
            "at_waterline": {key: 2.5 + n for n, key in enumerate(point[:8]) if key != "volume"},
        },
        "survey": {
            "freeboards": [{"x": 0.0, "deck_height": 3.0, "port": 1.5, "starboard": 0.0, "breadth": 9.0}],
            "draughts": [
                {"x": 1.0, "port": 1.5, "starboard": 1.4, "breadth": 9.0},
                {"x": 2.0, "starboard": 1.4},
            ],
            "breadths": [{"x": -30.0, "breadth": 0.0}],
            "freeboards_after": [{**sides, "deck_height": 3.0}],
            "draughts_after": [sides],
            "moorings": [{"name": "Нос", "x": 1.0, "y": 2.0, "to_x": 3.0, "to_y": 4.0}],
        },
        "experiment": {
            "weights": [
                *loads,
                {"name": "А", "mass": 1.0, **place, "kind": "people", "after_survey": True},
                {
                    "name": "Б",
                    "mass": 1.0,
                    **place,
                    "kind": "water",
                    "after_survey": False,
                    "certificate": "№ 7",
                },
            ],
            "instruments": [
                {
                    "name": "2",
                    "kind": "pendulum",
                    "length": 4.0,
                    "x": 1.0,
                    "y": 2.0,
                    "place": "Трюм",
                    "calibration": "1.5",
                },
                {"name": "Нос, см", "kind": "u-tube", "length": 9.0},
                {"name": "Груз", "kind": "inclinometer"},
                {"name": "=B2", "length": 3.0},
            ],
            "steps": [
                {"readings": [250.125, [1.234, 300.5, -2.0], 0.125, "-"]},
                {
                    "moves": {"=A1": 8.0, "007": -1 / 3},
                    "rises": {"007": 0.5},
                    "readings": [1.0, [7.0], 0.0, 2.0],
                },
                {"rises": {"1,5": -0.2}, "readings": ["-", "-", "-", "-"], "set_aside": "Порыв ветра"},
                {
                    "moves": {"А + Б": 2.0},
                    "readings": [1e-05, 1 / 7, 3.0, 4.0],
                    "set_aside_readings": {"2": "=C3"},
                },
                {"moment": -12.5, "readings": [1.0, 2.0, 3.0, 4.0]},
            ],
        },
        "loads": {
            "surplus": loads,
            "missing": loads[:1],
            "tanks": [{**loads[1], **surface}],
            "relocated": [{**loads[2], "to_x": 1.0, "to_y": 2.0, "to_z": 3.0}],
        },
        "approved": {
            "displacement": 800.0,
            "x_g": 0.1,
            "y_g": 0.2,
            "z_g": 3.0,
            "source": "№ 5",
            "h": 1.0,
            "sister": True,
        },
        "roll": {"series": [{"rolls": 5.0, "seconds": 31.2}]},
        "hull": {
            "bilge": "chine",
            "chine_height": 0.4,
            "bottom": "stepped",
            "twin_spacing": 6.5,
            "watertight_above_deck": True,
            "deck": [
                {"x": 0.0, "breadth": 6.1, "height": 2.6, "shell_breadth": 6.0},
                {"x": 1.0, "breadth": 0.0, "freeboard": 1.0},
            ],
            "keel": [{"x": 1.0, "z": 0.1}],
            "points": [{"x": 1.0, "y": -2.9, "z": 1.2, "error": 0.01}],
            "slip": {"plumb_line": 4.0, "aft_height": 0.4, "fore_height": 0.9, "heel": 0.5, "plating": 0.008},
            "slip_points": [{"x": 1.0, "distance": 1.1, "height": 1.7, "side": "port", "plumb_line": 4.1}],
            "openings": [{"name": "Vent", **place}],
            "windage": [{"name": "Рубка", "area": 120.0, "z": 4.3}],
        },
        "service": {
            "criteria": "maritime",
            "voyage": "cabin",
            "navigation_area": "R2-RSN(4,5)",
            "top_speed": 24.0,
            "turning_moment": 9.0,
            "bilge_keel_area": 0.0,
            "crowding": [{"name": "Deck", "y": 3.0, "area": 20.0, "seats": 12, "rise": 2.5}],
            **dict.fromkeys(["all_openings", "paddles", "class_o_waters"], True),
            **{"wave_height": 2.0, "lifting_waters": "exposed", "crane_heel": 5.0, "wind_region": 3},
            "towing": {"pull": 60.0, **place, "propeller_z": 0.5, "drive": "azimuth", "drive_distance": 8.0},
            "icing": {"deck_area": 300.0, "deck_z": 4.0, "share": 0.5},
            "ballast": place,
        },
        "loading": [
            {"name": "Total mass", "water_density": 1.01, "passengers": 0, "loads": loads[:2]},
            {"name": "Порожнем"},
            {
                "name": "Lifting",
                "ice": True,
                "loads": [{**loads[0], "vary": True}],
                "people": [{"name": "Riggers", "count": 4, **place, "crew": True}],
                "hook": loads[:1],
                "moments": [{"name": "Ramp", "moment": -4.0}],
            },
            {"name": "10", "loads": [{**loads[0], "side_area": 4.0}], "tanks": [{**loads[1], **surface}]},
        ],
        "booklet": dict.fromkeys(
            ["number", "organisation", "author", "checker", "approver", "instructions"], "Text"
        ),
        "worst_condition": {"displacement": 900.0, "h": 1.5, "max_lever": 0.4},
        "processing": {"rules": "river", "method": "auto", "source": "points"},
        "plan": {"draught": 1.5, "trim": -0.1, "z_g": 3.1, "h": 2.5, "heel": 3.0, "travel": 8.0},
        "particulars": _every_particular(),
    }


def every_notation():
    """A record with each key that only says how the others are written."""
    instruments = [
        {"name": "Aft", "length": "29 ft 6 in", "rises_to": "port"},
        {"name": "Tube", "kind": "u-tube", "length": 30.0},
        {"name": "Given", "kind": "tangent"},
        {"name": "Момент", "kind": "inclinometer"},
    ]
    legs = {"port": [20.0, 20.5, 20.25], "starboard": [19.0, 18.5, 18.75]}
    steps = [
        {"readings": [0.0, 0.0, 0.0, 0.0]},
        {"moment": 125.0, "readings": ["64 mm S", legs, 0.0086, "2°17′"]},
        {"total_moment": "125 P", "readings": [["1 1/2", 1.75], "-", -0.0172, "2.0 S"]},
        {
            "positions": {"A": "4.2 ПрБ", "B": -3.0},
            "readings": [1.0, {"port": 1.0, "starboard": 2.0}, 0.0, 1.0],
        },
    ]
    weights = [{"name": "A", "mass": 10.0, "y": "12 P"}, {"name": "B", "mass": "2240 lb", "y": 0.0}]
    offsets = {
        "waterlines": [0.0, "1 m"],
        "stations": [{"x": "9' 6\"", "half_breadths": [1.0, 2.0], "deck": 9.0}],
    }
    point = {"draught": 5.0, "volume": 35000.0, "tonnes_per_cm": 12.0, "moment_to_trim": 300.0}
    return {
        "units": {"length": "ft", "mass": "LT", "reading": "in"},
        "vessel": {"name": "Ship", "length": 200.0, "breadth": "10 m", "x_positive": "aft"},
        "conditions": {"water_density": [1.018, 1.02, "1019 kg/m³"]},
        "hydrostatics": {"at_waterline": {"displacement": 9000.0}, "points": [point], "offsets": offsets},
        "experiment": {
            "weights": weights,
            "instruments": instruments,
            "steps": steps,
            "readings_are": "positions",
        },
        "particulars": {"deadweight": 500.0, "speed": 20.0},
    }


def _every_particular():
    choices = {
        "architectural_type": "III", "river_class": "R", "propulsor": "waterjet",
        "superstructure_material": "aluminium", "engine_kind": "gas-turbine",
    }  # fmt: skip
    return choices | {
        key: 0.5 + n / 100 if key.endswith(("ratio", "coefficient")) else 2.0 + n
        for n, key in enumerate(Particulars.model_fields)
        if key not in choices
    }


def given(trial):
    """What a trial's file gives itself. A default counts as different, since it prints an assumption."""
    values = trial.model_dump(exclude_unset=True, exclude={"format"})
    return {key: value for key, value in values.items() if value != {}}


@cache
def main_trial():
    return read_trial(MAIN_SAMPLE)


@cache
def _grids(lang):
    """Without the many sheets that the sample leaves empty, which only take time."""
    unused = [*STAGES["stability"], "at_waterline", "draughts_after", "sections", "ends"]
    names = [sheet_name(sheet, Wording(lang)) for sheet in unused]
    grids = read_sheets(trial_workbook(given(main_trial()), Wording(lang)), "")
    return [grid for grid in grids if grid.name not in names]


class Sheets(dict):
    """The main sample as {sheet: {(row, column): value}}, saved again without its formatting."""

    def __init__(self, folder, lang="ru"):
        super().__init__((grid.name, copy.copy(grid.cells)) for grid in _grids(lang))
        self.path = folder / "trial.xlsx"
        self.merged = []

    def set(self, sheet, **values):
        """Set cells by address; None clears one."""
        for address, value in values.items():
            self.setdefault(sheet, {})[xl_cell_to_rowcol(address)] = value

    def move(self, sheet, where):
        """Move each cell to `where(row, column)`."""
        self[sheet] = {where(*position): value for position, value in self[sheet].items()}

    def change(self, sheet, how):
        """Replace each value by `how(value)`."""
        self[sheet] = {position: how(value) for position, value in self[sheet].items()}

    def save(self):
        self.path.write_bytes(workbook_bytes(self, self.merged))
        return self.path

    def read(self):
        return read_trial(self.save())

    def refusal(self, lang="en"):
        with pytest.raises(InputError) as caught:
            self.read()
        return caught.value.describe(lang).replace(f"{self.path}, ", "")


def repacked(data, change):
    """Return a zip archive with `change(name, content)` for each part."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return file.getvalue()


def workbook_bytes(sheets, merged=()):
    """Write cells plainly. A tuple is a formula and its stored value."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd.mmm"}) as workbook:
        for name, cells in sheets.items():
            sheet = workbook.add_worksheet(name)
            for cell_range in (cell_range for where, cell_range in merged if where == name):
                sheet.merge_range(cell_range, None)
            for (row, column), value in cells.items():
                if isinstance(value, tuple):
                    sheet.write_formula(row, column, value[0], None, value[1])
                elif isinstance(value, str):
                    sheet.write_string(row, column, value)
                else:
                    sheet.write(row, column, value)
    return file.getvalue()
