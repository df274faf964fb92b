"""The paper's figures, and its claims checked afresh."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from explorer.ui.panels.common.declaration import Job, Panel, Update


@lru_cache(maxsize=256)
def finding(index: int, seed: int) -> dict[str, str]:
    """Kept, so that coming back from a claim's panel does not simulate everything again."""
    from explorer.paper.claims.catalogue import CLAIMS

    found = CLAIMS[index].check(seed)
    return {"computed": found.computed, "verdict": found.verdict, "reason": found.reason}


def check(seed: int) -> Iterator[Update]:
    from explorer.paper.claims.catalogue import CLAIMS
    from explorer.paper.figures.catalogue import FIGURES

    figures = [[figure.name, figure.title] for figure in FIGURES.values()]
    rows: list[dict[str, Any]] = [
        {"statement": claim.statement, "source": claim.source, "printed": claim.printed, "panel": claim.panel}
        for claim in CLAIMS
    ]
    for done, index in enumerate(sorted(range(len(CLAIMS)), key=lambda index: CLAIMS[index].slow)):
        yield {"progress": done / len(rows), "table": {"figures": figures, "claims": list(rows)}}
        rows[index] = rows[index] | finding(index, seed)
    agree, partly, differ = (
        sum(row["verdict"] == kind for row in rows) for kind in ("agrees", "partly", "differs")
    )
    words = f"Of {len(rows)} claims, **{agree}** agree, **{partly}** hold in part and **{differ}** differ."
    yield {"progress": 1.0, "table": {"figures": figures, "claims": rows}, "reading": words}


def reading() -> str:
    return (
        "Breuer, Timme and Memmesheimer, “Statistical Physics of Neural Systems with Non-additive Dendritic "
        "Coupling” (arXiv:1507.03881). Click a figure to draw it from its caption's parameters. Each claim "
        "below is computed afresh from the equations as you open this page."
    )


PANEL = Panel(
    name="paper",
    title="Paper",
    question="Do the paper's numbers hold?",
    elsewhere=("seed",),
    reading=reading,
    automatic=Job(check, "rest", "Go on"),
    parts=("claims",),
)
