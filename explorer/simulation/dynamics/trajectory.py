"""One network's state as it evolves from a cue, by asynchronous or synchronous updates."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.patterns.signs import CompactSigns
from explorer.simulation.dynamics.replicas import Replicas
from explorer.simulation.dynamics.starting import Start
from explorer.simulation.parts import Parts
from explorer.simulation.runs import Ending, Recording, Run
from explorer.simulation.steps import Steps

_FRAMES_AT_ONCE, _FRAME_BYTES = 64, 2**22


class Trajectory:
    """It takes its update order and its noise from the start's schedule, which moves on with it."""

    def __init__(self, parts: Parts, start: Start) -> None:
        p, self._parts, self._schedule = parts.plan.parameters, parts, start.schedule
        self._synchronous, self._noisy = start.update == "synchronous", p.temperature > 0
        self._ending = Ending(start.schedule, start.update, start.pattern)
        self._replica = Replicas(parts.couplings, [p], parts.neurons, start.state)
        self.state = self._replica.states[0]  # each sweep changes it in place
        self._at_rest = False

    def run(self, sweeps: int, at_once: int) -> Steps[Run]:
        """Run, and measure the overlap and the energy after each sweep. A step has ``at_once`` sweeps."""
        parts, running, size = self._parts, self._sweeps(sweeps), self.state.size
        overlap, energy = np.empty(sweeps), np.empty(sweeps)
        at_once, kept = max(1, min(at_once, _FRAMES_AT_ONCE, _FRAME_BYTES // size)), None
        if parts.stored is parts.couplings and parts.couplings.is_sparse:
            # The run keeps the very fields that give the energy, and summing them again would cost as much.
            at_once, kept = 1, self._replica.kept
        for first in range(0, sweeps, at_once):
            states = np.empty((min(at_once, sweeps - first), size), np.int8)
            for frame in range(len(states)):
                next(running)
                states[frame] = self.state
            overlaps, energy[first : first + at_once] = parts.measure(states, kept)
            overlap[first : first + at_once] = overlaps[:, self._ending.pattern]
            yield (first + len(states)) / sweeps
        last_state = self.state.astype(np.int64)
        return Run(last_state, self._converged(), overlap, energy, self._in_cycle(), self._ending)

    def record(self, sweeps: int, every: int) -> Recording:
        """Run, and keep the state after every ``every`` updates."""
        size, plan, before = self.state.size, self._parts.plan, self._schedule.sweeps_done
        if self._synchronous and every % size:
            raise ValueError(
                f"every must be a multiple of N={size} with update='synchronous', because all neurons "
                f"are updated at once; got {every}"
            )
        updates = sweeps * size
        every = min(every, max(1, updates))
        count = 1 + -(-updates // every)
        footprint = replace(plan.footprint(self._parts.rule), frames=count)
        footprint.check(plan.budget)

        # Each frame first collects the changes since the frame before it. Their running sum is the states.
        states = np.zeros((count, size), np.int8)
        states[0] = self.state
        for sweep, (neurons, changes) in enumerate(self._sweeps(sweeps)):
            steps = np.flatnonzero(changes)
            frames = 1 + (sweep * size + steps) // every
            np.add.at(states.reshape(-1), frames * size + neurons[steps], changes[steps])
        np.cumsum(states, axis=0, dtype=np.int8, out=states)
        time = before + np.minimum(np.arange(count) * every, updates) / size
        kept = CompactSigns(states, plan.budget, footprint.bytes())
        return Recording(
            time, *self._parts.measure(states), self._converged(), self._in_cycle(), kept, self._ending
        )

    def settles(self, sweeps: int) -> bool:
        """Return whether T=0 and a fixed point is reached."""
        if self._noisy:
            return False
        return any(self._at_rest for _ in self._sweeps(sweeps)) or self._converged()

    def _sweeps(self, count: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Run ``count`` sweeps, and yield each one's updated neurons and their changes.

        Once the state has converged nothing can change, so both arrays are empty. Testing for that costs as
        much as a sweep, so it waits for a sweep without a flip.
        """
        size, may_rest = self.state.size, True
        for order, noise in itertools.islice(self._schedule.sweeps(size, self._noisy), count):
            if may_rest and self._converged():
                yield order[:0], self.state[:0]
                continue
            if self._synchronous:
                order, changes = np.arange(size), self._replica.update_synchronously(noise)[:, 0]
            else:
                changes = self._replica.update(order, noise)[:, 0]
            may_rest = not self._noisy and not np.count_nonzero(changes)
            yield order, changes

    def _converged(self) -> bool:
        """Return whether T=0 and the state is a fixed point."""
        self._at_rest = self._at_rest or (not self._noisy and bool(self._replica.fixed()[0]))
        return self._at_rest

    def _in_cycle(self) -> bool:
        """Return whether T=0 and synchronous updates alternate between this state and one other."""
        if self._noisy or not self._synchronous:
            return False
        trial, no_noise = self._replica.copy(), np.zeros(self.state.size)
        moves = bool(trial.update_synchronously(no_noise).any())
        trial.update_synchronously(no_noise)
        return moves and np.array_equal(trial.states[0], self.state)
