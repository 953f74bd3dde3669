"""From a hull's metal to a lightship, so that an estimate can be set beside a measurement."""

from inclining.estimates.result import Known, MethodEstimate
from inclining.estimates.working import as_total, combine, heavier_than_loaded
from inclining.model.notice import Notice, note

RATIO_KEYS = ("estimate.ratio_given", "estimate.ratio_of_tankers", "estimate.ratio_of_passenger_ships")
"""The notices that say where the share of metal comes from."""


def lightship_method(
    hull: MethodEstimate, known: Known, paper_ratio: float, paper_source: Notice
) -> MethodEstimate:
    """Return the `metal_hull` of a method over its share of the lightship: the user's, else the paper's."""
    share = float(known.get("hull_mass_ratio", paper_ratio))
    metal = combine("metal_hull", lambda mass: mass, hull["metal_hull"])
    ratio = combine("hull_mass_ratio", lambda _: share, metal, unit="")
    lightship = as_total(combine("lightship", lambda mass: mass / share, metal))
    source = note("estimate.ratio_given") if "hull_mass_ratio" in known else paper_source
    name = note(f"estimate.method.{hull.id}")
    error = note("estimate.error.lightship", method=name, error=hull.stated_error)
    notices = (source, *hull.notices, *heavier_than_loaded(lightship, known))
    return MethodEstimate("lightship", hull.paper, (metal, ratio, lightship), hull.ranges, error, notices)
