"""The first page, the vessel and conditions, the remarks and the conclusion."""

import datetime

from inclining.document.blocks import Approval, Block, Content, Heading, Paragraph, Signatures, Table
from inclining.language.text import Text, join
from inclining.model.base import Model
from inclining.model.notice import Level
from inclining.report.parts import pairs
from inclining.report.protocol import verdict
from inclining.report.protocol.writer import Writer
from inclining.version import __version__

_MOST_FLAGGED = 5  # notices on the first page; the section of remarks has them all
_SHORT_CHECKSUM = 16  # characters, enough to tell which protocol a loose sheet belongs to
_LINE = "_" * 16
_LEAST_DIGITS = {"water_density": 3, "length": 2, "breadth": 2, "depth": 2, "wind": 1, "current": 1}

_VESSEL = (
    *("name", "kind", "project", "register_number", "class_notation", "build_year", "build_place", "owner"),
    *("length", "breadth", "depth"),
)
_CONDITIONS = (
    *(
        "purpose",
        "documents",
        "date",
        "start_time",
        "end_time",
        "place",
        "organisation",
        "leader",
        "surveyor",
    ),
    *("commission", "observers", "weather", "wind", "waves", "ice", "current", "water_depth"),
    *("air_temperature", "water_temperature", "water_density", "moorings"),
)


def title(w: Writer) -> Text:
    name = w("title.inclining" if w.result.solution.heel else "title.survey")
    number = w.trial.conditions and w.trial.conditions.document_number
    return w("title.numbered", title=name, number=number) if number else name


def footer(w: Writer) -> Text:
    checksum = next(iter(w.result.trial.origin.checksums.values()), None)
    number = w.trial.conditions and w.trial.conditions.document_number
    parts = [w("title.short", number=number) if number else title(w), Text.of(f"inclining {__version__}")]
    return join(
        " · ", [*parts, w("front.short_checksum", start=checksum[:_SHORT_CHECKSUM])] if checksum else parts
    )


def first_page(w: Writer) -> list[Block]:
    """Return what a reader must see before turning the page."""
    return [
        _approval(w),
        Heading(title(w), 0),
        Paragraph(Text.of(w.result.trial.vessel.name).styled(bold=True), "centred"),
        *file_note(w),
        *verdict.put_forward(w),
        *verdict.results(w),
        verdict.verdict(w),
        *verdict.open_checks(w),
        *_flagged(w),
        *verdict.missing_data(w),
        verdict.standing(w),
        *_provenance(w),
    ]


def file_note(w: Writer) -> list[Block]:
    conditions = w.result.trial.conditions
    return [w.body("front.note", note=conditions.note)] if conditions and conditions.note else []


def _approval(w: Writer) -> Approval:
    conditions = w.result.trial.conditions
    surveyor = conditions.surveyor if conditions else None
    organisation = conditions.organisation if conditions else None
    date = w("front.date")
    return Approval(
        (
            (w("front.agreed"), w("signer.surveyor"), "", f"{_LINE} / {surveyor or _LINE}", date),
            (w("front.approved"), organisation or w("front.head"), "", f"{_LINE} / {_LINE}", date),
        )
    )


def _flagged(w: Writer) -> list[Block]:
    warnings = w.result.warnings
    blocks: list[Block] = [verdict.remark(w, notice, flagged=True) for notice in warnings[:_MOST_FLAGGED]]
    if len(warnings) > _MOST_FLAGGED:
        more = w("front.more", count=len(warnings) - _MOST_FLAGGED, section=w("section.remarks"))
        blocks.append(Paragraph(more, "warning"))
    return blocks


def _provenance(w: Writer) -> list[Block]:
    checksums = w.result.trial.origin.checksums
    files = [w("front.checksum", file=name, checksum=checksum) for name, checksum in checksums.items()]
    lines = [w("front.program", version=__version__), *(files or [w("front.no_file")])]
    return [Paragraph(join("\n", lines), "small")]


def vessel(w: Writer) -> list[Block]:
    """Return the particulars and the axes. The name alone, which is on the first page, makes no table."""
    ship = w.trial.vessel
    given = tuple(name for name in ("midships", "keel_thickness") if getattr(ship, name))
    table = _fields(w, "vessel", ship.model_copy(update={"midships": w.x(ship.midships)}), _VESSEL + given)
    axes = w.small("front.axes_aft" if ship.file_runs_aft else "front.axes", midships=w.x(ship.midships))
    return [table, axes] if len(table.rows) > 1 else [axes]


def conditions(w: Writer) -> list[Block]:
    found = w.trial.conditions
    if not found or not (table := _fields(w, "conditions", found, _CONDITIONS)).rows:
        return []
    if not (samples := found.density_samples):
        return [table]
    spread = max(samples) - min(samples)
    return [table, w.body("front.samples", samples=samples, mean=found.water_density, spread=spread)]


def _fields(w: Writer, table: str, model: Model, names: tuple[str, ...]) -> Table:
    """Return those of the fields that the file gives, under the labels of the blank trial."""
    return pairs((w.wording(f"fields.{table}.{name}.label"), _field(w, model, name)) for name in names)


def _field(w: Writer, model: Model, name: str) -> Content:
    value = getattr(model, name)
    if value is None or value == "":
        return None
    if isinstance(value, datetime.date):
        return w("front.value", value=value)
    if isinstance(value, str):
        return w.wording(f"fields.choice.{value}") if name == "kind" else value
    if name in ("wind", "current"):
        value = round(value, 2)  # it may come from knots
    return w.typed([value], _LEAST_DIGITS.get(name, 0))[0]


def remarks(w: Writer) -> list[Block]:
    """Return every notice of the result, the gravest first."""
    blocks: list[Block] = []
    for level in reversed(Level):
        if notices := w.result.notices_of(level):
            blocks += [w.subheading(f"level.{level}"), *(verdict.remark(w, notice) for notice in notices)]
    return blocks


def conclusion(w: Writer) -> list[Block]:
    """Return the findings as one paragraph, to share a sheet with the verdict and the signatures."""
    findings = [
        *verdict.findings(w),
        *(paragraph.text for paragraph in verdict.put_forward(w)),
    ]
    if annexes := [
        w("annex.listed", letter=w.annex(name), title=w(f"annex.title.{name}")) for name in w.annexes
    ]:
        findings.append(w("annex.list", annexes=join("; ", annexes)))
    conditions = w.trial.conditions
    members = ((conditions and conditions.commission) or "").splitlines()
    commission = ((w("signer.member"), name.strip()) for name in members if name.strip())
    return [
        Paragraph(join("\n", findings)),
        verdict.verdict(w),
        Signatures((*signatures(w).signers, *commission, (w("signer.owner"), ""))),
    ]


def signatures(w: Writer) -> Signatures:
    """Return the lines for those who witness the trial, with their names if the file has them."""
    found = w.result.trial.conditions
    return Signatures(
        tuple((w(f"signer.{role}"), getattr(found, role, None) or "") for role in ("leader", "surveyor"))
    )
