"""The waterlines at which a source is read."""

from inclining.model.result import Floating, Result


def named_waterlines(result: Result) -> dict[str, Floating]:
    """Return the surveyed one and, if weights came aboard afterwards, the deeper one, by their phrases."""
    if result.waterline is None or result.solution.surface is None:
        return {}
    surveyed, inclined = result.waterline.surface, result.solution.surface
    return {"as_surveyed": surveyed} | ({} if inclined == surveyed else {"with_late_weights": inclined})
