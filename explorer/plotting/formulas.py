"""Formulas between dollar signs in a chart's texts."""

import re

# As in Pandoc, no space follows the first $ or precedes the second, and no digit follows that.
# So "$5 or $6" is no formula.
_FORMULA = re.compile(r"((?<!\\)\$(?!\s)(?:\\.|[^$\\])+(?<!\s)\$(?!\d))")


def split_formulas(text: str) -> list[str]:
    """Return plain text and formulas in turn, beginning and ending with plain text."""
    return _FORMULA.split(text)
