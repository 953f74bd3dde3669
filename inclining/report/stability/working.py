"""The working behind a condition's criteria, with the numbers put in: windage, moments, roll and areas."""

from collections.abc import Iterable, Iterator

from inclining.document.blocks import Block, Charts, Figure, Paragraph, Table
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.criteria import Criteria
from inclining.model.notice import Notice
from inclining.report.parts import row
from inclining.report.stability.charts import dynamic_chart
from inclining.report.stability.names import check_name, moment_name, quantity_name, table_name
from inclining.stability.profile import SideArea
from inclining.stability.result import LoadedCondition, RightingCurve, Stability

_NOTHING = 1e-6  # m²


def working_blocks(stability: Stability, condition: LoadedCondition, wording: Wording) -> Iterator[Block]:
    """Yield nothing for a condition without a curve."""
    criteria, levers = stability.criteria, condition.levers
    if levers is None:
        return
    if any(criteria.moments[name].formula == "wind" for name in levers.heeling_curves):
        yield _windage(stability, condition, levers, wording)
    for name, steps in levers.working.items():
        is_moment = name in criteria.moments
        title = moment_name(criteria, name, wording) if is_moment else wording("criteria.formula_name.roll")
        yield _steps(title, steps, criteria, wording)
    for check in condition.checks:
        if check.working:
            yield _steps(check_name(check.rule, wording), check.working, criteria, wording)
        if check.reach is not None and check.limit:
            yield Charts((dynamic_chart(levers, check, condition.weight.displacement, wording),))


def _steps(title: Text, steps: Iterable[Notice], criteria: Criteria, wording: Wording) -> Paragraph:
    texts = []
    for step in steps:
        values = dict(step.values)
        if step.id == "working.table":
            values["name"] = table_name(criteria, str(values["name"]), wording)
            values["by"] = quantity_name(str(values["by"]), criteria, wording)
        texts.append(wording(step.key, **values))
    return Paragraph(title.styled(bold=True) + "\n" + join(";\n", texts) + ".", "small")


def _windage(
    stability: Stability, condition: LoadedCondition, levers: RightingCurve, wording: Wording
) -> Table:
    parts: list[tuple[Text | str, SideArea]] = [(wording("stability.windage.hull"), levers.hull_windage)]
    parts += [(part.name, SideArea(part.area, part.z)) for part in stability.trial.hull.windage]
    parts += [
        (load.name, SideArea(load.side_area, load.z)) for load in condition.loading.loads if load.side_area
    ]
    whole = levers.windage
    if (rest := whole.area - sum(part.area for _, part in parts)) > _NOTHING:
        moment = whole.area * whole.z - sum(part.area * part.z for _, part in parts)
        parts.append((wording("stability.windage.ice"), SideArea(rest, moment / rest)))

    def cells(part: SideArea) -> tuple[Figure, ...]:
        return Figure(part.area, 2), Figure(part.z, 3), Figure(part.area * part.z, 1)

    rows = [row(name, *cells(part)) for name, part in parts]
    rows.append(row(wording("stability.windage.total"), *cells(whole), style="total"))
    return Table(
        tuple(wording(f"stability.windage.{n}") for n in ("part", "area", "z", "moment")), tuple(rows)
    )
