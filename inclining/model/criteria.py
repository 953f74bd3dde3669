"""Stability criteria as their file describes them.

A requirement is: to whom it applies, the heeling moments, a measure between two angles, a limit, and its
source. Metres, degrees, m·rad and kN·m. `docs/reference/criteria.md` explains every name.
"""

import math
import re
from collections.abc import Mapping
from typing import Annotated, Literal, get_args

from pydantic import Field, InstanceOf, PlainValidator

from inclining.model.base import Model, Name, NonNegative, Number, Positive
from inclining.model.loading import NavigationArea
from inclining.model.particulars import RiverClass, VesselKind
from inclining.model.rule_set import Bilingual, Clause, Provision, RuleFile, Switch

Unit = Literal["", "m", "deg", "m·rad", "kN·m"]
Bound = Literal["min", "max"]
Stage = Literal["intermediate", "final"]
MeasureName = Literal[
    "h", "heel", "trim", "heel_and_trim", "angle", "lever", "lever_at", "residual_lever", "area",
    "residual_area", "area_ratio", "freeboard", "stern_freeboard", "clearance", "dynamic_moment",
    "acceleration",
]  # fmt: skip
UNITS: Mapping[str, Unit] = dict.fromkeys(get_args(MeasureName), "m") | {  # type: ignore[assignment]
    **dict.fromkeys(("heel", "trim", "heel_and_trim", "angle"), "deg"),
    **dict.fromkeys(("area", "residual_area"), "m·rad"),
    **dict.fromkeys(("area_ratio", "acceleration"), ""),
    "dynamic_moment": "kN·m",
}
ANGLES = (
    "equilibrium", "deck", "bilge", "bottom", "flooding", "peak", "first_peak", "vanishing",
    "second_crossing", "windward", "before_loss",
)  # fmt: skip
QUANTITIES = (
    "L", "B", "depth", "B/depth", "T", "B/T", "D", "block", "z_g", "z_g/B", "z_g/T", "h", "h0", "sqrt_h/B",
    "stiffness", "frequency", "period", "windage_area", "windage_height", "keel_share", "speed", "power",
    "pull", "tow_height", "wave_height", "wave_limit", "crane_heel", "loads", "between_peaks", "end",
)  # fmt: skip
Label = Literal["river_class", "navigation_area", "propulsion", "lifting_waters", "wind_region", "voyage"]

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_TERM = re.compile(rf"(?:({_NUMBER})\s*\*\s*)?([^\W\d][\w/]*)")


def parts_of_term(term: float | str) -> tuple[float, str]:
    """Return a term's number and its name: (0.8, "flooding") of "0.8 * flooding", and (10, "") of 10."""
    if isinstance(term, str) and (found := _TERM.fullmatch(term)):
        return float((found[1] or "1").replace(",", ".")), found[2]
    return float(term), ""


def _term(value: object) -> float | str:
    if isinstance(value, str) and _TERM.fullmatch(value.strip()):
        return value.strip()
    if isinstance(value, str) and re.fullmatch(_NUMBER, value.strip()):
        return float(value.replace(",", "."))
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    raise ValueError('10, "flooding", "0.8 * flooding"')


Term = Annotated[float | str, PlainValidator(_term)]
"""A number; the name of an angle, a quantity or a table; or a number times such a name."""
Terms = tuple[Term, ...]


class Lookup(Clause):
    """A table of the rules, read by linear interpolation. Its end values hold beyond its ends.

    It has `values`, or else `rows`, of which `rows_by` picks one. A row's key lists its labels, parted by
    spaces; "-" is for a label that is not stated, and "*" for any. Without `by`, a row is a single value.
    """

    title: Bilingual | None = None
    by: Name | None = None  # a quantity, or the id of a criterion whose value is the argument
    at: tuple[Number, ...] = ()
    values: tuple[Number, ...] = ()
    rows_by: Label | None = None
    rows: Mapping[str, tuple[Number, ...]] = Field(default_factory=dict)
    steps: Switch = False  # no interpolation: a value holds up to its argument, inclusive


