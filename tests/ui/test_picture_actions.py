import io
import struct

import numpy as np
import pytest
from PIL import Image

from explorer.ui.settings.album import as_patterns


def png(width, height):
    picture = np.full((height, width), 255, np.uint8)
    picture[: height // 2] = 0
    Image.fromarray(picture).save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def table(values):
    return "\n".join(",".join(map(str, row)) for row in values).encode()


def previewed(visitor):
    return visitor.pictures.page_data()["preview"]


def shown(visitor):
    return [pixels for file in previewed(visitor)["files"] for _, _, pixels in file["shown"]]


def bring(visitor, **files):
    visitor.do("panel", name="memory")
    visitor.do("files", fresh=True)
    for name, content in files.items():
        visitor.do("piece", content, offset=0)
        visitor.do("pictures", name=name)


def choose(visitor, file=0, **choices):
    visitor.do("choose", file=file, choices=choices)


def test_drawing_on_a_built_in_picture_makes_an_own_set_and_can_be_undone(visitor):
    visitor.do("panel", name="memory")
    original = visitor.setup
    visitor.do("edit", kind="picture", pixels="#." * 512)
    assert visitor.setup.album.pictures == ("#." * 512, *original.album.pictures[1:])
    visitor.do("reset")
    visitor.move(picture_set="own")
    assert visitor.setup.album.pictures[0] == "#." * 512
    visitor.do("undo")
    assert visitor.setup == original


def test_replacing_the_users_pictures_is_said_aloud(visitor):
    visitor.do("panel", name="memory")
    visitor.do("edit", kind="picture", pixels="#." * 512)
    visitor.do("edit", kind="add")
    mine = visitor.setup.album
    assert visitor.notices == []
    visitor.move(picture_set="letters")
    visitor.do("edit", kind="add")
    assert "Undo" in visitor.notices[0][1]
    visitor.do("undo")
    assert visitor.setup.own_album == mine


def test_a_table_of_another_size_is_fitted_to_the_set_or_starts_its_own(visitor):
    visitor.do("panel", name="memory")
    visitor.upload("pictures", "rows.csv", b"1,0,1,0\n0,0,1,1\n")
    assert shown(visitor) == [("#" * 16 + "." * 16) * 32, "." * 512 + "#" * 512]
    visitor.do("destination", fresh=True)
    assert shown(visitor) == ["#.#.", "..##"]


def test_marks_and_hiding_make_the_cue(visitor):
    visitor.do("panel", name="memory")
    visitor.move(damage_kind="bottom", damage=0.25)
    visitor.do("edit", kind="cue", pixels=" " * 1023 + "#")
    film = visitor.results.automatic.update["film"]
    expected = np.r_[film["patterns"][0][:768], [-1] * 255, 1]
    assert np.array_equal(film["recall"].dendritic.states[0], expected)


def test_an_upload_joins_the_set_or_starts_one_at_its_own_size(visitor):
    visitor.do("panel", name="memory")
    visitor.upload("pictures", "a.png", png(20, 10))
    visitor.do("store")
    assert (visitor.setup.album.shape, visitor.setup.album.names[3], visitor.setup.target_index) == (
        (32, 32),
        "a",
        3,
    )
    visitor.upload("pictures", "a.png", png(20, 10), fresh=True)
    visitor.do("store")
    assert (visitor.setup.album.shape, visitor.setup.album.pictures) == ((10, 20), ("#" * 100 + "." * 100,))
    visitor.upload("pictures", "rows.csv", b"1,0,1,0,1,1\n0,0,1,1,1,0\n", fresh=True)
    visitor.do("store")
    assert (visitor.setup.album.shape, visitor.setup.album.pictures) == ((3, 2), ("#.#.##", "..###."))
    assert [text.split()[0] for _, text in visitor.notices] == ["This"]


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("pictures", png(20, 10)[:60], "broken|damaged|cut"),
        ("pictures", b"1,0,1,1\n1,0\n0,0,1,1\n", "line 2"),
        ("pictures", b"1," * 66 + b"0\n", "do not fill a grid"),
        ("setup", b"{}", "not a set-up"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_explained_and_nothing_is_lost(visitor, kind, content, cause):
    visitor.do("panel", name="memory")
    visitor.do("edit", kind="add")
    before = visitor.setup
    visitor.upload(kind, "bad", content, fresh=True)
    ((tone, notice),) = visitor.notices
    assert (tone, visitor.setup) == ("problem", before)
    assert any(word in notice for word in cause.split("|")), notice


def test_nothing_is_stored_until_the_visitor_says_so(visitor):
    bring(visitor, a=png(20, 10))
    before = visitor.setup
    assert before.own_album is None
    visitor.do("discard")
    visitor.do("store")
    assert (visitor.setup, previewed(visitor)) == (before, None)


def test_a_square_table_is_offered_as_one_picture_and_as_rows(visitor):
    cross = np.eye(8, dtype=int) | np.eye(8, dtype=int)[::-1]
    bring(visitor, grid=table(cross))
    assert [name for name, _ in previewed(visitor)["files"][0]["readings"]][:2] == ["grid", "rows"]
    assert shown(visitor) == ["".join(np.where(cross, "#", ".").flat)]
    choose(visitor, reading="rows")
    assert len(shown(visitor)) == 8


def test_the_grid_of_flat_pictures_is_shown_and_can_be_changed(visitor):
    bring(visitor, wide=table([[0, 1, 0, 0, 0, 0] * 4, [0, 0, 0, 0, 1, 0] * 4]))
    (file,) = previewed(visitor)["files"]
    assert (file["grid"], (6, 4) in file["shapes"]) == ((4, 6), True)
    choose(visitor, shape=[6, 4], invert=True)
    visitor.do("store")
    assert (visitor.setup.album.shape, visitor.setup.album.pictures[0]) == ((6, 4), "#.####" * 4)


def test_from_too_many_the_visitor_takes_some(visitor):
    values = np.random.default_rng(0).integers(2, size=(65, 16))
    bring(visitor, many=table(values))
    assert previewed(visitor)["count"] == 10
    choose(visitor, pick=list(range(65)))
    visitor.do("store")
    assert "at most 64" in previewed(visitor)["obstacle"]
    choose(visitor, start=60, pick=[64, 2])
    visitor.do("store")
    assert visitor.setup.album.names == ("many 65", "many 3")
    assert np.array_equal(as_patterns(visitor.setup.album.pictures) > 0, values[[64, 2]])


def test_a_file_of_labels_names_the_pictures_that_come_with_it(visitor):
    images = np.random.default_rng(0).integers(256, size=(99, 4, 4), dtype="u1")
    bring(
        visitor,
        images=struct.pack(">4I", 0x803, 99, 4, 4) + images.tobytes(),
        broken=png(20, 10)[:60],
        labels=struct.pack(">2I", 0x801, 99) + bytes([7, 7, 3] * 33),
    )
    assert "broken was not opened" in visitor.notices[0][1]
    visitor.do("store")
    assert visitor.setup.album.names == ("3", "7")
    assert np.array_equal(as_patterns(visitor.setup.album.pictures) > 0, images[[2, 0]].reshape(2, -1) > 127)


def test_a_slip_is_shown_and_can_be_read_as_grey_and_a_bad_choice_loses_nothing(visitor):
    bring(visitor, slip=b"1,0,1,1\n0,0.8,0,1\n")
    assert "line 2, column 2 holds '0.8'" in previewed(visitor)["files"][0]["problem"]
    choose(visitor, threshold=0.5)
    choose(visitor, threshold=7)
    assert ("threshold" in visitor.notices[0][1], shown(visitor)) == (True, ["#.##", ".#.#"])
    choose(visitor, shape=[3, 3])
    assert previewed(visitor)["obstacle"]
    choose(visitor, shape=[2, 2], threshold=0.9)
    assert shown(visitor) == ["#.##", "...#"]


@pytest.mark.parametrize(("length", "count"), [(3 * 1024, 3), (64 * 64, 1), (5 * 48 * 48, 5)])
def test_a_line_is_cut_to_the_grid_unless_it_makes_pictures_of_its_own(visitor, length, count):
    visitor.do("panel", name="memory")
    visitor.upload("pictures", "line", table([np.arange(length) // 8 % 2]))
    assert [len(pixels) for pixels in shown(visitor)] == [1024] * count
