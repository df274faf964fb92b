"""The memory that a network needs, and the largest network that fits in a budget."""

import bisect
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.budget import MB, memory_budget, refusal
from explorer.simulation.couplings.base import SYNAPSES_AT_ONCE
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.rules.hebb import HEBB
from explorer.simulation.rules.rule import Demand, Rule


@dataclass(frozen=True)
class Footprint:
    """All that decides how much memory a network takes."""

    size: int
    patterns: int
    wiring: Wiring = field(default_factory=Wiring)
    rule: Rule = HEBB
    frames: int = 0  # recorded states held beside the network
    centred: bool = False  # whether the activity is not ½

    def bytes(self) -> int:
        """An upper bound on the peak, temporaries included."""
        n, p = self.size, self.patterns
        learnt = self.rule.demand(n, p, self.wiring, self.centred)
        recording = self.frames * (2 * n + (36 if self.centred else 12) * p + 64)
        wired = self._wired_bytes(learnt)
        # What learning needs for a while is freed before the weights are wired.
        weights = learnt.kept + max(wired + recording, learnt.working)
        if learnt.kept + wired == 0:
            return 4 * p * n + 72 * n + recording + min(6 * MB, 24 * n * p)
        channels = self.wiring.channels.total if wired or learnt.placed else 0
        # Vectors of length N. A dense array also needs a few of its columns at a time.
        vectors = 3 if self.wiring.connectivity < 1 or learnt.synapses is not None else 16
        scratch = min(6 * MB, 64 * n * (n + p) * (channels + 1)) + 64 * n * (channels + vectors)
        return 4 * p * n + weights + scratch

    def _wired_bytes(self, learnt: Demand) -> int:
        wiring = self.wiring.after_placing(self.wiring.branches) if learnt.placed else self.wiring
        if wiring.keeps_weights:
            return 0
        if learnt.synapses is None and not wiring.lists_synapses:
            return 4 * self.size**2 * wiring.channels.total
        synapses = wiring.most_synapses(self.size**2 if learnt.synapses is None else learnt.synapses)
        # With sampled branch weights, the energy needs the synapses again with their mean weights.
        each = 4 + 4 * wiring.width + (8 if wiring.variance and wiring.connectivity < 1 else 0)
        return synapses * each + min(synapses, SYNAPSES_AT_ONCE) * (64 + 24 * wiring.width)

    def averaged(self) -> Self | None:
        """Return the footprint of the averaged network, if there is one."""
        if self.wiring.placement != "shared" or self.rule.demand(1, 1, self.wiring, False).placed:
            return None
        return replace(self, wiring=replace(self.wiring, branches=0, variance=0.0))

    def check(self, budget: float | None = None) -> None:
        """Raise a ValueError that says what would fit, unless this does."""
        budget = memory_budget(budget)
        if self.bytes() <= budget:
            return
        what = f"A network of size N={self.size} with P={self.patterns}"
        if self.wiring.branches:
            what += f" and B={self.wiring.branches} branches"
        if self.frames:
            what += f", recorded in {self.frames} frames,"
        options = self._alternatives(budget)
        advice = f"What would fit: {', or '.join(options)}." if options else "No network fits in this budget."
        raise refusal(what, self.bytes(), budget, advice)

    def _alternatives(self, budget: float) -> list[str]:
        def largest(most: int, changed: Callable[[int], Footprint]) -> int:
            values = range(1, min(most, 2**60) + 1)
            return bisect.bisect_right(values, budget, key=lambda value: changed(value).bytes())

        def resized(size: int) -> Footprint:
            return replace(self, size=size, patterns=-(-self.patterns * size // self.size))

        def rewired(**changes: float) -> Footprint:
            return replace(self, wiring=replace(self.wiring, **changes))  # type: ignore[arg-type]

        options = []
        if size := largest(self.size, resized):
            options.append(f"N up to {size} at this load")
        if branches := largest(self.wiring.branches, lambda branches: rewired(branches=branches)):
            options.append(f"B up to {branches}")
        if self.wiring.connectivity < 1 and self.size < 2**60:
            inputs = int(self.wiring.connectivity * self.size)
            if inputs := largest(inputs, lambda inputs: rewired(connectivity=inputs / self.size)):
                options.append(f"up to {inputs} synapses for each neuron (connectivity={inputs}/N)")
        if frames := largest(self.frames, lambda frames: replace(self, frames=frames)):
            options.append(f"up to {frames} frames")
        if self.wiring.branches and (averaged := self.averaged()) and averaged.bytes() <= budget:
            options.append("the averaged network (averaged=True), whose memory does not grow with B")
        return options
