"""What the lecturer is told beside the table: what needs a look, and which exercises were hardest."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from explorer.lessons.marks.columns import Column, Columns, has_same_wording
from explorer.lessons.marks.students import Student, similar_names
from explorer.lessons.marks.table import printable

HARDEST_SHOWN = 5
_LONGEST_QUOTE = 60


def report(students: Sequence[Student], columns: Columns, other_files: Mapping[str, str]) -> list[str]:
    """Return the paragraphs of the report. A paragraph with nothing to say is left out."""
    twice = [student for student in students if len(student.sheets) > 1]
    unasked = [
        column for column in columns.all if column.is_exercise and not (column.lesson or column.problem)
    ]
    reworded = {
        column.heading: None
        for student in students
        for column, row in student.answers.items()
        if column.problem and "#" in row.key and not has_same_wording(row, column.question)
    }
    unread = [
        f"{student.name or student.sheets[0].file}, {column.heading}: {_quoted(student.answers[column].text)}"
        for student in students
        for column, result in student.results.items()
        if result == "unread"
    ]
    paragraphs = [
        _listed("The lessons have faults, so some exercises may be missing:", columns.faults),
        other_files_paragraph(other_files),
        _listed(
            "These sheets have no name. Each has a row at the end of the table:",
            (student.sheets[0].file for student in students if not student.name),
        ),
        _listed(
            "These students handed in twice or more. The newest answer to each question counts:",
            (f"{student.name}: {', '.join(sheet.file for sheet in student.sheets)}" for student in twice),
        ),
        _listed(
            "These names have a row each, but may belong to one student:",
            (" and ".join(names) for names in similar_names(list(students))),
        ),
        _listed(
            "These exercises are not in the lessons, so they are not marked. Is --lessons the right folder?",
            (column.heading for column in unasked),
        ),
        _listed(
            "These exercises are worded differently on some sheets, and marked as they are now:", reworded
        ),
        _listed("These answers cannot be read, and count as not right:", unread),
        _hardest(students, columns.all),
    ]
    return [paragraph for paragraph in paragraphs if paragraph]


def other_files_paragraph(other_files: Mapping[str, str]) -> str:
    lines = (f"{file}: {why}." if why else file for file, why in other_files.items())
    return _listed("These files are not answer sheets:", lines)


def _hardest(students: Sequence[Student], columns: Sequence[Column]) -> str:
    """The exercises by the share of their answers that are right."""
    ranked = []
    for column in columns:
        answered = [student for student in students if column in student.results]
        wrong = Counter(each.answers[column].text for each in answered if each.results[column] != "right")
        if wrong:
            right = len(answered) - wrong.total()
            line = f"{column.heading}: {right} of {len(answered)} right ({right / len(answered):.0%})."
            if unanswered := len(students) - len(answered):
                line += f" Without an answer: {unanswered}."
            ((commonest, count),) = wrong.most_common(1)
            line += f" {count} students answered {_quoted(commonest)}." if count > 1 else ""
            ranked.append((right / len(answered), -wrong.total(), line))
    if not ranked:
        return (
            "Every answer that was marked is right." if any(student.results for student in students) else ""
        )
    ranked.sort(key=lambda entry: entry[:2])
    return _listed("The class found these exercises hardest:", (line for *_, line in ranked[:HARDEST_SHOWN]))


def _listed(heading: str, items: Iterable[str]) -> str:
    lines = [f"  {printable(' '.join(item.split()))}" for item in items]
    return "\n".join([heading, *lines]) if lines else ""


def _quoted(text: str) -> str:
    return f"“{text}”" if len(text) <= _LONGEST_QUOTE else f"“{text[:_LONGEST_QUOTE]}…”"
