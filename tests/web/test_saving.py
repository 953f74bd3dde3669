"""Nothing is lost: saves, comments, undo, kept copies, other writers and workbooks."""

import shutil
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pages import Tab

from inclining import process_trial, read_trial
from inclining.language.wording import Wording
from inclining.report.blank.file import trial_bytes
from inclining.web.store.folder import Folder
from inclining.web.store.opening import new_trial, open_trial
from inclining.web.store.text import rewritten, values_of

SAMPLES = Path(__file__).parents[2] / "samples"
TEXT = """\
# Measured in the backwater.
[vessel] # from the certificate
name = "Заря # 5"
length = 20.50 # between perpendiculars

[survey]
freeboards = [
  # from aft
  { x = -8, deck_height = 1.5, port = 0.60 }, # at the bollard
  { x = 0, deck_height = 1.4, port = 0.55 }, # amidships
  { x = 8, deck_height = 1.7, port = 0.90 }, # at the windlass
]

[[loads.surplus]] # one a table
name = "Tools"
"""


@pytest.fixture
def tab(tmp_path):
    (tmp_path / "a.toml").write_text(TEXT, encoding="utf-8")
    return Tab(tmp_path, "a.toml", "ru")


def copies(tab):
    return [path.read_text(encoding="utf-8") for path in (tab.path.parent / "backup").iterdir()]


def test_a_change_touches_only_its_own_line(tab):
    tab.type("0,560", "survey", "freeboards", 1, "port")
    tab.type("21", "vessel", "length")
    assert tab.path.read_text(encoding="utf-8") == TEXT.replace("0.55", "0.560").replace("20.50", "21")


def test_comments_outlive_their_values_and_stay_with_their_rows(tab):
    tab.type("", "vessel", "length")
    tab.send({"op": "remove", "place": ["survey", "freeboards", 0]})
    tab.send({"op": "remove", "place": ["loads", "surplus", 0]})
    text = tab.path.read_text(encoding="utf-8")
    assert tab.data.keys() == {"vessel", "survey"}
    assert "port = 0.55 }, # amidships" in text
    for comment in ("between perpendiculars", "from aft", "at the bollard", "one a table", "certificate"):
        assert text.count(comment) == 1


@pytest.mark.parametrize(
    ("typed", "saved"),
    [
        ("6,07", 6.07),
        ("−3", -3),
        ("007", 7),
        ("29 ft 6 in", "29 ft 6 in"),
        ('6..0"\\', '6..0"\\'),
        ("nan", "nan"),
    ],
)
def test_whatever_is_typed_is_saved(tab, typed, saved):
    tab.type(typed, "vessel", "breadth")
    assert tab.data["vessel"]["breadth"] == saved


def test_a_comma_that_may_part_thousands_is_left_for_the_readers_to_ask_about(tab):
    english = Tab(tab.path.parent, "a.toml", "en")
    english.type("1,250", "loads", "surplus", 0, "mass")
    assert english.data["loads"]["surplus"][0]["mass"] == "1,250"
    assert "1250" in english.screen("loads")


def test_the_original_is_kept_once_with_its_encoding_and_line_ends(tmp_path):
    original = TEXT.replace("\n", "\r\n").encode("cp1251")
    (tmp_path / "a.toml").write_bytes(original)
    tab = Tab(tmp_path, "a.toml")
    assert "backup" in tab.type("5", "vessel", "breadth")["message"]
    assert not tab.type("6", "vessel", "breadth")["message"]
    assert [path.read_bytes() for path in (tmp_path / "backup").iterdir()] == [original]
    assert tab.data["vessel"]["name"] == "Заря # 5"
    assert b"\n" not in tab.path.read_bytes().replace(b"\r\n", b"")


def test_a_file_that_the_page_made_needs_no_copy(tmp_path):
    tab = Tab(tmp_path, new_trial(Folder(tmp_path), "Заря", "given", Wording("ru")))
    tab.type("5", "vessel", "breadth")
    assert not (tmp_path / "backup").exists()
    assert new_trial(Folder(tmp_path), "Заря", "given", Wording("ru")) == "Заря (2).toml"


def test_undo_and_redo_outlive_the_server_and_take_back_a_field_at_a_time(tab):
    tab.type("4", "vessel", "breadth")
    tab.send({"op": "set", "place": ["vessel", "breadth"], "text": "4,5", "amend": True})
    tab.type("2", "vessel", "depth")
    later = Tab(tab.path.parent, "a.toml")
    later.send({"op": "undo"})
    assert (later.data["vessel"]["breadth"], later.data["vessel"].get("depth")) == (4.5, None)
    later.send({"op": "undo"})
    assert later.path.read_text(encoding="utf-8") == TEXT
    later.send({"op": "redo"})
    assert later.data["vessel"]["breadth"] == 4.5


def test_a_change_on_disk_keeps_both_versions(tab):
    tab.path.write_text(theirs := TEXT.replace("20.50", "30"), encoding="utf-8")
    answer = tab.type("5", "vessel", "breadth")
    assert tab.path.read_text(encoding="utf-8") == theirs
    assert answer["kept"] in answer["message"]
    tab.send({"op": "restore", "text": answer["kept"]})
    assert (tab.data["vessel"]["length"], tab.data["vessel"]["breadth"]) == (20.5, 5)
    assert theirs in copies(tab)


def test_a_stale_tab_does_not_overwrite_another(tab):
    other = Tab(tab.path.parent, "a.toml")
    other.type("2", "vessel", "depth")
    assert tab.type("5", "vessel", "breadth")["kept"]
    assert tab.data["vessel"].keys() == {"name", "length", "depth"}
    assert any("breadth = 5" in text for text in copies(tab))


