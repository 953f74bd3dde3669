"""Tracing a distorted, noisy picture of a known hull."""

import io
import json
import math
import tomllib

import numpy as np
import pytest
from pages import Tab, settled
from PIL import Image, ImageDraw
from pytest import approx

from inclining.hydrostatics.choice import choose_hull
from inclining.model.result import Floating
from inclining.readers import read_trial

# Parabolic waterlines over 40 m; frames are half ellipses up to 2 m, and upright to the deck at 3 m.
VESSEL = '[vessel]\nname = "Traced"\nlength = 40\nbreadth = 8\ndepth = 3\n'
VOLUME = math.pi / 4 * 8 * 2 * 2 / 3 * 40
FRAMES, GRID, SIZE = (-18, -13, -7, 0, 9, 15, 19), ((-4, 0), (4, 0), (4, 3), (-4, 3)), (1500, 800)


def frame(x, count):
    half, turn = math.copysign(4 * (1 - (x / 20) ** 2), x), np.linspace(0, math.pi / 2, count)
    return [*((half * math.sin(a), 2 - 2 * math.cos(a)) for a in turn), (half, 3)]


def pixel(y, z):
    """The sheet has shrunk unequally, lies askew, and was photographed at a slant."""
    depth = 1 + 0.012 * y + 0.02 * z
    return (740 + 160 * y + 9 * z) / depth, (680 - 5 * y - 172 * z) / depth


def scan(kind):
    picture = Image.new("L", SIZE, 215)
    lines = [frame(x, 60) for x in FRAMES] + [[(y, 0), (y, 3)] for y in range(-4, 5)]
    for line in lines + [[(-4, z), (4, z)] for z in range(4)]:
        ImageDraw.Draw(picture).line([pixel(*point) for point in line], fill=90, width=2)
    noisy = np.asarray(picture) + np.random.RandomState(1).normal(0, 18, SIZE[::-1])
    Image.fromarray(noisy.clip(0, 255).astype("uint8")).save(file := io.BytesIO(), kind)
    return file.getvalue()


def test_a_traced_body_plan_gives_the_hull(tab, served):
    expect = pytest.importorskip("playwright.sync_api").expect
    (path := served.folder / "ship.toml").write_text(VESSEL, encoding="utf-8")
    tab.goto(f"{served.address}?trial=ship.toml&step=hydrostatics&lang=en")
    tab.click("#trace-open")
    tab.set_input_files("#trace-file", {"name": "plan.jpg", "mimeType": "image/jpeg", "buffer": scan("JPEG")})
    expect(tab.locator("#trace-says")).to_contain_text("four crossings")
    box, hand = tab.locator("#trace-canvas").bounding_box(), np.random.RandomState(2)
    scale = min(round(box["width"]) / SIZE[0], round(box["height"]) / SIZE[1])

    def click(point, zoom=1.0):
        place = np.array(pixel(*point)) * scale * zoom + [box["x"], box["y"]] + hand.normal(0, 0.6, 2)
        tab.mouse.click(*place.tolist())

    for number, mark in enumerate(GRID, 1):
        click(mark)
        for axis, value in zip("yz", mark, strict=True):
            tab.fill(f"#trace-{axis}{number}", str(value))
    tab.mouse.move(box["x"] + 0.01, box["y"] + 0.01)
    tab.mouse.wheel(0, 100)  # out by one step, about the picture's corner
    for x in FRAMES:
        click((1, 2.5), 0.8)
        tab.keyboard.press("Control+z")
        for point in frame(x, 6):
            click(point, 0.8)
        tab.fill("#trace-x", str(x))
        tab.keyboard.press("Enter")
        expect(tab.locator("#trace-x")).to_have_value("")
    expect(tab.locator("#trace")).to_have_attribute("data-curves", "7")
    tab.screenshot(path=served.folder.parent / "trace.png")
    tab.click("#trace-close")
    settled(tab)
    expect(tab.locator("#measured")).to_contain_text("how far each lies outside her")
    tab.screenshot(path=served.folder.parent / "screen.png", full_page=True)

    rows = tomllib.loads(path.read_text(encoding="utf-8"))["hull"]["points"]
    misses = np.array([(row["y"], row["z"]) for row in rows]) - [
        point for x in FRAMES for point in frame(x, 6)
    ]
    assert np.abs(misses).max() < 3 * min(row["error"] for row in rows) < 0.06
    found = choose_hull(read_trial(path, "recover"), "auto", None).hull.at(Floating(2.0))
    assert abs(found.volume - VOLUME) < min(0.015 * VOLUME, 1.96 * found.covariance[0, 0] ** 0.5)


def traced(marks=GRID, x="5", size=1):
    known = [
        {"pixel": pixel(*at), "y": str(size * y), "z": str(size * z)}
        for at, (y, z) in zip(GRID, marks, strict=True)
    ]
    return {
        "op": "trace",
        "text": json.dumps({"marks": known, "x": x, "pixels": [pixel(*at) for at in frame(0, 3)]}),
    }


def test_points_are_saved_in_the_files_units_and_shown_before_there_is_a_hull(tmp_path):
    text = '[units]\nlength = "mm"\n[vessel]\nname = "A"\nlength = 40000\nbreadth = 8000\n'
    (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
    page = Tab(tmp_path, "ship.toml")
    page.send(traced(size=1000))
    assert page.data["hull"]["points"][2] == approx({"x": 5, "y": 4000, "z": 2000, "error": 16}, abs=2)
    assert "measured so far" in page.screen("hydrostatics")
    sheets = page.client.get("/download", query_string=page.where | {"what": "slip.pdf"})
    assert sheets.data.startswith(b"%PDF")


def test_marks_that_are_no_grid_save_nothing(tmp_path):
    (tmp_path / "ship.toml").write_text(VESSEL, encoding="utf-8")
    page = Tab(tmp_path, "ship.toml")
    assert "swapped" in page.send(traced([GRID[at] for at in (1, 0, 2, 3)]))["message"]
    assert "type its x" in page.send(traced(x=" "))["message"]
    assert "hull" not in page.data


def test_a_page_of_a_pdf_is_a_picture_and_the_limits_hold(tmp_path):
    (tmp_path / "ship.toml").write_text(VESSEL, encoding="utf-8")
    page = Tab(tmp_path, "ship.toml")

    def sent(data, number=1):
        form = {"file": (io.BytesIO(data), "plan"), "page": number}
        return page.client.post("/trace/picture", query_string=page.where, data=form)

    assert Image.open(io.BytesIO(sent(scan("PDF")).data)).width == approx(5000, abs=1)
    assert "no page 2" in sent(scan("PDF"), 2).json["message"]
    assert "not a PNG" in sent(b"plain text").json["message"]
    Image.new("1", (8000, 7000)).save(huge := io.BytesIO(), "PNG")
    assert "50 megapixels" in sent(huge.getvalue()).json["message"]
