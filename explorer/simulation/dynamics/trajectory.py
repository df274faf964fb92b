"""One network's state as it evolves from a cue, by asynchronous or synchronous updates."""

import itertools
from collections.abc import Iterator

import numpy as np

from explorer.checks import check_choice
from explorer.model.parameters import Parameters
from explorer.seeds import schedule
from explorer.simulation.dynamics.states import AnyCouplings, Neurons, Replicas

UPDATES = ("asynchronous", "synchronous")


class Trajectory:
    def __init__(
        self, couplings: AnyCouplings, p: Parameters, neurons: Neurons, cue: np.ndarray, update: str
    ) -> None:
        self.synchronous = check_choice("update", update, UPDATES) == "synchronous"
        self._noisy = p.temperature > 0
        self._replica = Replicas(couplings, [p], neurons, cue)

    @property
    def state(self) -> np.ndarray:
        """The current state in int8. Each sweep changes it in place."""
        return self._replica.states[0]

    def sweeps(self, count: int, seed: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Run ``count`` sweeps, and yield each one's updated neurons and their changes.

        Once the state has converged nothing can change, so both arrays are empty.
        """
        size, converged = self.state.size, False
        for order, noise in itertools.islice(schedule(size, seed, self._noisy), count):
            converged = converged or self.converged()
            if converged:
                yield order[:0], self.state[:0]
            elif self.synchronous:
                yield np.arange(size), self._replica.update_synchronously(noise)[:, 0]
            else:
                yield order, self._replica.update(order, noise)[:, 0]

    def converged(self) -> bool:
        """Return whether T=0 and the state is a fixed point."""
        return not self._noisy and bool(self._replica.fixed()[0])

    def in_cycle(self) -> bool:
        """Return whether T=0 and synchronous updates alternate between this state and one other."""
        if self._noisy or not self.synchronous:
            return False
        trial, no_noise = self._replica.copy(), np.zeros(self.state.size)
        moves = bool(trial.update_synchronously(no_noise).any())
        trial.update_synchronously(no_noise)
        return moves and np.array_equal(trial.states[0], self.state)