class Scope(Model):
    """Ships and conditions. Every key that is given must hold."""

    kind: tuple[VesselKind, ...] = ()
    navigation_area: tuple[NavigationArea, ...] = ()
    river_class: tuple[RiverClass, ...] = ()
    lifting_waters: tuple[Literal["sheltered", "exposed"], ...] = ()
    stage: tuple[Stage, ...] = ()  # of flooding
    hook: Switch | None = None
    ice: Switch | None = None
    moving: Switch | None = None
    class_o_waters: Switch | None = None
    relaxed: Name | None = None  # where the criterion of this id has called upon its relaxed limit
    least: Mapping[str, Number] = Field(default_factory=dict)  # bounds on quantities
    most: Mapping[str, Number] = Field(default_factory=dict)
    above: Mapping[str, Number] = Field(default_factory=dict)
    below: Mapping[str, Number] = Field(default_factory=dict)


class Scoped(Model):
    """It applies within any of `when`, or everywhere if there is none; but not within any of `unless`."""

    when: tuple[Scope, ...] = ()
    unless: tuple[Scope, ...] = ()


class Moment(Clause):
    """A heeling moment. `COEFFICIENTS` says which keys each formula takes."""

    formula: Literal["crowding", "wind", "turning", "towline", "jerk", "given"]
    title: Bilingual | None = None
    factor: Terms = ()  # multiplied together
    person: Positive | None = None  # t
    per_square_metre: Term | None = None  # persons
    with_crew: Switch = False
    day_trip: Positive | None = None  # with no places listed, all stand at B/2, their mass times this
    cabin: Positive | None = None
    pressure: Term | None = None  # Pa
    height_factor: Name | None = None  # a table, read at the height of each part of the windage
    above_base: Term | None = None  # the water resists this share of the draught above the baseline,
    below_water: Terms = ()  # or the product of these shares below the waterline
    with_block: Switch = False
    weight_in_kn: Switch = False  # the displacement enters as a weight
    speed_share: Positive = 1.0
    at_top_speed: Switch = False
    trials_for_waterjets: Switch = False
    trials_below: Positive | None = None  # the length below which the moment must come from trials
    drift: Positive | None = None  # m/s, of a tug that is dragged sideways
    by_cosine: Switch = False


COEFFICIENTS = {
    "crowding": ("person", "per_square_metre", "with_crew", "day_trip", "cabin"),
    "wind": ("pressure", "factor", "height_factor", "above_base", "below_water"),
    "turning": (
        "factor", "above_base", "speed_share", "with_block", "weight_in_kn", "at_top_speed",
        "trials_for_waterjets", "trials_below",
    ),
    "towline": ("factor",),
    "jerk": ("drift",),
    "given": ("factor", "by_cosine"),
}  # fmt: skip
"""The keys of each formula. The first is required, and so is crowding's second."""


class Validity(Clause):
    """The ships for which the formula of the roll was derived."""

    breadth_ratio: Positive  # B/T at most
    least_height: NonNegative  # z_g/T
    most_height: Positive
    period: Positive  # s, at most


class RollRule(Clause, Scoped):
    """The amplitude of roll: k times the product of `factor`, and times 109·√(r·S) if S is given."""

    factor: Terms
    steepness: Term | None = None  # S
    most_r: Positive | None = None  # r = 0.73 + 0.6·(z_g − T)/T
    frequency: Terms = ()  # their product over √h0 is the quantity "frequency"
    sharp_bilge: Positive = 1.0  # k
    keels: Term | None = None  # k of a round bilge; 1 if absent
    whole_degrees: Switch = False
    about: tuple[Name, ...] = ()  # she rolls about her heel under these moments
    validity: Validity | None = None


class IceRule(Clause):
    deck: Positive  # t/m² of open deck
    side: Positive  # t/m² of windage
    more_area: NonNegative = 0.0  # the share that iced rails and rigging add to the windage
    more_moment: NonNegative = 0.0  # and to its moment about the baseline


class Relaxed(Scoped):
    """A limit that the society may allow where the usual one is not met."""

    limit: Number


