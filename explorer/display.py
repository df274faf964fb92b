"""Numbers in sentences, and the small tables that results show in a notebook."""

import html
from collections.abc import Iterable, Sequence

MOST_ROWS = 20


def number(value: float, digits: int = 3) -> str:
    """A number as a sentence shows it: 0.183, −2.5, 1260, ∞."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    return f"{rounded:.{max(digits, 7)}g}".replace("inf", "∞").replace("-", "−").replace("e−", "e-")


def html_table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table for ``_repr_html_``. Text stays text, and a long table shows its two ends."""
    lines = [_row("td", row) for row in rows]
    if len(lines) > MOST_ROWS:
        lines[MOST_ROWS // 2 : -MOST_ROWS // 2] = [_row("td", ["…"] * len(headings))]
    head = f"<caption>{html.escape(caption)}</caption><thead>{_row('th', headings)}</thead>"
    return f"<table>{head}<tbody>{''.join(lines)}</tbody></table>"


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (number(cell, 4) if isinstance(cell, float) else str(cell) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{html.escape(text)}</{tag}>' for text in texts)}</tr>"
