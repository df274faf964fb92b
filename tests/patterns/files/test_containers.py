import contextlib
import gzip
import io
import struct
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

import explorer as ex
from explorer.patterns.files import unpacking
from explorer.patterns.files.loading import read_patterns

INK = np.random.default_rng(0).random((3, 6, 6)) < 0.3
GREYS, LABELS = np.uint8(INK * 200 + np.arange(36).reshape(6, 6)), np.uint8([5, 0, 8])
FLAT = GREYS.reshape(3, -1)


def written(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def npz(**arrays):
    return written(lambda stream: np.savez_compressed(stream, **arrays))


def mat(packed=True, **arrays):
    return written(lambda stream: savemat(stream, arrays, do_compression=packed))


def idx(array):
    return struct.pack(f">{1 + array.ndim}I", 0x800 + array.ndim, *array.shape) + array.tobytes()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return written(book.save)


HEADED = [["My digits"], [], ["label", *(f"p{at}" for at in range(36))], *np.c_[LABELS, FLAT].tolist()]
SAMPLES = {
    "npz": npz(x_test=GREYS[:2], y_test=LABELS[:2], x_train=GREYS, y_train=LABELS),
    "npz of words": npz(images=FLAT / 255, names=LABELS.astype(str), notes=np.array([None])),
    "npz of pictures": npz(**dict(zip("508", INK, strict=True))),
    "mat": mat(X=FLAT.astype(float), y=LABELS, note="text", more={"a": 1}),
    "mat by columns": mat(False, data=FLAT.T, label=LABELS),
    "mat of a stack": mat(pictures=np.moveaxis(INK, 0, 2), y=LABELS),
    "xlsx": xlsx(notes=[["Week 3"]], digits=HEADED),
    "gzipped CSV": gzip.compress("\r\n".join(",".join(map(str, row)) for row in HEADED).encode("utf-16")),
    "idx": idx(GREYS),
    "gzipped idx": gzip.compress(idx(GREYS)),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_container_gives_the_same_pictures(name):
    file = read_patterns(SAMPLES[name], "file")
    assert (np.array_equal(file.patterns > 0, INK.reshape(3, -1)), file.shape) == (True, (6, 6))
    assert list(file.labels) == ([] if "idx" in name else ["5", "0", "8"])


def test_a_part_is_chosen_by_its_name():
    assert read_patterns(SAMPLES["npz"], "", part="x_test").labels == ("5", "0")
    book = xlsx(digits=HEADED, art=[["x", None, "x"], [None, "x"], ["x", None, "x"]])
    assert read_patterns(book, "", part="art").patterns.tolist() == [[1, -1] * 4 + [1]]
    with pytest.raises(ValueError, match=r"part must be one of .*'x_train'.*got 'x'"):
        read_patterns(SAMPLES["npz"], "", part="x")


def test_labels_come_from_their_own_idx_file(tmp_path):
    (images := tmp_path / "images").write_bytes(SAMPLES["gzipped idx"])
    (labels := tmp_path / "labels").write_bytes(gzip.compress(idx(LABELS)))
    assert np.array_equal(
        ex.load_patterns(images, labels=labels, pick="each label") > 0, FLAT[[1, 0, 2]] > 99
    )
    with pytest.raises(ValueError, match="labels only"):
        ex.load_patterns(labels)


def test_nothing_is_unpickled():
    class Trap:
        def __reduce__(self):
            return pytest.fail, ("it was unpickled",)

    with pytest.raises(ValueError, match="never unpickled"):
        read_patterns(npz(patterns=np.array([Trap(), Trap()])), "")


def test_the_limit_holds_after_unpacking(monkeypatch):
    monkeypatch.setattr(unpacking.check_unpacked, "__defaults__", (1_000_000,))
    zeros = np.zeros((1200, 1000), np.uint8)
    small = mat(x=FLAT)
    lying = zlib.compress(zlib.decompress(small[136:]) + zeros.tobytes())
    padded = small[:128] + struct.pack("<II", 15, len(lying)) + lying
    for data in (gzip.compress(idx(zeros)), npz(x=zeros), mat(x=zeros), padded):
        with pytest.raises(ValueError, match="unpacked, it is larger than the limit of 1 MB"):
            read_patterns(data, "")


def test_a_workbook_with_a_far_off_cell_is_refused():
    book = openpyxl.Workbook()
    book.active["XFD1048576"] = 1
    with pytest.raises(ValueError, match="100,000 rows"):
        read_patterns(written(book.save), "")


def test_an_archive_whose_size_cannot_be_bounded_is_refused():
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("x.npy", b"")
    with pytest.raises(ValueError, match="unpack it first"):
        read_patterns(stream.getvalue(), "")


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_cut_short_is_refused(name):
    with pytest.raises(ValueError, match=r"cut short|damaged"):
        read_patterns(SAMPLES[name][: len(SAMPLES[name]) * 2 // 3], "")


@pytest.mark.parametrize("name", ["npz", "mat", "mat by columns", "xlsx", "gzipped CSV", "idx"])
@given(changes=st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 255)), min_size=1, max_size=3))
def test_a_damaged_container_raises_only_value_error(name, changes):
    data = bytearray(SAMPLES[name])
    for place, value in changes:
        data[place % len(data)] = value
    with contextlib.suppress(ValueError):
        assert set(read_patterns(data, "").patterns.flat) <= {-1, 1}
