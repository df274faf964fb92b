"""A lesson's texts as HTML. Formulas become MathML, which a browser draws with no script."""

import html
import re
from collections.abc import Callable
from functools import cache
from typing import Any
from xml.etree import ElementTree

import mistune

# As in Pandoc, a closing $ has no digit after it, so that "$5 or $6" is no formula.
FORMULA = re.compile(
    r"(?<!\\)\$\$[\s\S]+?\$\$|(?<![\\$])\$(?:\\.|[^$\\])+\$(?!\d)"
    r"|\\begin\{(?P<environment>[a-z]+\*?)\}[\s\S]*?\\end\{(?P=environment)\}"
)
_SUBSCRIPT = r"(?<=[^\W_])_[A-Za-z]{1,2}\b"
_HARMLESS_TAG = re.compile(r"</?(?:sub|sup|b|i|em|strong|br) ?/?>")


def text_html(text: str, *, keep_tex: bool = False) -> str:
    """Return Markdown as HTML paragraphs. ``keep_tex`` leaves the formulas for Jupyter to typeset."""
    return str(_markdown(html.escape if keep_tex else formula_html)(text)).strip()


def line_html(text: str) -> str:
    """Return one line of Markdown as HTML, such as a title, in which "1." starts no list."""
    markdown = _markdown(formula_html)
    assert markdown.renderer
    return markdown.renderer(markdown.inline(text, {"ref_links": {}}), mistune.BlockState())


def with_formulas(text: str) -> str:
    """Return plain text as HTML, with its formulas as MathML."""
    parts, end = [], 0
    for found in FORMULA.finditer(text):
        parts += [html.escape(text[end : found.start()]), formula_html(found[0])]
        end = found.end()
    return "".join([*parts, html.escape(text[end:])])


@cache
def formula_html(formula: str) -> str:
    """Return a formula with its dollar signs as MathML, or as its source if it is not valid TeX."""
    from latex2mathml.converter import convert_to_element  # reads a long table of symbols

    tex = re.sub(r"\\(?:begin|end)\{equation\*?\}", "", formula.strip("$")).strip()
    is_inline = formula.startswith("$") and not formula.startswith("$$")
    try:
        math = convert_to_element(tex, display="inline" if is_inline else "block")
    except Exception:  # the library's errors have no other base class
        return f"<code>{html.escape(formula)}</code>"
    for element in math.iter():
        element.text = html.unescape(element.text or "")  # the library writes symbols as entities
    math.set("alttext", formula)
    return ElementTree.tostring(math, encoding="unicode", short_empty_elements=False)


class _Renderer(mistune.HTMLRenderer):
    def inline_html(self, html: str) -> str:
        return html if _HARMLESS_TAG.fullmatch(html) else super().inline_html(html)


@cache
def _markdown(draw_formula: Callable[[str], str]) -> mistune.Markdown:
    renderer = _Renderer(escape=True)
    markdown = mistune.create_markdown(renderer=renderer)

    def add_rule(name: str, pattern: str, render: Callable[[str], str]) -> None:
        def parse(_parser: object, found: re.Match[str], state: Any) -> int:
            state.append_token({"type": name, "raw": found[0]})
            return found.end()

        markdown.inline.register(name, pattern, parse, before="escape")
        renderer.register(name, lambda _renderer, text: render(text))

    add_rule("formula", FORMULA.pattern, draw_formula)
    add_rule("subscript", _SUBSCRIPT, lambda text: f"<sub>{text[1:]}</sub>")
    return markdown