class Requirement(Clause, Scoped):
    """One criterion. Several may share an id, if they apply to different ships."""

    id: Name
    title: Bilingual | None = None
    measure: MeasureName
    moments: tuple[Name, ...] = ()  # applied statically, together
    or_moments: tuple[Name, ...] = ()  # in their place, if that is worse
    dynamic: tuple[Name, ...] = ()  # applied suddenly, on top of those
    after_loss: Switch = False  # on the curve of the ship that has lost the load on her hook
    start: Terms = ()  # the greatest of these angles; upright if there is none
    end: Terms = ()  # the least of these
    within: Positive | None = None  # degrees beyond the start, at which it ends at the latest
    below_openings: NonNegative = 0.0  # m by which the water stays below them at "flooding"
    factor: Terms = ()  # on the acceleration
    bound: Bound | None = None  # by default, heel, trim and moment have a most, and the rest a least
    limit: Terms = ()  # the strictest of these
    less: Terms = ()  # their product, to a whole degree, comes off the limit
    relaxed: Relaxed | None = None

    @property
    def unit(self) -> Unit:
        return UNITS[self.measure]

    @property
    def sense(self) -> Bound:
        is_most = self.measure in ("heel", "trim", "heel_and_trim", "dynamic_moment")
        return self.bound or ("max" if is_most else "min")


class Extent(Clause, Scoped):
    """The size of a breach. Each is the least of its terms, in `EXTENT_SIZES`; with none it has no limit."""

    title: Bilingual | None = None
    part: Literal["side", "bottom"]
    length: Terms
    least_length: NonNegative = 0.0
    # Inward from the side at the deepest waterline, or the breadth of a breach in the bottom.
    across: Terms = ()
    height: Terms = ()  # above the bottom
    between_bulkheads: Switch = False  # it spares those that are further apart than its length
    least_permeability: Annotated[NonNegative, Field(le=1)] = 0.0  # that the rules allow for what it opens


EXTENT_SIZES = ("L", "L_wl", "L2/3", "B")


class FreeSurfaceRule(Clause):
    """The free surfaces that count in the criteria, whatever the tanks of `hull.spaces` hold."""

    full: Annotated[Positive, Field(lt=100)] | None = (
        None  # per cent, for a cargo tank that is nominally full
    )
    full_heel: Positive = 5.0  # degrees, at which its free surface is taken
    consumables: Switch = False  # for each such liquid, the worst tank or pair is slack


class Proviso(Provision, Scoped):
    """What the rules ask and the program does not work out.

    A "restriction" goes into the master's booklet. A ship under a "bar" is never said to meet the criteria.
    """

    role: Literal["note", "restriction", "bar"] = "note"


class Prescribed(Scoped):
    """A loading condition that the rules ask for, in per cent."""

    name: Bilingual
    passengers: NonNegative = 0.0
    cargo: NonNegative = 0.0
    stores: NonNegative
    waste: NonNegative | None = None  # what the stores have left room for, if absent


class Criteria(Model):
    """Whose criteria they are, their tables and heeling moments, and the requirements."""

    name: Name
    title: Bilingual
    society: Bilingual
    edition: Bilingual
    recalled: Switch = False  # what is marked unconfirmed was written from memory, and grounds no "meets"
    confirmed_by: str | None = None
    passenger_only: Switch = False  # every vessel is then taken for a passenger vessel
    covers: tuple[VesselKind, ...] = ()  # tugs or cranes, for which the whole set is written
    least_length: Positive | None = None  # of the ships that the set is meant for
    provisions: tuple[Proviso, ...] = ()
    conditions: tuple[Prescribed, ...] = ()
    tables: Mapping[str, Lookup] = Field(default_factory=dict)
    moments: Mapping[str, Moment] = Field(default_factory=dict)
    roll: RollRule | None = None
    ice: IceRule | None = None
    criteria: tuple[Requirement, ...] = ()  # of the intact ship
    damage: tuple[Requirement, ...] = ()
    extents: tuple[Extent, ...] = ()
    free_surfaces: FreeSurfaceRule | None = None
    origin: InstanceOf[RuleFile] | None = Field(default=None, exclude=True)  # None if shipped; not a file key
