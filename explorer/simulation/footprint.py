"""The memory that a network needs, and the largest network that fits in a budget."""

import bisect
from dataclasses import dataclass, replace

from explorer.budget import MB, memory_budget, refusal
from explorer.simulation.couplings.dense import Wiring, needs_no_matrix


@dataclass(frozen=True)
class Footprint:
    """All that decides how much memory a network takes."""

    size: int
    patterns: int
    sampled_branches: int = 0  # none when the network is averaged or Var[w]=0
    split_inhibition: bool = False
    projection: bool = False
    frames: int = 0  # recorded states held beside the network
    trained: bool = False

    def bytes(self) -> int:
        """An upper bound on the peak, temporaries included."""
        n, p = self.size, self.patterns
        recording = self.frames * (2 * n + 12 * p + 64)
        rule = "projection" if self.projection else "trained" if self.trained else "hebb"
        if needs_no_matrix(n, p, rule, Wiring(self.sampled_branches, split_inhibition=self.split_inhibition)):
            return 4 * p * n + 72 * n + recording + min(6 * MB, 24 * n * p)
        channels = max(1, self.sampled_branches) + 1 if self.split_inhibition else self.sampled_branches
        branches = 4 * n * n * channels
        # The projection's Gram matrix and basis are freed before any branch is sampled.
        solver = 8 * p * (p + n) + p * n if self.projection else 0
        if self.trained:  # weights, momentum and step, and the branches' inputs, outputs and credits
            solver = n * self.sampled_branches * (20 * n + 48 * p)
        scratch = min(6 * MB, 64 * n * (n + p) * (channels + 1)) + 64 * n * (channels + 16)
        return 4 * n * n + 4 * p * n + max(branches + recording, solver) + scratch

    def check(self, budget: float | None = None) -> None:
        """Raise a ValueError that says what would fit, unless this does."""
        budget = memory_budget(budget)
        if self.bytes() <= budget:
            return
        what = f"A network of size N={self.size} with P={self.patterns}"
        if self.sampled_branches:
            what += f" and B={self.sampled_branches} branches"
        if self.frames:
            what += f", recorded in {self.frames} frames,"
        options = self._alternatives(budget)
        advice = f"What would fit: {', or '.join(options)}." if options else "No network fits in this budget."
        raise refusal(what, self.bytes(), budget, advice)

    def _alternatives(self, budget: float) -> list[str]:
        def largest(field: str) -> int:
            def needs(value: int) -> int:
                changed = replace(self, **{field: value})  # type: ignore[arg-type]
                if field == "size":
                    changed = replace(changed, patterns=-(-self.patterns * value // self.size))
                return changed.bytes()

            return bisect.bisect_right(range(1, min(getattr(self, field), 2**60) + 1), budget, key=needs)

        options = []
        if size := largest("size"):
            options.append(f"N up to {size} at this load")
        if branches := largest("sampled_branches"):
            options.append(f"B up to {branches}")
        if frames := largest("frames"):
            options.append(f"up to {frames} frames")
        if self.sampled_branches and not self.trained and replace(self, sampled_branches=0).bytes() <= budget:
            options.append("the averaged network (averaged=True), whose memory does not grow with B")
        return options
