"""The little markup that a result sentence may hold. The page reads it in page/base/prose.js.

``**bold**`` is bold, ``T_c`` has a subscript, and a backslash makes the next of these signs plain text.
A line that starts with "Table:" is the caption of a table, whose rows follow with their cells between bars.
"""

import html
import re
from collections.abc import Iterable, Sequence

from explorer.display import number

_CAPTION = "Table: "
_CELL = re.compile(r"\| ((?:\\.|[^\\|])*) ")
_INLINE = re.compile(r"\\([\\*_|])|\*\*(.+?)\*\*|_([A-Za-z]{1,2})\b")


def literal(text: str) -> str:
    """A user's own words, such as a picture's name, which a sentence or a cell is to show as they are."""
    return re.sub(r"([\\*_|])", r"\\\1", " ".join(text.split()))


def table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    """A small table to add to the end of a sentence. Each row's first cell is its heading.

    >>> print("Dendrites win." + table("Critical temperature", ["Network", "T_c"], [["dendritic", 1.5]]))
    Dendrites win.
    Table: Critical temperature
    | Network | T_c |
    | dendritic | 1.5 |
    <BLANKLINE>
    """
    lines = [f"{_CAPTION}{caption}"]
    for row in (header, *rows):
        if len(row) != len(header):
            raise ValueError(f"each row must have the header's {len(header)} cells; got {row!r:.60}")
        lines.append(f"| {' | '.join(map(_cell, row))} |")
    return "\n" + "\n".join(lines) + "\n"


def tables_in(sentence: str) -> dict[str, list[list[str]]]:
    """The rows of each of the sentence's tables, header first, by its caption."""
    tables: dict[str, list[list[str]]] = {}
    for line in sentence.split("\n"):
        if line.startswith(_CAPTION):
            rows = tables[line.removeprefix(_CAPTION)] = []
        elif tables and line.startswith("|"):
            rows.append(_CELL.findall(line))
    return tables


def as_html(sentence: str) -> str:
    """The sentence and then its tables, for a notebook that is read without a kernel."""
    words = " ".join(line for line in sentence.split("\n") if not line.startswith((_CAPTION, "|")))
    parts = [f"<p>{_inline(words.strip())}</p>"]
    for caption, (header, *rows) in tables_in(sentence).items():
        head = "".join(f'<th scope="col">{_inline(cell)}</th>' for cell in header)
        body = "".join(_html_row(*row) for row in rows)
        parts.append(f"<table><caption>{_inline(caption)}</caption><tr>{head}</tr>{body}</table>")
    return "".join(parts)


def _cell(value: str | float) -> str:
    """A bar that is not yet escaped, as in |m|, belongs to the cell."""
    if not isinstance(value, str):
        return number(value)
    return re.sub(r"(\\.)|\|", lambda found: found[1] or r"\|", " ".join(value.split()))


def _html_row(heading: str, *cells: str) -> str:
    data = "".join(f"<td>{_inline(cell)}</td>" for cell in cells)
    return f'<tr><th scope="row">{_inline(heading)}</th>{data}</tr>'


def _inline(text: str) -> str:
    return _INLINE.sub(_tagged, html.escape(text))


def _tagged(found: re.Match[str]) -> str:
    sign, bold, subscript = found.groups()
    if bold:
        return f"<strong>{_INLINE.sub(_tagged, bold)}</strong>"
    return sign or f"<sub>{subscript}</sub>"
