"""A chart's texts as matplotlib takes them, and wrapped to a width."""

import re

from matplotlib.cbook import is_math_text
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.textpath import text_to_path

from explorer.plotting.drawing.fonts import missing_characters, with_fonts_for
from explorer.plotting.formulas import split_formulas

_SUBSCRIPT = re.compile(r"(?<![^\W\d])([^\W\d_])_([A-Za-z]{1,2})\b")
_POINTS_PER_INCH = 72
_MARGIN = 1.04  # a viewer may draw a text a little wider than it is measured here


def typeset(text: str) -> str:
    """Valid formulas between dollar signs stay formulas, T_c gets a subscript, and all else is plain text."""
    if missing_characters(text, FontProperties()):  # matplotlib's formulas cannot borrow from other fonts
        return _escaped(text)
    return "".join(
        part if at % 2 and _is_valid(part) else _SUBSCRIPT.sub(r"\1$_\\mathregular{\2}$", _escaped(part))
        for at, part in enumerate(split_formulas(text))
    )


def inches_of(text: str, font: FontProperties) -> float:
    """The width of the text's longest line, once it is typeset."""
    font = with_fonts_for(text, font)
    lines = typeset(text).split("\n")
    widths = (text_to_path.get_text_width_height_descent(one, font, is_math_text(one))[0] for one in lines)
    return _MARGIN * max(widths) / _POINTS_PER_INCH


def wrapped(text: str, font: FontProperties, inches: float) -> str:
    """The text with line breaks that make it fit the width. No word and no formula is broken."""
    if inches_of(text, font) <= inches:
        return text
    words = [""]
    for at, part in enumerate(split_formulas(text)):
        first, *others = [part] if at % 2 else re.split(r"(?<!=) (?!=)", part)
        words[-1:] = [words[-1] + first, *others]
    lines = words[:1]
    for word in words[1:]:
        longer = f"{lines[-1]} {word}"
        lines[-1:] = [longer] if inches_of(longer, font) <= inches else [lines[-1], word]
    return "\n".join(lines)


def _escaped(text: str) -> str:
    return re.sub(r"\\?\$", r"\\$", text)


def _is_valid(formula: str) -> bool:
    try:
        MathTextParser("path").parse(formula)
    except ValueError:
        return False
    return True
