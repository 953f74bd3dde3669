"""The `[booklet]` table: what the designer adds to the stability report and to the master's booklet."""

from inclining.model.base import Model


class BookletText(Model):
    number: str | None = None  # of the document
    organisation: str | None = None
    author: str | None = None
    checker: str | None = None
    approver: str | None = None
    instructions: str | None = None  # for the master, a paragraph a line
