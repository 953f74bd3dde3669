"""The sheets for the slip, and the lines of a taped or recovered hull as they are filed."""

import math
import re
from pathlib import Path

import ezdxf
import numpy as np
import pypdfium2
import pytest
from pytest import approx
from typer.testing import CliRunner

from inclining.cli.app import app
from inclining.lines import hull_lines
from inclining.readers import read_trial
from inclining.report.lines.cuts import faired

ROOT = Path(__file__).parents[2]
LAUNCH = re.search(r"```toml\n(.*?)```", (ROOT / "docs/manual/taping.md").read_text(encoding="utf-8"), re.S)[
    1
]


def run(folder, text, command, output, *more):
    (folder / "trial.toml").write_text(text, encoding="utf-8")
    return CliRunner().invoke(app, [command, str(folder / "trial.toml"), "-o", str(folder / output), *more])


def words(path):
    return " ".join(
        " ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(path)
    )


@pytest.mark.parametrize(("lang", "stamp"), [("en", "faired through measured"), ("ru", "по обмеру")])
def test_the_stamp_says_that_she_was_measured(tmp_path, lang, stamp):
    assert run(tmp_path, LAUNCH, "hull", "lines.pdf", "--lang", lang).exit_code == 0
    printed = words(tmp_path / "lines.pdf")
    assert stamp in printed
    assert not re.search("не обмерен|not measured", printed)


def test_the_dxf_has_her_frames_as_splines_at_full_size(tmp_path):
    for _ in range(2):  # the program's own file may be replaced
        assert run(tmp_path, LAUNCH.replace('"Launch"', '"Ока %%d"'), "hull", "lines.dxf").exit_code == 0
    document = ezdxf.readfile(tmp_path / "lines.dxf")
    space = document.modelspace()
    assert not document.audit().has_errors
    frames = np.array(
        [point for spline in space.query('SPLINE[layer=="FRAMES"]') for point in spline.flattening(1)]
    )
    assert (frames[:, 0].max(), np.ptp(frames[:, 1])) == approx((2600, 1600), abs=15)
    assert any("Ока % %d" in text.dxf.text for text in space.query("TEXT"))


def test_a_drawn_curve_is_an_arc_and_a_corner_stays_one():
    turn = np.linspace(0, math.pi / 2, 8)
    assert np.hypot(*faired(np.column_stack([np.sin(turn), np.cos(turn)]))[3:-3].T) == approx(1, abs=1e-4)
    box = faired(np.array([(0, 0), (1, 0), (2, 0), (2, 1), (2, 2.0)]))
    assert ((box[:, 1] == 0) | (box[:, 0] == 2)).all()


def test_a_recovered_hull_is_no_wider_than_her_breadth():
    trial = read_trial(ROOT / "samples/project-305.toml")
    assert 0.98 * trial.vessel.B < 2 * hull_lines(trial).frames.y.max() <= trial.vessel.B


def test_the_sheets_for_the_slip_need_only_her_length(tmp_path):
    vessel = '[vessel]\nname = "A"\nlength = 100\nmidships = 50\n'
    assert run(tmp_path, vessel, "plan", "sheets.pdf", "--slip", "--lang", "en").exit_code == 0
    printed = words(tmp_path / "sheets.pdf")
    assert all(each in printed for each in ("plumb line", "Bilge begins", " 3.0 a", " 50.0 a", " 96.0 a"))
    assert run(tmp_path, '[vessel]\nname = "A"\n', "plan", "none.pdf", "--slip").exit_code == 2
