"""A figure of the paper, shown on a panel in place of its live plots."""

from collections.abc import Iterator
from dataclasses import replace

from explorer.ui.panels.common.declaration import Job, Panel, Update


def figure_panel(panel: Panel, name: str) -> Panel:
    from explorer.paper.figures.catalogue import FIGURES

    figure = FIGURES[name]

    def draw_sized(size: int, seed: int) -> Iterator[Update]:
        for data in figure.stream(size=size, seed=seed):
            words = f"Simulated with N = {size}. " * figure.sized + "Move a slider to explore from here."
            yield {"progress": data.progress, "charts": data.charts, "reading": words}

    def draw(seed: int) -> Iterator[Update]:
        return draw_sized(600, seed)  # any size: this figure sets its own

    return replace(
        panel,
        question=f"Fig. {name}: {figure.title}",
        reading=lambda: figure.caption,
        plots=(),
        automatic=Job(draw_sized if figure.sized else draw, "rest", "Draw again"),
        requested=None,
        click_sets=(),
        note="",
    )
