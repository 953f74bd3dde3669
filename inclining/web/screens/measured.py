"""What has been measured of a hull, as it is typed or traced."""

from inclining.document.html.render import blocks_html
from inclining.geometry.frames import Frames
from inclining.language.errors import InputError
from inclining.model.trial import Trial, value_in
from inclining.report.lines.measured import measured_plan
from inclining.web.screens.panels import SIDE, drawn_hull
from inclining.web.screens.workspace import Workspace
from inclining.web.store.text import Data, is_empty


def measured(workspace: Workspace) -> str:
    """Return the body plan of the points typed so far, with their residuals once they make a hull."""
    if not _has_points(workspace.data):
        return ""
    try:
        trial, frames = so_far(workspace)
    except InputError:
        return ""
    return blocks_html(measured_plan(trial, frames, workspace.wording), workspace.wording, SIDE)


def _has_points(data: Data) -> bool:
    places = ("hull", "points"), ("hull", "slip_points"), ("hydrostatics", "offsets", "sections")
    return not all(is_empty(value_in(data, place)) for place in places)


def so_far(workspace: Workspace) -> tuple[Trial, Frames | None]:
    """Return the trial and her hull; or, while there is none, as much as can be read of the measurements."""
    try:
        lines = drawn_hull(workspace)
    except InputError:
        sections = ("units", "vessel", "accuracy", "hydrostatics", "hull", "columns")
        return workspace.trial(sections, "recover", overlooking=("hydrostatics", "hull")), None
    return lines.trial, lines.frames
