"""Blocks and messages on narrow screens and legacy code pages."""

import io
import re

import pytest
from documents import MARKUP, every_block, wide
from rich.console import Console

from inclining.document.blocks import Figure, Paragraph, Row, Table
from inclining.document.legacy import encodable
from inclining.document.terminal import make_console, say, show
from inclining.language.wording import Wording


def shown(*blocks, encoding="utf-8", width=80):
    """What a terminal shows. The stream is strict, so a character that it lacks fails the test."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="")
    console = Console(file=stream, width=width, height=25, force_terminal=True, color_system=None)
    show(blocks, Wording("ru"), console)
    stream.seek(0)
    return stream.read()


@pytest.mark.parametrize("encoding", ["utf-8", "cp866", "cp1251", "cp1252", "ascii"])
def test_every_block_fits_80_columns_in_any_code_page(encoding):
    long = "Щ" * 200
    table = Table(("Груз", "m"), (Row((long, Figure(1.0, 1))),))
    text = shown(*every_block().blocks, Paragraph(long, "item"), table, wide(30), encoding=encoding)
    assert max(map(len, text.splitlines())) <= 80
    assert "?" not in text
    assert re.findall(r"(\d+),125", text) == [str(1001 + n) for n in range(30)]


def test_numbers_stay_whole_on_a_screen_too_narrow_for_them():
    assert re.findall(r"\d+,125", shown(wide(2), width=12)) == ["1001,125", "1002,125"]


def test_markup_and_escape_codes_are_not_obeyed(capsys):
    say(make_console(), MARKUP + "\x1b[2J\u202e")
    assert capsys.readouterr().out == MARKUP + "\ufffd[2J\n"
    assert shown(Table((MARKUP,), (Row((MARKUP,)),), MARKUP), Paragraph(MARKUP)).count(MARKUP) == 4


def test_a_message_in_a_pipe_stays_on_one_line(capsys):
    say(make_console(stderr=True), "word " * 50)
    assert capsys.readouterr().err.count("\n") == 1


def test_what_is_set_aside_stands_in_brackets_which_are_explained():
    text = shown(Table(("h",), (Row((Figure(2.5, 2, struck=True),)),)))
    assert "[2,50]" in text
    assert "в квадратных скобках" in text


@pytest.mark.parametrize(
    ("encoding", "spelt"),
    [
        ("utf-8", "Щука: θ ≤ −2° ± 1 м³"),
        ("cp1251", "Щука: theta <= -2° ± 1 м3"),
        ("cp866", "Щука: theta <= -2° +/- 1 м3"),
        ("ascii", "Shchuka: theta <= -2 deg +/- 1 m3"),
    ],
)
def test_signs_that_a_code_page_lacks_are_spelt_out(encoding, spelt):
    assert encodable("Щука: θ ≤ −2° ± 1 м³", encoding) == spelt
