"""Single values as people type them. Expected figures follow from the units' definitions."""

import datetime

import pytest

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.record import Record, RecordStep, Units
from inclining.model.trial import Conditions, Load, Point
from inclining.readers.values.fields import read_value
from inclining.readers.values.file_units import FileUnits, unit_name
from inclining.readers.values.schema import Kind, fields_of
from inclining.readers.values.units import parse_unit

FT, IN, LB = 0.3048, 0.0254, 0.45359237e-3
SHAPES = {
    **fields_of(Point),
    **fields_of(Conditions),
    **fields_of(Load),
    **{f"unit of {name}": shape for name, shape in fields_of(Units).items()},
    "moment": fields_of(RecordStep)["moment"],
    "reading": fields_of(RecordStep)["readings"].item,
}


def read(field, value):
    return read_value(value, SHAPES[field], ())


@pytest.mark.parametrize(
    ("field", "texts", "expected"),
    [
        (
            "z",
            "29 ft 6 in|29' 6\"|29'6\"|29′6″|29'-6\"|29' 6|29’ 6”|29' 6''|29.5'|29 фут 6 дюймов",
            29.5 * FT,
        ),
        ("z", "4' 6 3/8\"|4 ft 6-3/8 in|4'6⅜\"|54 3/8 inches", 54.375 * IN),
        ("z", "-3' 6\"|−3 ft 6 in", -3.5 * FT),
        ("z", '3/4 in|¾"|0\' 3/4"', 0.75 * IN),
        ("z", "1 м 25 см|125cm|1 250 мм", 1.25),
        ("y", "4.2 S|4,2 ПрБ|ПБ 4,2|S4.2|+4.2 stbd|420 cm to starboard|4,2 м на правый борт|4.2 (SB)", 4.2),
        ("y", "4.2P|4,2 ЛБ|4,2 л.б.|P 4.2|-4.2 port|4.2 m PS|4,2 влево|4.2 Р|4200 мм лев.", -4.2),
        ("y", "13' 9\" P|P 13 ft 9 in", -13.75 * FT),
        ("y", "ДП|CL|0 P", 0),
        ("trim", "0.6 aft|60 cm by the stern|0,6 м на корму|-0.6 A", -0.6),
        ("trim", "1' 6\" fwd|18 in by the head|1,5 фута на нос", 1.5 * FT),
        ("mass", "2 LT|2 long tons|4480 lb|4 480 lbs|2.24 ST|2.24 short tons", 4480 * LB),
        ("mass", "280 g|0,28 кг", 0.00028),
        ("moment", "10 LT·ft|10 ft-LT|10 ft LT S|22400 lb*ft|120 LT-in", 22400 * LB * FT),
        ("moment", "1,5 т·м ЛБ|-1.5 m·t|150 т·см P|-1500 кгс·м|-150000 кг·см", -1.5),
        ("volume", "100 ft³|100 cu ft|100 ft^3|100 куб. фут", 100 * FT**3),
        ("waterplane_area", "100 ft2|100 sq ft", 100 * FT**2),
        ("tonnes_per_cm", "10 LT/in", 22400 * LB / 2.54),
        ("moment_to_trim", "10 ft·LT/in", 22400 * LB * FT / 2.54),
        ("water_density", "64 lb/ft³", 64 * LB / FT**3),
        ("water_density", "1,018; 1,020", [1.018, 1.02]),
        ("wind", "10 mph", 4.4704),
        ("reading", "2°17′|2°17'|2° 17|2 deg 17 min|2º17’ ПрБ", 2 + 17 / 60),
        ("reading", "2°17'30\" P|-2°17′30″|ЛБ 2°17,5′", -2 - 17.5 / 60),
        ("reading", '2 1/2 in P|2½" P|6,35 см ЛБ', -63.5),
        ("reading", "12 P; 8 S", (-12, 8)),
    ],
)
def test_spellings(field, texts, expected):
    for text in texts.split("|"):
        assert read(field, text) == pytest.approx(expected, rel=1e-12), text


@pytest.mark.parametrize(
    ("field", "texts", "cause"),
    [
        ("mass", "5 tons|5 ton|5tons", "ambiguous_ton"),
        ("moment", "120 ft-tons|120 foot tons", "ambiguous_ton"),
        ("unit of mass", "ton|Tons", "ambiguous_ton"),
        ("y", "-4.2 S|+4,2 ЛБ|ПрБ −4,2", "sign_against_side"),
        ("z", "29 ft 14 in|6 in 29 ft|1 m 2 ft", "parts_overlap"),
        ("reading", "2°75′", "parts_overlap"),
        ("z", "4.2 S|4.2 kg|2°|29.5 ft 6 in|1/3 in|3/4 m|29-6|5 6", "not_a_number"),
        ("y", "4.2 S P|S|4.2 aft", "not_a_number"),
        ("mass", "1,250 lb", "ambiguous_number"),
        ("reading", "330/342|330 342", "several_readings"),
    ],
)
def test_refusals(field, texts, cause):
    for text in texts.split("|"):
        with pytest.raises(InputError) as caught:
            read(field, text)
        assert caught.value.faults[0].id == cause, text
        assert all(text in caught.value.describe(lang) for lang in LANGUAGES)


def test_a_list_of_people_and_a_time_of_day_are_text():
    assert read("commission", ["A. First", "B. Second"]) == "A. First\nB. Second"
    assert read("start_time", datetime.time(9, 30)) == "09:30"


def numbers(model):
    for name, shape in fields_of(model).items():
        while shape.items:
            shape = shape.item
        if shape.kind is Kind.TABLE:
            yield from numbers(shape.model)
        elif shape.kind is Kind.NUMBER:
            yield name, shape.unit


def test_no_number_escapes_the_files_units_by_oversight():
    """A new length or mass with no unit of its own would be left in feet or pounds."""
    pure = "scale rolls passengers seats bulkheads engines cars crew power engine_rpm allowable_stress "
    pure += "number count share wind_region cruising_range fuel_consumption fuel_reserve_factor"
    unitless = {name for name, unit in numbers(Record) if unit is None}
    assert {name for name in unitless if not name.endswith(("ratio", "coefficient", "unit_mass"))} == set(
        pure.split()
    )


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_name_of_every_unit_of_a_file_reads_back(lang):
    fields = {unit for _, unit in numbers(Record) if unit}
    for length in fields_of(Units)["length"].choices:
        for mass in fields_of(Units)["mass"].choices:
            for unit in map(FileUnits(length, mass).bare, fields):
                assert parse_unit(unit_name(unit, Wording(lang))) == unit
