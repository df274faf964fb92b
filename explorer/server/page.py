"""What the page template needs to know. Its ``conf.json`` names this class."""

from pathlib import Path
from typing import Any

from nbconvert.preprocessors import Preprocessor
from voila.utils import get_voila_labextensions_path

from explorer.server.cells import run_cells
from explorer.server.files import LESSONS
from explorer.ui.state.hosts import binder_launch_address

EXTENSIONS = (
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
    "bqplot",
    "bqscales",
)


class Scripts(Preprocessor):
    """Picks the lab extensions that the widgets need, lists their scripts, and supplies ``run_cells``."""

    def preprocess(self, nb: Any, resources: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        installed = resources["page_config"]["federated_extensions"]
        needed = [extension for extension in installed if extension["name"] in EXTENSIONS]
        # A lecturer's lesson may use any widget library that is installed.
        is_ours = Path(nb.metadata.get("lesson_path", LESSONS)).is_relative_to(LESSONS)
        resources["extensions"] = needed if is_ours else installed
        resources["extension_scripts"] = [script for each in needed for script in _scripts(each["name"])]
        resources["binder"] = binder_launch_address()
        resources["run_cells"] = run_cells
        return nb, resources


def _scripts(extension: str) -> list[str]:
    for root in get_voila_labextensions_path():
        if scripts := sorted(Path(root, extension, "static").glob("*.*.js")):
            return [f"{extension}/static/{script.name}{_query(extension, script)}" for script in scripts]
    return []


def _query(extension: str, script: Path) -> str:
    """Return the query that the extension adds. A preloaded script is used only if its address matches."""
    chunk, digest, _ = script.name.split(".", 2)
    return "" if chunk == "remoteEntry" or extension == "anywidget" else f"?v={digest}"
