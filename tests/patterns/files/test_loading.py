import io
import pickle
import zipfile

import numpy as np
import pytest

import explorer
from explorer.patterns.files.loading import MOST_BYTES, read_patterns


def archive(member):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as file:
        file.writestr(member, "")
    return stream.getvalue()


def test_load_patterns_takes_rows_longer_than_any_grid(tmp_path):
    patterns = np.random.default_rng(0).choice([-1, 1], (3, 5000))
    np.savetxt(tmp_path / "long.txt", patterns)
    assert np.array_equal(explorer.load_patterns(tmp_path / "long.txt"), patterns)
    assert np.array_equal(explorer.load_patterns(str(tmp_path / "long.txt"), (50, 100)), patterns)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "large.png").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(ValueError, match=r"large\.png.*200 MB"):
        explorer.load_patterns(tmp_path / "large.png")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\0\0\0\x18ftypheic\0\0\0\0", "HEIC.*JPEG"),
        (b"%PDF-1.7\n", "PDF.*PNG"),
        (b'<?xml version="1.0"?>\n<svg/>', "SVG.*PNG"),
        (b"<!DOCTYPE html>", "web page"),
        (archive("xl/workbook.xml"), "xlsx.*damaged.*CSV"),
        (archive("arr_0.npy"), "header of the .npy file is damaged"),
        (archive("cat.png"), "unpack"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (pickle.dumps([1, -1]), "pickle"),
        (b"Not found", "despite its name it is no picture"),
    ],
)
def test_other_files_are_named_with_what_to_do(data, message):
    with pytest.raises(ValueError, match=message):
        read_patterns(data, "upload.jpg")


@pytest.mark.parametrize("heading", [b"", b"BMI study of the first class\n", b"P1\tP2\n"])
def test_a_table_is_not_taken_for_a_picture(heading):
    assert read_patterns(memoryview(heading + b"1\t0\n"), "table.png").patterns.tolist() == [[1, -1]]


@pytest.mark.parametrize("shape", [4, (4,), (0, 4), (2.5, 2), "22"])
def test_a_bad_shape_is_named(shape):
    with pytest.raises(ValueError, match="shape"):
        read_patterns(b"1,0,0,1", "table.csv", shape)
