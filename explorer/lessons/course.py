"""A folder of lesson notebooks: their order, their titles and the questions that each asks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from explorer.lessons.markup import line_html
from explorer.lessons.problem import Problem
from explorer.lessons.questions import Question, exercise_question
from explorer.lessons.survey.background import survey_in_background
from explorer.lessons.survey.reading import must_be_run, named_exercises

PATIENCE = 20  # seconds for which the index waits to learn a notebook's exercises
_HEADING = re.compile(r"^# +(.+)$", re.MULTILINE)
_MINUTES = re.compile(r"\*\*Time:\*\* about (\d+) minutes")


@dataclass(frozen=True)
class Lesson:
    """What the index and the answer sheet know about one notebook."""

    file: str
    title: str
    title_html: str
    minutes: int | None = None
    questions: tuple[Question, ...] = ()
    problem: str = ""  # why the notebook cannot be read
    is_complete: bool = True  # False while its code is still being run for its exercises


class LessonFile:
    """A notebook's text and code cells, each by its number."""

    def __init__(self, file: str, notebook: Any, problem: str = "") -> None:
        self.file, self.problem = file, problem
        cells = list(enumerate(notebook.cells, 1))
        self.texts = {number: cell.source for number, cell in cells if cell.cell_type == "markdown"}
        self.code = {number: cell.source for number, cell in cells if cell.cell_type == "code"}
        text = "\n".join(self.texts.values())
        heading, minutes = _HEADING.search(text), _MINUTES.search(text)
        # A lecturer edits the heading, and does not see the title in the metadata.
        self.title = heading[1].strip() if heading else str(notebook.metadata.get("title", Path(file).stem))
        self.minutes = int(minutes[1]) if minutes else None
        self.must_be_run = must_be_run(list(self.code.values()))

    @cached_property
    def named_problems(self) -> list[list[Problem]]:
        """The built-in exercises that each code cell names. They are all, unless the code must be run."""
        from explorer.lessons.problems import PROBLEMS  # loads SciPy, which the server's start does not need

        return [
            [PROBLEMS[name] for name in named_exercises(cell) if name in PROBLEMS]
            for cell in self.code.values()
        ]

    @cached_property
    def _predictions(self) -> list[list[Question]]:
        from explorer.lessons.predictions import find_predictions

        return find_predictions(self.texts.values())

    def lesson(self, problems: Sequence[Sequence[Problem]] | None = None) -> Lesson:
        """Describe the lesson, given the exercises that each code cell has made when it was run."""
        made = self.named_problems if problems is None else problems
        cells = dict(zip(self.texts, self._predictions, strict=True))
        cells |= {
            number: list(map(exercise_question, each)) for number, each in zip(self.code, made, strict=False)
        }
        questions = {question.id: question for number in sorted(cells) for question in cells[number]}
        is_complete = problems is not None or not self.must_be_run
        return Lesson(
            self.file,
            self.title,
            line_html(self.title),
            self.minutes,
            (*questions.values(),),
            self.problem,
            is_complete,
        )


def check_folder(folder: Path) -> Path:
    """Return the absolute path of a folder of lessons, or raise a ValueError that says what is wrong."""
    found = folder.expanduser().resolve()
    if not found.is_dir() or not _notebook_paths(found):
        fault = "holds no .ipynb file" if found.is_dir() else "is not a folder"
        raise ValueError(
            f"the lessons must be a folder of notebooks, but {str(folder)!r} {fault}. "
            "`dendrite-explorer lessons DIR` copies the lessons into a folder."
        )
    return found


def lesson_files(folder: Path) -> list[LessonFile]:
    """Read the notebooks in a folder. A notebook is read again only after it has changed."""
    return [_read_file(path, path.stat().st_mtime_ns) for path in _notebook_paths(folder)]


def read_course(folder: Path, patience: float = PATIENCE) -> list[Lesson]:
    """Describe the notebooks in a folder, and wait up to ``patience`` seconds for those that must be run."""
    files = lesson_files(folder)
    surveys = {
        each: survey_in_background(folder / each.file, each.code) for each in files if each.must_be_run
    }
    for survey in surveys.values():
        survey.wait(patience)
    made = {each: survey.result.cells for each, survey in surveys.items() if survey.result}
    return [each.lesson(made.get(each)) for each in files]


def describe_lesson(file: str, notebook: Any) -> Lesson:
    """Describe a notebook without running it."""
    return LessonFile(file, notebook).lesson()


@lru_cache(maxsize=256)
def _read_file(path: Path, _modified: int) -> LessonFile:
    import nbformat

    try:
        return LessonFile(path.name, nbformat.read(path, as_version=4))
    except (OSError, ValueError, AttributeError, TypeError, nbformat.ValidationError):
        return LessonFile(
            path.name, nbformat.v4.new_notebook(), f"The file {path.name} cannot be read as a notebook."
        )


def _notebook_paths(folder: Path) -> list[Path]:
    """The notebooks directly in the folder, sorted so that lesson 10 follows lesson 9."""
    paths = [path for path in folder.glob("*.ipynb") if path.is_file() and not path.name.startswith(".")]
    return sorted(
        paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name.lower())
    )
