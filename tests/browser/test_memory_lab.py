import numpy as np
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

import explorer as ex
from tests.browser.driving import choose, drag, outcomes, pixels, press, settle, type_value, upload

LAB = "panel=memory&temperature=0"


def as_text(ink):
    return "".join(np.where(ink, "#", "."))


def rows(text, width=32):
    return [text[at : at + width] for at in range(0, len(text), width)]


def test_a_drawn_picture_is_stored_damaged_and_recalled(show):
    page = show(f"{LAB}&picture_set=random&damage=0.1")
    choose(page, "Add pictures", "A blank picture")
    settle(page)
    sheet = page.locator('[data-screen="picture"] canvas')
    page.get_by_label("Brush width").select_option("8")
    drag(page, sheet, (0.01, 0.36), (0.99, 0.36))
    assert rows(pixels(page, "picture"))[7:17] == ["." * 32, *["#" * 32] * 8, "." * 32]
    page.get_by_label("erase").check()
    page.get_by_label("Brush width").select_option("1")
    drag(page, sheet, (0.01, 0.01), (0.01, 0.99))
    drawn = pixels(page, "picture")
    assert rows(drawn)[10] == "." + "#" * 31
    page.get_by_label("draw", exact=True).check()
    drag(page, page.locator('[data-screen="cue"] canvas'), (0.01, 0.99), (0.99, 0.99))
    assert rows(pixels(page, "cue"))[-1] == "#" * 32
    assert (outcomes(page), pixels(page, "dendritic")) == (["recalled", "recalled"], drawn)
    press(page, "Undo")
    press(page, "Undo")
    assert rows(pixels(page, "picture"))[10] == "#" * 32


def test_a_finger_and_the_keyboard_draw_too(visit):
    page = visit(f"{LAB}&picture_set=own", width=390, height=844, has_touch=True, is_mobile=True)
    settle(page)
    page.get_by_label("Brush width").select_option("1")
    sheet = page.locator('[data-screen="picture"] canvas')
    sheet.evaluate("(canvas) => canvas.scrollIntoView({ block: 'start' })")
    box, touch = sheet.bounding_box(), page.context.new_cdp_session(page)
    for kind, share in (("touchStart", 0.01), ("touchMove", 0.5), ("touchMove", 0.99), ("touchEnd", None)):
        points = (
            [{"x": box["x"] + 0.52 * box["width"], "y": box["y"] + share * box["height"]}] if share else []
        )
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    for key in ("ArrowRight", "ArrowDown", "Space", "Tab"):
        sheet.press(key)
    settle(page)
    line = "." * 16 + "#" + "." * 15
    assert rows(pixels(page, "picture")) == [line, ".#" + line[2:], *[line] * 30]


def test_letters_fail_by_hebb_and_the_remedy_holds_them(show):
    page = show(f"{LAB}&picture_set=letters&picture_count=5")
    settle(page)
    assert outcomes(page)[1].startswith("a mixture of “")
    expect(page.locator('[data-screen="dendritic"] .dx-caption')).to_have_text(outcomes(page)[1])
    expect(page.get_by_text("unstable", exact=True)).to_have_count(5)
    press(page, "Use the projection rule")
    expect(page.get_by_label("Storage rule")).to_have_value("projection")
    expect(page.locator(".dx-stable", has_text="unstable")).to_have_count(0)
    press(page, "C")
    assert (outcomes(page)[1], pixels(page, "dendritic")) == ("recalled", pixels(page, "picture"))


def test_uploads_large_and_small_are_read_or_refused_aloud(show, tmp_path):
    page = show(LAB)
    notices, thumbnails = page.locator(".dx-notices"), page.locator(".dx-thumbnails .dx-thumbnail")
    photo = np.full((2400, 3600, 3), 230, np.uint8)
    photo[:, :1800] = 30
    Image.fromarray(photo).save(large := tmp_path / "<img src=x>.bmp")
    assert large.stat().st_size > 25e6
    upload(page, "Add pictures", "fitted to this grid", large)
    expect(page.get_by_role("dialog")).to_contain_text("<img src=x>.bmp BMP picture")
    expect(thumbnails).to_have_count(3)
    press(page, "Store 1 picture")
    expect(thumbnails.last).to_contain_text("<img src=x>")
    expect(page.locator(".dx-map .tick").get_by_text("<img s…=x> (4)")).to_be_visible()
    assert rows(pixels(page, "picture"))[16] == "#" * 16 + "." * 16

    with (huge := tmp_path / "huge.png").open("wb") as file:
        file.truncate(201_000_000)
    (ragged := tmp_path / "ragged.csv").write_text("1;0;1;1\n0;1\n1;1;0;0\n")
    upload(page, "Add pictures", "as a new set", huge, ragged)
    expect(notices).to_contain_text("huge.png was not opened: it has 201.0 MB, and the limit is 200 MB")
    expect(notices).to_contain_text("line 2")
    expect(thumbnails).to_have_count(4)

    table = np.random.default_rng(0).integers(2, size=(2, 100))
    np.savetxt(good := tmp_path / "two.csv", table, "%d", ";", encoding="utf-16")
    upload(page, "Add pictures", "as a new set", good)
    page.keyboard.press("Escape")
    settle(page)
    expect(thumbnails).to_have_count(4)
    upload(page, "Add pictures", "as a new set", good)
    press(page, "Store 2 pictures")
    press(page, "Replace mine")
    type_value(page, "damage", 0.1)
    assert (outcomes(page)[1], pixels(page, "dendritic")) == ("recalled", as_text(table[0]))


def test_grey_digits_go_through_the_preview_to_recall(show, tmp_path):
    page = show(f"{LAB}&damage=0.05&rule=projection")
    inks = np.tile(ex.letters("ABCDEFGHIJ", 28) > 0, (8, 1))
    greys = np.where(inks, 150, 0) + np.random.default_rng(0).integers(100, size=inks.shape)
    np.savetxt(file := tmp_path / "digits.csv", np.c_[np.arange(80) % 10, greys], "%d", ",")
    upload(page, "Add pictures", "as a new set", file)
    dialog = page.get_by_role("dialog")
    assert not Axe().run(page, "dialog").violations_count
    dialog.get_by_role("button", name="0", exact=True).first.click()
    expect(dialog.get_by_role("button", name="Store 9 pictures")).to_be_enabled()
    press(page, "One of each label")
    dialog.get_by_label("Invert").check()
    press(page, "Store 10 pictures")
    press(page, "7")
    assert (outcomes(page)[1], pixels(page, "dendritic")) == ("recalled", as_text(~inks[7]))
