"""The routes under ``lessons/``: an index, and a page for each notebook in one folder.

The command adds them to its own server. On Binder or a JupyterHub this module is a server extension.
"""

import asyncio
import copy
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jupyter_server.services.contents.filemanager import FileContentsManager
from jupyter_server.utils import url_path_join
from nbformat.v4 import new_code_cell
from tornado.web import HTTPError, authenticated
from traitlets import Unicode
from traitlets.config import Configurable
from voila.configuration import VoilaConfiguration
from voila.paths import collect_template_paths
from voila.tornado.handler import TornadoVoilaHandler

from explorer.lessons.course import check_folder, read_course
from explorer.server.files import LESSONS
from explorer.server.lesson_pages import Course, render_index

TEMPLATE = "dendrite"
PageConfigHook = Callable[..., dict[str, Any]]


class LessonHandler(TornadoVoilaHandler):
    """Serves the index, which needs no kernel, and the notebooks that the index lists."""

    def initialize(self, folder: Path, dashboard: str, **kwargs: Any) -> None:
        super().initialize(**kwargs)
        self.folder, self.dashboard = folder, dashboard

    @property
    def contents_manager(self) -> FileContentsManager:
        """Voila reads the notebook, and the pictures in its text, through this."""
        return FileContentsManager(root_dir=str(self.folder), parent=self.settings["contents_manager"].parent)

    @authenticated
    async def get(self, path: str = "") -> None:
        index = url_path_join(self.base_url, "lessons/")
        if not path:  # the links on the index are relative, so its address needs the slash
            return self.redirect(f"{index}?{self.request.query}".removesuffix("?"))
        lessons = await asyncio.to_thread(read_course, self.folder)
        self.course = Course(lessons, index, self.base_url + self.dashboard)
        file = path.removeprefix("/")
        if not file:
            self.set_header("Cache-Control", "no-cache")
            return await self.finish(render_index(self.course))
        if file not in [lesson.file for lesson in lessons if not lesson.problem]:
            raise HTTPError(404)
        await super().get(file)


def _prepare_notebook(handler: LessonHandler, notebook: Any, cwd: str) -> None:
    """Tell the template about the other lessons, and run the notebook in its own folder, as Jupyter does."""
    notebook.metadata["course"] = handler.course
    notebook.cells.insert(0, new_code_cell(f"__import__('os').chdir({str(handler.folder)!r})"))


def lesson_routes(
    folder: Path, settings: dict[str, Any], configuration: VoilaConfiguration, dashboard: str = ""
) -> list[Any]:
    """Return the Tornado routes for the lessons in ``folder``, and give the dashboard a link to them.

    ``dashboard`` is the dashboard's address, relative to the base URL.
    """
    for_lessons = copy.copy(configuration)
    for_lessons.template = TEMPLATE
    for_lessons.allow_template_override = for_lessons.allow_theme_override = "NO"
    for_lessons.prelaunch_hook = _prepare_notebook
    configuration.page_config_hook = _linking_to_lessons(configuration.page_config_hook)
    options = {
        "folder": folder,
        "dashboard": dashboard,
        "config": configuration.config,
        "template_paths": collect_template_paths(["voila", "nbconvert"], TEMPLATE, prune=True),
        "voila_configuration": for_lessons,
    }
    prefix = settings.get("server_url") or settings["base_url"]
    return [(url_path_join(prefix, "lessons(/.*|)"), LessonHandler, options)]


def _linking_to_lessons(earlier_hook: PageConfigHook | None) -> PageConfigHook:
    def add_address(page_config: dict[str, Any], **context: Any) -> dict[str, Any]:
        page_config = earlier_hook(page_config, **context) if earlier_hook else page_config
        return page_config | {"lessonsUrl": url_path_join(context["base_url"], "lessons/")}

    return add_address


class Lessons(Configurable):
    """The settings of the server extension."""

    folder = Unicode(str(LESSONS), help="The folder of notebooks to serve at lessons/.").tag(config=True)
    dashboard = Unicode("voila/render/app.ipynb", help="The dashboard's address in the server.").tag(
        config=True
    )


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _link_jupyter_server_extension(server: Any) -> None:
    """This runs before Voila's own extension, which serves the dashboard, reads its settings."""
    hook = VoilaConfiguration(parent=server).page_config_hook
    server.config.VoilaConfiguration.page_config_hook = _linking_to_lessons(hook)


def _load_jupyter_server_extension(server: Any) -> None:
    chosen, configuration = Lessons(parent=server), VoilaConfiguration(parent=server)
    folder = check_folder(Path(chosen.folder))
    routes = lesson_routes(folder, server.web_app.settings, configuration, chosen.dashboard)
    server.web_app.add_handlers(".*$", routes)
