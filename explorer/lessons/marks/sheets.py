"""Reading the answer sheets (page/sheet.js) in a folder, as students hand them in."""

import contextlib
import email
import email.policy
import plistlib
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from bs4 import BeautifulSoup, Tag, UnicodeDammit

TITLE = "Dendrite Explorer: answer sheet"
LARGEST_SHEET_MB = 20
_LABEL = re.compile(r"(Exercise|Prediction) ?(.*)\.")
_MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
_OTHER_KINDS = {
    b"%PDF": "it is a PDF. Ask for the downloaded .html file",
    b"PK\x03\x04": "it is a ZIP archive or an Office document. Unpack an archive into the folder",
}


@dataclass(frozen=True)
class Row:
    """One answer. ``key`` (page/keys.js) is empty if the sheet does not give it."""

    is_exercise: bool
    name: str
    question: str
    lesson_title: str
    key: str
    text: str


@dataclass(frozen=True)
class Sheet:
    file: str
    student: str
    written: datetime
    rows: tuple[Row, ...]


def read_sheets(folder: Path, ignored: Path) -> tuple[list[Sheet], dict[str, str]]:
    """Return the sheets in a folder and its subfolders, and for each other file why it is no sheet."""
    sheets, others = [], {}
    for path in sorted(folder.rglob("*")):
        place = path.relative_to(folder)
        is_hidden = any(part.startswith(".") or part == "__MACOSX" for part in place.parts)
        if is_hidden or path.is_dir() or path.resolve() == ignored.resolve():
            continue
        try:
            sheets.append(read_sheet(path, place.as_posix()))
        except ValueError as error:
            others[place.as_posix()] = str(error)
        except OSError as error:
            others[place.as_posix()] = f"it cannot be opened ({error.strerror})"
    return sheets, others


def read_sheet(path: Path, file: str) -> Sheet:
    """Read a sheet by its content, whatever its name. Any other file raises a ValueError."""
    page = _page(path)
    heading = page.find("h1")
    if not heading or _line(heading) != TITLE:
        raise ValueError("it is a notebook. Open it to see its answers" if path.suffix == ".ipynb" else "")
    if "Predictions are not marked" not in _line(page):
        raise ValueError("its end is missing. Ask for it again")
    student = _field(page, "Name:").strip("_")
    rows = (_row(row) for row in page.find_all("tr"))
    return Sheet(file, student, _written(page, path), tuple(filter(None, rows)))


def _page(path: Path) -> BeautifulSoup:
    if not path.is_file():
        raise ValueError("it is not an ordinary file")
    with path.open("rb") as stream:
        content = stream.read(LARGEST_SHEET_MB * 10**6 + 1)
    for start, reason in _OTHER_KINDS.items():
        if content.startswith(start):
            raise ValueError(reason)
    if not content or len(content) > LARGEST_SHEET_MB * 10**6:
        raise ValueError(f"it is larger than {LARGEST_SHEET_MB} MB" if content else "it is empty")
    text = _decoded(_unwrapped(content))
    page = BeautifulSoup(text if "<" in text and "Dendrite" in text else "", "html.parser")
    for formula in page.select("math[alttext]"):
        formula.replace_with(str(formula["alttext"]))
    for line_break in page.find_all("br"):
        line_break.replace_with("\n")
    return page


def _unwrapped(content: bytes) -> bytes:
    """The page inside what a browser saves as one file: Safari's web archive, or MHTML."""
    with contextlib.suppress(ValueError, KeyError, TypeError):
        if content.startswith(b"bplist"):
            return bytes(plistlib.loads(content)["WebMainResource"]["WebResourceData"])
    if re.search(rb"(?im)^MIME-Version:", content[:2000]):
        for part in email.message_from_bytes(content, policy=email.policy.default).walk():
            page = part.get_payload(decode=True)
            if isinstance(page, bytes) and TITLE.encode() in page:
                return page
    return content


def _decoded(content: bytes) -> str:
    """An editor may save another encoding than the one that the page declares."""
    text = UnicodeDammit(content, user_encodings=["utf-8", "windows-1252"]).unicode_markup or ""
    return re.sub(r"\r\n?", "\n", text)


def _line(tag: Tag) -> str:
    return " ".join(tag.get_text().split())


def _field(page: BeautifulSoup, label: str) -> str:
    lines = (_line(paragraph) for paragraph in page.find_all("p", limit=4))
    return next((line.removeprefix(label).strip() for line in lines if line.startswith(label)), "")


def _written(page: BeautifulSoup, path: Path) -> datetime:
    """When the sheet was downloaded. The file's own time stands in for what the sheet does not say."""
    with contextlib.suppress(ValueError, OverflowError):
        if stamp := page.select_one("time[datetime]"):
            return datetime.fromisoformat(str(stamp["datetime"])).astimezone()
    changed = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
    with contextlib.suppress(ValueError, OverflowError):
        day, month, year = _field(page, "Date:").split()
        return changed.replace(int(year), _MONTHS.index(month[:3]) + 1, int(day))
    return changed


def _row(row: Tag) -> Row | None:
    cells = row.find_all("td", recursive=False)
    label = cells[0].find(["strong", "b"]) if len(cells) == 3 else None
    found = _LABEL.fullmatch(_line(label)) if label else None
    if not found:
        return None
    text = str(cells[1].get("data-choice") or cells[1].get_text()).strip()
    if not text or (_line(cells[1]) == "(no answer)" and "typed" not in cells[1].get_attribute_list("class")):
        return None
    title = row.find_previous("h2")
    question = str(row.get("data-question") or _line(cells[0]).removeprefix(found[0]).strip())
    key = str(row.get("data-key", ""))
    return Row(found[1] == "Exercise", found[2], question, _line(title) if title else "", key, text)
