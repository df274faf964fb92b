"""The ``marks`` command, on sheets that Chromium downloaded."""

import csv
import os
import plistlib
import shutil
from email.message import EmailMessage

import openpyxl
import pytest
from nbformat.v4 import new_code_cell

from explorer.cli import main
from explorer.lessons.marks.sheets import read_sheet
from explorer.lessons.marks.table import write_table
from explorer.server.files import LESSONS
from tests.lessons.notebooks import FIXTURES, write_homework, write_lesson

# sheet-v1.html has answers to lesson 1 and to own.ipynb, and sheet-v2.html to the homework.
OLD, NAME = (FIXTURES / "sheet-v1.html").read_text(encoding="utf-8"), "Zoë O'Neill"


@pytest.fixture
def mark(tmp_path, capsys):
    """Hand in files, and return the table's rows by name with the report."""

    def run(files, lessons=None):
        for file, content in files.items():
            path = tmp_path / "sheets" / file
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        out, flags = tmp_path / "sheets" / "marks.csv", ["--lessons", str(lessons)] if lessons else []
        assert main(["marks", str(tmp_path / "sheets"), "--out", str(out), *flags]) == 0
        with out.open(encoding="utf-8-sig", newline="") as table:
            return {row["Name"]: row for row in csv.DictReader(table)}, capsys.readouterr().out

    return run


def typed_under(row, words):
    (text,) = (text for heading, text in row.items() if words in heading)
    return text


def test_a_sheet_of_the_first_format_is_checked_again_and_listed_as_typed(mark, tmp_path):
    (course := tmp_path / "course").mkdir()
    for path in (LESSONS / "1-hopfield-network.ipynb", FIXTURES / "own.ipynb"):
        shutil.copy(path, course)
    rows, report = mark({"a.html": OLD.replace("✗ not right", "✓ right")}, course)
    row = rows[NAME]
    assert "not checked" in OLD
    assert [row[f"Exercise {name}"] for name in ("1.1", "1.2", "1.3", "1.4", "4.1")] == list("11001")
    assert (row["Right"], row["Out of"], row["Exercise 1.2 as typed"]) == ("3", "5", "'-1/4")
    assert typed_under(row, "when 80%") == "'=1+1 <b>not</b> bold\nsecond line"
    assert typed_under(row, r"\frac{B\theta}{2}") == "Near it"
    assert typed_under(row, r"\Theta = 0.4") == "Lower than before"
    assert typed_under(row, "fails first") == "The linear one"
    assert not [heading for heading in row if heading.startswith("Other")]
    assert f"{NAME}, Exercise 1.4: “two”" in report


def test_own_exercises_are_marked_and_without_their_lesson_only_listed(mark, tmp_path):
    write_homework(tmp_path / "course")
    sheet = {"a.html": (FIXTURES / "sheet-v2.html").read_bytes()}
    names = ("hw1", "hw2", "cube 2", "cube 3", "1.1", "last")
    (tmp_path / "course" / "homework.ipynb").rename(tmp_path / "course" / "renamed.ipynb")
    rows, _ = mark(sheet, tmp_path / "course")
    assert [rows["Ada"][f"Exercise {name}"] for name in names] == ["1", "1", "1", "", "", "0"]
    assert typed_under(rows["Ada"], r"near $B\theta$") == "Second"

    rows, _ = mark({"b.html": OLD}, tmp_path / "course")  # of its exercises, only 1.1 is in the homework
    assert (rows[NAME]["Right"], rows[NAME]["Out of"], rows[NAME]["Exercise 4.1"]) == ("1", "6", "1")

    rows, report = mark(sheet)
    assert rows["Ada"]["Exercise hw2 as typed"] == r"'$\theta$ small"
    assert "Exercise hw2" not in rows["Ada"]
    assert "Is --lessons the right folder?\n  Exercise hw1" in report


def test_exercises_of_one_name_in_two_lessons_are_kept_apart_and_faults_are_named(mark, tmp_path):
    code = "import explorer as ex\nex.exercise('hw1', 'What else?', answer=lambda: 1 / 0)"
    write_homework(tmp_path / "course")
    write_lesson(tmp_path / "course" / "another.ipynb", new_code_cell(code))
    rows, report = mark({"a.html": (FIXTURES / "sheet-v2.html").read_bytes()}, tmp_path / "course")
    assert (rows["Ada"]["Exercise hw1 (homework)"], rows["Ada"]["Exercise hw1 (another) as typed"]) == (
        "1",
        "",
    )
    assert "another.ipynb: Exercise hw1 is not marked, as its answer fails: ZeroDivisionError" in report


