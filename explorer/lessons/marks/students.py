"""Each student's answers, gathered from their sheets and checked again."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from explorer.lessons.marks.columns import Column, Columns
from explorer.lessons.marks.sheets import Row, Sheet


@dataclass
class Student:
    """``sheets`` has the newest first."""

    sheets: list[Sheet]
    answers: dict[Column, Row]

    @property
    def name(self) -> str:
        return self.sheets[0].student

    @cached_property
    def results(self) -> dict[Column, str]:
        """For each answer that can be marked, "right", "wrong" or "unread", whatever the sheet says."""
        return {
            column: column.problem.judge(row.text).kind
            for column, row in self.answers.items()
            if column.problem
        }


def gather_students(sheets: list[Sheet], columns: Columns) -> list[Student]:
    """Return the students by name, and then one for each sheet without a name.

    Of several sheets with one name, the newest answer to each question counts.
    """
    by_name: dict[tuple[bool, str], list[Sheet]] = {}
    for sheet in sorted(sheets, key=lambda sheet: sheet.written, reverse=True):
        by_name.setdefault((not sheet.student, _comparable(sheet.student) or sheet.file), []).append(sheet)
    students = []
    for _, own in sorted(by_name.items()):
        answers: dict[Column, Row] = {}
        for row in (row for sheet in own for row in sheet.rows):
            answers.setdefault(columns.column_of(row), row)
        students.append(Student(own, answers))
    return students


def similar_names(students: list[Student]) -> list[list[str]]:
    """Return the groups of names that differ only in accents, punctuation or the order of their words."""
    groups: dict[str, list[str]] = {}
    for student in students:
        plain = "".join(sign for sign in _comparable(student.name) if not unicodedata.combining(sign))
        groups.setdefault(" ".join(sorted(re.findall(r"\w+", plain))), []).append(student.name)
    return [names for words, names in groups.items() if words and len(names) > 1]


def _comparable(name: str) -> str:
    return unicodedata.normalize("NFKD", name).casefold()
