"""The table of marks as rows, and as a file in which what students typed stays text."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from explorer.files import write_file
from explorer.lessons.marks.columns import Column
from explorer.lessons.marks.students import Student

Cell = str | int | date | None
SUFFIXES = (".csv", ".xlsx")
_LONGEST_CELL = 32000  # Excel holds 32,767 characters
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\w*"
# What a spreadsheet would turn into a formula, a number, a truth value, an amount such as "EUR 5" or a date.
_NOT_LEFT_AS_TEXT = re.compile(rf"(?is)[\W\d_].*|true|false|(?:\w{{1,3}}|{_MONTH})[\s./-]*\d[\d\s.,/:-]*")


def table_rows(students: Sequence[Student], columns: Sequence[Column]) -> list[list[Cell]]:
    """Return the header and a row for each student: first the marks, and then everything as it was typed."""
    marked = [column for column in columns if column.problem]
    counted = [column for column in marked if column.lesson]  # a sheet may have answers from other courses
    typed = sorted(columns, key=lambda column: not column.is_exercise)
    header: list[Cell] = ["Name", "Right", "Out of", *(column.heading for column in marked)]
    header += [f"{column.heading} as typed" if column.is_exercise else column.heading for column in typed]
    rows = [[*header, "Date", "Files"]]
    for student in students:
        marks = [
            int(student.results[column] == "right") if column in student.results else None
            for column in marked
        ]
        texts = [student.answers[column].text if column in student.answers else None for column in typed]
        right = sum(student.results.get(column) == "right" for column in counted)
        day, files = student.sheets[0].written.date(), "\n".join(sheet.file for sheet in student.sheets)
        rows.append([student.name, right, len(counted), *marks, *texts, day, files])
    return rows


def write_table(path: Path, rows: list[list[Cell]]) -> None:
    """Write the rows as CSV, or as an Excel workbook if the name ends in .xlsx."""
    fitting = [[_fitting(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    write_file(path, _as_workbook(fitting) if path.suffix.lower() == ".xlsx" else _as_csv(fitting))


def printable(text: str) -> str:
    """Return the text without control characters, which a terminal would obey and a workbook refuses."""
    return _CONTROL_CHARACTER.sub("\ufffd", text)


def _fitting(text: str) -> str:
    return printable(
        text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}… (the sheet has the rest)"
    )


def _as_csv(rows: list[list[Cell]]) -> bytes:
    """CSV has no type for text, so an apostrophe marks it. Excel needs the byte order mark to read UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and _NOT_LEFT_AS_TEXT.fullmatch(cell) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def _as_workbook(rows: list[list[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Marks", "B2"
    for row in rows:
        sheet.append(row)
    for heading, *cells in sheet.columns:
        heading.font, heading.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        texts = [cell for cell in (heading, *cells) if isinstance(cell.value, str)]
        for cell in texts:
            cell.data_type, cell.number_format = "s", "@"  # openpyxl takes "=…" for a formula
        sheet.column_dimensions[heading.column_letter].width = (
            40 if len(heading.value) > 40 else 20 if texts[1:] else 12
        )
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