def test_a_change_whose_answer_was_lost_is_not_made_twice(tab):
    before, removal = tab.version, {"op": "remove", "place": ["survey", "freeboards", 0]}
    tab.send(removal)
    tab.version = before
    assert not tab.send(removal)["kept"]
    assert [row["x"] for row in tab.data["survey"]["freeboards"]] == [0, 8]


def test_a_locked_file_is_left_alone_and_the_change_is_kept_beside_it(tab):
    (lock := tab.path.with_name("~$a.toml")).touch()
    assert "unsaved" in tab.type("5", "vessel", "breadth")["message"]
    assert tab.path.read_text(encoding="utf-8") == TEXT
    assert any("breadth = 5" in text for text in copies(tab))
    lock.unlink()
    tab.type("5", "vessel", "breadth")
    assert tab.data["vessel"]["breadth"] == 5


def test_a_deleted_file_is_written_again(tab):
    tab.path.unlink()
    tab.type("5", "vessel", "breadth")
    assert tab.data["vessel"] == {"name": "Заря # 5", "length": 20.5, "breadth": 5}


def test_a_file_that_is_not_toml_is_shown_as_text_and_can_be_mended(tmp_path):
    (tmp_path / "a.toml").write_text("[vessel]\nlength = 20,5\n")
    tab = Tab(tmp_path, "a.toml")
    assert "length = 20,5" in tab.screen("vessel")
    assert "20.5" in tab.type("5", "vessel", "breadth")["message"]
    tab.send({"op": "text", "text": "[vessel]\nlength = 20.5\n"})
    assert 'value="20.5"' in tab.screen("vessel")


def test_a_workbook_is_never_written_and_its_copy_gives_the_same_result(tmp_path):
    book = Path(shutil.copy(SAMPLES / "project-305.xlsx", tmp_path))
    original, folder, words, said = book.read_bytes(), Folder(tmp_path), Wording("en"), []
    book.with_name(f"~${book.name}").touch()
    tab = Tab(tmp_path, open_trial(folder, book.name, words, said))
    assert [notice.id for notice in said] == ["workbook.locked", "workbook.copied"]
    copy, own = (process_trial(read_trial(path), method="power-law") for path in (tab.path, book))
    assert copy.lightship == own.lightship
    tab.type("Owner", "vessel", "owner")
    assert book.read_bytes() == original
    assert open_trial(folder, book.name, words) == tab.path.name
    book.write_bytes(original + b"\0")
    assert "has changed since" in tab.screen("vessel")
    assert open_trial(folder, book.name, words) == tab.path.name


KEYS = st.sampled_from(["vessel", "survey", "loads", "surplus", "freeboards", "name", "Группа 1", "a.b"])
VALUES = st.recursive(
    st.one_of(st.integers(-9, 9), st.floats(allow_nan=False), st.booleans(), st.text(max_size=4)),
    lambda inner: st.one_of(st.lists(inner, max_size=3), st.dictionaries(KEYS, inner, max_size=3)),
    max_leaves=8,
)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.dictionaries(KEYS, VALUES, max_size=2))
def test_any_values_are_written_exactly_and_with_every_comment(changes):
    old = values_of(TEXT)
    text = rewritten(TEXT, old, old | changes)
    assert tomllib.loads(text) == old | changes
    assert all(comment in text for comment in ("backwater", "perpendiculars", "bollard", "one a table"))


def test_a_workbook_not_yet_filled_in_opens(tmp_path):
    (tmp_path / "blank.xlsx").write_bytes(trial_bytes({}, ".xlsx", "en"))
    assert open_trial(Folder(tmp_path), "blank.xlsx", Wording("en")) == "blank.toml"


def test_a_spoilt_snapshot_is_never_trusted(tab):
    tab.type("5", "vessel", "breadth")
    for snapshot in tab.path.parent.glob(".inclining/a.toml/*.toml"):
        snapshot.write_bytes(b"")
    tab.type("2", "vessel", "depth")
    assert tab.data["vessel"] == {"name": "Заря # 5", "length": 20.5, "breadth": 5, "depth": 2}
    tab.send({"op": "undo"})
    assert "повреждено" in tab.send({"op": "undo"})["message"]
    assert tab.data["vessel"] == {"name": "Заря # 5", "length": 20.5, "breadth": 5}


def test_a_file_with_the_longest_name_is_saved(tmp_path):
    (file := tmp_path / f"{'я' * 124}.toml").write_text(TEXT, encoding="utf-8")
    tab = Tab(tmp_path, file.name)
    tab.type("5", "vessel", "breadth")
    assert (tab.data["vessel"]["breadth"], copies(tab)) == (5, [TEXT])


def test_a_journal_that_another_program_holds_stops_no_edit_and_no_undo(tab, monkeypatch):
    replace = Path.replace

    def held(draft, target):
        if target.name == "journal.json":
            raise PermissionError
        return replace(draft, target)

    tab.type("4", "vessel", "breadth")
    monkeypatch.setattr(Path, "replace", held)
    assert not tab.type("5", "vessel", "breadth")["message"]
    assert not tab.type("2", "vessel", "depth")["message"]
    assert (tab.data["vessel"]["breadth"], tab.data["vessel"]["depth"]) == (5, 2)
    monkeypatch.undo()
    tab.send({"op": "undo"})
    assert (tab.data["vessel"]["breadth"], tab.data["vessel"].get("depth")) == (5, None)
