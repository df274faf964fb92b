"""``dendrite-explorer reproduce``: write the figures and their data, and check the claims."""

import os
import shutil
import sys
import tempfile
import time
import unicodedata
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import TextIO

from explorer.checks import check_whole
from explorer.files import write_file
from explorer.paper import tables
from explorer.paper.captions import PAPER_SIZE
from explorer.paper.claims.catalogue import CLAIMS, Claim, Finding
from explorer.paper.figures.catalogue import FIGURES, Figure, FigureData, find_figure
from explorer.paper.report import report
from explorer.plotting.files import file_content
from explorer.plotting.tables import as_csv

QUICK_SIZE = 400
_CLAIMS_FILE, _REPORT_FILE = "claims.csv", "report.html"
_ENDINGS = ("csv", "pdf", "png")
_SPELLED = str.maketrans(
    {
        "θ": "theta",
        "Θ": "Theta",
        "ϑ": "theta_eff",
        "α": "alpha",
        "β": "beta",
        "Δ": "Delta ",
        "σ": "sigma",
        "ξ": "xi",
    }
    | {
        "≈": "~",
        "≥": ">=",
        "≤": "<=",
        "≪": "<<",
        "−": "-",
        "∞": "inf",
        "√": "sqrt",
        "→": "->",
        "\u0304": "bar",
        "∝": "~",
    }
)


def reproduce(figures: list[str], out: Path, quick: bool = False, seed: int = 0) -> None:
    """Write each figure as .csv, .pdf and .png, claims.csv and report.html, and print the figures' claims.

    An empty list means every figure and every claim. ``quick`` simulates small networks.
    """
    chosen = list(dict.fromkeys(map(find_figure, figures))) or list(FIGURES.values())
    seed, size = check_whole("seed", seed), QUICK_SIZE if quick else PAPER_SIZE
    for figure in chosen:
        if figure.sized:
            next(figure.stream(size))  # refuses networks that would not fit in memory
    files = [
        *(_file_name(figure, ending) for figure in chosen for ending in _ENDINGS),
        _CLAIMS_FILE,
        _REPORT_FILE,
    ]
    _check_folder(out, files)
    names = {figure.name for figure in chosen}
    claims = [claim for claim in CLAIMS if not figures or names & claim.figures]

    simulated, pictures = [], []
    # Threads are enough, as the kernels release the interpreter's lock.
    executor = ThreadPoolExecutor(os.cpu_count())
    try:
        for figure in chosen:
            data = _finish(figure, size, seed, executor)
            _write(out / _file_name(figure, "csv"), tables.figure_rows(figure, data, size, seed))
            for ending in ("pdf", "png"):
                write_file(out / _file_name(figure, ending), file_content(data.charts, ending))
            pictures.append((figure, file_content(data.charts, "svg")))
            if figure.sized:
                simulated.append((figure, data))
        findings = _check(claims, seed, executor)
    finally:
        executor.shutdown(cancel_futures=True)
    _write(out / _CLAIMS_FILE, tables.claim_rows(findings, seed))
    write_file(out / _REPORT_FILE, report(pictures, findings, size, seed).encode())

    _say(
        tables.claims_text(findings, min(shutil.get_terminal_size((110, 24)).columns, 140)) + "\n", sys.stdout
    )
    if simulated:
        _say(f"\n{tables.agreement_text(simulated, size)}\n", sys.stdout)
    _say(f"Wrote {len(files)} files to {out}. Open {_REPORT_FILE} first.\n", sys.stderr)


def _file_name(figure: Figure, ending: str) -> str:
    return f"fig{figure.name}.{ending}"


def _check_folder(out: Path, names: list[str]) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except OSError as error:
        raise ValueError(
            f"out must be a folder that can be written to; got '{out}' ({error.strerror})"
        ) from None
    for path in (out / name for name in names):
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise ValueError(f"out must be a folder where {path.name} can be replaced; got '{out}'")


def _write(path: Path, rows: Iterable[tables.Row]) -> None:
    # The byte-order mark makes Excel read the Greek letters; pandas skips it.
    write_file(path, as_csv(rows).encode("utf-8-sig"))


def _finish(figure: Figure, size: int, seed: int, executor: Executor) -> FigureData:
    progress = _Progress(f"Fig. {figure.name}")
    with closing(figure.stream(size, seed, executor)) as frames:
        for data in frames:
            progress.show(data.progress)
    return data


def _check(claims: Sequence[Claim], seed: int, executor: Executor) -> list[tuple[Claim, Finding]]:
    progress, findings = _Progress("Claims"), []
    for claim, finding in zip(claims, executor.map(lambda claim: claim.check(seed), claims), strict=True):
        findings.append((claim, finding))
        progress.show(len(findings) / len(claims))
    return findings


class _Progress:
    """One line that a terminal rewrites; a log gets a new one now and then."""

    def __init__(self, label: str) -> None:
        self._label, self._start = label, time.monotonic()
        self._live = sys.stderr.isatty()
        self._interval = 0.1 if self._live else 10.0
        self._due = 0.0 if self._live else self._interval

    def show(self, done: float) -> None:
        elapsed = time.monotonic() - self._start
        if done == 1 or elapsed >= self._due:
            self._due = elapsed + self._interval
            end = "\r" if self._live and done < 1 else "\n"
            _say(f"{self._label:<11}{int(100 * done):>4}%{elapsed:>8.1f} s{end}", sys.stderr)


def _say(text: str, stream: TextIO) -> None:
    """A stream that has no Greek letters gets them spelled out."""
    encoding = stream.encoding or "utf-8"
    if not "θ".encode(encoding, "ignore"):
        text = unicodedata.normalize("NFKC", text.translate(_SPELLED))
    print(text.encode(encoding, "replace").decode(encoding), end="", file=stream, flush=True)
