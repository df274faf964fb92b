"""The memory budget: how many bytes a simulation may take, and the refusal of more."""

import math
import os

from explorer.checks import check_number

MB = 10**6
BUDGET_VARIABLE = "DENDRITE_EXPLORER_MEMORY_MB"
# A visitor's kernel may take 900 MB: 300 for the dashboard, 40 for its copies of patterns and frames.
DEFAULT_BUDGET = 560 * MB


def memory_budget(budget: float | None = None) -> float:
    """The bytes a simulation may use: ``budget``, or else the environment's setting, or else the default."""
    if budget is not None:
        return check_number("budget", budget, 0, infinite=True)
    text = os.environ.get(BUDGET_VARIABLE, "").strip()
    if not text:
        return DEFAULT_BUDGET
    try:
        megabytes: object = float(text)
    except ValueError:
        megabytes = text
    return check_number(BUDGET_VARIABLE, megabytes, 0, infinite=True) * MB


def check_fits(what: str, needed: int, budget: float | None, advice: str) -> None:
    """Refuse a plain allocation of ``needed`` bytes that is over the budget."""
    budget = memory_budget(budget)
    if needed > budget:
        raise refusal(what, needed, budget, advice)


def refusal(what: str, needed: int, budget: float, advice: str) -> ValueError:
    def shown(count: float) -> str:
        if count >= 1e18:
            return f"10^{math.log10(count) - 6:.0f} MB"
        return f"{count / MB:,.0f} MB" if count >= 100 * MB else f"{count / MB:.3g} MB"

    return ValueError(
        f"{what} needs {shown(needed)}, but the memory budget is {shown(budget)}. {advice} "
        f"The environment variable {BUDGET_VARIABLE} sets the budget."
    )
