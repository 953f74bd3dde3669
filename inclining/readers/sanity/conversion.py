"""Whether a conversion's weight list could be that of the approved lightship."""

import math
from collections.abc import Iterator

from inclining.model.notice import Notice, note, warning
from inclining.model.trial import Load, Trial
from inclining.readers.sanity.loads import placed_faults
from inclining.readers.sanity.scale import VesselSize, too_large

_LARGEST_MARGIN = 0.25  # of the depth or, where that is unknown, of the greatest height that she may have


def conversion_faults(trial: Trial, scale: VesselSize) -> Iterator[Notice]:
    """Yield what is wrong or doubtful in the items removed and added."""
    conversion, approved = trial.conversion, trial.approved
    if conversion is None:
        return
    if not conversion:
        if conversion.margin or conversion.margin_height:
            yield note("conversion.none", ("conversion",))
        return
    if approved is None:
        yield note("conversion.no_approved", ("conversion",))
    for name in ("removed", "added"):
        items = getattr(conversion, name)
        rows = [Load.model_construct(name=it.name, mass=it.mass, x=it.x, y=it.y, z=it.z) for it in items]
        yield from placed_faults(rows, ("conversion", name), scale, scale.box(scale.height))
        first: dict[object, int] = {}
        for index, item in enumerate(items):
            if first.setdefault(item, index) < index:
                yield warning("conversion.listed_twice", ("conversion", name, index), name=item.name)
    yield from too_large(
        conversion.margin_height, _LARGEST_MARGIN * scale.height, ("conversion", "margin_height")
    )
    if 0 < conversion.margin < 1:
        yield warning("conversion.margin_small", ("conversion", "margin"), value=conversion.margin)
    mass = math.fsum(item.mass for item in conversion.removed)
    moment = math.fsum(item.mass * item.z for item in conversion.removed)
    if approved and mass >= approved.displacement:
        yield note(
            "conversion.too_much_removed", ("conversion", "removed"), mass=mass, whole=approved.displacement
        )
    elif approved and approved.z_g is not None and moment > approved.displacement * approved.z_g:
        yield note("conversion.too_high_removed", ("conversion", "removed"), z_g=approved.z_g)
