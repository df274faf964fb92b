"""A still picture beside a widget, which a saved notebook shows where there is no kernel."""

import base64
import html
import os
from collections.abc import Callable, Sequence
from typing import Any

from explorer.plotting.chart import Chart
from explorer.plotting.files import still
from explorer.ui.panels.common.sentences import as_html, tables_in

Bundle = tuple[dict[str, Any], dict[str, Any]]


def served_by_voila() -> bool:
    return os.environ.get("SERVER_SOFTWARE", "").startswith("voila") or "VOILA_PREHEAT" in os.environ


def with_still(
    bundle: Bundle | None, charts: Callable[[], Sequence[Chart]], sentence: Callable[[], str] = str
) -> Bundle | None:
    """Voila saves nothing, so there the picture would only delay the page."""
    if bundle is None or served_by_voila() or not (drawn := charts()):
        return bundle
    (data, metadata), (png, size) = bundle, still(drawn)
    encoded = base64.b64encode(png).decode()
    data = {**data, "image/png": encoded}
    if tables_in(sentence()):  # its numbers are in no plot, and a notebook shows one form of an output only
        titles = html.escape("; ".join(chart.title for chart in drawn))
        picture = f'<img src="data:image/png;base64,{encoded}" width="{size["width"]}" alt="{titles}">'
        data["text/html"] = as_html(sentence()) + picture
    return data, {**metadata, "image/png": size}