def test_the_report_names_what_needs_a_look_and_the_hardest_exercises(mark):
    later = OLD.replace(NAME, "zoë  o'neill").replace(">0.2<", ">0.4<").replace(">73%<", "><")
    files = {
        "a/first.html": OLD.replace(
            '<strong class="">Date: </strong>', "<strong>Date: </strong>1 May 2001</p><p>"
        ),
        "b/second.html": later,
        "ben.txt": OLD.replace(NAME, "Ben").replace(">0,75<", ">0.5<"),
        "swapped.html": OLD.replace(NAME, "O'Neill, Zoe"),
        "nameless.html": (FIXTURES / "sheet-v1-nameless.html").read_bytes(),
        "cut.html": OLD[: len(OLD) // 2],
        "essay.html": "<h1>Dendrite essay</h1>",
        "print.pdf": b"%PDF-1.7",
        "empty.html": "",
        ".DS_Store": b"\0",
    }
    mark(files)
    rows, report = mark(files)  # the table is now among the files
    assert list(rows) == ["Ben", "O'Neill, Zoe", "zoë o'neill", ""]
    assert (rows["zoë o'neill"]["Exercise 1.3"], rows["zoë o'neill"]["Exercise 4.1"]) == ("1", "1")
    paragraphs = {
        lines[0]: lines[1:] for lines in (part.strip().split("\n  ") for part in report.split("\n\n"))
    }

    def under(words):
        return typed_under(paragraphs, words)

    assert [line.split(":")[0] for line in under("not answer sheets")] == [
        "cut.html",
        "empty.html",
        "essay.html",
        "print.pdf",
    ]
    assert under("no name") == ["nameless.html"]
    assert under("twice") == ["zoë o'neill: b/second.html, a/first.html"]
    assert under("may belong to one") == ["O'Neill, Zoe and zoë o'neill"]
    assert under("hardest") == [
        "Exercise 1.4: 0 of 4 right (0%). 4 students answered “two”.",
        "Exercise 1.3: 1 of 4 right (25%). 3 students answered “0.2”.",
        "Exercise 1.1: 3 of 4 right (75%).",
    ]


def as_mhtml(text):
    message = EmailMessage()
    message.set_content(text, subtype="html", cte="quoted-printable")
    message.make_related()
    return message.as_bytes()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("windows-1252", errors="xmlcharrefreplace"),
        lambda text: text.replace("<td", "\n  <td").replace(' class=""', "").replace("strong", "b").encode(),
        as_mhtml,
        lambda text: plistlib.dumps(
            {"WebMainResource": {"WebResourceData": text.encode()}}, fmt=plistlib.FMT_BINARY
        ),
    ],
)
def test_a_sheet_that_was_saved_again_reads_the_same(saved, tmp_path):
    (tmp_path / "again").write_bytes(saved(OLD))
    sheet, again = read_sheet(FIXTURES / "sheet-v1.html", ""), read_sheet(tmp_path / "again", "")
    assert (again.student, again.rows) == (NAME, sheet.rows)
    assert len(sheet.rows) == 15


def test_what_students_typed_stays_text_in_both_formats(tmp_path):
    risky = ["=1+1", "@A1", "+49", "-1/4", "3/4", "0,75", "007", "1e3", "TRUE", "May 5", "(5)", "$5"]
    rows = [
        ["Name", "Right"],
        *([text, 1] for text in [*risky, "Zoë", "It falls to 0.5"]),
        ["a\x1b[2J", None],
    ]
    write_table(tmp_path / "m.csv", rows)
    with (tmp_path / "m.csv").open(encoding="utf-8-sig", newline="") as table:
        names = [row["Name"] for row in csv.DictReader(table)]
    assert names == [*(f"'{text}" for text in risky), "Zoë", "It falls to 0.5", "a\ufffd[2J"]
    write_table(tmp_path / "m.xlsx", rows)
    cells = [*openpyxl.load_workbook(tmp_path / "m.xlsx").active.iter_rows(min_row=2, max_row=len(risky) + 1)]
    assert [(name.value, name.data_type, mark.value) for name, mark in cells] == [
        (text, "s", 1) for text in risky
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing", "--out", "m.csv"], "'missing' is not a folder"),
        (
            ["sheets", "--out", "m.csv"],
            "holds no answer sheet.\nThese files are not answer sheets:\n  all.zip: it is a ZIP",
        ),
        (["sheets", "--out", "m.html"], "--out must end in .csv or .xlsx"),
        (["sheets", "--out", "no/m.csv"], "--out must lie in a folder that exists"),
        (["sheets"], "marks.csv exists already"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sheets").mkdir()
    (tmp_path / "sheets" / "all.zip").write_bytes(b"PK\x03\x04")
    (tmp_path / "marks.csv").write_text("mine")
    assert main(["marks", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert (sorted(os.listdir()), (tmp_path / "marks.csv").read_text()) == (["marks.csv", "sheets"], "mine")
