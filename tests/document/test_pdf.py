"""The PDF, as pdfium reads it."""

import re

import pypdfium2
import pytest
from documents import MARKUP, Z_G, chart, document, every_block, loads, wide

from inclining.document.blocks import (
    Approval,
    Chart,
    Charts,
    Document,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Row,
    Series,
    Signatures,
    Table,
)
from inclining.document.pdf.render import render_pdf

POINTS_PER_MM = 72 / 25.4


def opened(*blocks, **options):
    return pypdfium2.PdfDocument(render_pdf(document(*blocks, **options)))


def pages(*blocks, **options):
    return [page.get_textpage().get_text_range() for page in opened(*blocks, **options)]


def boxes(page):
    """Each visible character, with its left, bottom, right and top."""
    text = page.get_textpage()
    letters = ((text.get_text_range(n, 1), text.get_charbox(n)) for n in range(text.count_chars()))
    return [(letter, box) for letter, box in letters if letter.strip()]


def assert_within_margins(pdf):
    for page in pdf:
        for letter, (left, bottom, right, top) in boxes(page):
            assert 21 < left / POINTS_PER_MM <= right / POINTS_PER_MM < 198, letter
            assert 5 < bottom / POINTS_PER_MM <= top / POINTS_PER_MM < 284, letter


@pytest.mark.parametrize(("lang", "sheet"), [("ru", "Лист {} из 2"), ("en", "Sheet {} of 2")])
def test_every_page_is_a4_and_numbered(lang, sheet):
    pdf = pypdfium2.PdfDocument(render_pdf(every_block(lang)))
    assert len(pdf) == 2
    for number, page in enumerate(pdf, 1):
        assert [side / POINTS_PER_MM for side in page.get_size()] == pytest.approx([210, 297], abs=0.01)
        assert sheet.format(number) in page.get_textpage().get_text_range()
    assert [mark.get_title() for mark in pdf.get_toc()] == ["Протокол кренования", "1. Расчёт", "Акт"]


def test_every_font_is_embedded():
    data = render_pdf(every_block())
    fonts = re.findall(rb"/BaseFont /(\S+)", data)
    assert all(b"+DejaVuSans" in name for name in fonts)
    assert data.count(b"/FontFile2") == len(fonts) > 0


def test_the_same_document_gives_the_same_bytes(monkeypatch):
    first = render_pdf(every_block())
    render_pdf(document(Paragraph("Other letters: ξ, ъ")))
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert render_pdf(every_block()) == first


def test_markup_prints_as_typed_everywhere():
    (text,) = pages(
        Approval(((MARKUP,), ("",), ("",))),
        Heading(MARKUP),
        Paragraph(MARKUP, "warning"),
        Table((MARKUP,), (Row((MARKUP,)),), MARKUP),
        Charts((Chart(MARKUP, MARKUP, "", (Series((1.0,), (1.0,), "points", MARKUP),)),)),
        Signatures((("", MARKUP),)),
    )
    assert " ".join(text.split()).count(MARKUP) == 10


def test_a_character_that_the_font_lacks_is_spelt_as_its_code():
    (text,) = pages(Paragraph("Ёж ψθ 船 🚢 a\x00b"), Table(("船",), ()))
    assert "Ёж ψθ [U+8239] [U+1F6A2] a\ufffdb" in text
    assert text.count("[U+8239]") == 2


def test_a_subscript_is_smaller_and_lower():
    found = boxes(opened(Paragraph("g " + Z_G))[0])
    plain, index = (box for letter, box in found if letter == "g")
    assert index[3] < plain[3] - 1
    assert index[2] - index[0] < 0.8 * (plain[2] - plain[0])


@pytest.mark.parametrize("name", ["Щ" * 300, "ЩЩЩЩЩ " * 60, "Щ" * 3000], ids=["unbroken", "words", "a page"])
def test_a_long_name_wraps_and_loses_nothing(name):
    pdf = opened(
        Heading(name, 0),
        Paragraph(name, "failed"),
        Paragraph(Z_G + name, "formula"),
        Table((name, "m"), (Row((name, Figure(1.5, 1))),), name),
        Signatures((("", name),)),
    )
    assert_within_margins(pdf)
    assert sum(page.get_textpage().get_text_range().count("Щ") for page in pdf) >= 5 * name.count("Щ")


def test_long_names_do_not_push_a_chart_off_the_page():
    name = "Щ" * 3000
    series = (Series((1.0, 2.0), (1.0, 2.0), "points", name, tags=(name, name)),) * 30
    assert_within_margins(opened(Charts((Chart(name, name, name, series), chart()), "", 2)))


def test_nor_the_footer():
    assert_within_margins(pypdfium2.PdfDocument(render_pdf(Document("", "ru", (), "Щ\n" * 3000))))


def test_a_long_table_repeats_its_header_and_keeps_every_row():
    texts = pages(loads(150))
    assert len(texts) > 2
    assert all("Наименование Масса, т" in text for text in texts)
    assert all("Таблица грузов (продолжение)" in text for text in texts[1:])
    assert re.findall(r"Груз (\d+) (\d+),25", " ".join(texts)) == [(str(n), str(n)) for n in range(1, 151)]


@pytest.mark.parametrize("columns", [9, 40])
def test_a_wide_table_fits_with_its_numbers_whole(columns):
    assert_within_margins(opened(wide(columns)))
    (text,) = pages(wide(columns))
    assert re.findall(r"(\d+),125", text) == [str(1001 + n) for n in range(columns)]


@pytest.mark.parametrize("lines", range(40, 48))
def test_no_heading_ends_a_page_and_no_signature_begins_one(lines):
    filler = [Paragraph("Строка")] * lines
    texts = pages(*filler, Heading("Глава"), Heading("Раздел", 2), loads(30))
    assert any("Глава" in text and "Груз 2 " in text for text in texts)
    texts = pages(*filler, Paragraph("Принят", "passed"), Paragraph("Акты"), Signatures((("Эксперт", ""),)))
    assert any("Принят" in text and "Эксперт" in text for text in texts)


def test_an_item_divided_between_pages_has_one_bullet():
    texts = pages(Paragraph("слово " * 1200, "item"))
    assert [text.count("–") for text in texts] == [1, 0]


def test_page_breaks_leave_no_empty_page():
    assert (
        len(opened(PageBreak(), Paragraph("a"), PageBreak(), PageBreak(), Paragraph("b"), PageBreak())) == 2
    )


def test_a_struck_row_is_crossed_by_lines():
    def paths(style):
        page = opened(Table((), (Row(("Груз", Figure(1.0, 1)), style),)))[0]
        return len(list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])))

    assert paths("struck") == paths("plain") + 2


@pytest.mark.parametrize(("lang", "tick"), [("ru", "1,2"), ("en", "1.2")])
def test_a_charts_numbers_are_text_in_the_documents_language(lang, tick):
    (text,) = pages(Charts((chart(),)), lang=lang)
    assert tick in text.split()
    assert "Экстраполяция" in text
