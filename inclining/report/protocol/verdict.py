"""The results and the verdict, as the first page, the conclusion and the terminal all give them."""

from collections.abc import Mapping
from pathlib import PurePath

from inclining.document.blocks import Block, Paragraph
from inclining.experiment.conversion import change_checks, lightship_on_paper, predict
from inclining.experiment.rules import SURVEY_VERDICT
from inclining.language.text import Text, join
from inclining.model.notice import Level, Notice
from inclining.readers.values.file_units import unit_name
from inclining.readers.values.units import METRE, TONNE
from inclining.report.checks import check_figures, check_name
from inclining.report.parts import figure, row, significant_digits, symbol
from inclining.report.places import placed
from inclining.report.protocol.writer import CENTRE, Writer


def results(w: Writer) -> list[Block]:
    """Return the lightship and the condition at the trial, each figure with its 95 % half-width."""
    result, solution, uncertainty = w.result, w.result.solution, w.result.uncertainty
    states = ((result.lightship, uncertainty.lightship), (result.inclined, uncertainty.inclined))
    lines = {
        key: tuple(value for state, widths in states for value in (getattr(state, key), widths.get(key)))
        for key in ("displacement", *CENTRE)
    }
    light = result.light_afloat
    if solution.heel:
        lines["h"] = (light and light.h, None, solution.heel.h, uncertainty.inclined.get("h"))
        if solution.h_basis != "measured":
            lines[f"h_{solution.h_basis}"] = (None, None, solution.h, None)
        if solution.free_surface:
            lines["h_solid"] = (None, None, solution.h_solid, None)
    rows = (
        row(w(f"quantity.{key}"), *(figure(value, w.digits(key)) for value in values))
        for key, values in lines.items()
        if any(value is not None for value in values)
    )
    header = ("quantity", "lightship", "interval", "inclined" if solution.heel else "surveyed", "interval")
    return [w.table("", header, rows), *_in_file_units(w)]


def _in_file_units(w: Writer) -> list[Block]:
    """Return the main results again for a record in feet, pounds or tons, to set beside its author's."""
    units, result = w.units, w.result
    mass, length = units.bare(TONNE) or TONNE, units.bare(METRE) or METRE
    if not units.is_foreign:
        return []
    heel, lines = result.solution.heel, []
    states = {
        "inclined" if heel else "surveyed": {**vars(result.inclined), "h": heel and heel.h},
        "lightship": vars(result.lightship),
    }
    for state, values in states.items():
        figures = []
        for key, value in values.items():
            if value is not None:
                name, base, unit = ("D", TONNE, mass) if key == "displacement" else (key, METRE, length)
                own = base.convert(float(value), unit)
                number = w.wording.number(own, f".{significant_digits(own, 5) if base is TONNE else 3}f")
                figures.append(symbol(name) + f"\u00a0=\u00a0{number}\u00a0{unit_name(unit, w.wording)}")
        if figures:
            lines.append(w("verdict.in_file_units", state=w.heading(state), figures=join("; ", figures)))
    return [Paragraph(join("\n", lines))]


def put_forward(w: Writer) -> list[Paragraph]:
    """Return the one lightship that the signers are asked to approve, or that there is none."""
    result, light = w.result, w.result.lightship
    if light.displacement is None or not result.possible:
        return []
    if result.verdict in ("rejected", "doubtful"):
        return [w.body("forward.nothing")]
    figures = [_with_unit(w, _mass(w, light.displacement))]
    figures += [
        w("forward.length", symbol=symbol(key), value=value)
        for key in CENTRE
        if (value := getattr(light, key)) is not None
    ]
    sentences = [w("forward.lightship", figures=join("; ", figures).styled(bold=True))]
    on_paper = lightship_on_paper(w.trial)
    if result.solution.heel is None and on_paper and on_paper.z_g is not None and _reincline(w, True) == "no":
        basis = "predicted" if w.trial.conversion else "sister" if on_paper.sister else "approved"
        sentences.append(w(f"forward.z_g.{basis}", z_g=on_paper.z_g))
    elif light.z_g is None:
        sentences.append(w("forward.z_g.none"))
    return [Paragraph(join(" ", sentences))]


def _mass(w: Writer, tonnes: float) -> str:
    shift = w.wording.scale.shift("t")
    return w.wording.number(tonnes * 10**shift, f".{w.mass_digits - shift}f")


def _with_unit(w: Writer, masses: str) -> Text:
    return w("verdict.kilograms" if w.wording.scale.shift("t") else "verdict.mass", figures=masses)


def findings(w: Writer) -> list[Text]:
    """Return the lightship in one line, and the ship as inclined if the lightship's z_g was not found."""
    result, heel = w.result, w.result.solution.heel
    lines = []
    if heel and result.lightship.z_g is None:
        figures = _in_line(w, {**vars(result.inclined), "h": heel.h}, result.uncertainty.inclined)
        lines.append(w("front.inclined", figures=figures))
    if result.lightship.displacement is not None:
        lines.append(
            w("front.lightship", figures=_in_line(w, vars(result.lightship), result.uncertainty.lightship))
        )
    return lines


