"""Plots as plain data: what a panel or a figure of the paper computes, before anything draws it."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Self

from explorer.plotting import files, tables
from explorer.plotting.content import ChartContent
from explorer.plotting.marks import Heatmap, Series

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Chart(ChartContent):
    """One plot, held as data, which can be saved, drawn with matplotlib or turned into a table.

    Parameters
    ----------
    title : str
        The heading of the plot.
    x, y : Axis or str
        The two axes. An axis that is given by its label alone fits the data.
    series : iterable of Series, optional
        The lines, markers and areas, drawn in this order.
    heatmap : Heatmap, optional
        A map of colours under the series.
    about : mapping, optional
        The arguments from which the chart was made. Every export names them.

    See Also
    --------
    Charts : Several charts as one figure.
    plot : Show a chart as an interactive widget.

    Examples
    --------
    >>> import explorer as ex
    >>> chart = ex.Chart("Squares", "x", "y", [ex.Series("x²", [1, 2, 3], [1, 4, 9])])
    >>> chart.save("squares.pdf")
    >>> chart.y.high
    9.0
    """

    def adding(self, *marks: Series | Heatmap) -> Self:
        """Return a copy of the chart with more series, or with another heatmap.

        Parameters
        ----------
        *marks : Series or Heatmap
            The series to draw on top, and a heatmap to replace the present one.

        Returns
        -------
        Chart
            The new chart. This one is unchanged.
        """
        series = [mark for mark in marks if not isinstance(mark, Heatmap)]
        heatmap = next((mark for mark in marks if isinstance(mark, Heatmap)), self.heatmap)
        return replace(self, series=[*self.series, *series], heatmap=heatmap)

    def to_csv(self) -> str:
        """Return every plotted number as CSV text, at full precision.

        Returns
        -------
        str
            One row for each point, with its series, x, y, error and a heatmap's value. A last column
            names the parameters, if the chart has any.
        """
        return tables.as_csv(tables.rows(self))

    def to_frame(self) -> pd.DataFrame:
        """Return the plotted points as a pandas table.

        Returns
        -------
        pandas.DataFrame
            The rows of ``to_csv``. The parameters are in ``attrs["parameters"]``.
        """
        import pandas as pd

        frame = pd.DataFrame(tables.points(self), columns=tables.header(self))
        frame.attrs["parameters"] = tables.in_words(self.about)
        return frame

    def to_matplotlib(self, ax: Axes | None = None) -> Axes:
        """Draw the chart with matplotlib, in your current style.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default a new pyplot figure is made.

        Returns
        -------
        matplotlib.axes.Axes
            The axes, for you to restyle.
        """
        from explorer.plotting.drawing.axes import draw

        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        elif not hasattr(ax, "plot"):
            raise ValueError(f"ax must be a matplotlib Axes or None; got {ax!r:.60}")
        return draw(self, ax)

    def save(self, path: str | os.PathLike[str], *, caption: bool = True) -> None:
        """Save the chart as a PDF, SVG, PNG or CSV file.

        The picture does not depend on your matplotlib style.

        Parameters
        ----------
        path : str or path-like
            The file to write. Its ending chooses the format: .pdf, .svg, .png or .csv.
        caption : bool, default True
            Whether the parameters are printed under the picture. The file's metadata always hold them.
        """
        files.save([self], path, caption)

    def __repr__(self) -> str:
        return f"<Chart {self.title!r}: {self.y.label or 'y'} against {self.x.label or 'x'}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return files.still([self])
