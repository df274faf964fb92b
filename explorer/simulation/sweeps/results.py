"""The result of a sweep."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.display import html_table
from explorer.model.parameters import Parameters, named
from explorer.model.quantities import symbol_of
from explorer.simulation.sweeps.measures import error_column

if TYPE_CHECKING:
    import pandas as pd

RESULT_COLUMNS = ("overlap", "error", "count", "repeat")
_SPIKE = ("dendritic_threshold", "spike_strength")


def parameter_columns(points: Sequence[Parameters]) -> dict[str, list[Any]]:
    """Return each parameter that some point uses. It is NaN where a point does not use θ, D or Var[w]."""
    used = [p.in_use() for p in points or [Parameters()]]
    names = {name for values in used for name in values}
    if "transfer" in names and all(p.transfer is not None or p.branch.is_linear for p in points):
        names -= set(_SPIKE)
    unused = dict.fromkeys((*_SPIKE, "weight_variance"), np.nan)
    rows = [vars(p) | unused | p.in_use() for p in points]
    return {name: [named(row[name]) for row in rows] for name in vars(Parameters()) if name in names}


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
    measures : dict of numpy.ndarray
        For each name in the sweep's ``measure``, its mean at each point.
    measure_errors : dict of numpy.ndarray
        The standard errors of those means.
    measure_values : dict of numpy.ndarray
        Each measure in each realisation, with shape (points, repeats).
    """

    overlap: np.ndarray
    error: np.ndarray
    count: np.ndarray
    progress: float
    values: np.ndarray
    points: tuple[Parameters, ...]
    options: dict[str, Any]
    measures: dict[str, np.ndarray] = field(default_factory=dict)
    measure_errors: dict[str, np.ndarray] = field(default_factory=dict)
    measure_values: dict[str, np.ndarray] = field(default_factory=dict)

    def to_frame(self, *, each: bool = False) -> pd.DataFrame:
        """Return the results as a table with one row for each point.

        Parameters
        ----------
        each : bool, default False
            Whether to give one row for each realisation instead.

        Returns
        -------
        pandas.DataFrame
            The parameters and options, with the columns "overlap", "error" and "count". A measure "x" adds
            the columns "x" and "x_error". With ``each``, the columns are "repeat", "overlap" and "x" instead.
        """
        import pandas as pd

        settings = parameter_columns(self.points) | self.options
        if not each:
            means = {"overlap": self.overlap, "error": self.error, "count": self.count}
            return pd.DataFrame(settings | means | self._measure_columns(), index=range(len(self.points)))
        rows, repeats = np.indices(self.values.shape).reshape(2, -1)
        frame = pd.DataFrame(settings, index=range(len(self.points))).iloc[rows].reset_index(drop=True)
        values = {name: one.ravel() for name, one in ({"overlap": self.values} | self.measure_values).items()}
        return frame.join(pd.DataFrame({"repeat": repeats} | values))

    def _measure_columns(self) -> dict[str, np.ndarray]:
        columns: dict[str, np.ndarray] = {}
        for name, mean in self.measures.items():
            columns |= {name: mean, error_column(name): self.measure_errors[name]}
        return columns

    def __repr__(self) -> str:
        points, repeats = self.values.shape
        return (
            f"<Sweep of {points} points × {repeats} networks, N = {self.options['size']}, seed "
            f"{self.options['seed']}>"
        )

    def _repr_html_(self) -> str:
        columns = {symbol_of(name): values for name, values in parameter_columns(self.points).items()}
        means = {"overlap": self.overlap, "error": self.error} | self._measure_columns()
        return html_table(repr(self)[1:-1], columns | means)
