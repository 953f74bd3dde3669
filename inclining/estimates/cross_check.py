"""A measured lightship beside the estimates that its trial file allows. It is advice, never a check."""

from dataclasses import dataclass

from inclining.estimates.api import by_papers
from inclining.estimates.keywords import DIMENSIONS, KEYWORDS
from inclining.estimates.lightship import RATIO_KEYS
from inclining.estimates.result import MethodEstimate, distinct
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note
from inclining.model.result import Result


@dataclass(frozen=True)
class LightshipComparison:
    """One method's lightship against the measured one. Tonnes."""

    method: MethodEstimate
    estimated: float
    measured: float

    @property
    def ratio(self) -> float:
        """The measured lightship over the estimated."""
        return self.measured / self.estimated

    @property
    def share_source(self) -> Notice | None:
        """Where the share of metal in the lightship comes from; None if the method needs no share."""
        return next((notice for notice in self.method.notices if notice.key in RATIO_KEYS), None)


@dataclass(frozen=True)
class CrossCheck:
    """The comparisons or, where there is none, what stands in the way."""

    comparisons: tuple[LightshipComparison, ...] = ()
    needs: tuple[str, ...] = ()  # the fewest particulars that would complete a method
    obstacles: tuple[Notice, ...] = ()

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The remarks of the methods compared, each once."""
        return distinct(notice for comparison in self.comparisons for notice in comparison.method.notices)


def cross_check(result: Result) -> CrossCheck:
    """Compare the lightship with every method that estimates a whole lightship. Never raises."""
    vessel, particulars = result.trial.vessel, result.trial.particulars
    if (measured := result.lightship.displacement) is None:
        return CrossCheck()
    if vessel.kind not in ("passenger", "tanker", "catamaran"):
        return CrossCheck(obstacles=(note("estimate.cross_check.no_kind"),))
    values = {name: getattr(vessel, name) for name in DIMENSIONS} | dict(particulars or ())
    values["speed"] = values.get("speed") or None  # a vessel that does not move has none to estimate from
    try:
        estimate = by_papers(vessel.kind, {name: values.get(name) for name in KEYWORDS[vessel.kind]})
    except InputError as error:
        needs = tuple(str(fault.place[0]) for fault in error.faults if fault.id == "required")
        return CrossCheck(needs=needs, obstacles=() if needs else error.faults)
    whole = [method for method in estimate.methods if any(item.id == "lightship" for item in method.items)]
    found = [
        LightshipComparison(method, mass, measured) for method in whole if (mass := method["lightship"].value)
    ]
    if found:
        return CrossCheck(tuple(found))
    # The deadweight ratio only hands back the user's own figures, so nobody is sent to fill it in.
    open_ones = [
        m["lightship"].needs for m in whole if m.id != "deadweight_ratio" and not m["lightship"].refusal
    ]
    if open_ones:
        return CrossCheck(needs=min(open_ones, key=len))
    masses = (method for method in estimate.methods if method.paper != "kupaltseva")
    return CrossCheck(
        obstacles=distinct(why for m in masses for item in m.items if (why := item.own_refusal))
    )
