"""From the bytes of a text table to rows of classified cells: encodings, separators and spellings."""

import codecs
import csv
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import IO, NamedTuple

MOST_LINES = 100_000
LONGEST_LINE = 3_000_000  # characters: 100,000 values as numpy.savetxt writes them
TOO_MANY_ROWS = f"the table has more than the limit of {MOST_LINES:,} rows"

# One byte for each cell says what it holds. JUNK is neither a number nor fit to be a label.
ONE, MINUS_ONE, ZERO, NUMBER, TEXT, EMPTY, JUNK = b"+-0nt_?"
SIGNS = bytes([ONE, MINUS_ONE, ZERO])
NUMBERS = SIGNS + bytes([NUMBER])

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans("−–—‐‑‒", "------", "\ufeff\u200b\u200e\u200f\u2060\x1a")
_NUMERAL = re.compile(r"[+-]?(\d+(\.\d*|,\d+)?|\.\d+)(e[+-]?\d+)?", re.ASCII)
_MISSING = re.compile(r"[+-]?(nan|inf|infinity)|na|n/a|null|none|#n/a|#[a-z/0]+[!?]")
_BITS = "bits"  # in place of a separator, for rows like 0110
_BLANK = re.compile(r"[\s,;\"]*")
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")
_UNKNOWN = (
    "it is damaged or of an unknown kind; use a picture such as PNG or JPEG, a table such as CSV, or .npy"
)


class Line(NamedTuple):
    number: int
    text: str


class Row(NamedTuple):
    line: int
    text: str
    separator: str
    kinds: bytes
    trailing: int  # empty cells left off the end

    def cells(self) -> list[str]:
        return [cell.strip() for cell in split(self.text, self.separator, self.line)]


def read_lines(stream: IO[bytes]) -> Iterator[Line]:
    """Every line of a text file in any usual encoding, a megabyte at a time."""
    number, rest = 0, ""
    for piece in _decoded(stream):
        text = rest + piece
        whole = text.rstrip("\r")  # the next piece may begin with the rest of this line's end
        *lines, last = whole.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")
        rest = last + text[len(whole) :]
        for at, line in enumerate([*lines, rest], number + 1):
            if len(line) > LONGEST_LINE:
                raise ValueError(f"line {at} is longer than the limit of {LONGEST_LINE:,} characters")
        if number + len(lines) > 20 * MOST_LINES:  # a spreadsheet may add a million empty ones
            raise ValueError(TOO_MANY_ROWS)
        yield from map(Line._make, enumerate(lines, number + 1))
        number += len(lines)
    yield Line(number + 1, rest.rstrip("\r"))


def _decoded(stream: IO[bytes]) -> Iterator[str]:
    piece = stream.read(1 << 20)
    encoding = next((name for mark, name in _MARKS if piece.startswith(mark)), None)
    head = piece[:2000]
    if encoding is None and head.count(0) > len(head) / 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    while piece:
        following = stream.read(1 << 20)
        try:
            text = decoder.decode(piece, final=not following)
        except UnicodeError:
            if encoding:
                raise ValueError(_UNKNOWN) from None
            # Code pages differ only in the labels.
            decoder = codecs.getincrementaldecoder("cp1252")("replace")
            text = decoder.decode(piece)
        if _CONTROL.search(text):
            raise ValueError(_UNKNOWN)
        if text.isascii():
            yield text.replace("\x1a", "")
        else:
            yield re.sub("[\x85\u2028\u2029]", "\n", text.translate(_PLAIN))
        piece = following


def filled(lines: Iterable[Line]) -> Iterator[Line]:
    """The lines that hold anything. Comment lines begin with #."""
    for count, line in enumerate((line for line in lines if not _BLANK.fullmatch(line.text)), 1):
        if count > MOST_LINES:
            raise ValueError(TOO_MANY_ROWS)
        if not _is_comment(line.text):
            yield line


def classified(lines: Iterable[Line], separator: str) -> Iterator[Row]:
    """Rows without their trailing empty cells."""
    kind_of = _Kinds().__getitem__
    for number, text in lines:
        kinds = bytes(map(kind_of, split(text, separator, number)))
        if held := kinds.rstrip(bytes([EMPTY])):
            yield Row(number, text, separator, held, len(kinds) - len(held))


def _is_comment(line: str) -> bool:
    line = line.lstrip()[:20].lower()
    return line.startswith(("#", "```")) and not _MISSING.match(line)


def find_separator(lines: list[str]) -> str:
    """The separator under which the lines look most like pattern values. Labels may hold any other."""
    kinds, scores = _Kinds(), dict.fromkeys(("\t", ";", "|", ",", " ", _BITS), 0)
    for line in lines:
        for separator in scores:
            cells = [kinds[cell] for cell in split(line[:2000], separator, 0)]
            values = sum(map(cells.count, SIGNS if separator == _BITS else NUMBERS))
            # Tabs count double: splitting at every space as well would take the 1 of "set 1" for a value.
            weight = 2 if separator == "\t" and values > 1 else 1
            scores[separator] += weight * max(2 * values - len(cells) + cells.count(EMPTY), 0)
    return max(scores, key=lambda separator: (scores[separator], separator in "".join(lines[-1:]).strip()))


def split(line: str, separator: str, number: int) -> list[str]:
    if separator == _BITS:
        return list(line.strip()) if line.strip().isdigit() else [line]
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    if separator == " ":
        line = " ".join(line.split())
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise ValueError(f"line {number} has a quotation mark that is never closed") from None


def number_in(cell: str) -> float | None:
    """The number that a cell spells, with a decimal point or comma, or as TRUE or FALSE."""
    plain = cell if _NUMERAL.fullmatch(cell) else _plain(cell)
    if _NUMERAL.fullmatch(plain):
        return float(plain.replace(",", "."))
    return {"true": 1.0, "false": 0.0}.get(plain)


def _plain(cell: str) -> str:
    """Without the quotes and the formula sign with which spreadsheets mark a number as text."""
    return unicodedata.normalize("NFKC", cell).strip().lstrip("=").strip("'\"“”‘’").strip().lower()


class Numbers(dict[str, float]):
    """Reads each spelling once, as NaN if it is no number."""

    def __missing__(self, cell: str) -> float:
        number = number_in(cell)
        value = math.nan if number is None else number
        if len(self) < 10_000:
            self[cell] = value
        return value


class _Kinds(dict[str, int]):
    """Classifies each spelling once: a large table has few."""

    def __missing__(self, cell: str) -> int:
        number = number_in(cell)
        if number is not None:
            kind = {1.0: ONE, -1.0: MINUS_ONE, 0.0: ZERO}.get(number, NUMBER)
        elif not (plain := _plain(cell)):
            kind = EMPTY
        else:
            wordy = any(unicodedata.category(sign) in ("Lu", "Ll", "Lo", "So") for sign in plain)
            kind = TEXT if wordy and not _MISSING.fullmatch(plain) else JUNK
        if len(self) < 10_000:
            self[cell] = kind
        return kind
