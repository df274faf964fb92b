"""The predictions in a lesson's text cells: the questions that follow **Predict:**."""

import html
import re
from collections import Counter
from collections.abc import Iterable
from itertools import takewhile

from bs4 import BeautifulSoup, Tag
from bs4.element import Comment, PageElement

from explorer.lessons.markup import FORMULA, with_formulas
from explorer.lessons.questions import Question, fingerprint, letters

_KEPT_TAGS = ("sub", "sup", "em", "i", "strong", "b")
_LINE_TAGS = ("p", "li", "br", "div")
_EARLIER_TEX = re.compile(r"\$[^$]*\$")
_EARLIER_SYMBOLS = {"alpha": "α", "theta": "θ", "Theta": "Θ", "vartheta": "ϑ", "Delta": "Δ"}
_EARLIER_SYMBOLS |= {"times": "×", "le": "≤", "ge": "≥", "infty": "∞"}


def find_predictions(texts: Iterable[str]) -> list[list[Question]]:
    """Return the predictions of each of a lesson's text cells.

    A prediction's id comes from its question and its task, formulas included. So it survives a move, and
    an answer never appears under another question. Equal predictions are told apart by their order.
    """
    seen: Counter[str] = Counter()
    cells: list[list[Question]] = []
    for text in texts:
        cells.append([])
        for mark in _marks(text):
            nodes = _nodes_after(mark)
            asked = _before("Try", nodes)
            wording = re.sub(r"\s|[.,:;?!](?!\d)", "", _words(nodes))
            seen[wording] += 1
            question = Question(
                "predictions",
                f"#{fingerprint(f'{seen[wording]} {wording}')}",
                str(seen.total()),
                _tidy(_words(asked)) or "Prediction",
                _tidy("".join(map(_html, asked))),
                earlier_key=_earlier_key(mark),
                earlier_wordings=_earlier_wordings(mark),
            )
            cells[-1].append(question)
    return cells


def _marks(text: str) -> list[Tag]:
    """page/predictions.js gives a box to the same marks, in the same order."""
    if "Predict" not in text:
        return []
    from nbconvert.filters.markdown_mistune import markdown2html_mistune

    # The converter would look for a pasted picture, which is not in the text.
    page = BeautifulSoup(markdown2html_mistune(re.sub(r"attachment:(?=\S)", "", text)), "html.parser")
    for anchor in page.select(".anchor-link"):
        anchor.decompose()
    return page.find_all(lambda tag: _is_mark(tag, "Predict"))


def _is_mark(node: PageElement, word: str) -> bool:
    is_bold = isinstance(node, Tag) and node.name in ("strong", "b")
    return is_bold and node.get_text().replace(":", "", 1).strip() == word


def _before(word: str, nodes: Iterable[PageElement]) -> list[PageElement]:
    return list(takewhile(lambda node: not _is_mark(node, word), nodes))


def _nodes_after(mark: Tag) -> list[PageElement]:
    """The rest of the mark's paragraph, or else the next paragraph, with the formulas and task after it."""
    nodes = list(mark.next_siblings)
    for block in mark.parent.find_next_siblings() if mark.parent else ():
        is_formula = FORMULA.fullmatch(block.get_text().strip())
        is_task = block.name == "p" and block.contents and _is_mark(block.contents[0], "Try")
        if block.find(lambda tag: _is_mark(tag, "Predict")) or (
            _tidy(_words(nodes)) and not (is_formula or is_task)
        ):
            break
        nodes += [*BeautifulSoup(" ", "html.parser").contents, *block.contents]
    return _before("Predict", nodes)


def _words(nodes: Iterable[PageElement]) -> str:
    """The nodes as text, with T_c for a subscript."""
    return "".join(
        ("_" if node.name == "sub" else "") + _words(node.contents)
        if isinstance(node, Tag)
        else node.get_text()
        for node in nodes
    )


def _html(node: PageElement) -> str:
    """A node for the sheet, which has no link and no picture."""
    if not isinstance(node, Tag):
        return "" if isinstance(node, Comment) else with_formulas(node.get_text())
    if node.name == "code":
        return f"<code>{html.escape(node.get_text())}</code>"
    inside = "".join(map(_html, node.contents))
    if node.name in _KEPT_TAGS:
        return f"<{node.name}>{inside}</{node.name}>"
    return f" {inside} " if node.name in _LINE_TAGS else inside


def _tidy(text: str) -> str:
    return re.sub(r"\s+", " ", text).strip().removeprefix(":").strip()


def _earlier_key(mark: Tag) -> str:
    """The prediction's number in its list, and the words of its question and task without the formulas."""
    item = mark.find_parent("li")
    number = len(item.find_previous_siblings()) + 1 if item else 0
    text = _EARLIER_TEX.sub(" ", _words(_before("Predict", mark.next_siblings)))
    return " ".join([str(number), *re.findall(r"[^\W_]+", text.lower())])


def _earlier_wordings(mark: Tag) -> tuple[str, ...]:
    """The letters of the question, as a page read them before and after its formulas were typeset."""
    text = _tidy(_words(_before("Try", _before("Predict", mark.next_siblings)))) or "Prediction"
    before = re.sub(r"\\([A-Za-z]+)", lambda name: _EARLIER_SYMBOLS.get(name[1], name[1]), text)
    after = BeautifulSoup(with_formulas(text), "html.parser").get_text()
    return tuple(dict.fromkeys([letters(before), letters(after)]))
