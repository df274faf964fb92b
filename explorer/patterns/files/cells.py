"""From the bytes of a text table to rows of classified cells: encodings, separators and spellings."""

import codecs
import csv
import re
import unicodedata
from typing import NamedTuple

MOST_LINES = 100_000
LONGEST_LINE = 3_000_000  # characters: 100,000 values as numpy.savetxt writes them

# One byte for each cell says what it holds. JUNK is neither a number nor fit to be a label.
ONE, MINUS_ONE, ZERO, NUMBER, TEXT, EMPTY, JUNK = b"+-0nt_?"
VALUES = bytes([ONE, MINUS_ONE, ZERO])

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


class Row(NamedTuple):
    line: int
    text: str
    separator: str
    kinds: bytes
    trailing: int  # empty cells left off the end

    def cells(self) -> list[str]:
        return [cell.strip() for cell in _split(self.text, self.separator, self.line)]


def read_rows(data: bytes) -> list[Row]:
    """The rows that hold anything, without their trailing empty cells. Comment lines begin with #."""
    text = _decode(data).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    lines: list[tuple[int, str]] = []
    number, position = 1, 0
    for match in re.finditer(r"^(?![\s,;\"]*?$).+", text, re.MULTILINE):
        number += text.count("\n", position, match.start())
        position = match.start()
        if len(lines) == MOST_LINES:
            raise ValueError(f"the table has more than the limit of {MOST_LINES:,} rows")
        if match.end() - position > LONGEST_LINE:
            raise ValueError(f"line {number} is longer than the limit of {LONGEST_LINE:,} characters")
        lines.append((number, match[0]))
    lines = [(number, line) for number, line in lines if not _is_comment(line)]
    separator = _separator([line for _, line in lines[-50:]])
    kind_of = _Kinds().__getitem__
    rows = []
    for number, line in lines:
        kinds = bytes(map(kind_of, _split(line, separator, number)))
        if filled := kinds.rstrip(bytes([EMPTY])):
            rows.append(Row(number, line, separator, filled, len(kinds) - len(filled)))
    return rows


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) / 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # Code pages differ only in the labels, which are not used.
        text = "\0" if encoding else data.decode("cp1252", "replace")
    if re.search(r"[\0-\x08\x0e-\x19]", text):
        raise ValueError(
            "it is damaged or of an unknown kind; use PNG, JPEG, GIF, BMP, WebP, TIFF, CSV, TSV, text or .npy"
        )
    return (
        text.replace("\x1a", "")
        if text.isascii()
        else re.sub("[\x85\u2028\u2029]", "\n", text.translate(_PLAIN))
    )


def _is_comment(line: str) -> bool:
    line = line.lstrip().lower()
    return line.startswith(("#", "```")) and not _MISSING.match(line)


def _separator(lines: list[str]) -> str:
    """The separator under which the lines look most like pattern values. Labels may hold any other."""
    kinds, scores = _Kinds(), dict.fromkeys(("\t", ";", "|", ",", " ", _BITS), 0)
    for line in lines:
        for separator in scores:
            cells = [kinds[cell] for cell in _split(line[:2000], separator, 0)]
            values = sum(map(cells.count, VALUES))
            # Tabs count double: splitting at every space as well would take the 1 of "set 1" for a value.
            weight = 2 if separator == "\t" and values > 1 else 1
            scores[separator] += weight * max(2 * values - len(cells) + cells.count(EMPTY), 0)
    return max(scores, key=lambda separator: (scores[separator], separator in "".join(lines[-1:]).strip()))


def _split(line: str, separator: str, number: int) -> list[str]:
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
    plain = _plain(cell)
    if _NUMERAL.fullmatch(plain):
        return float(plain.replace(",", "."))
    return {"true": 1.0, "false": 0.0}.get(plain)


def _plain(cell: str) -> str:
    """Without the quotes and the formula sign with which spreadsheets mark a number as text."""
    return unicodedata.normalize("NFKC", cell).strip().lstrip("=").strip("'\"“”‘’").strip().lower()


class _Kinds(dict[str, int]):
    """Classifies each spelling once: a large table has few."""

    def __missing__(self, cell: str) -> int:
        number, plain = number_in(cell), _plain(cell)
        if number is not None:
            kind = {1.0: ONE, -1.0: MINUS_ONE, 0.0: ZERO}.get(number, NUMBER)
        elif not plain:
            kind = EMPTY
        else:
            wordy = any(unicodedata.category(sign) in ("Lu", "Ll", "Lo", "So") for sign in plain)
            kind = TEXT if wordy and not _MISSING.fullmatch(plain) else JUNK
        if len(self) < 10_000:
            self[cell] = kind
        return kind
