"""The reproduction's tables, as CSV and for a terminal."""

import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from explorer.paper.captions import size_note
from explorer.paper.claims.verdicts import Claim, Finding
from explorer.paper.experiments import MARGIN, TOLERANCE, Gap
from explorer.paper.figures.declaration import Figure, FigureData
from explorer.plotting.tables import points

Row = Sequence[object]
_POINT_COLUMNS = ("figure", "chart", "series", "x", "y", "error", "value")


def figure_rows(figure: Figure, data: FigureData, size: int, seed: int) -> Iterator[Row]:
    """One point a row. Each repeats the set-up, since a header of comments would trip a spreadsheet."""
    yield *_POINT_COLUMNS, "x_axis", "y_axis", "parameters", "size", "realisations", "seed"
    simulation = (size, data.measurements[0].repeats) if figure.sized else ("", "")
    for chart in data.charts:
        for point in points(chart):
            yield (
                figure.name,
                chart.title,
                *point[:-1],  # the parameters have columns of their own
                chart.x.label,
                chart.y.label,
                figure.setup,
                *simulation,
                seed,
            )


def claim_rows(findings: Sequence[tuple[Claim, Finding]], seed: int) -> Iterator[Row]:
    yield "source", "claim", "printed", "computed", "verdict", "reason", "seed"
    for claim, found in findings:
        yield claim.source, claim.statement, claim.printed, found.computed, found.verdict, found.reason, seed


def claims_text(findings: Sequence[tuple[Claim, Finding]], width: int) -> str:
    """The claims in wrapped columns, with each reason under its row."""
    shared = max(width, 72) - 12 - 7 - 4 * 2
    widths = [12, shared - shared // 4 - shared // 3, shared // 4, shared // 3, 7]
    rule = "-" * (sum(widths) + 4 * 2)
    lines = [*_wrapped(("Source", "Claim", "Printed", "Computed", "Verdict"), widths), rule]
    for claim, found in findings:
        lines += _wrapped(
            (claim.source, claim.statement, claim.printed, found.computed, found.verdict), widths
        )
        if found.reason:
            lines += _wrapped(("", f"Why: {found.reason}"), (widths[0], len(rule) - widths[0] - 2))
        lines.append(rule)
    counts = Counter(found.verdict for _, found in findings)
    lines.append(", ".join(f"{verdict}: {counts[verdict]}" for verdict in ("agrees", "partly", "differs")))
    return "\n".join(lines)


def agreement_text(simulated: Sequence[tuple[Figure, FigureData]], size: int) -> str:
    """How far each simulated curve lies from its theory."""

    def cell(gap: Gap) -> str:
        return f"{gap.largest:.3f} ({gap.missed} of {gap.points})" if gap.points else "no points"

    rows: list[Sequence[str]] = [("Figure", "Network", "With retrieval", "Without retrieval")]
    rows += [
        (figure.name, found.experiment.label, *map(cell, found.gaps()))
        for figure, data in simulated
        for found in data.measurements
    ]
    heading = (
        f"Largest |simulation - theory| at N={size}, more than {MARGIN:.0%} from a transition\n"
        f"(and how many points are off by more than {TOLERANCE})\n"
    )
    table = [line for row in rows for line in _wrapped(row, (6, 14, 19, 19))]
    return "\n".join([*textwrap.wrap(size_note(size), 72), "", heading, *table])


def _wrapped(cells: Sequence[str], widths: Sequence[int]) -> list[str]:
    def padded(text: str, width: int) -> str:
        return text.ljust(width + sum(map(bool, map(unicodedata.combining, text))))  # F̄ takes one column

    columns = [textwrap.wrap(cell, width) for cell, width in zip(cells, widths, strict=True)]
    return ["  ".join(map(padded, line, widths)).rstrip() for line in zip_longest(*columns, fillvalue="")]
