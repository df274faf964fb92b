"""The questions of a course as the columns of the table, and which column an answer belongs in."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from explorer.lessons.course import Lesson, LessonFile, lesson_files
from explorer.lessons.marks.sheets import Row
from explorer.lessons.problem import Problem
from explorer.lessons.problems import PROBLEMS
from explorer.lessons.questions import Question, exercise_question, letters
from explorer.lessons.survey.running import run_cells


@dataclass(eq=False)
class Column:
    """One question. ``lesson`` is None if no lesson asks it, and ``problem`` if it cannot be marked."""

    heading: str
    question: Question
    lesson: Lesson | None = None
    problem: Problem | None = None

    @property
    def is_exercise(self) -> bool:
        return self.question.group == "exercises"


class Columns:
    """The columns of a folder of lessons. ``faults`` says what is wrong with its notebooks."""

    def __init__(self, folder: Path) -> None:
        self.all: list[Column] = []
        self.faults: list[str] = []
        self._found: dict[Row, Column] = {}
        for file in lesson_files(folder):
            self._add_lesson(file, folder)
        _tell_apart(self.all)

    def _add_lesson(self, file: LessonFile, folder: Path) -> None:
        self.faults += [file.problem] if file.problem else []
        made = file.named_problems
        if file.must_be_run:
            survey = run_cells(file.code, folder, solve=True)
            made = survey.cells
            self.faults += [
                f"{file.file}: {fault}" for fault in [*survey.errors, survey.interruption] if fault
            ]
        problems = {exercise_question(problem).id: problem for cell in made for problem in cell}
        lesson = file.lesson(made)
        for question in lesson.questions:
            if question.group == "predictions":
                heading = f"{lesson.title}, prediction {question.name}: {question.question}"
                self.all.append(Column(heading, question, lesson))
            # A built-in exercise has one answer, however many lessons ask it.
            elif "#" in question.id or all(column.question.id != question.id for column in self.all):
                problem = PROBLEMS.get(question.id) or self._if_solved(problems[question.id], file)
                self.all.append(Column(f"Exercise {question.name}", question, lesson, problem))

    def _if_solved(self, problem: Problem, file: LessonFile) -> Problem | None:
        try:
            problem.solve()
        except ValueError as error:
            self.faults.append(
                f"{file.file}: Exercise {problem.name} is not marked, as its answer fails: {error}"
            )
            return None
        return problem

    def column_of(self, row: Row) -> Column:
        """Return the one column that fits an answer best, or else a new column for its question."""
        unanswered = replace(row, text="")
        if unanswered not in self._found:
            self._found[unanswered] = self._best_column(row)
        return self._found[unanswered]

    def _best_column(self, row: Row) -> Column:
        fits = {column: _fit(row, column) for column in self.all if column.is_exercise == row.is_exercise}
        best = max(fits.values(), default=0)
        found = [column for column, fit in fits.items() if fit == best > 0]
        if len(found) == 1:
            return found[0]
        self.all.append(_unasked(row))
        _tell_apart(self.all)
        return self.all[-1]


def has_same_wording(row: Row, question: Question) -> bool:
    return letters(row.question) in (letters(question.question), *question.earlier_wordings)


def _fit(row: Row, column: Column) -> int:
    """How well an answer fits a column, or 0. A lesson may have been renamed or reworded since."""
    question, lesson = column.question, column.lesson
    file, _, row_id = row.key.partition("/") if "#" in row.key else ("", "", row.key)
    has_id, has_words, has_name = (
        row_id == question.id,
        has_same_wording(row, question),
        row.name == question.name,
    )
    if lesson is None:
        return int(row.key == question.id or (has_words and has_name))
    if row.is_exercise:
        # A built-in exercise and a lecturer's own may have the same name.
        is_same_kind = (
            ("#" in row.key) == ("#" in question.id) if row.key else has_words or "#" not in question.id
        )
        is_candidate = has_name and (is_same_kind or row.name not in PROBLEMS)
    else:
        is_candidate = has_id or (has_words and not row_id.startswith("#"))
    is_in_lesson = file == lesson.file or letters(row.lesson_title) == letters(lesson.title)
    return is_candidate * (1 + 8 * has_id + 4 * has_words + 2 * is_in_lesson + has_name)


def _unasked(row: Row) -> Column:
    """A column for a question that the lessons do not ask. A built-in exercise can still be marked."""
    key = row.key or "#"
    if not row.is_exercise:
        return Column(
            f"Other prediction: {row.question}", Question("predictions", key, row.name, row.question, "")
        )
    problem = None if "#" in row.key else PROBLEMS.get(row.name)
    return Column(
        f"Exercise {row.name}", Question("exercises", key, row.name, row.question, ""), None, problem
    )


def _tell_apart(columns: list[Column]) -> None:
    """Add the lesson to each heading that occurs twice, and then a number to those that still do."""
    uses = Counter(column.heading for column in columns)
    for column in columns:
        if uses[column.heading] > 1 and column.lesson:
            column.heading += f" ({Path(column.lesson.file).stem})"
    seen: Counter[str] = Counter()
    for column in columns:
        seen[column.heading] += 1
        column.heading += f" ({seen[column.heading]})" if seen[column.heading] > 1 else ""
