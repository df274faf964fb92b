"""The page relies on these, though their packages do not promise them. Run this before raising a pin."""

import inspect
from pathlib import Path

import pytest
from jupyter_core.paths import jupyter_path
from voila.notebook_renderer import NotebookRenderer


def scripts(*folder):
    found = next(path for path in map(Path, jupyter_path(*folder)) if path.is_dir())
    return "".join(script.read_text(encoding="utf-8") for script in found.glob("*.js"))


def test_voila_knows_the_kernels_id_before_it_has_started():
    source = "".join(inspect.getsource(NotebookRenderer.generate_content_generator).split())
    assert "partial(self._jinja_kernel_start,kernel_id=kernel_id,kernel_future=" in source, (
        "index.html.j2 reads kernel_start.keywords, which this Voila may no longer give"
    )


@pytest.mark.parametrize(
    ("folder", "text", "user"),
    [
        ("voila/templates/base/static", "window.jupyterapp=", "session.js"),
        ("voila/templates/base/static", "widgetManagerPromise", "session.js"),
        ("labextensions/@jupyter-widgets/jupyterlab-manager/static", "get restoredStatus()", "session.js"),
        (
            "labextensions/@jupyter-widgets/jupyterlab-manager/static",
            "restored.connect(this._rerender",
            "session.js",
        ),
        ("labextensions/anywidget/static", "AbortSignal.timeout(2000)", "shims.js"),
    ],
)
def test_the_scripts_still_have_what_the_template_hooks_into(folder, text, user):
    found = text in scripts(folder)
    assert found, f"the template's {user} relies on {text!r}, which is no longer in {folder}"
