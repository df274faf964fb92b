"""A figure of the paper, shown on a panel in place of its live plots."""

from collections.abc import Iterator
from dataclasses import replace

from explorer.paper import result_cache
from explorer.paper.captions import size_note
from explorer.ui.declaration.panel import Job, Panel, Update

_ANY_SIZE = 600  # for a figure that sets its own


def figure_panel(panel: Panel, name: str) -> Panel:
    from explorer.paper.figures.catalogue import FIGURES

    figure = FIGURES[name]

    def draw_sized(size: int, seed: int) -> Iterator[Update]:
        words = f"{size_note(size)} " if figure.sized else ""
        if charts := result_cache.load("figure", name, size, seed):
            words += "The figure was computed on an earlier visit. Move a slider to explore from here."
            yield {
                "progress": 1.0,
                "charts": [result_cache.as_chart(chart) for chart in charts],
                "reading": words,
            }
            return
        for data in figure.stream(size=size, seed=seed):
            yield {
                "progress": data.progress,
                "charts": data.charts,
                "reading": f"{words}Move a slider to explore from here.",
            }
        result_cache.store([result_cache.as_data(chart) for chart in data.charts], "figure", name, size, seed)

    def draw(seed: int) -> Iterator[Update]:
        return draw_sized(_ANY_SIZE, seed)

    def forget(seed: int, size: int = _ANY_SIZE) -> None:
        result_cache.forget("figure", name, size, seed)

    return replace(
        panel,
        question=f"Fig. {name}: {figure.title}",
        reading=lambda: figure.caption,
        plots=(),
        switches=(),
        elsewhere=panel.elsewhere + panel.switches,
        automatic=Job(draw_sized if figure.sized else draw, "rest", "Draw again", forget=forget),
        requested=None,
        click_sets=(),
        note="",
    )
