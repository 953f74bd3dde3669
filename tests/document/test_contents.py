"""The table of contents names the page on which each section begins."""

import re

import pypdfium2
import pytest
from libreoffice import convert

from inclining.document.blocks import Contents, Document, Heading, PageBreak, Paragraph
from inclining.document.saving import write_document

BLOCKS = (
    Heading("Title", 0),
    Contents("Contents"),
    *(PageBreak(), Heading("First"), Heading("Minor", 2), Paragraph("One")),
    *(PageBreak(), Paragraph("Two"), PageBreak(), Heading("Second"), Paragraph("Three")),
)


@pytest.mark.parametrize("suffix", [".pdf", ".docx"])
def test_each_main_heading_has_its_page(suffix, tmp_path):
    path = tmp_path / f"booklet{suffix}"
    write_document(Document("Title", "en", BLOCKS), path)
    (pdf,) = [path] if suffix == ".pdf" else convert([path], "pdf", tmp_path)
    text = pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()
    assert re.findall(r"(First|Minor|Second)[\s.]*(\d)", text) == [("First", "2"), ("Second", "4")]
