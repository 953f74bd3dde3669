"""The Word file: its structure as python-docx and lxml read it, and its pages as LibreOffice sets them."""

import io
import posixpath
import zipfile

import docx
import openpyxl
import pypdfium2
import pytest
from documents import MARKUP, document, drawing, every_block, loads, wide
from libreoffice import convert, needs_libreoffice
from lxml import etree

from inclining.document.blocks import (
    Chart,
    Charts,
    Document,
    Heading,
    PageBreak,
    Paragraph,
    Row,
    Series,
    Signatures,
    Table,
)
from inclining.document.docx.render import render_docx

# Word refuses a file whose elements are out of order. These are the sequences of the ISO/IEC 29500
# schemas, less the elements that the program has no use for.
ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd tabs spacing ind jc "
    "outlineLvl defRPr",
    "rPr": "rFonts b i strike noProof color sz vertAlign lang",
    "pBdr": "top left bottom right",
    "style": "name basedOn next qFormat pPr rPr tblPr",
    "tbl": "tblPr tblGrid tr",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar",
    "tblBorders": "top left bottom right insideH insideV",
    "tr": "trPr tc",
    "tc": "tcPr p",
    "tcPr": "tcW tcBorders shd vAlign",
    "chartSpace": "lang roundedCorners chart spPr txPr externalData",
    "chart": "title autoTitleDeleted plotArea legend plotVisOnly dispBlanksAs",
    "plotArea": "layout scatterChart valAx spPr",
    "manualLayout": "layoutTarget xMode yMode x y w h",
    "ser": "idx order tx spPr marker dLbls xVal yVal smooth",
    "dLbl": "idx tx dLblPos showLegendKey showVal showCatName showSerName showPercent showBubbleSize",
    "valAx": "axId scaling delete axPos majorGridlines title numFmt majorTickMark minorTickMark tickLblPos "
    "spPr crossAx crosses crossBetween majorUnit",
    "scaling": "orientation max min",
}


@pytest.fixture(scope="module")
def data():
    return render_docx(every_block())


@pytest.fixture(scope="module")
def package(data):
    return zipfile.ZipFile(io.BytesIO(data))


@pytest.fixture(scope="module")
def word(data):
    return docx.Document(io.BytesIO(data))


def parts(package):
    names = (name for name in package.namelist() if name.endswith((".xml", ".rels")) and "theme" not in name)
    return {name: etree.fromstring(package.read(name)) for name in names}


def local(element):
    return etree.QName(element).localname


def test_headings_and_lists_have_words_own_styles(word):
    styles = {paragraph.text: paragraph.style.name for paragraph in word.paragraphs}
    texts = ("Протокол кренования", "1. Расчёт", "Центр тяжести", "Первое допущение", "Рисунок 1. Кривые")
    assert [styles[text] for text in texts] == ["Title", "Heading 1", "Heading 2", "List Bullet", "Caption"]


def test_a_table_is_real_with_a_repeating_header_and_struck_rows(word):
    table = word.tables[2]
    assert [cell.text for cell in table.rows[1].cells] == [MARKUP, "12,35", "−0,500"]
    assert table.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    assert table.cell(0, 2).paragraphs[0].runs[1].font.subscript
    assert all(cell.paragraphs[0].runs[0].font.strike for cell in table.rows[3].cells)


def test_pages_are_a4_and_numbered_by_fields(word):
    section = word.sections[0]
    assert (section.page_width.mm, section.page_height.mm) == pytest.approx((210, 297), abs=0.05)
    assert section.footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


def test_a_chart_carries_its_data_in_a_workbook(package):
    sheet = openpyxl.load_workbook(io.BytesIO(package.read("word/embeddings/chart1.xlsx")))["Data"]
    for reference in parts(package)["word/charts/chart1.xml"].iterfind(".//{*}numRef"):
        cells = sheet[reference.findtext("{*}f").partition("!")[2].replace("$", "")]
        cached = [float(value.text) for value in reference.iterfind(".//{*}v")]
        assert cached == [cell.value for (cell,) in cells if cell.value is not None]
    assert [cell.value for cell in sheet["D"][:4]] == ["Кривая", 0.95, 1.05, 1.2]


def test_all_series_span_the_same_rows_or_libreoffice_would_drop_the_short_ones(package):
    counts = parts(package)["word/charts/chart1.xml"].iterfind(".//{*}numCache/{*}ptCount")
    assert {count.get("val") for count in counts} == {"6"}


