"""Documents for the tests of the output formats."""

from inclining.document.blocks import (
    Approval,
    Block,
    Chart,
    Charts,
    Document,
    Drawing,
    Figure,
    Heading,
    PageBreak,
    Paragraph,
    Row,
    Series,
    Signatures,
    Table,
)
from inclining.document.xlsx.render import render_xlsx
from inclining.language.text import Span, Text
from inclining.language.wording import Wording
from inclining.report.audit.sheets import add_audit

MARKUP = "<b>Ока</b> & [red]Co[/red] &amp; {x} :ship:"
Z_G = Text((Span("z", italic=True), Span("g", sub=True)))


def document(*blocks: Block, lang: str = "ru") -> Document:
    return Document("Протокол", lang, blocks, "Теплоход «Ока»")


def loads(count: int) -> Table:
    rows = (Row((f"Груз {number}", Figure(number + 0.25, 2))) for number in range(1, count + 1))
    return Table(("Наименование", "Масса, т"), tuple(rows), "Таблица грузов")


def wide(columns: int) -> Table:
    """Return one row of the numbers 1001.125, 1002.125 and so on."""
    numbers = range(1, columns + 1)
    cells = ("Шпангоут", *(Figure(1000.125 + number, 3) for number in numbers))
    return Table(("Место", *(f"ВЛ{number}" for number in numbers)), (Row(cells),), "Ординаты")


def chart() -> Chart:
    x = (500.0, 550.0, 600.0)
    return Chart(
        "Кривая " + Z_G,
        "Водоизмещение, т",
        Z_G + ", м",
        (
            Series(x, (0.9, 1.0, 1.1), "band", "95 %", upper=(1.0, 1.1, 1.3)),
            Series(x, (0.95, 1.05, 1.2), "line", "Кривая"),
            Series((600.0, 650.0), (1.2, 1.4), "dashed", "Экстраполяция"),
            Series(x, (0.96, 1.04, 1.21), "points", "Справочник", tags=("A", "B", "C")),
            Series((520.0,), (1.3,), "crosses", "Исключено", 1),
            Series((640.0,), (1.36,), "highlight", "Опыт", 1),
            Series(x, (1.25, 1.35, 1.3), "steps", colour=2),
        ),
    )


def drawing(**options) -> Drawing:
    """A box of 40 by 10, with a crowd of tagged points in it."""
    crowd = [(18 + 0.6 * n, 5) for n in range(8)]
    series = (
        Series.through([(0, 0), (40, 0), (40, 10), (0, 10)], "area", 5, "Корпус"),
        Series.through([(0, 5), (40, 5)], "chain", 6),
        Series.through(crowd, "points", 1, "Грузы", [f"Груз {n}" for n in range(8)]),
        Series.through([(5, 1), (5, 9)], "dimension", 6),
        Series.through([(30, 2), (36, 2)], "arrow", 2),
        Series.through([(35, 8)], "text", tags=["Нос"]),
    )
    return Drawing(series, "План", **options)


def every_block(lang: str = "ru") -> Document:
    table = Table(
        ("Наименование", "Масса, т", Z_G + ", м"),
        (
            Row((MARKUP, Figure(12.3456, 2), Figure(-0.5, 3))),
            Row(("=1+1", Figure(7.0, 1, signed=True), None)),
            Row(("Исключён", Figure(3.21, 2), Figure(1.0, 3)), "struck"),
            Row(("Не выполнено", Figure(4.56, 2, struck=True), "нет"), "failed"),
            Row(("Итого", Figure(1234.5, 1), Figure(2.0, 3)), "total"),
        ),
        "Таблица 1. Нагрузка",
    )
    return document(
        Approval((("СОГЛАСОВАНО", "Эксперт", "____________"), ("УТВЕРЖДАЮ", "", "____________"))),
        Heading("Протокол кренования", 0),
        Paragraph(MARKUP, "centred"),
        Paragraph("Опыт принят", "passed"),
        Paragraph("Опыт не принят", "failed"),
        Paragraph("Дифферент велик", "warning"),
        Heading("1. Расчёт"),
        Table((), (Row(("Судно", "Ока")), Row(("Длина, м", Figure(74.6, 2))))),
        Heading("Центр тяжести", 2),
        Paragraph(Z_G + " = 0,58 + (8,84 − 6,1)·cos ψ; D" + Text((Span("0,9", sup=True),)), "formula"),
        Paragraph("Первое допущение", "item"),
        Paragraph("Примечание", "small"),
        table,
        Charts((chart(), chart()), "Рисунок 1. Кривые", 2),
        PageBreak(),
        Paragraph("Принят с оговоркой", "qualified"),
        Charts((drawing(x_label="x, м", y_label="y, м"),), "Рисунок 2. Чертёж"),
        Heading("Акт"),
        Table(("Замер", "Отсчёт"), (Row(("1", "")), Row(("2", ""))), writable=True),
        Signatures((("Руководитель опыта", "И. И. Иванов"), ("Эксперт", ""))),
        lang=lang,
    )


def audited(document, result):
    """The document as a workbook, with the live calculation of `result`."""
    return render_xlsx(document, result and (lambda book: add_audit(book, result, Wording(document.lang))))
