"""One trace, as different apps and loggers save it."""

import datetime
import math

import pytest
from pytest import approx

from inclining.language.errors import InputError
from inclining.readers.log import read_log

TIMES = [n / 2 for n in range(40)]
HEELS = [round(math.sin(n) - 0.25, 3) for n in range(40)]
START = datetime.datetime(2026, 5, 14, 23, 59, 50)  # the log runs past midnight


def at(seconds, form):
    return (START + datetime.timedelta(seconds=seconds)).strftime(form)


def text(head, line, tail=""):
    return head + "".join(line(t, a) + "\r\n" for t, a in zip(TIMES, HEELS, strict=True)) + tail


def russian(line):
    return lambda t, a: line(t, a).replace(".", ",")


# The text; the name and the unit of its last column; what is assumed.
LOGS = {
    "plain": (text("time_s,angle_deg\n", lambda t, a: f"{t},{a}"), "angle_deg", "deg", []),
    "quoted exponents": (
        text('"Time (s)","Tilt (°)"\n', lambda t, a: f"{t:.8E},{a:.8E}"), "Tilt (°)", "deg", [],
    ),
    "preamble and units row": (
        text("Прибор;ИН-3\nЧастота;2\n\nВремя;Крен\nмс;град\n", russian(lambda t, a: f"{t * 1000:.0f};{a};")),
        "Крен град", "deg", [],
    ),
    "iso": (
        text("# Units: degrees\n# stamp,Y\n", lambda t, a: at(t, f"%Y-%m-%dT%H:%M:%S.%f+03:00,{a}")),
        "Y", "deg", [],
    ),
    "whole seconds": (
        text("Дата\tВремя\tУгол\n", lambda t, a: at(t, f"%d.%m.%Y\t%H:%M:%S\t{a}°")), "Угол", "deg", [],
    ),
    "american": (text("Time,Roll\n", lambda t, a: at(t, f"%m/%d/%Y %I:%M:%S.%f %p,{a}")), "Roll", None, []),
    "month in words": (text("time;x\n", lambda t, a: at(t, f"%d %b %Y %H:%M:%S.%f;{a}")), "x", None, []),
    "colon before the fraction": (text("time,x\n", lambda t, a: at(t, f"%H:%M:%S:%f,{a}")), "x", None, []),
    "epoch and radians": (
        text("time,elapsed,roll [rad]\n", lambda t, a: f"{int((1.78e9 + t) * 1e9)},{t},{math.radians(a)}"),
        "roll [rad]", "rad", [],
    ),
    "spaces and no header": (text("", russian(lambda t, a: f"  {t}   {a}")), "2", None, ["time_assumed"]),
    "counter, circle and footer": (
        text("N;millis;Heel\n", lambda t, a: f"{2 * t:.0f};{t * 1000};{a % 360}", "End of log\n"),
        "Heel", None, ["lines_ignored"],
    ),
    "resaved by Excel": (text("t;a\n", lambda t, a: at(t, f"%M:%S,%f;{a}")), "a", None, ["time_assumed"]),
}  # fmt: skip


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("name", LOGS)
def test_every_form_gives_the_same_trace(name, encoding):
    content, *expected = LOGS[name]
    log = read_log(content.encode(encoding))
    (column,) = log.columns
    assert [column.name, column.unit, [notice.id for notice in log.notices]] == expected
    seconds, degrees = log.trace(0, column.unit or "deg")
    assert (seconds, degrees) == (approx(TIMES, abs=1e-5), approx(HEELS))


def test_several_columns_with_gaps_and_the_latest_first():
    lines = text("", lambda t, a: f"{t},{a},{'ERR' if t == 3 else a},21.5,0.1").splitlines()[::-1]
    log = read_log("\n".join(["t (s),Pitch,Roll (mrad),Temp (°C),Gyro (deg/s)", *lines]).encode())
    assert [(c.is_angle, c.unit) for c in log.columns] == [(True, None), (True, "mrad"), *[(False, None)] * 2]
    assert [(notice.id, notice.values["count"]) for notice in log.notices] == [("cells_ignored", 1)]
    seconds, degrees = log.trace(1, "mrad")
    assert (len(seconds), degrees[0]) == (39, approx(math.degrees(-0.25e-3)))


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("Nothing\nbut words\n", "no_table"),
        (text("angle\n", lambda t, a: f"{a}"), "no_table"),
        (text("x;y\n", lambda t, a: f"{a};{a}"), "no_time"),
        (text("time,angle\n", russian(lambda t, a: f"{t},{a}")), "decimal_commas"),
        (text("time;angle\n", lambda t, a: f"{t % 10};{a}"), "time_runs_back"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, fault):
    with pytest.raises(InputError) as caught:
        read_log(content.encode())
    assert [notice.id for notice in caught.value.faults] == [fault]
    assert caught.value.describe("ru") != caught.value.describe("en")