def _in_line(w: Writer, values: Mapping[str, float | None], widths: Mapping[str, float]) -> Text:
    mass, width = _mass(w, values["displacement"] or 0.0), _mass(w, widths["displacement"])
    lengths = (
        w("verdict.length", symbol=symbol(key), value=value, width=widths[key])
        for key, value in values.items()
        if key != "displacement" and value is not None
    )
    return join("; ", [_with_unit(w, f"{mass}\u00a0±\u00a0{width}"), *lengths])


def missing_data(w: Writer) -> list[Block]:
    """Return which data would give the figures that are missing."""
    items = [Paragraph(w.wording.say(notice), "item") for notice in w.result.missing_data]
    return [w.body("verdict.lacks"), *items] if items else []


def verdict(w: Writer) -> Paragraph:
    """Return the verdict: green only if every limit is confirmed, checked and met, and nothing is amiss."""
    result = w.result
    outcomes = [check.passed for check in result.checks]
    failed, unchecked = outcomes.count(False), outcomes.count(None)
    blunders = len(result.notices_of(Level.BLUNDER))
    if not result.possible:
        lead = "impossible"
    elif failed:
        lead = "failed"
    elif blunders:
        lead = "suspect"
    elif True not in outcomes:
        lead = "nothing_checked"
    else:
        lead = "partly_checked" if unchecked else "passed"
    sentences = [w(f"verdict.{lead}", rules=w.rules, failed=failed, count=len(outcomes))]
    if blunders:
        sentences.append(w("verdict.blunders", count=blunders))
    if unchecked and lead != "nothing_checked":
        sentences.append(w("verdict.unchecked", unchecked=unchecked, count=len(outcomes)))
    if doubtful := sum(check.mark != "read" for check in result.checks):
        sentences.append(w("verdict.unverified", doubtful=doubtful, count=len(outcomes)))
    if result.verdict == "incomplete":
        sentences.append(w("verdict.incomplete"))
    sound = result.accepted and not blunders
    if result.solution.heel is None and result.possible:
        sentences.append(_whether_to_incline(w, _reincline(w, sound)))
    text = join(" ", sentences)
    if not sound:
        return Paragraph(text, "failed")
    undecided = result.solution.heel is None and _reincline(w, sound) != "no"
    plain = lead == "passed" and result.verdict == "accepted" and not (undecided or doubtful)
    return Paragraph(text, "passed" if plain else "qualified")


def _whether_to_incline(w: Writer, answer: str) -> Text:
    result, prediction = w.result, predict(w.trial)
    if answer == "yes" and not any(c.id in SURVEY_VERDICT and c.passed is False for c in result.checks):
        checks = change_checks(prediction, w.trial.vessel.length, result.rules) if prediction else ()
        is_called_for = any(check.requirement == "inclining" for check in checks)
        return w.wording("conversion.requirement.inclining" if is_called_for else "rules.not_waived")
    sister = answer in ("yes", "no") and w.trial.approved and w.trial.approved.sister
    return w(f"verdict.{'sister' if sister else 'reincline'}.{answer}")


def _reincline(w: Writer, sound: bool) -> str:
    change = w.result.change
    if change is None:
        return "no_approved"
    if change.reincline is None:
        return "no_limits"
    if change.reincline:
        return "yes"
    return "no" if sound else "unsure"


def open_checks(w: Writer) -> list[Block]:
    """Return the checks that failed, and then name those that could not be made."""
    wording, checks = w.wording, w.result.checks
    rows = [
        row(
            check_name(check, wording),
            *check_figures(check, wording),
            wording("rules.outcome.failed"),
            style="failed",
        )
        for check in checks
        if check.passed is False
    ]
    columns = (wording(f"rules.column.{name}") for name in ("check", "value", "limit", "outcome"))
    blocks: list[Block] = [w.table("", columns, rows)] if rows else []
    if names := [w("quoted", name=check_name(check, wording)) for check in checks if check.passed is None]:
        blocks.append(w.body("verdict.not_checked", names=tuple(names)))
    return blocks


def standing(w: Writer) -> Paragraph:
    """Return whose limits these are."""
    rules, lang = w.result.rules, w.wording.lang
    society = rules.society[lang]
    if rules.origin is None:
        return w.body("verdict.rules_of", society=society, edition=rules.edition[lang].rstrip("."))
    own = w("verdict.own_rules", file=PurePath(rules.origin.path).name)
    return Paragraph(w("verdict.rules", rules=w.rules, society=society) + " " + own)


def remark(w: Writer, notice: Notice, *, flagged: bool = False) -> Paragraph:
    """Return a notice with its place in the file. A `flagged` one is set off, under the name of its level."""
    text = placed(w.wording, notice, w.result.trial.origin.cells, opening=not flagged)
    if flagged:
        return Paragraph(w(f"flag.{notice.level}", text=text), "warning")
    return Paragraph(text, "item")
