"""A recovered hull in the protocol and in files: another calculation on the printed numbers agrees."""

import re
from functools import cache

import numpy as np
import pypdfium2
import pytest
import trimesh
from handbooks import five_rows, measured
from pytest import approx
from trials import BREADTH, DEPTH, LENGTH, box_trial

from inclining.document.blocks import Document, Figure, Paragraph, Table
from inclining.document.saving import render
from inclining.language.wording import Wording
from inclining.lines import hull_lines
from inclining.model.trial import Trial
from inclining.process import process_trial
from inclining.recover import recover_hydrostatics
from inclining.report.lines.files import render_lines
from inclining.report.recovery.document import recovery_document
from inclining.report.sources.working import for_reference, working


def blocks(result, wording):
    return [*working(result, wording), *for_reference(result, wording)]


SURFACE = {"draught": 1.5, "trim": -0.3, "sag": 0.02}


@cache
def worked(deck=False, aft=False):
    """The double-ender, with her waterline and perhaps her deck taped."""
    data = box_trial(h=1.2, mass=2.0, **SURFACE)
    data["vessel"]["file_runs_aft"] = aft
    data["hydrostatics"]["points"] = five_rows()
    data["survey"]["breadths"] = measured(SURFACE["draught"], SURFACE["trim"])
    if deck:
        xs = np.linspace(-LENGTH / 2, LENGTH / 2, 11).tolist()
        edge = [{"x": x, "breadth": BREADTH * (1 - (2 * x / LENGTH) ** 2), "height": DEPTH} for x in xs]
        data["hull"] = {"deck": edge}
    return process_trial(Trial.model_validate(data))


def printed_offsets(found):
    """Return x, y and z in metres, read from the text of a PDF."""
    tables = tuple(b for b in found if isinstance(b, Table) and str(b.title).startswith("Table of offsets"))
    pages = pypdfium2.PdfDocument(render(Document("", "en", tables), ".pdf"))
    text = (
        "\n".join(page.get_textpage().get_text_range() for page in pages).replace("−", "-").replace("\r", "")
    )
    sections = {}
    for x, y, z in re.findall(r"^(\S+) y ([-\d. ]+)$.*?^\1 z ([-\d. ]+)$", text, re.M | re.S):
        sections.setdefault(float(x), []).extend(zip(y.split(), z.split(), strict=True))
    points = np.array([sections[x] for x in sorted(sections)], dtype=float) / 1000
    return np.array(sorted(sections)), points[..., 0], points[..., 1]


def integrated(x, y, z, draught, trim=0.0, sag=0.0):
    """Return V, x_c, z_c and r by thin slices, each section cut into trapezoids below the water."""
    edges = np.linspace(x[0], x[-1], 2001)
    at, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    y, z = (np.array([np.interp(at, x, line) for line in values.T]) for values in (y, z))
    water = draught + trim * at / LENGTH - 4 * sag * (at / LENGTH) ** 2
    low, high = np.minimum(z[:-1], water), np.minimum(z[1:], water)
    slope = np.diff(y, axis=0) / np.where(np.diff(z, axis=0), np.diff(z, axis=0), np.inf)
    under, over = (y[:-1] + slope * (level - z[:-1]) for level in (low, high))
    area = ((under + over) * (high - low)).sum(axis=0)
    moment = ((under * (2 * low + high) + over * (low + 2 * high)) * (high - low) / 3).sum(axis=0)
    inertia = (2 / 3 * over**3 * ((z[:-1] < water) & (water <= z[1:]))).sum()
    return [area.sum() * step, area @ at / area.sum(), moment.sum() / area.sum(), inertia / area.sum()]


def agree(found, volume, x_c, z_c, r):
    assert found[1] == approx(x_c, abs=2e-4 * LENGTH)
    assert [found[0], *found[2:]] == approx([volume, z_c, r], rel=5e-4)


def said(found):
    return " ".join(str(block.text) for block in found if isinstance(block, Paragraph))


@pytest.mark.parametrize(("deck", "aft"), [(False, False), (True, True)])
def test_the_printed_offsets_give_the_protocols_figures(deck, aft):
    result, sign = worked(deck, aft), -1 if aft else 1
    found, hull = blocks(result, Wording("en")), result.solution.elements
    surface = SURFACE | {"trim": sign * SURFACE["trim"]}
    agree(integrated(*printed_offsets(found), **surface), hull.volume, sign * hull.x_c, hull.z_c, hull.r)
    assert "recovered, not measured" in said(found)
    assert ("stops a little above the waterline" in said(found)) is not deck


def test_the_printed_offsets_give_the_figures_beside_a_recovered_table():
    recovery = recover_hydrostatics(worked().trial, draughts=[1.2, 1.4], trims=[0.0, -0.2])
    found = recovery_document(recovery, "en").blocks
    (beside,) = (b for b in found if isinstance(b, Table) and str(b.title).startswith("The hull's own"))
    offsets = printed_offsets(found)
    for printed, row in zip(beside.rows, recovery.rows, strict=True):
        draught, trim, *figures = (cell.value for cell in printed.cells)
        agree(integrated(*offsets, draught, trim), *figures[::2])
        tabled = [row.values[key] for key in ("volume", "x_c", "z_c", "r")]
        assert np.add(figures[::2], figures[1::2]) == approx(tabled)


def test_each_given_figure_stands_beside_the_hulls_own():
    found = blocks(worked(True, True), Wording("en"))
    tables = [b for b in found if isinstance(b, Table) and "beside the hull's own" in str(b.title)]
    assert len(tables) == 3
    (deck,) = (table for table in tables if str(table.header[1]).startswith("Deck"))
    stations, y, _ = printed_offsets(found)
    for row in deck.rows:
        x, given, own, difference = (cell.value for cell in row.cells[:4] if isinstance(cell, Figure))
        assert (given, difference) == approx((BREADTH * (1 - (2 * x / LENGTH) ** 2), given - own))
        assert own == approx(2 * np.interp(x, stations, y[:, -1]), abs=1e-3)


@pytest.mark.parametrize("deck", [False, True])
def test_the_files_hold_the_protocols_hull_and_say_that_it_is_recovered(deck, tmp_path):
    result = worked(deck, deck)
    lines = hull_lines(result.trial)
    rows = render_lines(lines, ".csv", "en").decode().splitlines()
    points = np.loadtxt(rows[rows.index('"x, m","y, m","z, m"') + 1 :], delimiter=",")
    _, y, z = printed_offsets(blocks(result, Wording("en")))
    assert points[np.argsort(points[:, 0], kind="stable"), 1:] == approx(np.stack([y, z], 2).reshape(-1, 2))
    stl = render_lines(lines, ".stl")
    (tmp_path / "hull.stl").write_bytes(stl)
    assert trimesh.load_mesh(tmp_path / "hull.stl").is_volume
    first = pypdfium2.PdfDocument(render_lines(lines, ".pdf", "en"))[0].get_textpage().get_text_range()
    for text in (" ".join(rows[:5]), stl[:80].decode(), first):
        assert "recovered, not measured" in text
        assert ("stops" in text) is not deck
