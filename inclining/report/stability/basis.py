"""What an assessment rests on: the ship's particulars, the criteria with their sources, and the data."""

from collections.abc import Iterator
from pathlib import PurePath

from inclining.document.blocks import Approval, Block, Content, Heading, Paragraph, Signatures, Table
from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.booklet import BookletText
from inclining.model.criteria import Proviso
from inclining.model.loading import Service
from inclining.model.particulars import Particulars
from inclining.model.rule_set import Clause
from inclining.report.parts import figure, pairs, row, typed_digits
from inclining.report.stability.condition import source_numbers
from inclining.report.stability.names import check_name, moment_name, scope_text
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import Duty
from inclining.stability.result import Stability

_LINE = "_" * 14
_OF_THE_VESSEL = (
    "project register_number kind class_notation owner build_year build_place length breadth depth"
)
_OF_HER_PARTICULARS = "river_class passengers crew speed"


def approval(stability: Stability, wording: Wording) -> Approval:
    text, date = stability.trial.booklet or BookletText(), wording("protocol.front.date")
    surveyor = wording("protocol.signer.surveyor")
    office = text.organisation or wording("protocol.front.head")
    return Approval(
        (
            (wording("protocol.front.agreed"), surveyor, "", f"{_LINE} / {_LINE}", date),
            (wording("protocol.front.approved"), office, "", f"{_LINE} / {text.approver or _LINE}", date),
        )
    )


def document_number(stability: Stability, wording: Wording) -> Text:
    """Return the number, or a line to write it on."""
    return wording("stability.number", number=(stability.trial.booklet or BookletText()).number or _LINE)


def signatures(stability: Stability, wording: Wording) -> Signatures:
    text = stability.trial.booklet or BookletText()
    names = {"made": text.author, "checked": text.checker}
    return Signatures(
        tuple((wording(f"stability.signer.{role}"), name or "") for role, name in names.items())
    )


def particulars(stability: Stability, wording: Wording) -> Table:
    """Return what the file says of the vessel and her service."""
    trial, choices = stability.trial, wording.topic("fields")
    service = trial.service or Service()
    parts = {
        "fields.vessel": (trial.vessel, _OF_THE_VESSEL.split()),
        "particulars": (trial.particulars or Particulars(), _OF_HER_PARTICULARS.split()),
        "fields.service": (service, [name for name in Service.model_fields if name != "criteria"]),
        "fields.service.towing": (service.towing, list(dict(service.towing or ()))),
        "fields.service.icing": (service.icing, list(dict(service.icing or ()))),
    }
    lines: list[tuple[Text | str, Content]] = []
    for stem, (part, names) in parts.items():
        for name in names:
            value, label = getattr(part, name), f"{stem}.{name}.label"
            if isinstance(value, float):
                value = trial.vessel.file_x(value) if name == "x" else value
                lines.append((wording(label), wording.number(value)))
            elif value is True or isinstance(value, str):
                is_text = stem == "fields.vessel" and name != "kind"
                key = "choice.true" if value is True else f"choice.{value}"
                lines.append((wording(label), str(value) if is_text else choices.get(key, str(value))))
    return pairs(lines)


def provisos(stability: Stability, role: str) -> list[Proviso]:
    """Return the provisions of one role that bind her, or may, in some condition."""
    duties = [Duty(stability.trial, stability.criteria, each.loading) for each in stability.conditions]
    provisions = (each for each in stability.criteria.provisions if each.role == role)
    return [each for each in provisions if any(binding(each, duty) for duty in duties)]


def proviso_text(proviso: Proviso, wording: Wording) -> Text:
    lang, mark = wording.lang, wording(f"rules.mark.{proviso.mark}")
    return wording("rules.provision", text=proviso.text[lang], source=proviso.source[lang], mark=mark)


def criteria_blocks(stability: Stability, wording: Wording) -> Iterator[Block]:
    """Yield whose the criteria are, each source, and what was not applied or is left to the surveyor."""
    criteria, lang, own = stability.criteria, wording.lang, stability.criteria.origin
    yield pairs(
        [
            (wording("rules.set"), criteria.title[lang]),
            (wording("rules.society"), criteria.society[lang]),
            (wording("rules.edition"), criteria.edition[lang]),
            (wording("criteria.confirmed_by"), criteria.confirmed_by),
            (wording("rules.file"), wording("rules.own_file", name=PurePath(own.path).name) if own else None),
            (wording("rules.checksum"), own.checksum if own else None),
        ]
    )
    numbers = source_numbers(stability, lang)
    lines = [
        wording("criteria.source", label=f"[{number}]", source=source, mark=wording(f"rules.mark.{mark}"))
        for (source, mark), number in numbers.items()
    ]
    used = [clause for each in stability.conditions for check in each.checks for clause in check.clauses]
    labels: list[tuple[Text, Clause]] = [
        (moment_name(criteria, name, wording), moment) for name, moment in criteria.moments.items()
    ]
    labels += [(wording("criteria.formula_name.roll"), criteria.roll)] if criteria.roll else []
    for label, clause in labels:
        if any(clause is each for each in used):
            mark = wording(f"rules.mark.{clause.mark}")
            lines.append(wording("criteria.source", label=label + ":", source=clause.source[lang], mark=mark))
    yield Paragraph(join("\n", lines), "small")
    if any(mark != "read" for _, mark in numbers) or any(clause.mark != "read" for clause in used):
        yield Paragraph(wording("criteria.verify"), "warning")
    if stability.not_applied:
        yield Heading(wording("stability.section.not_applied"), 2)
        rows = (
            row(check_name(rule, wording), scope_text(rule, criteria, wording), rule.source[lang])
            for rule in stability.not_applied
        )
        header = tuple(wording(f"criteria.column.{name}") for name in ("check", "scope", "source"))
        yield Table(header, tuple(rows), widths=(5.0, 7.5, 5.0))
    if notes := provisos(stability, "restriction") + provisos(stability, "note"):
        yield Heading(wording("stability.section.provisions"), 2)
        yield from (Paragraph(proviso_text(each, wording), "item") for each in notes)


def inputs(stability: Stability, wording: Wording) -> Iterator[Table]:
    """Yield the openings, the windage and the places of crowding, as the file gives them."""
    trial = stability.trial
    tables = {
        "hull.openings": (trial.hull.openings, "x y z"),
        "hull.windage": (trial.hull.windage, "area z"),
        "service.crowding": (trial.service.crowding if trial.service else (), "y area seats rise"),
    }
    for table, (rows, names) in tables.items():
        if not rows:
            continue
        columns = {name: [getattr(each, name) for each in rows] for name in names.split()}
        if "x" in columns:
            columns["x"] = list(map(trial.vessel.file_x, columns["x"]))
        header = tuple(wording(f"fields.{table}.{name}.label") for name in ("name", *columns))
        figures: list[list[Content]] = [
            [figure(value, typed_digits(values)) for value in values] for values in columns.values()
        ]
        if table == "hull.openings" and not all(each.is_unprotected for each in trial.hull.openings):
            header += (wording("fields.hull.openings.closure.label"),)
            figures.append([wording(f"fields.choice.{each.closure}") for each in trial.hull.openings])
        lines = tuple(
            row(*cells) for cells in zip((dict(each)["name"] for each in rows), *figures, strict=True)
        )
        yield Table(header, lines, wording(f"fields.{table}.label"))
