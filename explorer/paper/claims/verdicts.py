"""What a claim of the paper is, and the rules by which one is judged."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

from explorer.checks import check_whole
from explorer.model.parameters import Parameters

Verdict = Literal["agrees", "partly", "differs"]

CLOSE = 0.05  # "agrees well", and the near miss of a printed number
ROUGHLY = 0.1  # "about", "slightly", "much less than"


@dataclass(frozen=True)
class Finding:
    """What the equations or a simulation give. ``reason`` is empty if that agrees with the paper."""

    computed: str
    verdict: Verdict
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Claim:
    """``settings``, over the defaults of ``panel``, show it in the dashboard. A ``slow`` one simulates."""

    statement: str
    source: str
    printed: str
    panel: str
    settings: dict[str, float | str | bool]
    slow: bool
    test: Callable[[int], Finding] = field(repr=False)

    @property
    def figures(self) -> set[str]:
        """The figures that ``source`` names, such as {"5", "6"} for "Figs. 5A, 6"."""
        listed = re.search(r"Figs?\. ([A-D\d., ]+)", self.source)
        return set(re.findall(r"A?\d+(?:\.\d+)?", listed[1])) if listed else set()

    def check(self, seed: int = 0) -> Finding:
        """Compute the claim afresh and judge it."""
        return self.test(check_whole("seed", seed))


def claim(
    statement: str,
    source: str,
    printed: str,
    panel: str,
    p: Parameters | None = None,
    *,
    slow: bool = False,
    **settings: float | str | bool,
) -> Callable[[Callable[[int], Finding]], Claim]:
    """Turn a function of the seed into a Claim."""
    shown = (p.in_use() if p else {}) | settings
    return lambda test: Claim(statement, source, printed, panel, shown, slow, test)


def judged(computed: str, *parts: object, reason: str = "") -> Finding:
    """It agrees if every part of the claim holds, partly if some do, and differs if none does."""
    if all(parts):
        return Finding(computed, "agrees")
    held = sum(map(bool, parts))
    counted = (
        f"Of the claim's {len(parts)} conditions, {held} hold." if len(parts) > 1 else "It does not hold."
    )
    return Finding(computed, "partly" if held else "differs", reason or counted)


def rounded(value: float, printed: str, reason: str = "") -> Finding:
    """It agrees if it rounds to the printed digits, and partly if it is at least CLOSE."""
    digits = len(printed.partition(".")[2])
    same = f"{value:.{digits}f}" == printed
    return judged(
        f"{value:.{max(4, digits + 1)}g}",
        same,
        same or near(value, float(printed), CLOSE),
        reason=reason or f"It rounds to {value:.{digits}f}.",
    )


def near(value: float, target: float, share: float) -> bool:
    return abs(value - target) <= share * abs(target) * (1 + 1e-12)


def listing(values: Iterable[float], digits: int = 3) -> str:
    return ", ".join(f"{value:.{digits}g}" for value in values)
