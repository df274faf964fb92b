import io
import json
import struct

import numpy as np
import pytest
from PIL import Image

import explorer as ex
from explorer.ui.settings.album import Album, as_patterns
from explorer.ui.state import links_and_files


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


STRIPES, BAR = "#." * 512, "#" * 32 + " " * 992


def draw_two_and_reset(visitor):
    visitor.do("panel", name="memory")
    for stroke in (STRIPES, BAR):
        visitor.do("edit", kind="add")
        visitor.do("edit", kind="picture", pixels=stroke)
    assert visitor.pictures.question_data() is None
    visitor.do("reset")
    return visitor.setup.own_album


def add_a_blank(visitor):
    visitor.do("edit", kind="add")


def draw_on_the_cat(visitor):
    visitor.do("edit", kind="picture", pixels=BAR)


def store_a_file(visitor):
    visitor.upload("pictures", "a.png", png(20, 10), fresh=True)
    visitor.do("store")


def open_a_setup(visitor):
    other = visitor.setup.with_album(Album((2, 2), ("top",), ("##..",)), 0)
    visitor.upload("setup", "other.json", links_and_files.write_file(other).encode())


@pytest.mark.parametrize("change", [add_a_blank, draw_on_the_cat, store_a_file, open_a_setup])
def test_no_change_replaces_the_users_pictures_without_a_question(visitor, change):
    mine, before = draw_two_and_reset(visitor), visitor.setup
    results = {}
    for answer in ("cancel", "add", "replace"):
        change(visitor)
        assert (visitor.setup, visitor.pictures.question_data()["lost"]) == (before, list(mine.pictures[3:]))
        visitor.do("answer", answer=answer)
        assert visitor.pictures.question_data() is None
        results[answer] = visitor.setup
        if answer != "cancel":
            visitor.do("undo")
        assert visitor.setup == before
    joined, new = results["add"], results["replace"]
    assert (joined.album.pictures[:-1], joined.target_index) == (mine.pictures, 5)
    assert joined.album.pictures[-1] == new.album.on_grid(mine.shape).pictures[new.target_index]
    assert STRIPES not in new.album.pictures


def test_a_picture_is_stretched_to_another_grid():
    assert Album((2, 2), ("a",), ("#..#",)).on_grid((2, 4)).pictures == ("##....##",)


def test_each_drawing_has_a_name_of_its_own(visitor):
    draw_two_and_reset(visitor)
    add_a_blank(visitor)
    visitor.do("answer", answer="add")
    assert visitor.setup.album.names[3:] == ("drawing 1", "drawing 2", "drawing 3")


def test_what_is_sent_before_the_question_arrives_is_part_of_the_answer(visitor):
    mine = draw_two_and_reset(visitor)
    draw_on_the_cat(visitor)
    visitor.move(target=2, temperature=0.5)
    visitor.do("edit", kind="picture", pixels=BAR)
    visitor.do("answer", answer="add")
    assert visitor.setup.album.pictures[5:] == tuple("#" * 32 + one[32:] for one in mine.pictures[:2])
    assert visitor.setup.values["temperature"] == 0.5


def test_a_stroke_changes_only_its_own_pixels_and_keeps_the_marks_on_the_cue(visitor):
    visitor.do("panel", name="memory")
    cat, tree, key = visitor.setup.album.pictures
    visitor.move(target=2)
    visitor.do("edit", kind="cue", pixels=BAR)
    visitor.do("edit", kind="cue", pixels=BAR[::-1])
    visitor.do("edit", kind="picture", pixels=BAR)
    assert visitor.setup.album.pictures == (cat, "#" * 32 + tree[32:], key)
    assert visitor.setup.cue_marks == BAR[:-32] + BAR[:32]


def test_undo_and_the_view_from_before_the_tour_survive_a_reload(visitor):
    mine = draw_two_and_reset(visitor)
    add_a_blank(visitor)
    visitor.do("answer", answer="replace")
    visitor.move(branches=3)
    before_tour = visitor.setup
    visitor.do("tour", name="noise")
    page = json.loads(json.dumps(visitor.sharing.page_data()))

    reloaded = type(visitor)()
    query = links_and_files.link_query(visitor.setup)
    reloaded.do("ready", query=query, fragment=page["fragment"], history=page["history"])
    reloaded.do("tour", name="")
    assert reloaded.setup == before_tour
    reloaded.do("undo")
    assert (reloaded.setup.own_album, reloaded.notices) == (mine, [])


def test_the_page_keeps_only_the_newest_edits_of_a_large_set(visitor):
    large = visitor.setup.with_album(Album.from_array(ex.random_patterns(64, 4096)), 0)
    for seed in range(12):
        visitor.history.begin_edit(large.changing({"seed": seed}))
    kept = visitor.history.page_data()["beforeEdits"]
    assert 400_000 < len(json.dumps(kept)) < 510_000
    assert "seed=11" in kept[-1].query


def test_a_link_that_replaces_the_users_pictures_says_so_and_can_be_undone(visitor):
    mine = draw_two_and_reset(visitor)
    visitor.do("link", query="panel=memory", fragment="")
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
    visitor.do("answer", answer="replace")
    assert (visitor.setup.album.shape, visitor.setup.album.pictures) == ((10, 20), ("#" * 100 + "." * 100,))
    visitor.upload("pictures", "rows.csv", b"1,0,1,0,1,1\n0,0,1,1,1,0\n", fresh=True)
    visitor.do("store")
    visitor.do("answer", answer="replace")
    assert (visitor.setup.album.shape, visitor.setup.album.pictures) == ((3, 2), ("#.#.##", "..###."))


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
