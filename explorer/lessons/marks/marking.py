"""The ``marks`` command."""

from pathlib import Path

from explorer.lessons.marks.columns import Columns
from explorer.lessons.marks.report import other_files_paragraph, report
from explorer.lessons.marks.sheets import read_sheets
from explorer.lessons.marks.students import gather_students
from explorer.lessons.marks.table import SUFFIXES, table_rows, write_table


def write_marks(folder: Path, lessons: Path, out: Path) -> str:
    """Mark the sheets in ``folder`` against the notebooks in ``lessons``, and return the report."""
    if out.suffix.lower() not in SUFFIXES:
        raise ValueError(f"--out must end in {' or '.join(SUFFIXES)}; got {str(out)!r}")
    if not out.parent.is_dir():
        raise ValueError(f"--out must lie in a folder that exists; got {str(out)!r}")
    if not folder.is_dir():
        raise ValueError(f"the sheets must be in a folder, but {str(folder)!r} is not a folder")
    sheets, other_files = read_sheets(folder, ignored=out)
    if not sheets:
        raise ValueError(
            f"{str(folder)!r} holds no answer sheet.\n{other_files_paragraph(other_files)}".strip()
        )
    columns = Columns(lessons)
    students = gather_students(sheets, columns)
    write_table(out, table_rows(students, columns.all))
    summary = f"Wrote {out}. Sheets read: {len(sheets)}. Students: {len(students)}."
    return "\n\n".join([summary, *report(students, columns, other_files)])
