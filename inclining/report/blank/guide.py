"""The first sheet of a trial workbook: how to fill it in, the axes, and what each sheet is for."""

import io

from xlsxwriter.utility import quote_sheetname

from inclining.readers.workbook.layout import FORMS, STAGES, TABLES, describe, sheet_name
from inclining.report.blank.cells import BlankSheet
from inclining.report.blank.sketch import axes_sketch


def write_guide(page: BlankSheet) -> None:
    """Fill the sheet. Where the wording does not say when a sheet is needed, its own lead does."""
    words = page.wording.topic("blank")
    page.set_widths([26, 92])
    page.say(0, 0, words["guide.title"], "title")
    row = 1
    for key in (key for key in words if key.startswith("guide.how.")):
        page.say(row, 0, words[key], "prose", span=2)
        row += 1
    signs = words["guide.signs_aft" if page.units.runs_aft else "guide.signs"]
    page.say(row, 0, words["guide.axes"], "heading")
    page.sheet.set_row(row, 26)
    page.sheet.set_row(row + 1, 250)
    image = io.BytesIO(axes_sketch(page.wording.lang, page.units.runs_aft))
    page.sheet.insert_image(
        row + 1, 0, "axes.png", {"image_data": image, "description": signs, "y_offset": 4}
    )
    page.say(row + 2, 0, signs, "prose", span=2)
    row += 3
    page.say(row, 0, words["guide.sheet"], "header")
    page.say(row, 1, words["guide.when"], "header")
    for stage, sheets in STAGES.items():
        if heading := words.get(f"guide.stages.{stage}"):
            row += 1
            page.say(row, 0, heading, "stage", span=2)
        for sheet in sheets:
            row, name = row + 1, sheet_name(sheet, page.wording)
            keys = FORMS[sheet][0] if sheet in FORMS else TABLES[sheet]
            page.sheet.write_url(row, 0, f"internal:{quote_sheetname(name)}!A1", page.styles["link"], name)
            page.say(row, 1, words.get(f"guide.sheets.{sheet}") or describe(keys, page.wording)[1], "label")
