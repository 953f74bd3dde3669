"""The outline on the field sheets and in the protocol is the vessel's own."""

import numpy as np
import pytest
from pytest import approx
from trials import box_trial

from inclining.language.wording import Wording
from inclining.model.trial import Trial
from inclining.plan import plan_trial
from inclining.report.outline import outline
from inclining.report.plan.taping import stations_sketch


@pytest.mark.parametrize("source", ["points", "table", "offsets"])
def test_a_box_barge_is_not_pointed(source):
    plan = plan_trial(Trial.model_validate(box_trial(source=source)))
    hull = stations_sketch(plan, Wording("en")).charts[0].series[0]
    assert (min(hull.x), max(hull.x)) == (-30, 30)
    assert {abs(y) for y in hull.y} == {5}


@pytest.mark.parametrize("fullness", [0.75, 0.85, 0.92])
def test_a_conventional_outline_has_her_waterplane_area(fullness):
    kind, side = outline(Trial.model_validate(box_trial()), fullness * 600)
    x, y = np.transpose(side)
    assert kind == "conventional"
    assert np.diff(x) @ (y[1:] + y[:-1]) == approx(fullness * 600, rel=0.005)
