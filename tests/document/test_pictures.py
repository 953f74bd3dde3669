"""Drawings and charts as they are laid out for every format, and as HTML."""

import io
import subprocess
import sys
import zipfile
from dataclasses import replace
from itertools import combinations

import pypdfium2
import pytest
from documents import MARKUP, chart, document, drawing, every_block
from lxml import etree, html
from pytest import approx

from inclining.document.blocks import Chart, Charts, Drawing, Heading, Row, Series, Signatures, Table
from inclining.document.html.render import render_html
from inclining.document.picture.layout import pictures
from inclining.document.picture.marks import Path, Words, guess
from inclining.document.saving import render
from inclining.language.wording import Wording


def laid_out(*figures):
    return pictures(Charts(figures), Wording("en"), 500)


def words(picture):
    return {mark.spans[0].text: mark for mark in picture.marks if isinstance(mark, Words)}


def box_size(picture):
    x, y = zip(*next(m for m in picture.marks if isinstance(m, Path) and m.opacity < 1).points, strict=True)
    return max(x) - min(x), max(y) - min(y)


@pytest.mark.parametrize(
    ("options", "size"),
    [
        ({}, (474, 118.5)),
        ({"height": 50}, (200, 50)),
        ({"scale": 3}, (120, 30)),
        ({"scale": 3, "stretch": 2}, (120, 60)),
    ],
)
def test_a_drawing_is_to_scale(options, size):
    assert box_size(*laid_out(drawing(**options))) == approx(size)


def test_a_mirrored_drawing_has_x_growing_to_the_left():
    usual, mirrored = (words(*laid_out(drawing(mirrored=flag)))["Нос"].at[0] for flag in (False, True))
    assert usual > 250
    assert usual + mirrored == approx(500)


def test_a_crowd_of_tags_does_not_overlap():
    tags = [mark for text, mark in words(*laid_out(drawing())).items() if text.startswith("Груз ")]
    assert len(tags) == 8
    for one, other in combinations(tags, 2):
        apart = [abs(a - b) for a, b in zip(one.at, other.at, strict=True)]
        assert apart[0] >= guess(one.spans[0], one.size) or apart[1] >= one.size - 1e-9


def test_a_low_chart_stands_in_line_under_a_plot():
    low = replace(chart(), height=50, series=(Series((500.0, 650.0), (-1200.0, 900.0), "points"),))
    frames = [
        next(m.points for m in picture.marks if isinstance(m, Path) and len(m.points) == 5)
        for picture in laid_out(chart(), low)
    ]
    assert [x for x, _ in frames[0]] == [x for x, _ in frames[1]]
    assert [frame[2][1] - frame[0][1] for frame in frames] == approx([150, 50])


def test_a_narrow_chart_leaves_out_numbers_that_would_touch():
    plot = Chart("", "", "", (Series((0.401, 0.699), (10.0, 20.0)),))
    (wide,), (narrow,) = (pictures(Charts((plot,)), Wording("en"), width) for width in (500, 130))
    assert "0.45" in words(wide)
    assert [text for text in words(narrow) if text.startswith("0.")] == ["0.40", "0.50", "0.60", "0.70"]


@pytest.mark.parametrize("suffix", [".pdf", ".docx"])
def test_a_drawing_of_nothing_or_of_one_point_is_rendered(suffix):
    figures = (Drawing(()), Drawing((Series((1.0,), (2.0,), "points", tags=("A",)),), "", "x", "y"))
    assert render(document(Charts(figures)), suffix).startswith((b"%PDF", b"PK"))


def test_word_gets_shapes_with_numbers_of_their_own():
    package = zipfile.ZipFile(io.BytesIO(render(document(Charts((drawing(), chart(), drawing()))), ".docx")))
    root = etree.fromstring(package.read("word/document.xml"))
    numbers = [element.get("id") for element in root.iter("{*}docPr", "{*}cNvPr")]
    assert len(set(numbers)) == len(numbers) > 40
    assert [text.text for text in root.iter("{*}t")].count("Нос") == 2


def test_a_landscape_page_is_wider_than_tall():
    (page,) = pypdfium2.PdfDocument(render(replace(document(Charts((drawing(),))), landscape=True), ".pdf"))
    assert page.get_size() == approx((841.9, 595.3), abs=0.1)


def test_html_has_every_block_and_nothing_that_a_strict_policy_forbids():
    root = html.fromstring(render_html(every_block()))
    assert not root.xpath("//script | //style | //@style | //@href | //@src")
    assert root.xpath("//p[@class='qualified']/text() | //ul/li/text()") == [
        "Первое допущение",
        "Принят с оговоркой",
    ]
    assert root.xpath("//tr[@class='total']/td[@class='number']/b/text()") == ["1234,5", "2,000"]
    assert [svg.findtext("title") for svg in root.iter("svg")] == ["Кривая z_g; Кривая z_g", "План"]


def test_a_users_text_stays_text_in_html_and_svg():
    name = f'{MARKUP}"><script>'
    plot = Chart(name, name, name, (Series((1.0,), (2.0,), "points", name, tags=("<script>",)),))
    blocks = (Heading(name), Table((name,), (Row((name,)),), name), Charts((plot,), name))
    root = html.fromstring(render_html(document(*blocks, Signatures(((name, name),)))))
    assert not root.xpath("//script | //b")
    assert {root.findtext(f".//{tag}") for tag in ("h2", "th", "td", "caption", "title")} == {name}


def test_html_needs_no_heavy_library():
    code = "import sys, inclining.document.html.render; print({'reportlab', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
