"""Greys, labels, text art, and the ways in which a table can hold its patterns."""

import contextlib
import io
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import explorer as ex
from explorer.patterns.files.loading import read_patterns

INK = np.zeros((3, 28, 28), bool)
for picture, column in zip(INK, (5, 15, 20), strict=True):
    picture[2:-2, column] = True
GREYS = (255 * INK + 40 * np.roll(INK, 1, 2)).reshape(3, -1)
INK = INK.reshape(3, -1)
PIXELS = [f"pixel{at}" for at in range(784)]
BLOCKS = np.array([np.eye(5), np.tri(5)], int)


def table(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def read(text, shape=None, **choices):
    return read_patterns(text.encode() if isinstance(text, str) else text, "file", shape, **choices)


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        table(GREYS),
        table(255 * INK),
        table(255 - GREYS),
        table(GREYS / 255),
        table(GREYS / 127.5 - 1, " "),
        table(GREYS / 255, ";").replace(".", ",").encode("utf-16"),
        npy(np.float32(GREYS / 255).reshape(3, 28, 28, 1)),
        npy(np.uint16(GREYS * 257)),
    ],
    ids=range(8),
)
def test_greys_are_read_with_the_strokes_as_ink(content):
    file = read(content)
    assert (np.array_equal(file.patterns > 0, INK), file.shape) == (True, (28, 28))


@pytest.mark.parametrize("values", [GREYS, INK.astype(int), 2 * INK - 1], ids=["grey", "0 and 1", "signs"])
@pytest.mark.parametrize("headed", [False, True])
@pytest.mark.parametrize("end", ["first", "last"])
@pytest.mark.parametrize("labels", [["5", "0", "8"], ["0", "1", "2"], ["five", "nought", "eight"]])
def test_a_label_column_names_the_pictures(values, headed, end, labels):
    rows = [("label", PIXELS)] * headed + list(zip(labels, values, strict=True))
    file = read(table([label, *row] if end == "first" else [*row, label] for label, row in rows))
    assert (np.array_equal(file.patterns > 0, INK), list(file.labels)) == (True, labels)


def test_the_choices_of_load_patterns(tmp_path):
    (path := tmp_path / "digits.csv").write_text(table(np.c_[[8, 5, 8], GREYS]))
    signs = 2 * INK - 1
    for choices, wanted in [
        ({"pick": 2}, signs[:2]),
        ({"pick": [2, 0]}, signs[[2, 0]]),
        ({"pick": "each label"}, signs[[1, 0]]),
        ({"pick": "each label", "labels": ["b", "b", "a"]}, signs[[2, 0]]),
        ({"invert": True}, -signs),
        ({"threshold": 0.1}, np.where(GREYS > 0, 1, -1)),
        ({"transpose": True}, signs.reshape(3, 28, 28).swapaxes(1, 2).reshape(3, -1)),
    ]:
        assert np.array_equal(ex.load_patterns(path, **choices), wanted), choices
    bad = [("pick", 0), ("pick", [3]), ("pick", "all"), ("threshold", 128), ("reading", "diagonal")]
    for name, value in [*bad, ("invert", "yes"), ("part", "x"), ("labels", [1]), ("labels", 5)]:
        with pytest.raises(ValueError, match=name):
            ex.load_patterns(path, **{name: value})


@pytest.mark.parametrize(
    ("content", "shape"),
    [
        (table(BLOCKS[0], "") + "\n" + table(BLOCKS[1], ""), None),
        (table(BLOCKS[0], "") + "\n" + table(BLOCKS[1], ""), (5, 5)),
        ((table(BLOCKS[0], ";") + ";;;;\n" + table(BLOCKS[1], ";")).replace("\n", "\r\n"), None),
        ("Line:\n" + table(BLOCKS[0], " ") + "Triangle:\n" + table(BLOCKS[1], " "), None),
        (table(BLOCKS[0], "") + " 3\n" + table(BLOCKS[1], "") + " 7\n", None),
        (table(BLOCKS.reshape(10, 5)), (5, 5)),
        (table([2 * BLOCKS.ravel() - 1]), (5, 5)),
        (table(BLOCKS.reshape(-1, 1)), (5, 5)),
        (table(BLOCKS.reshape(2, 25).T), (5, 5)),
        (npy(BLOCKS.reshape(2, 25).T), (5, 5)),
    ],
    ids=range(10),
)
def test_blocks_lines_and_columns(content, shape):
    file = read(content, shape)
    assert (np.array_equal(file.patterns > 0, BLOCKS.reshape(2, 25)), file.shape) == (True, (5, 5))


