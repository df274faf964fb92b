"""Several charts as one figure."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from explorer.plotting import tables
from explorer.plotting.chart import Chart
from explorer.plotting.files import Size, Still, save, still

if TYPE_CHECKING:
    import pandas as pd


class Charts(list[Chart]):
    """A list of charts that shows and saves as one figure with lettered panels.

    Parameters
    ----------
    charts : iterable of Chart, optional
        The panels, in their order. A saved figure may have up to 26.

    See Also
    --------
    paper_figure : One of the paper's figures, as such a list.

    Examples
    --------
    >>> import explorer as ex
    >>> p = ex.Parameters()
    >>> figure = ex.Charts([ex.charts.effective_input(p), ex.charts.drift(p)])
    >>> figure.save("both.svg")
    """

    def __init__(self, charts: Iterable[Chart] = ()) -> None:
        super().__init__(charts if isinstance(charts, Iterable) else [charts])
        for chart in self:
            if not isinstance(chart, Chart):
                raise ValueError(f"each entry of charts must be a Chart; got {chart!r:.60}")

    def save(self, path: str | os.PathLike[str], *, caption: bool = True, size: Size = None) -> None:
        """Save the charts as one figure in a PDF, SVG or PNG file, or as one CSV table.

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
        save(self, path, caption, size)

    def to_frame(self) -> pd.DataFrame:
        """Return the points of all charts as one pandas table.

        Returns
        -------
        pandas.DataFrame
            One row for each point, with the title, the axis labels and the parameters of its chart.
        """
        import pandas as pd

        header, *rows = tables.combined_rows(self)
        return pd.DataFrame(rows, columns=header)

    def __repr__(self) -> str:
        return f"<{len(self)} charts: {'; '.join(chart.title for chart in self)}>"

    def _repr_pretty_(self, printer: object, _cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_png_(self) -> Still | None:
        return still(self) if self else None
