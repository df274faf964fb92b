"""The pictures and handouts that a lesson refers to. No other file of its folder is served."""

import ast
import posixpath
import re
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import nbformat
from nbconvert.filters.markdown_mistune import markdown2html_mistune

ADDRESS_ATTRIBUTES = ("src", "href", "poster", "data")
EXERCISE_TEXTS = ("question", "hint", "solution")
ATTACHMENT = re.compile(r"""(?<=["'])attachment:([^<>\n]+?)(?=["'][\s/>])""")
# nbconvert raises an error for an attachment that it cannot find, so it is not shown their prefix.
HIDDEN_PREFIX = "pasted-picture:"

# For each notebook: when it was saved, and the files that this version refers to.
_known: dict[Path, tuple[int, set[str]]] = {}


def referred_files(lesson: Path) -> set[str]:
    """Return the files that a lesson's text refers to, and those that its outputs have referred to so far."""
    saved = lesson.stat().st_mtime_ns
    if lesson not in _known or _known[lesson][0] != saved:
        texts = (text for cell in nbformat.read(lesson, as_version=4).cells for text in _texts_of(cell))
        _known[lesson] = saved, {name for text in texts for name in _files_in(_as_html(text))}
    return _known[lesson][1]


def prepare_cell(lesson: Path, cell: Any) -> None:
    """Give a text cell its ``html``, and allow the files that a code cell's outputs refer to."""
    if cell.cell_type == "markdown":
        cell.html = _with_attachments(_as_html(cell.source), cell.get("attachments", {}))
    for output in cell.get("outputs", []):
        shown = output.get("data", {})
        html = shown.get("text/html") or _as_html(shown.get("text/markdown", ""))
        if (names := _files_in(html)) and lesson.is_file():
            referred_files(lesson).update(names)


def _texts_of(cell: Any) -> list[str]:
    """A text cell's Markdown, or that of a code cell's exercises, which is not among its outputs."""
    if cell.cell_type != "code":
        return [cell.source] if cell.cell_type == "markdown" else []
    try:
        nodes = ast.walk(ast.parse(cell.source))
    except (SyntaxError, ValueError):
        return []
    texts = (node.value for node in nodes if isinstance(node, ast.keyword) and node.arg in EXERCISE_TEXTS)
    return [text.value for text in texts if isinstance(text, ast.Constant) and isinstance(text.value, str)]


def _as_html(markdown: str) -> str:
    html = markdown2html_mistune(markdown.replace("attachment:", HIDDEN_PREFIX))
    return html.replace(HIDDEN_PREFIX, "attachment:")


def _with_attachments(html: str, attachments: dict[str, dict[str, str]]) -> str:
    """Put the pictures that were pasted into a cell in place of their names."""

    def address(match: re.Match[str]) -> str:
        formats = attachments.get(match[1]) or attachments.get(unquote(match[1]), {})
        return next((f"data:{kind};base64,{content}" for kind, content in formats.items()), match[0])

    return ATTACHMENT.sub(address, html)


class _Addresses(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.found: list[str] = []
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found += [value for name, value in attrs if value and name in ADDRESS_ATTRIBUTES]


def _files_in(html: str) -> set[str]:
    return {name for address in _Addresses(html).found if (name := _file_at(address))}


def _file_at(address: str) -> str | None:
    """The file's path in the lesson's folder. Like Jupyter, this leaves out hidden files and outer ones."""
    try:
        parts = urlsplit(address.strip())
    except ValueError:
        return None
    name = posixpath.normpath(unquote(parts.path))
    is_outside = parts.scheme or parts.netloc or name.startswith("/")
    return None if is_outside or any(part.startswith(".") for part in re.split(r"[/\\]", name)) else name
