"""A user with the book corrects and ticks a set, and saves the office's own."""

import pytest
from boxes import Box, assess, checks
from pytest import approx

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.readers import criteria, rules
from inclining.report.confirming.draft import Draft
from inclining.report.confirming.entries import book_entries, how_to_type, new_fields

RU = Wording("ru")
BOX = Box(depth=3.0, z_g=2.5, opening=3.5)
BARGE = {"vessel": {"kind": "dry-cargo"}, "particulars": {"passengers": None, "river_class": "R"}}
SETS = [*(("criteria", name) for name in criteria.SHIPPED), *(("rules", name) for name in rules.SHIPPED)]


def ticked(draft, wording=RU, but=None):
    for entry in list(book_entries(draft, wording)):
        if entry.place != but:
            texts = {box.key: box.text for box in entry.boxes}
            draft = draft.corrected(entry.place, texts, "п. из книги", True, wording)
    return draft


def saved(draft, folder):
    (folder / "own.toml").write_bytes(draft.named("Наши нормы", "2019 г.", "Конструктор").as_file())
    return folder / "own.toml"


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize(("kind", "name"), SETS)
def test_what_the_boxes_show_reads_back_unchanged(kind, name, lang):
    draft, wording = Draft.of(kind, name), Wording(lang)
    for entry in book_entries(draft, wording):
        again = draft.corrected(entry.place, {box.key: box.text for box in entry.boxes}, "1", True, wording)
        assert again.figures(entry.place) == draft.figures(entry.place)


def test_only_a_wholly_confirmed_set_can_be_met(tmp_path):
    river = Draft.of("criteria", "river")
    assert not any(entry.confirmed for entry in book_entries(river, RU))
    partly = assess(BOX.data(**BARGE), saved(ticked(river, but=("tables", "a1")), tmp_path))
    assert (partly.provisional, partly.verdict) == (True, "cannot tell")
    whole = assess(BOX.data(**BARGE), saved(ticked(river), tmp_path))
    assert (whole.provisional, whole.verdict) == (False, "meets")
    assert (whole.criteria.title.ru, whole.criteria.edition.en) == ("Наши нормы", "2019 г.")


def test_damage_is_confirmed_too(tmp_path):
    data = BOX.data(**BARGE, hull={"bulkheads": [-24.0, -12.0, 0.0, 12.0, 24.0]})
    river = Draft.of("criteria", "river")
    assert assess(data, saved(ticked(river, but=("extents", 0)), tmp_path)).verdict == "cannot tell"
    assert assess(data, saved(ticked(river), tmp_path)).verdict == "meets"


def test_a_corrected_table_is_used(tmp_path):
    doubled = {"at": "1; 6", "rows.M": "1; 1", "rows.O": "1 1", "rows.R L": "400,5; 400,5"}
    draft = Draft.of("criteria", "river").corrected(("tables", "pressure"), doubled, "табл.", True, RU)
    found = assess(BOX.data(**BARGE), saved(draft, tmp_path)).conditions[0]
    assert found.levers.working["wind"][-2].values["pressure"] == 400.5


@pytest.mark.parametrize(
    ("texts", "clause", "fault"),
    [({"at": "1; 2"}, "1", "bad_table"), ({"at": "много"}, "1", "not_a_figure"), ({}, " ", "no_clause")],
)
def test_a_slip_is_refused(texts, clause, fault):
    with pytest.raises(InputError) as caught:
        Draft.of("criteria", "river").corrected(("tables", "a1"), texts, clause, True, RU)
    assert [each.id for each in caught.value.faults] == [fault]


def test_the_towline_can_be_added(tmp_path):
    tug = BOX.data(
        **BARGE | {"vessel": {"kind": "tug"}}, service={"towing": {"pull": 80.0, "x": 0.0, "z": 4.0}}
    )
    river = ticked(Draft.of("criteria", "river"))
    assert assess(tug, saved(river, tmp_path)).verdict == "cannot tell"
    typed = dict.fromkeys((box.key for box in new_fields(river, RU)), "") | {
        "title": "Рывок троса",
        "kind": "tug",
        "measure": "dynamic_moment",
        "factor": "1,5; тяга в кН; возвышение гака над водой",
        "end": "угол заливания; 0,5 * угол входа палубы в воду",
    }
    assert "тяга в кН" in str(how_to_type(RU))
    draft = river.with_criterion(typed, "п. из книги", RU)
    own, end = saved(draft, tmp_path), BOX.deck_angle / 2
    check = checks(tug, own)["own_1"]
    assert check.value == approx(1.5 * 80 * 2.5)
    assert check.limit == approx(9.81 * BOX.mass * BOX.area(0, end) / (end / 57.29578), rel=3e-3)
    assert assess(tug, own).verdict == "meets"
    assert draft.without(("criteria", len(river.data["criteria"]))).data == river.data


def test_the_trials_limits_are_confirmed_alike(tmp_path):
    draft = ticked(Draft.of("rules", "river")).corrected(
        ("limits", "shifts"), {"limit": "6"}, "п. 1", True, RU
    )
    own = rules.read_rules(saved(draft, tmp_path))
    assert (own.limits.shifts.limit, own.limits.shifts.source.ru, own.called("ru")) == (
        6,
        "п. 1",
        "Наши нормы",
    )
    assert {limit.mark for _, limit in own.limits if limit} == {"read"}


@pytest.mark.parametrize(
    ("place", "texts", "fault"),
    [
        (("criteria", 0), {"limit": "200 мм"}, "not_a_figure"),
        (("moments", "crowding"), {"person": "75"}, "in_kilograms"),
    ],
)
def test_a_figure_in_another_unit_is_refused(place, texts, fault):
    with pytest.raises(InputError) as caught:
        Draft.of("criteria", "river").corrected(place, texts, "п. из книги", True, RU)
    assert caught.value.faults[0].id == fault
