"""Several charts as one figure."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from explorer.charts import tables
from explorer.charts.chart import Chart
from explorer.charts.files import Still, save, still

if TYPE_CHECKING:
    import pandas as pd


class Charts(list[Chart]):
    """A list of charts that shows and saves as one figure with lettered panels.

    >>> import explorer as ex
    >>> p = ex.Parameters()
    >>> figure = ex.Charts([ex.charts.effective_input(p), ex.charts.drift(p)])
    >>> figure.save("both.svg")
    """

    def __init__(self, charts: Iterable[Chart] = ()) -> None:
        super().__init__(charts if isinstance(charts, Iterable) else [charts])
        for chart in self:
            if not isinstance(chart, Chart):
                raise ValueError(f"each chart must be a Chart; got {chart!r:.60}")

    def save(self, path: str | os.PathLike[str], *, caption: bool = True) -> None:
        """As ``Chart.save``."""
        save(self, path, caption)

    def to_frame(self) -> "pd.DataFrame":
        """A row a point, with its chart's title and axes."""
        import pandas as pd

        header, *rows = tables.combined_rows(self)
        return pd.DataFrame(rows, columns=header)

    def __repr__(self) -> str:
        return f"<{len(self)} charts: {'; '.join(chart.title for chart in self)}>"

    def _repr_pretty_(self, printer: object, _cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_png_(self) -> Still | None:
        return still(self) if self else None
