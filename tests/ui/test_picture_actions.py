import io

import numpy as np
import pytest
from PIL import Image


def png(width, height):
    picture = np.full((height, width), 255, np.uint8)
    picture[: height // 2] = 0
    Image.fromarray(picture).save(content := io.BytesIO(), "PNG")
    return content.getvalue()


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


def test_a_table_of_another_size_points_to_a_new_set(visitor):
    visitor.do("panel", name="memory")
    visitor.upload("pictures", "rows.csv", b"1,0,1,0\n0,0,1,1\n")
    ((_, notice),) = visitor.notices
    assert (notice.count("rows.csv"), notice.endswith("add it as a new set.")) == (1, True)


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
    assert (visitor.setup.album.shape, visitor.setup.album.names[3], visitor.setup.target_index) == (
        (32, 32),
        "a.png",
        3,
    )
    visitor.upload("pictures", "a.png", png(20, 10), fresh=True)
    assert (visitor.setup.album.shape, visitor.setup.album.pictures) == ((10, 20), ("#" * 100 + "." * 100,))
    visitor.upload("pictures", "rows.csv", b"1,0,1,0,1,1\n0,0,1,1,1,0\n", fresh=True)
    assert (visitor.setup.album.shape, visitor.setup.album.pictures) == ((3, 2), ("#.#.##", "..###."))
    assert [text.split()[0] for _, text in visitor.notices] == ["rows.csv:", "This"]


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("pictures", png(20, 10)[:60], "broken|damaged|cut"),
        ("pictures", b"1,0,1,1\n1,0\n0,0,1,1\n", "line 2"),
        ("pictures", b"1,0,1,1\n" * 65, "1 to 64 pictures"),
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
