"""Writing a file: whole or not at all, and never over a trial."""

import errno
import io
import os
import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest
from documents import document, loads

from inclining.document.saving import write_bytes, write_document
from inclining.language.errors import InputError
from inclining.report.blank.file import new_trial

DOCUMENT = document(loads(2))


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "протокол.pdf"
    path.write_bytes(b"earlier")
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def refusal(folder, path, protect=()):
    """Return the id of the message with which writing is refused, once sure that no file has changed."""
    before = contents(folder)
    with pytest.raises(InputError) as caught:
        write_document(DOCUMENT, path, protect)
    assert contents(folder) == before
    assert all(caught.value.describe(lang).startswith(f"{Path(path)}: ") for lang in ("ru", "en"))
    return caught.value.faults[0].id


def failing(error):
    def fail(*arguments):
        raise error

    return fail


@pytest.mark.parametrize(("name", "start"), [("a.PDF", b"%PDF"), ("a.docx", b"PK"), ("a.Xlsx", b"PK")])
def test_the_suffix_picks_the_format_and_an_earlier_output_is_replaced(tmp_path, name, start):
    write_document(document(loads(1)), tmp_path / name)
    first = contents(tmp_path)[name]
    write_document(DOCUMENT, tmp_path / name)
    assert list(contents(tmp_path)) == [name]
    assert contents(tmp_path)[name].startswith(start)
    assert contents(tmp_path)[name] != first


@pytest.mark.parametrize(
    ("step", "error", "message"),
    [
        ("os.fsync", OSError(errno.ENOSPC, "No space"), "disk_full"),
        ("os.fsync", OSError(errno.EIO, "I/O error"), "not_written"),
        ("pathlib.Path.replace", PermissionError(errno.EACCES, "Access is denied"), "held_open"),
    ],
)
def test_a_failure_leaves_the_earlier_file_and_no_litter(earlier, monkeypatch, step, error, message):
    monkeypatch.setattr(step, failing(error))
    assert refusal(earlier.parent, earlier) == message


@pytest.mark.parametrize("step", ["os.fsync", "inclining.document.pdf.render.render_pdf"])
def test_so_does_an_interruption(earlier, monkeypatch, step):
    monkeypatch.setattr(step, failing(KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt):
        write_document(DOCUMENT, earlier)
    assert contents(earlier.parent) == {earlier.name: b"earlier"}


def test_a_bad_target_is_named(tmp_path, earlier):
    (tmp_path / "folder.pdf").mkdir()
    earlier.chmod(0o444)
    assert refusal(tmp_path, earlier) == "read_only"
    assert refusal(tmp_path, tmp_path / "folder.pdf") == "not_a_file"
    assert refusal(tmp_path, tmp_path / "absent" / "a.pdf") == "no_folder"
    assert refusal(tmp_path, tmp_path / "trial.toml") == "unknown_suffix"
    assert refusal(tmp_path, tmp_path / ("a" * 300 + ".pdf")) == "not_written"


def test_an_input_is_not_replaced_under_another_spelling(tmp_path, earlier, monkeypatch):
    (tmp_path / "sub").mkdir()
    monkeypatch.chdir(tmp_path / "sub")
    assert refusal(tmp_path, f"../sub/../{earlier.name}", ["gone.csv", str(earlier)]) == "is_input"


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_nor_through_a_link(tmp_path, earlier, link):
    try:
        link(earlier, tmp_path / "link.pdf")
    except OSError:
        pytest.skip("this account or drive cannot make links")
    assert refusal(tmp_path, tmp_path / "link.pdf", [str(earlier)]) == "is_input"
    assert refusal(tmp_path, earlier, [str(tmp_path / "link.pdf")]) == "is_input"


def test_no_workbook_but_one_of_results_is_replaced(tmp_path):
    new_trial(tmp_path / "trial.xlsx", "ru", None)
    openpyxl.Workbook().save(tmp_path / "table.XLSX")
    (tmp_path / "damaged.xlsx").write_bytes(b"PK\x03\x04 and no more")
    write_document(DOCUMENT, tmp_path / "extended.xlsx")
    extended = openpyxl.load_workbook(tmp_path / "extended.xlsx")
    extended.create_sheet("Судно")
    extended.save(tmp_path / "extended.xlsx")
    assert [refusal(tmp_path, path) for path in tmp_path.iterdir()] == ["foreign_workbook"] * 4


def test_a_reading_typed_into_our_workbook_is_kept(tmp_path):
    path = tmp_path / "план.xlsx"
    write_document(DOCUMENT, path)
    book = openpyxl.load_workbook(path)
    book.active["F9"] = 292
    book.save(path)
    assert refusal(tmp_path, path) == "foreign_workbook"


def test_no_word_file_but_our_untouched_one_is_replaced(tmp_path):
    docx.Document().save(tmp_path / "letter.DOCX")
    (tmp_path / "password.docx").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(512))
    write_document(DOCUMENT, tmp_path / "правка.docx")
    edited = docx.Document(tmp_path / "правка.docx")
    edited.add_paragraph("Замечание эксперта")
    edited.save(tmp_path / "правка.docx")
    assert [refusal(tmp_path, path) for path in tmp_path.iterdir()] == ["foreign_document"] * 3


@pytest.mark.parametrize(("name", "styles"), [("a.docx", "word/styles.xml"), ("a.xlsx", "xl/styles.xml")])
def test_the_content_decides_and_not_the_packing(tmp_path, name, styles):
    path = tmp_path / name

    def repack(changed=None):
        write_document(DOCUMENT, path)
        with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as source, zipfile.ZipFile(path, "w") as copy:
            for part in reversed(source.namelist()):
                copy.writestr(part, source.read(part) + b" " * (part == changed))

    repack()
    repack(styles)
    assert refusal(tmp_path, path).startswith("foreign_")


@pytest.mark.parametrize("content", [b"", b"earlier"])
def test_what_is_no_word_file_at_all_is_replaced(tmp_path, content):
    (tmp_path / "a.docx").write_bytes(content)
    write_document(DOCUMENT, tmp_path / "a.docx")
    assert docx.Document(tmp_path / "a.docx").tables


def test_a_new_file_never_takes_the_place_of_another(earlier):
    with pytest.raises(InputError, match="already exists"):
        write_bytes(earlier, b"new", overwrite=False)
    assert earlier.read_bytes() == b"earlier"
