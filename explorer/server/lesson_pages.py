"""What the index and the lesson pages show around the notebooks' own cells."""

from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from nbconvert.preprocessors import Preprocessor

from explorer.lessons.course import Lesson, describe_lesson
from explorer.lessons.storage import PAGE, answer_owner
from explorer.lessons.survey.reading import without_answers
from explorer.ui.widgets.page_files import linked

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "jupyter" / "voila" / "templates" / "dendrite"),
    autoescape=True,
)


@dataclass(frozen=True)
class Course:
    """The lessons of one server, and the addresses of their index and of the dashboard, if it has them."""

    lessons: list[Lesson]
    index: str = ""
    dashboard: str = ""


def render_index(course: Course) -> str:
    return _TEMPLATES.get_template("lessons.html").render(course=_for_template(course))


class LessonPage(Preprocessor):
    """Gives a lesson its links, prediction boxes and answer sheet. ``conf.json`` names this class."""

    def preprocess(self, nb: Any, resources: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        course = nb.metadata.pop("course", None)
        if isinstance(course, Course) or any(cell.cell_type == "markdown" for cell in nb.cells):
            file = f"{resources['metadata']['name']}.ipynb"
            if not isinstance(course, Course):  # plain Voila serves this notebook alone
                course = Course([describe_lesson(file, nb)])
            resources["course"] = _for_template(course) | {"current": file}
        resources["without_answers"] = without_answers
        return nb, resources


def _for_template(course: Course) -> dict[str, Any]:
    return asdict(course) | _script_and_style() | {"owner": answer_owner()}


@cache
def _script_and_style() -> dict[str, str]:
    sheets = [(PAGE / name).read_text(encoding="utf-8") for name in ("course.css", "predictions.css")]
    return {"script": linked(PAGE / "course.js"), "style": "\n".join(sheets)}
