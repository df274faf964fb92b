"""The formulas in a chart's texts as MathML, which page/plots/formulas.js draws."""

import html
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from explorer.plotting.chart import Chart
from explorer.plotting.content import marks_of
from explorer.plotting.formulas import split_formulas


def formulas_in(chart: Chart) -> dict[str, Any]:
    """Return each formula's tree of elements by its source. One that is not valid TeX stays text."""
    texts = [chart.title, chart.x.label, chart.y.label, *(mark.label for mark in marks_of(chart))]
    formulas = (one for text in texts if "$" in text for one in split_formulas(text)[1::2])
    return {one: tree for one in formulas if (tree := _parsed(one))}


@lru_cache(maxsize=256)
def _parsed(formula: str) -> list[Any] | None:
    from latex2mathml.converter import convert_to_element  # reads a long table of symbols

    try:
        return _tree(convert_to_element(formula[1:-1]))
    except Exception:  # the library's errors have no other base class
        return None


def _tree(element: Element) -> list[Any]:
    """The tag, the attributes, and the children or the text. A label may not add links or styles."""
    attributes = {
        name: value
        for name, value in element.items()
        if name in ("mathvariant", "stretchy", "accent", "width")
    }
    return [element.tag, attributes, [_tree(child) for child in element] or html.unescape(element.text or "")]
