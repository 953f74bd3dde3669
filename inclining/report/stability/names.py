"""The parts of a set of criteria in words: its criteria, moments, tables, terms and scopes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from inclining.language.text import Text, join
from inclining.language.wording import Wording
from inclining.model.criteria import ANGLES, QUANTITIES, Criteria, Requirement, Scope, Scoped, parts_of_term
from inclining.model.notice import Notice
from inclining.model.rule_set import Bilingual

_SIGNS = {"least": "≥", "most": "≤", "above": ">", "below": "<"}
_CHOICES = ("kind", "navigation_area", "river_class", "lifting_waters", "stage")


def said(notice: Notice, wording: Wording) -> Text:
    """Return a notice whose values may be texts from the criteria's file, in both languages."""
    values = {k: v[wording.lang] if isinstance(v, Bilingual) else v for k, v in notice.values.items()}
    return wording.say(replace(notice, values=values))


def check_name(rule: Requirement, wording: Wording) -> Text:
    """Return a criterion's own title, or else what it measures."""
    if rule.title:
        return Text.of(rule.title[wording.lang])
    starts, ends = ([term for term in terms if isinstance(term, float)] for terms in (rule.start, rule.end))
    start = max(starts, default=0.0)
    if rule.measure == "area" and ends and len(starts) == len(rule.start) and "peak" not in rule.end:
        key = "criteria.span.area" if start else "criteria.span.area_from_upright"
        return wording(key, start=start, end=min(ends))
    if rule.measure == "lever" and start:
        return wording("criteria.span.lever", start=start)
    if f"check.{rule.id}" in wording.topic("criteria"):
        return wording(f"criteria.check.{rule.id}")
    return wording(f"criteria.measure.{rule.measure}") + f" ({rule.id})"


def with_unit(rule: Requirement, wording: Wording) -> Text:
    name = check_name(rule, wording)
    return wording(f"criteria.unit.{rule.unit.replace('·', '_')}", name=name) if rule.unit else name


def moment_name(criteria: Criteria, name: str, wording: Wording) -> Text:
    moment = criteria.moments[name]
    if moment.title:
        return Text.of(moment.title[wording.lang])
    known = name in ("steady", "gust")
    return wording(f"criteria.formula_name.{name if known else moment.formula}")


def table_name(criteria: Criteria, name: str, wording: Wording) -> Text:
    title = criteria.tables[name].title
    return Text.of(title[wording.lang] if title else name)


def quantity_name(name: str, criteria: Criteria, wording: Wording) -> Text:
    """Return the symbol or the name of a quantity, an angle, a table or a criterion's value."""
    if name in QUANTITIES or name in ANGLES:
        return wording(f"criteria.quantity.{name.replace('/', '_per_')}")
    if name in criteria.tables:
        return wording("criteria.by_table", name=table_name(criteria, name, wording))
    return check_name(next(rule for rule in criteria.criteria if rule.id == name), wording)


def terms_text(terms: Iterable[float | str], joint: str, criteria: Criteria, wording: Wording) -> Text:
    """Return terms as the rules would print them: "min(10; 0.8·θ_f)" if `joint` is "min", or a product."""
    texts = []
    for number, name in map(parts_of_term, terms):
        parts = [Text.of(wording.number(number))] * (number != 1 or not name)
        texts.append(join("·", [*parts, *([quantity_name(name, criteria, wording)] if name else [])]))
    if joint == "·" or len(texts) < 2:
        return join("·", texts)
    return f"{joint}(" + join("; ", texts) + ")"


def label_name(label: str, wording: Wording) -> Text:
    """Return a ship's kind, class or area, or another word that picks a table's row."""
    key = {"-": "unstated", "*": "any"}.get(label, label)
    if f"label.{key}" in wording.topic("criteria"):
        return wording(f"criteria.label.{key}")
    return Text.of(wording.topic("fields").get(f"choice.{label}", label))


def scope_text(clause: Scoped, criteria: Criteria, wording: Wording) -> Text:
    """Return to whom a clause applies."""
    when, unless = (
        join(wording.phrase("criteria.scope.or"), (join(", ", _scope(s, criteria, wording)) for s in scopes))
        for scopes in (clause.when, clause.unless)
    )
    text = when if clause.when else wording("criteria.scope.all")
    return wording("criteria.scope.unless", when=text, unless=unless) if clause.unless else text


def _scope(scope: Scope, criteria: Criteria, wording: Wording) -> Iterator[Text]:
    for key in _CHOICES:
        if labels := getattr(scope, key):
            yield wording(
                f"criteria.scope.{key}", names=join("/", (label_name(each, wording) for each in labels))
            )
    for key in ("hook", "ice", "moving", "class_o_waters"):
        if (flag := getattr(scope, key)) is not None:
            yield wording(f"criteria.scope.{key}.{'yes' if flag else 'no'}")
    if scope.relaxed:
        yield wording("criteria.scope.relaxed", name=quantity_name(scope.relaxed, criteria, wording))
    for key, sign in _SIGNS.items():
        for name, bound in getattr(scope, key).items():
            yield quantity_name(name, criteria, wording) + f"\u00a0{sign}\u00a0{wording.number(bound)}"
