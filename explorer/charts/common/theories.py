"""The ``theory`` argument of the chart functions, and how a legend names each theory."""

from collections.abc import Sequence
from typing import Literal, cast

from explorer.checks import check_choice
from explorer.model.parameters import Parameters
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Line, Series
from explorer.theory.retrieval import THEORIES, Theory, critical_temperature

Theories = Theory | Literal["both"] | Sequence[Theory]

NAMES: dict[Theory, str] = {
    "low_load": "single pattern (Eq. 30)",
    "paper": "paper's App. A7",
    "refined": "refined theory",
}
NAMES_WITHOUT_NOISE: dict[Theory, str] = {**NAMES, "paper": "paper's Eq. 31"}
_EQUATIONS: dict[Theory, str] = {
    "low_load": "Eq. 30 (no crosstalk)",
    "paper": "App. A7",
    "refined": "refined",
}
# The lines of theories that are drawn faintly behind the leading one.
FAINT_LINES: dict[Theory, Line] = {"low_load": "thin", "paper": "dashdot", "refined": "dashed"}


def chosen_theories(
    theory: Theories, *, both: tuple[Theory, Theory] = ("refined", "paper"), paper: Theory = "paper"
) -> tuple[Theory, ...]:
    """The theories to draw, with the leading one first.

    ``both`` and ``paper`` are what these two words mean in the calling chart when they stand alone. In a
    list, each name has the same meaning in every chart.
    """
    if isinstance(theory, list | tuple) and theory:
        names = [check_choice("each theory in the list", name, THEORIES) for name in theory]
        return tuple(dict.fromkeys(cast(list[Theory], names)))
    name = check_choice("theory", theory, (*THEORIES, "both"))
    return both if name == "both" else (paper,) if name == "paper" else (cast(Theory, name),)


def equations_drawn(theories: Sequence[Theory]) -> dict[str, object]:
    """For the caption of a chart in which "paper" can mean either of two equations: which ones it has."""
    return {"lines": [_EQUATIONS[one] for one in theories]}


def highest_critical_temperature(p: Parameters) -> float:
    """The T_c that an axis makes room for. That of Eq. 30 is quick, and hardly moves with the load.

    Eq. 30 has no crosstalk, so its T_c lies above that of the other theories. It covers no other circuit.
    """
    return critical_temperature(p, "low_load" if p.has_paper_circuit else "refined").value


def single_pattern(p: Parameters) -> tuple[Parameters, Theory]:
    """The network and the theory for one stored pattern, which has no crosstalk."""
    return (p, "low_load") if p.has_paper_circuit else (p.replace(load=0), "refined")


def theory_legend(theories: Sequence[Theory], names: dict[Theory, str] = NAMES) -> list[Series]:
    """A legend entry for each theory that leaves something out, or that does not lead."""
    leading, *others = theories
    entries = [] if leading == "refined" else [legend_entry(f"theory: {names[leading]}", "ink", "solid")]
    return entries + [legend_entry(names[one], "ink", FAINT_LINES[one], faint=True) for one in others]
