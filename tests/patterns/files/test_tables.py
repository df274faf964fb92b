import contextlib
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from explorer.patterns.files.loading import read_patterns

PATTERNS = [[1, -1, -1, 1], [-1, 1, 1, 1], [1, 1, -1, -1]]
PLAIN = "1,-1,-1,1\n-1,1,1,1\n1,1,-1,-1\n"


def read(content, shape=None):
    return read_patterns(content.encode() if isinstance(content, str) else content, "table", shape)


def labelled(heading, *labels):
    return heading + "".join(f"{label},{row}\n" for label, row in zip(labels, PLAIN.split(), strict=True))


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.replace(",", separator) for separator in (",", ";", "\t", "  ", ", ", " , ", "|", "\u00a0")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n\n,,,\n")),
        *(PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(PLAIN.replace(",", separator).replace("1", "1,00") for separator in ";\t "),
        *(PLAIN.replace("-1", minus) for minus in ("0", "−1", "–1", '"-1,0"', "-1.0e+00", "FALSE", "'-1")),
        *(
            heading + PLAIN
            for heading in (
                "a,b,c,d\n",
                "0,1,2,3\n",
                "1,2,3,4\n",
                "Week 1,,,\n\np1,p2,p3,p4\n",
                "# 1,1,1,1\n",
            )
        ),
        "sep=;\nPatterns, set 1\n" + PLAIN.replace(",", ";"),
        "My set 1\n" + PLAIN.replace(",", " "),
        labelled("", "cat", '"dog, big"', "café").encode("cp1252"),
        labelled("", "set 1", "set 0", "set 1").replace(",", "\t"),
        labelled("", 1, 2, 3),
        labelled("", "", "", ""),
        labelled(",0,1,2,3\n", 7, 1, 0),
        labelled("label,a,b,c,d\n", 1, 0, 1),
        labelled('"V1","V2","V3","V4"\n', '"1"', '"2"', '"3"'),
        labelled("id,name,a,b,c,d\n", "1,A", "2,B", "3,C"),
        PLAIN.replace("\n", ",cat\n"),
        "1001\n0111\n1100",
        f"```csv\n{PLAIN}```",
        *(npy(np.array(PATTERNS, dtype)) for dtype in (np.int8, ">i4", np.float16, float)),
        npy(np.array(PATTERNS) > 0),
        npy(np.asfortranarray(np.reshape(PATTERNS, (3, 2, 2)))),
    ],
)
def test_tables_as_people_save_them(content):
    table = read(content)
    assert table.patterns.tolist() == PATTERNS
    assert table.patterns.dtype == np.int8
    assert table.shape == (2, 2)


def test_the_note_says_what_was_left_out():
    note = read(labelled("name,a,b,c,d\n", *"ABC").replace("-1", "0")).note
    assert note == (
        "Table, 3 patterns of 4 values (2×2), 0 read as -1, "
        "1 heading row and 1 label column left out; 58% ink."
    )


@pytest.mark.parametrize("content", ["1,-1,1", "1\n-1\n1", ",0,1,2\n0,1,-1,1", "cat,1,0,1", npy([1, -1, 1])])
def test_a_single_pattern(content):
    assert read(content).patterns.tolist() == [[1, -1, 1]]
    assert read(content).shape is None


