"""The reproduction as one HTML page that needs no other file."""

import base64
import re
from collections.abc import Sequence
from html import escape

from explorer.paper.captions import size_note
from explorer.paper.claims.verdicts import Claim, Finding
from explorer.paper.figures.declaration import Figure
from explorer.version import __version__

_STYLE = """
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2026 }
figure { margin: 2rem 0; break-inside: avoid }
img { max-width: 100%; max-height: 44rem }
table { border-collapse: collapse; font-size: 0.9rem }
th, td { padding: 0.4rem 0.8rem 0.4rem 0; border-bottom: 1px solid #ddd }
th, td { text-align: left; vertical-align: top }
.partly, .differs { background: #fdf0e3 }
"""


def report(
    figures: Sequence[tuple[Figure, bytes]], findings: Sequence[tuple[Claim, Finding]], size: int, seed: int
) -> str:
    """Each figure comes with its picture as SVG."""
    pictures = "".join(
        f'<figure><img alt="{escape(figure.title)}" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}">'
        f"<figcaption><b>Fig. {figure.name}: {_text(figure.title)}.</b> "
        f"{_text(figure.caption)} {_text(size_note(size)) if figure.sized else ''}</figcaption></figure>"
        for figure, svg in figures
    )
    head = "".join(f"<th>{name}</th>" for name in ("Source", "Claim", "Printed", "Computed", "Verdict"))
    rows = "".join(_row(claim, found) for claim, found in findings)
    return (
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>Dendrite Explorer: the paper, recomputed</title><style>{_STYLE}</style>"
        "<h1>The paper, recomputed</h1><p>The paper is <i>Statistical Physics of Neural Systems with "
        "Non-additive Dendritic Coupling</i>, by Breuer, Timme and Memmesheimer (arXiv:1507.03881). "
        f"Dendrite Explorer {__version__} made this report with the seed {seed}.</p>"
        f"<h2>Figures</h2>{pictures}<h2>Claims</h2><table><tr>{head}</tr>{rows}</table></html>"
    )


def _row(claim: Claim, found: Finding) -> str:
    verdict = f"{found.verdict}. {found.reason}" if found.reason else found.verdict
    cells = (claim.source, claim.statement, claim.printed, found.computed, verdict)
    return f'<tr class="{found.verdict}">{"".join(f"<td>{_text(cell)}</td>" for cell in cells)}</tr>'


def _text(words: str) -> str:
    return re.sub(r"_([A-Za-z]{1,2})\b", r"<sub>\1</sub>", escape(words))
