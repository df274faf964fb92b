"""The paper's figures, and its claims checked afresh."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from explorer.paper import result_cache
from explorer.ui.declaration.panel import Job, Panel, Update

if TYPE_CHECKING:
    from explorer.paper.claims.verdicts import Claim

_VERDICTS = {
    "agrees": "The claim holds.",
    "partly": "The claim holds in part.",
    "differs": "The claim fails.",
}
# These panels lead with another theory or another experiment than the claim's.
_WHERE_TO_LOOK = {
    "retrieval": "The claim is about Eq. 30. The bold lines are the refined theory.",
    "branches": "The claim is about Eq. 30. The bold lines are the refined theory.",
    "capacity": "The claim is about Eq. 31. The bold lines are the refined theory.",
    "phase": "The claim is about App. A7. The maps are the refined theory.",
    "convergence": "The plots show a single run.",
}


def quotation(claim: Claim, seed: int) -> str:
    """The claim and its finding, to stand above the panel that its link opens."""
    found = _findings(seed).get(claim.statement) or (None if claim.slow else vars(claim.check(seed)))
    if found is None:
        finding = "The Paper panel has not simulated this yet."
    else:
        finding = f"Computed: **{found['computed'].removesuffix('.')}**. {_VERDICTS[found['verdict']]}"
    stated = f"The paper ({claim.source}): “{claim.statement}” Printed: {claim.printed}."
    return f"{stated} {finding} {_WHERE_TO_LOOK.get(claim.panel, '')}".strip()


@lru_cache(maxsize=4)
def _findings(seed: int) -> dict[str, dict[str, str]]:
    """The findings so far, by the claim's statement. A link quotes them even if the disk keeps none."""
    return {}


def _forget(seed: int) -> None:
    _findings(seed).clear()
    result_cache.forget("claims", seed)


def check(seed: int) -> Iterator[Update]:
    from explorer.paper.claims.catalogue import CLAIMS
    from explorer.paper.figures.catalogue import FIGURES

    figures = [[figure.name, figure.title] for figure in FIGURES.values()]
    rows: list[dict[str, Any]] = [
        {"statement": claim.statement, "source": claim.source, "printed": claim.printed, "panel": claim.panel}
        for claim in CLAIMS
    ]
    # Each finding is kept as it comes, so that leaving the panel loses none.
    findings = _findings(seed)
    findings.update(result_cache.load("claims", seed) or {})
    rows = [row | findings.get(claim.statement, {}) for row, claim in zip(rows, CLAIMS, strict=True)]
    missing = sorted(
        (at for at, row in enumerate(rows) if "verdict" not in row), key=lambda at: CLAIMS[at].slow
    )
    for done, index in enumerate(missing, len(rows) - len(missing)):
        yield {"progress": done / len(rows), "table": {"figures": figures, "claims": list(rows)}}
        findings[CLAIMS[index].statement] = found = vars(CLAIMS[index].check(seed))
        rows[index] = rows[index] | found
        result_cache.store(findings, "claims", seed)
    agree, partly, differ = (
        sum(row["verdict"] == kind for row in rows) for kind in ("agrees", "partly", "differs")
    )
    words = f"Of the {len(rows)} claims, **{agree}** agree with the computation. "
    words += f"**{partly}** hold in part, and **{differ}** differ."
    words += "" if missing else " These results were computed on an earlier visit."
    yield {"progress": 1.0, "table": {"figures": figures, "claims": rows}, "reading": words}


def reading() -> str:
    return (
        "The paper is “Statistical Physics of Neural Systems with Non-additive Dendritic Coupling”, by "
        "Breuer, Timme and Memmesheimer (arXiv:1507.03881). Click a figure to draw it from its caption's "
        "parameters. Each claim below is computed from the equations, or simulated."
    )


PANEL = Panel(
    name="paper",
    title="Paper",
    question="Do the paper's numbers hold?",
    elsewhere=("seed",),
    reading=reading,
    automatic=Job(check, "rest", "Continue", forget=_forget),
    parts=("claims",),
    needs_spike=True,
)