def test_a_shape_settles_how_a_table_is_meant():
    assert read(PLAIN, (1, 4)).shape == (1, 4)
    assert read(PLAIN, (3, 4)).patterns.tolist() == [np.ravel(PATTERNS).tolist()]
    assert read("0,1,0,0,1\n1,0,1,1,1", (2, 2)).patterns.tolist() == PATTERNS[:2]
    assert read("0,1,0,0,1\n1,0,1,1,1").patterns.shape == (2, 5)
    with pytest.raises(ValueError, match=r"4 values, but the shape \(3, 3\) needs 9"):
        read(PLAIN, (3, 3))
    with pytest.raises(ValueError, match=r"shape \(2, 3\), not the \(3, 2\)"):
        read(npy(np.ones((1, 2, 3))), (3, 2))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n,,\n", "no row of values"),
        ("a,b,c\n", "no row of values"),
        ("0,0\n0,0", "blank"),
        ("1", "single value"),
        (PLAIN + "\n1,1,1", "line 5 .* has 3 cells but line 1 has 4"),
        ("1,1\n" + PLAIN, "line 1 .* has 2 cells"),
        (PLAIN + "1,,1,1", "line 4, column 2 is empty"),
        (PLAIN + "1,1,0.5,1", "line 4, column 3 holds '0.5'"),
        (PLAIN + "1,1,0,1", "line 4, column 3 holds '0' and line 1, column 2 holds '-1'"),
        ("l,1,1,1\n" + PLAIN, "line 1, column 1 holds 'l'"),
        ("nan,nan,nan,nan\n" + PLAIN, "line 1, column 1 holds 'nan'"),
        ("#N/A,1,1,1\n" + PLAIN, "line 1, column 1 holds '#N/A'"),
        ("0,255,255,0\n" + PLAIN, "line 1, column 2 holds '255'"),
        ("1,-1,1,x", "line 1, column 4 holds 'x'"),
        ("p1,p2,p3,p4,p5\n" + PLAIN, r"column 5 \('p5'\) has a heading but no values"),
        ("1,0,1,0,1,0,1,0,\n" * 2, "column 9 is empty in every row"),
        (PLAIN.encode("utf-16")[:-1], "damaged"),
        pytest.param("1,0\n" * 100_001, "100,000 rows", id="too many rows"),
        pytest.param("1," * 1_500_001, "3,000,000 characters", id="too long a row"),
        (npy([[1, 2]]), r"entry \[0, 1\] is 2"),
        (npy([1, np.nan]), "is nan"),
        (npy([1, 0, -1]), "mixture"),
        (npy(1), "shape"),
        (npy(np.ones((0, 4))), "shape"),
        (npy(np.ones((1, 2, 2, 2))), "shape"),
        (npy(["1", "0"]), "type"),
        (npy(np.array([[1], [1, 0]], dtype=object)), "never unpickled"),
        (npy(PATTERNS)[:-1], "cut short"),
        (npy(PATTERNS) * 2, "several arrays"),
        (npy(PATTERNS).replace(b"(3, 4), }" + b" " * 12, b"(3000000000000, 4), }"), "header announces"),
        (npy(PATTERNS)[:30], "header"),
    ],
)
def test_a_bad_table_gets_its_cause(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


INKS = arrays(bool, st.tuples(st.integers(1, 5), st.integers(3, 12))).filter(np.any)


@given(
    INKS,
    st.sampled_from([("1", "-1"), ("1", "0"), ("+1", "−1"), ("1.0", "0.0"), ("1,0", "-1,0"), ("1,0", "0,0")]),
    st.sampled_from(",;\t "),
    st.sampled_from(["", "Title\n", "Patterns of week 12\n\n"]),
    st.booleans(),
    st.booleans(),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_table_is_read_as_written(ink, spelling, separator, title, heading, labels, encoding):
    one, other = (f'"{value}"' if separator in value else value for value in spelling)
    rows = [["name"] * labels + [f"p{i}" for i in range(ink.shape[1])]] * heading
    rows += [["cat"] * labels + [one if value else other for value in row] for row in ink]
    content = title + "\n".join(map(separator.join, rows))
    assert np.array_equal(read(content.encode(encoding)).patterns > 0, ink)


@given(
    INKS.filter(lambda ink: len(ink) > 1),
    st.sampled_from(",;\t"),
    st.integers(0, 59),
    st.sampled_from(["", "x", "yes", "3", "0.5", "nan", "?", "1 1", "--1", "1_0", "#REF!"]),
)
def test_one_bad_cell_never_passes(ink, separator, place, bad):
    cells = np.where(ink, "1", "-1").astype(object)
    cells.flat[place % ink.size] = bad
    with pytest.raises(ValueError, match=r"line \d"):
        read("\n".join(map(separator.join, cells)))


@given(st.text('01-,;\t \n".e#a2', max_size=40) | st.text(max_size=20) | st.binary(max_size=40))
def test_any_content_raises_only_value_error(content):
    with contextlib.suppress(ValueError):
        assert set(read(content).patterns.flat) <= {-1, 1}


@given(st.integers(0, 127), st.integers(0, 255))
def test_a_damaged_npy_header_never_changes_the_patterns(place, value):
    data = bytearray(npy(PATTERNS))
    data[place] = value
    with contextlib.suppress(ValueError):
        assert read(data).patterns.tolist() == PATTERNS
