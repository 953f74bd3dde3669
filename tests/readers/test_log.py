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
    assert [(c.is_angle, c.unit) for c in log.columns] == [(True, None), (True, "rad"), *[(False, None)] * 2]
    assert [(notice.id, notice.values["count"]) for notice in log.notices] == [("cells_ignored", 1)]
    seconds, degrees = log.trace(1, "rad")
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
