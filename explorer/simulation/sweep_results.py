"""What a sweep gives back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.display import html_table
from explorer.parameters import QUANTITIES, Parameters

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """A sweep so far, with one entry for each point.

    ``overlap`` is the mean over the ``count`` finished realisations, NaN with none, and ``error`` its
    standard error, NaN with fewer than two. ``progress`` runs from 0 to 1, which only the last snapshot has.
    ``values`` holds each realisation's overlap, as [point, repeat]. ``points`` have the load P/N that was
    really simulated, and ``options`` the other arguments, such as the size and the seed.
    """

    overlap: np.ndarray
    error: np.ndarray
    count: np.ndarray
    progress: float
    values: np.ndarray
    points: tuple[Parameters, ...]
    options: dict[str, Any]

    def to_frame(self, *, each: bool = False) -> "pd.DataFrame":
        """A row a point: its parameters, overlap and error. With ``each``, a row a realisation."""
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
