"""The routes under ``lessons/``: an index, a page for each notebook in one folder, and the files they show.

The command adds them to its own server. On Binder or a JupyterHub this module is a server extension.
"""

import asyncio
import copy
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jupyter_server.services.contents.filemanager import FileContentsManager
from jupyter_server.utils import url_path_join
from tornado.web import HTTPError, StaticFileHandler, authenticated
from traitlets import Unicode
from traitlets.config import Configurable
from voila.configuration import VoilaConfiguration
from voila.handler import BaseVoilaHandler
from voila.paths import collect_template_paths
from voila.tornado.handler import TornadoVoilaHandler

from explorer.lessons.course import PATIENCE, check_folder, lesson_files, read_course
from explorer.server.files import LESSONS
from explorer.server.handouts import referred_files
from explorer.server.lesson_pages import Course, render_index

TEMPLATE = "dendrite"
PageConfigHook = Callable[..., dict[str, Any]]
PrelaunchHook = Callable[..., Any]


class LessonHandler(TornadoVoilaHandler):
    """Serves the index, which needs no kernel, and the notebooks that the index lists."""

    def initialize(self, folder: Path, dashboard: str, **kwargs: Any) -> None:
        super().initialize(**kwargs)
        self.folder, self.dashboard = folder, dashboard

    @property
    def contents_manager(self) -> FileContentsManager:
        """Voila reads the notebook through this."""
        return FileContentsManager(root_dir=str(self.folder), parent=self.settings["contents_manager"].parent)

    @authenticated
    async def get(self, path: str = "") -> None:
        index = url_path_join(self.base_url, "lessons/")
        if not path:  # the links on the index are relative, so its address needs the slash
            return self.redirect(f"{index}?{self.request.query}".removesuffix("?"))
        file = path.removeprefix("/")
        # A lesson's page sees its own exercises, so only the index waits for them to be listed.
        lessons = await asyncio.to_thread(read_course, self.folder, 0 if file else PATIENCE)
        self.course = Course(lessons, index, self.base_url + self.dashboard)
        if not file:
            self.set_header("Cache-Control", "no-cache")
            return await self.finish(render_index(self.course))
        if file not in [lesson.file for lesson in lessons if not lesson.problem]:
            raise HTTPError(404)
        self.lesson = self.folder / file
        await super().get(file)


class LessonFileHandler(BaseVoilaHandler, StaticFileHandler):
    """Serves a picture or a handout, if a lesson refers to it."""

    def initialize(self, folder: Path, **kwargs: Any) -> None:  # type: ignore[override]
        super().initialize(**kwargs)
        StaticFileHandler.initialize(self, str(folder))
        self.folder = folder

    @authenticated
    async def get(self, path: str, include_body: bool = True) -> None:  # type: ignore[override]
        if not await asyncio.to_thread(self._is_referred_to, path):
            raise HTTPError(404)
        await super().get(path, include_body)

    def _is_referred_to(self, name: str) -> bool:
        lessons = [self.folder / lesson.file for lesson in lesson_files(self.folder) if not lesson.problem]
        return any(name in referred_files(lesson) for lesson in lessons)

    def validate_absolute_path(self, root: str, absolute_path: str) -> str:
        """Follow a symbolic link, as Jupyter does. The name is one that the lecturer wrote."""
        if not os.path.isfile(absolute_path):
            raise HTTPError(404)
        return absolute_path

    def compute_etag(self) -> None:
        """Tornado would remember the first one, although a lecturer may replace the file."""

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")

    def get_content_type(self) -> str:
        kind = super().get_content_type()
        return f"{kind}; charset=utf-8" if kind == "text/plain" else kind


def _telling_the_template(earlier_hook: PrelaunchHook | None) -> PrelaunchHook:
    def describe(handler: LessonHandler, notebook: Any, cwd: str) -> Any:
        notebook.metadata.update(course=handler.course, lesson_path=str(handler.lesson))
        return earlier_hook(handler, notebook=notebook, cwd=cwd) if earlier_hook else None

    return describe


def lesson_routes(
    folder: Path, settings: dict[str, Any], configuration: VoilaConfiguration, dashboard: str = ""
) -> list[Any]:
    """Return the Tornado routes for the lessons in ``folder``, and give the other pages a link to them.

    ``dashboard`` is the dashboard's address, relative to the base URL.
    """
    for_lessons = copy.copy(configuration)
    for_lessons.template = TEMPLATE
    for_lessons.allow_template_override = for_lessons.allow_theme_override = "NO"
    for_lessons.prelaunch_hook = _telling_the_template(configuration.prelaunch_hook)
    configuration.page_config_hook = _linking_to_lessons(configuration.page_config_hook)
    options = {
        "folder": folder,
        "dashboard": dashboard,
        "config": configuration.config,
        "template_paths": collect_template_paths(["voila", "nbconvert"], TEMPLATE, prune=True),
        "voila_configuration": for_lessons,
    }
    prefix = settings.get("server_url") or settings["base_url"]
    index = url_path_join(settings["base_url"], "lessons/")
    settings["jinja_template_vars"] = settings.get("jinja_template_vars", {}) | {"lessons_url": index}
    return [
        (url_path_join(prefix, r"lessons(/[^/]*\.ipynb|/|)"), LessonHandler, options),
        (url_path_join(prefix, "lessons/(.+)"), LessonFileHandler, options),
    ]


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
