"""What a network's run gives back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from explorer.display import html_table, number
from explorer.patterns.signs import CompactSigns

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The final state, and after each sweep the overlap with the followed pattern and the energy.

    There are always ``sweeps`` entries; the cue is not among them. ``converged`` says that T=0 and the
    final state is a fixed point.
    """

    state: np.ndarray
    converged: bool
    overlap: np.ndarray
    energy: np.ndarray

    def to_frame(self) -> "pd.DataFrame":
        """A row a sweep: its number, the overlap and the energy."""
        import pandas as pd

        return pd.DataFrame(self._columns())

    def _columns(self) -> dict[str, np.ndarray]:
        return {"sweep": 1 + np.arange(self.overlap.size), "overlap": self.overlap, "energy": self.energy}

    def __repr__(self) -> str:
        end = f", ending at m = {number(self.overlap[-1])}" if self.overlap.size else ""
        return f"<Run of {self.overlap.size} sweeps of {self.state.size} neurons{end}>"

    def _repr_html_(self) -> str:
        return html_table(repr(self)[1:-1], self._columns())


@dataclass(frozen=True, eq=False, repr=False)
class Recording:
    """A run frame by frame, from the cue to the final state.

    ``time`` is in sweeps, ``states`` is int8 of shape (frames, N), and ``overlaps`` has shape (frames, P).
    """

    time: np.ndarray
    _states: CompactSigns
    overlaps: np.ndarray
    energy: np.ndarray
    converged: bool

    @property
    def states(self) -> np.ndarray:
        """The state in each frame, with shape (frames, N)."""
        return self._states.wide

    def to_frame(self) -> "pd.DataFrame":
        """A row a frame: its time, the energy and the overlap with each pattern."""
        import pandas as pd

        return pd.DataFrame(self._columns(self.overlaps.shape[1]))

    def _columns(self, patterns: int) -> dict[str, np.ndarray]:
        overlaps = {f"overlap_{at}": overlap for at, overlap in enumerate(self.overlaps.T[:patterns])}
        return {"time": self.time, "energy": self.energy, **overlaps}

    def __repr__(self) -> str:
        frames, size = self._states.compact.shape
        return f"<Recording of {frames} frames of {size} neurons over {number(self.time[-1])} sweeps>"

    def _repr_html_(self) -> str:
        return html_table(repr(self)[1:-1], self._columns(4))


def compact_states(recording: Recording) -> np.ndarray:
    """Return a recording's states in int8, for use inside the package."""
    return recording._states.compact


@dataclass(frozen=True, eq=False)
class NeuronInput:
    """What one neuron receives in each of some states.

    ``inputs`` is each branch's u_b and ``spiking`` its chance to spike, as [state, branch]; that chance is 0
    or 1 unless the network is averaged. ``soma`` is G (Eq. 19), and ``chance`` that of turning on (Eq. 28).
    """

    inputs: np.ndarray
    spiking: np.ndarray
    soma: np.ndarray
    chance: np.ndarray
