"""A hull's shape and her handbook, where both survive, checked against each other."""

from inclining.hydrostatics.points import normalise
from inclining.language.errors import InputError
from inclining.model.notice import Notice, blunder
from inclining.model.result import Floating, Hull
from inclining.model.trial import Trial

MOST_ROWS = 12  # spread over the table, these show any difference between the two hulls
# Shell plating, appendages and hand integration explain this much: shares of V, L, T and z_m.
TOLERANCES = {"volume": 0.025, "x_c": 0.005, "z_c": 0.025, "r": 0.04, "z_m": 0.04}
SIGMAS = 3  # of the shape's own doubt, allowed besides


def disagreement(trial: Trial, hull: Hull) -> tuple[Notice, ...]:
    """Return a notice for the figure among the points that `hull` contradicts most, if there is one."""
    rows, worst, found = normalise(trial), 1.0, None
    for row in rows[:: len(rows) // MOST_ROWS + 1]:
        draught = row.number("draught")
        try:
            elements = hull.at(Floating(draught, row.trim)) if draught else None
        except InputError:
            continue  # the shape ends below this row
        if draught is None or elements is None:
            continue
        z_m = elements.z_m
        sizes = {"volume": elements.volume, "x_c": trial.vessel.L, "z_c": draught, "r": z_m, "z_m": z_m}
        volume, x_c, z_c, r = elements.covariance.diagonal() ** 0.5
        errors = {"volume": volume, "x_c": x_c, "z_c": z_c, "r": r, "z_m": z_c + r}
        for value in row.given:
            if (name := value.quantity) not in TOLERANCES:
                continue
            own = getattr(elements, name)
            excess = abs(value.value - own) / (TOLERANCES[name] * sizes[name] + SIGMAS * errors[name])
            if excess > worst:
                figures = {"value": value.printed, "shape": own * value.unit, "draught": draught}
                worst, found = excess, blunder("shapes.points_contradict_shape", value.place, **figures)
    return (found,) if found else ()
