"""The result of a sweep."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.display import html_table
from explorer.model.parameters import Parameters
from explorer.model.quantities import QUANTITIES

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The result of `sweep`, or a snapshot of `stream_sweep`, with one entry for each point.

    Parameters
    ----------
    overlap : numpy.ndarray
        The mean overlap of the finished realisations. It is NaN where none has finished.
    error : numpy.ndarray
        The standard error of that mean. It is NaN where fewer than two realisations have finished.
    count : numpy.ndarray
        The number of finished realisations.
    progress : float
        The fraction of the work that is done. Only the final result has 1.
    values : numpy.ndarray
        The overlap of each realisation, with shape (points, repeats). It is NaN where unfinished.
    points : tuple of Parameters
        The points, with the load P/N that was simulated.
    options : dict
        The sweep's other arguments, such as the size and the seed.
    """

    overlap: np.ndarray
    error: np.ndarray
    count: np.ndarray
    progress: float
    values: np.ndarray
    points: tuple[Parameters, ...]
    options: dict[str, Any]

    def to_frame(self, *, each: bool = False) -> pd.DataFrame:
        """Return the results as a table with one row for each point.

        Parameters
        ----------
        each : bool, default False
            Whether to give one row for each realisation instead.

        Returns
        -------
        pandas.DataFrame
            The parameters and options, with the columns "overlap", "error" and "count". With ``each``, these
            three are replaced by "repeat" and "overlap".
        """
        import pandas as pd

        points = pd.DataFrame(self._parameters() | self.options, index=range(len(self.points)))
        if not each:
            return points.assign(overlap=self.overlap, error=self.error, count=self.count)
        rows, repeats = np.indices(self.values.shape).reshape(2, -1)
        return points.iloc[rows].assign(repeat=repeats, overlap=self.values.ravel()).reset_index(drop=True)

    def _parameters(self) -> dict[str, list[float]]:
        return {name: [getattr(p, name) for p in self.points] for name in QUANTITIES}

    def __repr__(self) -> str:
        points, repeats = self.values.shape
        return (
            f"<Sweep of {points} points × {repeats} networks, N = {self.options['size']}, seed "
            f"{self.options['seed']}>"
        )

    def _repr_html_(self) -> str:
        columns = {QUANTITIES[name].symbol: values for name, values in self._parameters().items()}
        return html_table(repr(self)[1:-1], {**columns, "overlap": self.overlap, "error": self.error})
