"""Hydrostatics known at the trial's waterline alone: `at_waterline`, or a table of one row."""

from collections.abc import Iterator
from dataclasses import dataclass

from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, blunder, note, warning
from inclining.model.partial import is_partial
from inclining.model.result import Buoyancy, Floating
from inclining.model.trial import AtWaterline, Point, Trial

AT_WATERLINE: Place = ("hydrostatics", "at_waterline")
ONLY_ROW: Place = ("hydrostatics", "points", 0)

# Two draughts are one waterline within this many errors of a reading, or this share of the draught.
_READINGS = 2.0
_SAME_DRAUGHT = 0.005


@dataclass(frozen=True)
class Given:
    """The displacement in the trial's water, in tonnes, and whatever else is known at that waterline."""

    displacement: float
    buoyancy: Buoyancy
    place: Place
    notices: tuple[Notice, ...] = ()


def find_given(trial: Trial, surveyed: Floating | None) -> Given | None:
    """Return the figures given for one waterline, or None if the file has none.

    The draught and trim are those `surveyed`, if any. Raises `InputError` for a row at another waterline.
    """
    hull = trial.hydrostatics
    row: AtWaterline | Point
    if hull.at_waterline:
        row, place, volume = hull.at_waterline, AT_WATERLINE, None
        # With points in the file, the density is theirs.
        its_water = None if hull.points else hull.water_density
    elif is_partial(trial):
        row, place, volume, its_water = hull.points[0], ONLY_ROW, hull.points[0].volume, hull.water_density
    else:
        return None
    water = (trial.conditions and trial.conditions.water_density) or its_water
    notices = list(_waterline_warnings(trial, row, surveyed, place))
    displacement = row.displacement
    if displacement and water:
        volume = displacement / (its_water or water)
    if volume and water and (displacement is None or water != (its_water or water)):
        if displacement:
            notices.append(assumption("partial.other_water", place, given=its_water, trial=water))
        displacement = water * volume
    if displacement is None:
        raise InputError([note("partial.row_without_displacement", place)])
    z_m, z_c, r = row.z_m, row.z_c, row.r
    if z_c is not None and r is not None:
        z_m = z_c + r
    elif z_m is not None:
        z_c, r = (z_c if r is None else z_m - r), (r if z_c is None else z_m - z_c)
    draught, trim = (surveyed.draught, surveyed.trim) if surveyed else (row.draught, stated_trim(row))
    return Given(displacement, Buoyancy(draught, trim, volume, row.x_c, z_c, r, z_m), place, tuple(notices))


def stated_trim(row: AtWaterline | Point) -> float | None:
    """Return a row's trim, unless that is only the default."""
    return row.trim if "trim" in row.model_fields_set else None


def _waterline_warnings(
    trial: Trial, row: AtWaterline | Point, surveyed: Floating | None, place: Place
) -> Iterator[Notice]:
    """Compare the waterline of the figures with the survey. A table's row must prove to be the trial's."""
    is_row, trim = isinstance(row, Point), stated_trim(row)
    if is_row and (surveyed is None or row.draught is None):
        yield assumption("partial.row_at_waterline", place)
    if surveyed is None:
        return
    tolerance = max(_READINGS * trial.accuracy.draught, _SAME_DRAUGHT * surveyed.draught)
    # A table is entered with the midship draught, or with a mean that allows for hog or sag.
    draughts = sorted((surveyed.draught, surveyed.draught - surveyed.sag))
    faults = []
    if row.draught and not draughts[0] - tolerance <= row.draught <= draughts[1] + tolerance:
        faults.append(("draught", row.draught, surveyed.draught))
    if abs((trim or 0.0) - surveyed.trim) > 2 * tolerance:
        if trim is not None:
            faults.append(("trim", trim, surveyed.trim))
        elif is_row:
            yield warning("partial.row_without_trim", place, trim=surveyed.trim)
    say = note if is_row else blunder
    said = [say(f"partial.other_{key}", (*place, key), given=own, surveyed=read) for key, own, read in faults]
    if said and is_row:
        raise InputError(said)
    yield from said
