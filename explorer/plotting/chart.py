"""Plots as plain data: what a panel or a figure of the paper computes, before anything draws it."""

from __future__ import annotations

import math
import os
from dataclasses import replace
from typing import TYPE_CHECKING, Self, get_args

from explorer.checks import check_number, check_pair, check_text
from explorer.plotting import files, tables
from explorer.plotting.axis import Axis, joined
from explorer.plotting.content import ChartContent
from explorer.plotting.files import Size
from explorer.plotting.marks import Heatmap, Line, Series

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

    def with_pinned(self, other: Chart, label: str = "pinned") -> Self:
        """Return a copy with another chart's curves behind its own, as *Pin curves* shows them.

        Parameters
        ----------
        other : Chart
            The chart whose lines and points are added, broad and pale. Its areas and guides are left out,
            and so are the faint lines beside a bold one.
        label : str, default "pinned"
            The name of the added curves in the legend and in tables.

        Returns
        -------
        Chart
            The new chart, on axes that hold both. In its tables each row has its own chart's parameters.
        """
        if not isinstance(other, Chart):
            raise ValueError(f"other must be a Chart; got {other!r:.60}")
        check_text("label", label)
        curves = [one for one in other.series if not one.guide and one.style != "area"]
        if not curves:
            return self
        bold = {one.colour for one in curves if not one.faint and one.style in get_args(Line)}
        words = tables.in_words(other.about)
        pinned = [
            replace(one, label=f"{label}: {one.label}", listed=False, faint=False, pinned=words)
            for one in curves
            if not (one.faint and one.colour in bold)
        ]
        colours = {one.colour for one in pinned} - {"linear", "guide", "ink"}
        colour = colours.pop() if len(colours) == 1 else "ink"
        entry = Series(label, math.nan, math.nan, colour, guide=True, pinned=words)
        x, y = joined(self.x, other.x), joined(self.y, other.y)
        return replace(self, x=x, y=y, series=[*pinned, *self.series, entry])

    def within(self, x: tuple[float, float] | None = None, y: tuple[float, float] | None = None) -> Self:
        """Return a copy that shows other ranges of the axes, as after a zoom.

        Parameters
        ----------
        x, y : tuple of float, optional
            The low and the high end of the axis. An axis that is not given stays as it is.

        Returns
        -------
        Chart
            The new chart. Its tables hold only the points within these ranges.
        """
        return replace(self, x=_cropped("x", self.x, x), y=_cropped("y", self.y, y))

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
            The rows of ``to_csv``. The parameters are in ``attrs["parameters"]``, and have a column
            only if there are pinned curves.
        """
        import pandas as pd

        header, *rows = tables.rows(self)
        frame = pd.DataFrame(rows, columns=list(header))
        if all(series.pinned is None for series in self.series):
            frame = frame.iloc[:, : len(tables.header(self))]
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

    def save(self, path: str | os.PathLike[str], *, caption: bool = True, size: Size = None) -> None:
        """Save the chart as a PDF, SVG, PNG or CSV file.

        The picture does not depend on your matplotlib style.

        Parameters
        ----------
        path : str or path-like
            The file to write. Its ending chooses the format: .pdf, .svg, .png or .csv.
        caption : bool, default True
            Whether the parameters are printed under the picture. The file's metadata always hold them.
        size : float or tuple of float, optional
            The picture's width in inches, such as 3.4 for one column of a journal, or its width and height.
            Titles, legends and the caption are wrapped to fit.
        """
        files.save([self], path, caption, size)

    def __repr__(self) -> str:
        return f"<Chart {self.title!r}: {self.y.label or 'y'} against {self.x.label or 'x'}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return files.still([self])


def _cropped(name: str, axis: Axis, ends: object) -> Axis:
    if ends is None:
        return axis
    low, high = check_pair(name, ends, "low, high")
    low = check_number(f"the low end of {name}", low)
    high = check_number(f"the high end of {name}", high, math.nextafter(low, math.inf))
    return replace(axis, low=low, high=high, fitted=False, crops=True)
