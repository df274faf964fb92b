"""Plots as plain data: what a panel or a figure of the paper computes, before anything draws it."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Self

from explorer.charts import files, tables
from explorer.charts.content import ChartContent
from explorer.charts.marks import Heatmap, Series

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Chart(ChartContent):
    """One plot: its series, drawn in order, over an optional heatmap.

    An axis given by its label alone fits the data. ``about`` holds the arguments that the chart was made
    from, which every export names.

    >>> import explorer as ex
    >>> chart = ex.Chart("Squares", "x", "y", [ex.Series("x²", [1, 2, 3], [1, 4, 9])])
    >>> chart.save("squares.pdf")
    >>> chart.y.high
    9.0
    """

    def adding(self, *marks: Series | Heatmap) -> Self:
        """A copy with more series, or with another heatmap."""
        series = [mark for mark in marks if not isinstance(mark, Heatmap)]
        heatmap = next((mark for mark in marks if isinstance(mark, Heatmap)), self.heatmap)
        return replace(self, series=[*self.series, *series], heatmap=heatmap)

    def to_csv(self) -> str:
        """Every plotted number at full precision, one point a row. A last column names the parameters."""
        return tables.as_csv(tables.rows(self))

    def to_frame(self) -> "pd.DataFrame":
        """The points of ``to_csv`` for pandas, with the parameters in ``attrs``."""
        import pandas as pd

        frame = pd.DataFrame(tables.points(self), columns=tables.header(self))
        frame.attrs["parameters"] = tables.in_words(self.about)
        return frame

    def to_matplotlib(self, ax: "Axes | None" = None) -> "Axes":
        """Draw on ``ax``, or on a new pyplot figure, and return the Axes for you to restyle."""
        from explorer.charts.drawing.axes import draw

        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        elif not hasattr(ax, "plot"):
            raise ValueError(f"ax must be a matplotlib Axes or None; got {ax!r:.60}")
        return draw(self, ax)

    def save(self, path: str | os.PathLike[str], *, caption: bool = True) -> None:
        """Write a .pdf, .svg, .png or .csv file. Without ``caption``, only metadata name the parameters."""
        files.save([self], path, caption)

    def __repr__(self) -> str:
        return f"<Chart {self.title!r}: {self.y.label or 'y'} against {self.x.label or 'x'}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return files.still([self])
