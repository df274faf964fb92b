import csv
import io
import sys

import pytest

import explorer as ex
from explorer.cli import main
from explorer.paper.reproduce import QUICK_SIZE, reproduce


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_command_writes_the_figures_numbers_and_prints_its_claims(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    out = tmp_path / "new" / "folder"
    assert main(["reproduce", "a8.1", "fig3", "3", "--quick", "--seed", "7", "--out", str(out)]) == 0
    assert sorted(path.name for path in out.iterdir()) == [
        "claims.csv",
        *(f"fig{name}.{ending}" for name in ("3", "A8.1") for ending in ("csv", "pdf", "png")),
        "report.html",
    ]
    page = (out / "report.html").read_text(encoding="utf-8")
    assert (page.count("<img"), page.count('src="data:'), "2.458" in page, "http" in page) == (
        2,
        2,
        True,
        False,
    )

    rows = read(out / "figA8.1.csv")
    assert {(row["size"], row["realisations"], row["seed"]) for row in rows} == {(str(QUICK_SIZE), "8", "7")}
    assert all("D=0.4, B=2" in row["parameters"] and None not in row for row in rows)
    label = "θ=0.1, α≈0, simulated"
    (points,) = (s for s in ex.paper_figure("A8.1", QUICK_SIZE, seed=7)[0].series if s.label == label)
    written = [[float(row[name]) for name in ("x", "y", "error")] for row in rows if row["series"] == label]
    assert written == [list(point) for point in zip(points.x, points.y, points.error, strict=True)]

    claims = read(out / "claims.csv")
    assert all("Fig. 3" in row["source"] or "A8.1" in row["source"] for row in claims)
    assert {"2.458", "1.871"} <= {row["computed"] for row in claims}
    printed = capsys.readouterr()
    assert all(text in printed.out for text in ("2.458", "partly", "Why: Any load", "θ=0.05, α≈0"))
    assert max(map(len, printed.out.splitlines())) <= 80
    assert "Fig. A8.1" in printed.err
    assert "100%" not in printed.out


def test_a_heatmap_has_a_row_for_each_cell(tmp_path):
    reproduce(["A3.2"], tmp_path, quick=True, seed=0)
    cells = {
        (row["x"], row["y"]): float(row["value"])
        for row in read(tmp_path / "figA3.2.csv")
        if row["chart"].startswith("C") and row["value"]
    }
    assert len(cells) == 16 * 14
    assert cells["5", "10"] == ex.two_level_map(5, 10).mean.item()


def test_an_unknown_figure_is_refused_before_anything_is_made(tmp_path):
    with pytest.raises(ValueError, match=r"figure must be one of .*got '8'"):
        reproduce(["3", "8"], tmp_path / "out", quick=True, seed=0)
    assert not list(tmp_path.iterdir())


def test_too_little_memory_is_refused_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setenv("DENDRITE_EXPLORER_MEMORY_MB", "50")
    with pytest.raises(ValueError, match="What would fit"):
        reproduce([], tmp_path / "out", quick=False, seed=0)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("folder", ["file", "file/below", "taken"])
def test_an_unusable_folder_is_refused_before_any_work(tmp_path, capsys, folder):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "taken" / "claims.csv").mkdir(parents=True)
    with pytest.raises(ValueError, match="out must be a folder"):
        reproduce([], tmp_path / folder, quick=False, seed=0)
    assert capsys.readouterr().err == ""
    assert (tmp_path / "file").read_text() == "mine"


def test_a_terminal_without_greek_letters_still_gets_the_table(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    reproduce(["3"], tmp_path, quick=True, seed=0)
    printed = sys.stdout.buffer.getvalue()
    assert b"2.458" in printed
    assert b"theta_eff~2.5" in printed
    assert b"?" not in printed
