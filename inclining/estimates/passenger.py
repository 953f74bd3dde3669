"""The two papers on small passenger ships, joined: dimensions first, then the hull that they give."""

import math
from dataclasses import replace

from inclining.estimates import passenger_dimensions, passenger_hull
from inclining.estimates.result import Known, MethodEstimate
from inclining.estimates.working import values_of
from inclining.model.notice import assumption, note


def methods(known: Known) -> tuple[MethodEstimate, ...]:
    """Return every method. A dimension not given comes from the passengers, else from the displacement."""
    deadweight = passenger_dimensions.deadweight(known)
    known = {**values_of([deadweight["displacement"]]), **known}
    by_passengers = passenger_dimensions.by_passengers(known)
    by_displacement = passenger_dimensions.by_displacement(known)
    sizes = _missing_sizes(known, values_of(by_displacement.items) | values_of(by_passengers.items))
    hull = passenger_hull.methods({**known, **sizes})
    if not any("longitudinal_framing" in values_of(method.items) for method in hull):
        sizes.pop("draught", None)  # no other formula takes it
    if sizes:
        phrases = tuple(note(f"estimate.size.{name}", value=value) for name, value in sizes.items())
        assumed = assumption("estimate.dimensions_estimated", sizes=phrases)
        hull = tuple(replace(method, notices=(assumed, *method.notices)) for method in hull)
    return by_passengers, by_displacement, deadweight, passenger_dimensions.installed_power(known), *hull


def _missing_sizes(known: Known, estimated: dict[str, float]) -> dict[str, float]:
    sizes = {name: value for name, value in estimated.items() if name not in known}
    merged = {**known, **sizes}
    if float(merged.get("draught", 0.0)) >= float(merged.get("depth", math.inf)):
        # The estimate contradicts what is given, or the two estimates each other.
        del sizes["draught" if "draught" in sizes else "depth"]
    return sizes
