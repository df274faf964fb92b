"""A folder of lesson notebooks: their order, their titles and the questions that each asks."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

_EXERCISE = re.compile(r"""^[^#\n]*\bexercise\(\s*(?:name\s*=\s*)?["']([^"']+)["']""", re.MULTILINE)
_HEADING = re.compile(r"^# +(.+)$", re.MULTILINE)
_MINUTES = re.compile(r"\*\*Time:\*\* about (\d+) minutes")


@dataclass(frozen=True)
class Lesson:
    """What the index and the answer sheet know about one notebook.

    Each of ``questions`` is an ``exercise`` with its ``question``, or the ``html`` of a text cell. The
    browser finds the predictions in that HTML, by the same code that gives them their boxes.
    """

    file: str
    title: str
    minutes: int | None = None
    questions: tuple[dict[str, str], ...] = ()
    problem: str = ""  # why the notebook cannot be read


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


def read_course(folder: Path) -> list[Lesson]:
    """Describe the notebooks in a folder. A notebook is read again only after it has changed."""
    return [_read_lesson(path, path.stat().st_mtime_ns) for path in _notebook_paths(folder)]


def describe_lesson(file: str, notebook: Any) -> Lesson:
    """Describe a notebook without running it."""
    from nbconvert.filters.markdown_mistune import markdown2html_mistune

    from explorer.lessons.problems import PROBLEMS  # loads SciPy, which the server's start does not need

    questions = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and "Predict" in cell.source:
            questions.append({"html": markdown2html_mistune(cell.source)})
        elif cell.cell_type == "code":
            names = [name for name in _EXERCISE.findall(cell.source) if name in PROBLEMS]
            questions += [{"exercise": name, "question": PROBLEMS[name].question} for name in names]
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading, minutes = _HEADING.search(text), _MINUTES.search(text)
    # A lecturer edits the heading, and does not see the title in the metadata.
    title = heading[1].strip() if heading else str(notebook.metadata.get("title", Path(file).stem))
    return Lesson(file, title, int(minutes[1]) if minutes else None, tuple(questions))


@lru_cache(maxsize=256)
def _read_lesson(path: Path, _modified: int) -> Lesson:
    import nbformat

    try:
        return describe_lesson(path.name, nbformat.read(path, as_version=4))
    except (OSError, ValueError, AttributeError, TypeError, nbformat.ValidationError):
        return Lesson(path.name, path.stem, problem=f"The file {path.name} cannot be read as a notebook.")


def _notebook_paths(folder: Path) -> list[Path]:
    """The notebooks directly in the folder, sorted so that lesson 10 follows lesson 9."""
    paths = [path for path in folder.glob("*.ipynb") if path.is_file() and not path.name.startswith(".")]
    return sorted(
        paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name.lower())
    )