def heels(text):
    """Each column's angles in degrees, by its name."""
    log = read_log(text if isinstance(text, bytes) else text.encode())
    return {one.name: log.trace(n, one.unit)[1].tolist() for n, one in enumerate(log.columns)}


@pytest.mark.parametrize(
    ("header", "figure"),
    [
        ("roll (0.01 deg)", 150),
        ("Tilt [deg x1000]", 1500),
        ("heel_mdeg", 1500),
        ("Крен (1/10°)", 15),
        ("Крен, угл. мин", 90),
        ("tilt (arcsec)", 5400),
        ("Наклон, мм/м", 26.186),  # 1000 tan 1.5°
        ("Tilt (%)", 2.6186),
    ],
)
def test_the_unit_of_the_header(header, figure):
    assert heels(f"Time, s;{header}\n0;0\n1;{figure}\n2;0\n")[header] == pytest.approx([0, 1.5, 0], abs=1e-4)


def test_a_factor_that_is_no_known_unit_is_asked_about():
    assert read_log(b"t (s);roll (0.025 deg)\n0;0\n1;60\n2;0\n").columns[0].unit is None


@pytest.mark.parametrize("line", ["{t};{a};{side}", "{t};{side};{a}"])
def test_a_column_of_sides_signs_the_heel(line):
    rows = [(0, "0", ""), (1, "1,5", "ПрБ"), (2, "2", "ЛБ"), (3, "1", "ЛБ"), (4, "0,5", "ПрБ")]
    lines = [line.format(t=t, a=a, side=side) for t, a, side in [("Время, с", "Крен, град", "Борт"), *rows]]
    assert heels("\n".join(lines)) == {"Крен, град": [0, 1.5, -2, -1, 0.5]}


@pytest.mark.parametrize("port", ["2", "-2"])
def test_sides_beside_a_heel_that_dips_below_zero_or_has_its_sign(port):
    text = f"t (s);Heel (deg);Side\n0;-0.01;S\n1;1.5;S\n2;{port};P\n3;{port};P\n"
    assert heels(text) == {"Heel (deg)": [-0.01, 1.5, -2, -2]}


@pytest.mark.parametrize("names", [("bow", "stern"), ("1", "2")])
@pytest.mark.parametrize("in_blocks", [False, True])
def test_each_device_has_its_own_trace(names, in_blocks):
    rows = [(t, name, t + shift) for t in range(6) for name, shift in zip(names, (0, 0.5), strict=True)]
    rows = sorted(rows, key=lambda row: row[1]) if in_blocks else rows
    found = heels("time (s),Sensor,roll (deg)\n" + "".join(f"{t},{name},{a}\n" for t, name, a in rows))
    assert found == {
        f"roll (deg): {names[0]}": [0, 1, 2, 3, 4, 5],
        f"roll (deg): {names[1]}": [0.5, 1.5, 2.5, 3.5, 4.5, 5.5],
    }


def test_a_clock_of_hours_and_minutes():
    lines = [f"{14 + minute // 60}:{minute % 60:02};1" for minute in range(55, 65) for _ in range(30)]
    assert read_log("\n".join(["Time;Roll (deg)", *lines]).encode()).seconds[-1] == pytest.approx(598)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_zero_bytes_of_a_power_cut(encoding):
    data = "t (s),roll (deg)\n0,1\n1,2\n2,3\n".encode(encoding) + bytes(512)
    assert heels(data) == {"roll (deg)": [1, 2, 3]}
    assert [notice.id for notice in read_log(data).notices] == ["zero_bytes"]
