"""The results of a network's run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.display import html_table, number
from explorer.patterns.signs import CompactSigns
from explorer.seeds import Schedule

if TYPE_CHECKING:
    import pandas as pd

_IN_A_CYCLE = " in a cycle of two states"


class Ending(NamedTuple):
    """What continues a run beside its last state: the random numbers still to come, and its options."""

    schedule: Schedule
    update: str
    pattern: int


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of `Network.run`. Pass it to `Network.run` again to continue it.

    Parameters
    ----------
    state : numpy.ndarray
        The final state, with shape (N,). A neuron that was unknown in the cue and never updated is still 0.
    converged : bool
        Whether T=0 and the final state is a fixed point.
    overlap : numpy.ndarray
        The overlap with the chosen pattern after each sweep. The cue's own overlap is not included.
    energy : numpy.ndarray
        The energy after each sweep.
    cycle : bool
        Whether T=0 and synchronous updates alternate between the final state and one other state. It is
        False for a fixed point, for a longer cycle, and for asynchronous updates.
    _ending : Ending, optional
        The state of the random numbers, with which the run is continued.
    """

    state: np.ndarray
    converged: bool
    overlap: np.ndarray
    energy: np.ndarray
    cycle: bool
    _ending: Ending | None = None

    def to_frame(self) -> pd.DataFrame:
        """Return the run as a table with one row for each sweep.

        Returns
        -------
        pandas.DataFrame
            The columns "sweep", "overlap" and "energy". A continued run goes on counting its sweeps.
        """
        import pandas as pd

        return pd.DataFrame(self._columns())

    def _columns(self) -> dict[str, np.ndarray]:
        last = self._ending.schedule.sweeps_done if self._ending else self.overlap.size
        sweeps = np.arange(last - self.overlap.size, last) + 1
        return {"sweep": sweeps, "overlap": self.overlap, "energy": self.energy}

    def __repr__(self) -> str:
        cycle = _IN_A_CYCLE if self.cycle else ""
        end = f", ending at m = {number(self.overlap[-1])}{cycle}" if self.overlap.size else ""
        return f"<Run of {self.overlap.size} sweeps of {self.state.size} neurons{end}>"

    def _repr_html_(self) -> str:
        return html_table(repr(self)[1:-1], self._columns())


@dataclass(frozen=True, eq=False, repr=False)
class Recording:
    """The result of `Network.record`: a run frame by frame, from the cue to the final state.

    Parameters
    ----------
    time : numpy.ndarray
        The time of each frame, in sweeps.
    overlaps : numpy.ndarray
        The overlap of each frame with each stored pattern, with shape (frames, P).
    energy : numpy.ndarray
        The energy of each frame.
    converged : bool
        Whether T=0 and the final state is a fixed point.
    cycle : bool
        Whether T=0 and synchronous updates alternate between the final state and one other state.
    _states : CompactSigns
        The values behind `states`.
    _ending : Ending, optional
        The state of the random numbers, with which the run is continued.
    """

    time: np.ndarray
    overlaps: np.ndarray
    energy: np.ndarray
    converged: bool
    cycle: bool
    _states: CompactSigns
    _ending: Ending | None = None

    @property
    def states(self) -> np.ndarray:
        """The state in each frame, with shape (frames, N).

        The type is int64, or int32 if int64 would take more than half of the remaining memory budget.
        """
        return self._states.wide

    def to_frame(self) -> pd.DataFrame:
        """Return the recording as a table with one row for each frame.

        Returns
        -------
        pandas.DataFrame
            The columns "time" and "energy", and "overlap_0", "overlap_1" and so on for the stored patterns.
        """
        import pandas as pd

        return pd.DataFrame(self._columns(self.overlaps.shape[1]))

    def _columns(self, patterns: int) -> dict[str, np.ndarray]:
        overlaps = {f"overlap_{at}": overlap for at, overlap in enumerate(self.overlaps.T[:patterns])}
        return {"time": self.time, "energy": self.energy, **overlaps}

    def __repr__(self) -> str:
        frames, size = self._states.compact.shape
        end = f", ending{_IN_A_CYCLE}" if self.cycle else ""
        sweeps = number(self.time[-1] - self.time[0])
        return f"<Recording of {frames} frames of {size} neurons over {sweeps} sweeps{end}>"

    def _repr_html_(self) -> str:
        return html_table(repr(self)[1:-1], self._columns(4))


def ending_of(run: Run | Recording) -> tuple[np.ndarray, Ending | None]:
    """Return a run's last state, and what else continues it."""
    return run.state if isinstance(run, Run) else compact_states(run)[-1], run._ending


def compact_states(recording: Recording) -> np.ndarray:
    """Return a recording's states in int8, for use inside the package."""
    return recording._states.compact


@dataclass(frozen=True, eq=False)
class NeuronInput:
    """The input to one neuron in each of several states, as `Network.neuron_input` returns it.

    Parameters
    ----------
    inputs : numpy.ndarray
        The input u_b to each branch, with shape (states, B).
    spiking : numpy.ndarray
        The probability that each branch spikes, with shape (states, B). It is 0 or 1 unless the network is
        averaged. A branch function of your own spikes from its steepest point on.
    soma : numpy.ndarray
        The input G to the soma in each state (Eq. 19).
    chance : numpy.ndarray
        The probability that an update turns the neuron on in each state (Eq. 28).
    """

    inputs: np.ndarray
    spiking: np.ndarray
    soma: np.ndarray
    chance: np.ndarray
