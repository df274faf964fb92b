"""Numbers in sentences, and the small tables and progress bars that a notebook shows."""

import html
import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

MOST_ROWS = 12
_Snapshot = TypeVar("_Snapshot")


def number(value: float, digits: int = 3) -> str:
    """A number as a sentence shows it: 0.183, −2.5, 1260, ∞."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    return f"{rounded:.{max(digits, 7)}g}".replace("inf", "∞").replace("-", "−").replace("e−", "e-")


def html_table(caption: str, columns: Mapping[str, Any]) -> str:
    """A table for ``_repr_html_``. Text stays text, and a long table shows its two ends."""
    count, half = len(next(iter(columns.values()))), MOST_ROWS // 2
    shown = range(count) if count <= MOST_ROWS else [*range(half), None, *range(count - half, count)]
    lines = [_row("td", ["…" if at is None else column[at] for column in columns.values()]) for at in shown]
    head = f"<caption>{html.escape(caption)}</caption><thead>{_row('th', list(columns))}</thead>"
    return f"<table>{head}<tbody>{''.join(lines)}</tbody></table>"


def with_progress(snapshots: Iterable[_Snapshot], wanted: bool, name: str) -> Iterator[_Snapshot]:
    """Pass on snapshots that are or have a ``progress`` from 0 to 1, under a bar if one is wanted."""
    if not wanted:
        yield from snapshots
        return
    from tqdm.auto import tqdm

    with tqdm(total=100, desc=name, bar_format="{l_bar}{bar}| {elapsed}<{remaining}") as bar:
        for snapshot in snapshots:
            done: Any = getattr(snapshot, "progress", snapshot)
            bar.update(round(100 * done) - bar.n)
            yield snapshot


def _row(tag: str, cells: Sequence[Any]) -> str:
    texts = (number(float(cell), 4) if _is_decimal(cell) else str(cell) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{html.escape(text)}</{tag}>' for text in texts)}</tr>"


def _is_decimal(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral)