def test_elements_keep_to_the_schemas_order(package):
    checked = set()
    for root in parts(package).values():
        for element in root.iter(*(f"{{*}}{name}" for name in ORDER)):
            places = [ORDER[local(element)].split().index(local(child)) for child in element]
            assert places == sorted(places), etree.tostring(element)
            checked.add(local(element))
    assert checked == set(ORDER)


def test_every_style_and_part_referred_to_exists(package, word):
    defined = {style.style_id for style in word.styles}
    assert set(word.element.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val")) <= defined
    for name, root in parts(package).items():
        for relation in root.iterfind("{*}Relationship"):
            target = posixpath.join(posixpath.dirname(name), "..", relation.get("Target"))
            assert posixpath.normpath(target).lstrip("/") in package.namelist()


def test_control_characters_break_no_part():
    name = "a\x00\x1b\ud800\uffff\x0b<&>\u202eb"
    plot = Chart(name, name, name, (Series((1.0,), (2.0,), "points", name, tags=(name,)),))
    blocks = (Heading(name), Table((name,), (Row((name,)),), name), Charts((plot,), name))
    data = render_docx(Document(name * 40, "ru", blocks, name))
    assert "word/charts/chart1.xml" in parts(zipfile.ZipFile(io.BytesIO(data)))
    assert docx.Document(io.BytesIO(data)).paragraphs[0].text == "a\ufffd\ufffd\ufffd\ufffd\n<&>b"


def chart_part(chart):
    data = render_docx(document(Charts((chart,), columns=2)))
    return parts(zipfile.ZipFile(io.BytesIO(data)))["word/charts/chart1.xml"]


def test_a_tag_stands_clear_of_the_lines_through_its_point():
    frame = Series((0.0, 10.0), (0.0, 10.0), "points")
    lines = (Series((2.0, 2.0), (1.0, 9.0)), Series((5.0, 5.0, 7.0), (9.0, 5.0, 5.0)))
    tagged = Series((2.0, 5.0, 9.0), (5.0, 5.0, 2.0), "points", tags=("1", "2", "3"))
    part = chart_part(Chart("", "x", "y", (frame, *lines, tagged)))
    assert [side.get("val") for side in part.iterfind(".//{*}dLblPos")] == ["r", "l", "t"]


def test_a_title_that_wraps_moves_the_plot_down():
    short, long = (
        float(chart_part(Chart(title, "x", "y", (Series((1.0,), (2.0,)),))).find(".//{*}y").get("val"))
        for title in ("Осадка", "Малый метацентрический радиус")
    )
    assert long > short


@needs_libreoffice
def test_signatures_share_a_page_with_their_table_wherever_it_falls(tmp_path):
    act = (loads(3), *(Paragraph(f"Note {n}", "item") for n in range(3)), Signatures((("Signer", ""),)))
    pages = ((PageBreak(), *[Paragraph("Text")] * lines, *act) for lines in range(30, 50))
    (tmp_path / "acts.docx").write_bytes(render_docx(document(*(block for page in pages for block in page))))
    (pdf,) = convert([tmp_path / "acts.docx"], "pdf", tmp_path)
    texts = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]
    assert ["Наименование" in text for text in texts if "Signer" in text] == [True] * 20


@needs_libreoffice
def test_a_drawing_keeps_its_words_wherever_it_falls(tmp_path):
    figure = Charts((drawing(), drawing()), "Caption")
    pages = ((PageBreak(), Heading("Part"), loads(rows), figure) for rows in (3, 25, 33, 42, 50, 75))
    (tmp_path / "drawn.docx").write_bytes(render_docx(document(*(block for page in pages for block in page))))
    (pdf,) = convert([tmp_path / "drawn.docx"], "pdf", tmp_path)
    assert sum(page.get_textpage().get_text_range().count("Нос") for page in pypdfium2.PdfDocument(pdf)) == 12


def test_the_same_document_gives_the_same_bytes(data, monkeypatch):
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert render_docx(every_block()) == data


@needs_libreoffice
def test_libreoffice_sets_the_pages(tmp_path):
    path = tmp_path / "protocol.docx"
    path.write_bytes(render_docx(document(*every_block().blocks, Paragraph("Далее"), loads(90), wide(12))))
    (pdf,) = convert([path], "pdf", tmp_path)
    texts = [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf)]
    assert all(f"Лист {number} из {len(texts)}" in text for number, text in enumerate(texts, 1))
    assert MARKUP in texts[0]
    assert "Экстраполяция" in texts[0]
    assert "Наименование Масса, т" in texts[2]
    assert all(f"{1001 + number},125" in " ".join(texts) for number in range(12))