def test_two_readings_are_both_named(tmp_path):
    cross = np.eye(8, dtype=int) | np.eye(8, dtype=int)[::-1]
    (path := tmp_path / "grid.csv").write_text(table(cross))
    with pytest.warns(UserWarning, match="8 patterns .*'rows'.* 1 picture .*'grid'"):
        assert np.array_equal(ex.load_patterns(path) > 0, cross)
    assert np.array_equal(ex.load_patterns(path, reading="grid") > 0, [cross.ravel()])
    with pytest.raises(ValueError, match=r"reading='grid'.*reading='rows'"):
        ex.load_patterns(path, (3, 3))
    with pytest.raises(ValueError, match=r"5 patterns .*'columns'.* 5 pictures .*'blocks'.*choose one"):
        read(table(np.tile(BLOCKS[0], (5, 1))), (5, 5))


@given(
    arrays(bool, st.tuples(st.integers(1, 3), st.integers(4, 6), st.integers(3, 8))),
    st.sampled_from(["#.", "XO", "xo", "X.", "*-", "█░", "* ", "# "]),
    st.sampled_from(["", " ", ";", "\t"]),
    st.sampled_from(["\n", "\r\n"]),
    st.booleans(),
)
def test_any_text_art_is_read_as_drawn(ink, marks, separator, line_end, named):
    ink[:, :, -1], ink[:, 0, 0] = True, False  # a frame that shows the size, and both marks
    separator = "" if separator == marks[1] else separator
    blocks = [
        f"Letter {at}\n" * named + table(np.where(one, *marks), separator) for at, one in enumerate(ink)
    ]
    file = read("\n".join(blocks).replace("\n", line_end))
    assert (np.array_equal(file.patterns > 0, ink.reshape(len(ink), -1)), file.shape) == (True, ink.shape[1:])
    assert list(file.labels) == [f"Letter {at}" for at in range(len(ink))] * named


@pytest.mark.parametrize(
    ("text", "pixels"),
    [("###\n#..\n###\n", "####..###"), (" *\n\n**\n *", ".#..##.#"), ("X\n#.\n.#\n\nO\n##\n##", "#..#####")],
)
def test_small_text_art(text, pixels):
    assert "".join(np.where(read(text).patterns > 0, "#", ".").flat) == pixels


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("###\n#.\n###", "line 2 has 2 marks"),
        ("###\n#.?\n###", r"line 2 holds '\?'"),
        ("##\n#.\n\n##\n..\n##", "line 4 has 3 rows"),
        (table(GREYS) + "1,2,3\n", "line 4 .* has 3 cells"),
        (table(GREYS).replace("40", "4O", 1), "line 1, column 63 holds '4O'"),
        ("7,7\n7,7", "blank"),
    ],
    ids=range(6),
)
def test_a_broken_file_gets_its_cause(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@given(st.text("#.X* O\n\t,A7", max_size=40), st.none() | st.tuples(st.integers(1, 4), st.integers(1, 4)))
def test_any_text_raises_only_value_error(text, shape):
    with contextlib.suppress(ValueError):
        assert set(read(text, shape).patterns.flat) <= {-1, 1}


def test_a_big_table_is_streamed_and_checked_to_its_end():
    text = (table(np.c_[[4, 4, 4], GREYS]) * 1000 + table(np.c_[[9], GREYS[1:2]])).encode()
    file = read(text, pick="each label")
    assert (file.picked, np.array_equal(file.patterns > 0, INK[:2])) == ([0, 3000], True)
    with pytest.raises(ValueError, match=r"line 3001 .* has 700 cells"):
        read(text.rsplit(b",", 85)[0])


def test_a_big_array_is_not_held_as_it_is_stored():
    data = npy(np.tile(GREYS, (4000, 1)).astype(float))
    tracemalloc.start()
    file = read(data, pick=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (np.array_equal(file.patterns > 0, INK), peak < len(data) / 3) == (True, True)
