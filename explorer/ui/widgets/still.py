"""A still picture beside a widget, which a saved notebook shows where there is no kernel."""

import base64
import os
from collections.abc import Callable, Sequence
from typing import Any

from explorer.charts.chart import Chart
from explorer.charts.files import still

Bundle = tuple[dict[str, Any], dict[str, Any]]


def served_by_voila() -> bool:
    return os.environ.get("SERVER_SOFTWARE", "").startswith("voila") or "VOILA_PREHEAT" in os.environ


def with_still(bundle: Bundle | None, charts: Callable[[], Sequence[Chart]]) -> Bundle | None:
    """Voila saves nothing, so there the picture would only delay the page."""
    if bundle is None or served_by_voila() or not (drawn := charts()):
        return bundle
    (data, metadata), (png, size) = bundle, still(drawn)
    return {**data, "image/png": base64.b64encode(png).decode()}, {**metadata, "image/png": size}
