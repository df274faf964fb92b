import contextlib
import gzip
import io
import struct
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageOps
from scipy import ndimage, special

from explorer.patterns.drawings import drawing
from explorer.patterns.files.ink import otsu_level
from explorer.patterns.files.loading import read_patterns

INK = drawing("house", 24).reshape(24, 24)[2:22] > 0
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "PPM")


@pytest.fixture
def photos():
    return pytest.importorskip("skimage.data")


def painted(ink=0, paper=255, dtype=np.uint8, mask=INK):
    return Image.fromarray(np.array([paper, ink], dtype=dtype)[mask.astype(int)])


def saved(image, kind="PNG", **options):
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


def ink_of(data, shape=None):
    read = read_patterns(data, "picture.csv", shape)  # the content decides, not the name
    assert read.patterns.dtype == np.int8
    return read.patterns.reshape(read.shape) == 1


SAMPLES = {
    **{kind: saved(painted(), kind) for kind in FORMATS},
    "PBM": saved(painted().convert("1"), "PPM"),
    "PBM as text": b"P1\n# a house\n24 20\n" + " ".join(np.where(INK, "1", "0").flat).encode(),
    "PGM as text": b"P2\r\n24 20\r\n15\r\n" + "\r\n".join(np.where(INK, "2", "14").flat).encode(),
    "PGM of 16 bits": saved(painted(300, 60_000, np.uint16), "PPM"),
    "gzipped": gzip.compress(saved(painted(), "PPM")),
    "one bit": saved(painted().convert("1"), "TIFF", compression="group4"),
    "palette": saved(painted((0, 0, 160), (255, 240, 200)).quantize(2)),
    "CMYK JPEG": saved(painted().convert("CMYK"), "JPEG"),
    "CMYK TIFF": saved(painted().convert("CMYK"), "TIFF"),
    "Lab": saved(Image.merge("LAB", [painted(), painted(128, 128), painted(128, 128)]), "TIFF"),
    "faint": saved(painted(252)),
    "dark": saved(painted(3, 20)),
    "16 bits": saved(painted(20_000, 20_100, np.uint16)),
    "16 bits, big-endian": saved(painted(300, 60_000, ">u2"), "TIFF"),
    "16 bits, zero is white": saved(painted(60_000, 300, np.uint16), "TIFF", tiffinfo={262: 0}),
    "16 bits, transparent": saved(painted(9000, 0, np.uint16), transparency=0),
    "32 bits": saved(painted(-70_000, 70_000, np.int32), "TIFF"),
    "float": saved(painted(0.1, 0.9, np.float32), "TIFF"),
    "float with gaps": saved(painted(0.1, np.nan, np.float32), "TIFF"),
    "black on transparent black": saved(painted((0, 0, 0, 255), (0, 0, 0, 0))),
    "white on transparent": saved(painted((255, 255, 255, 255), (0, 0, 0, 0))),
    "yellow on transparent": saved(painted((255, 255, 0, 255), (255, 255, 255, 0)), "WEBP", lossless=True),
    "translucent": saved(painted((0, 30), (0, 0))),
    "transparent palette": saved(painted(255, 0).convert("P"), "GIF", transparency=0),
    "damaged EXIF": saved(painted(), exif=b"Exif\0\0nonsense"),
    "phone JPEG with a second frame": saved(painted(), "MPO", save_all=True, append_images=[painted(255, 0)]),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_kind_of_picture_gives_the_same_ink(name):
    assert np.array_equal(ink_of(SAMPLES[name]), INK)


@pytest.mark.parametrize("ink", [0, 230])
def test_a_white_card_on_a_transparent_ground_is_paper(ink):
    card = ImageOps.expand(painted((ink, 255), (255, 255)), 2, (0, 0))
    assert np.array_equal(ink_of(saved(card)), np.pad(INK, 2))


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize("orientation", range(2, 9))
def test_pictures_are_turned_upright(orientation, kind):
    tagged = painted()
    tagged.getexif()[274] = orientation
    data = saved(painted(), kind, exif=tagged.getexif())
    assert np.array_equal(ink_of(data), np.asarray(ImageOps.exif_transpose(tagged)) == 0)
    assert "turned upright" in read_patterns(data, "").note


def test_a_shape_keeps_the_aspect_and_pads_with_paper():
    assert np.array_equal(
        ink_of(SAMPLES["PNG"], (48, 48)), np.pad(INK.repeat(2, 0).repeat(2, 1), [(4, 4), (0, 0)])
    )
    assert np.array_equal(
        ink_of(saved(painted().resize((168, 140), 0)), (20, 30)), np.pad(INK, [(0, 0), (3, 3)])
    )
    with pytest.raises(ValueError, match="at most 64"):
        read_patterns(SAMPLES["PNG"], "", (65, 65))


@pytest.mark.parametrize("kind", ["GIF", "PNG", "TIFF", "WEBP"])
def test_each_frame_is_a_pattern(kind):
    more = [painted(255), painted(mask=INK[::-1])]
    read = read_patterns(saved(painted(), kind, save_all=True, append_images=more, lossless=True), "")
    assert np.array_equal(read.patterns > 0, [INK.ravel(), INK[::-1].ravel()])
    assert [caveat.fact for caveat in read.caveats] == ["Blank frames were left out: 2."]


def sketch(size, width, ink=0, paper=255, solid=False):
    image = Image.new("L", size, paper)
    pen, unit = ImageDraw.Draw(image), size[0] / 64
    pen.ellipse([unit * v for v in (6.4, 8.3, 30.5, 32.6)], outline=ink, width=width)
    pen.line([unit * v for v in (4, 44.5, 60, 40.2)], ink, width)
    if solid:
        pen.rectangle([unit * v for v in (36, 4, 60, 34)], ink)
    return image


def assert_is_the_sketch(ink, solid):
    wanted = np.asarray(sketch((640, 480), 2, solid=solid).reduce(10)) < 255
    assert not (ink & ~ndimage.binary_dilation(wanted)).any()
    assert ndimage.label(ink, np.ones((3, 3)))[1] == 2 + solid
    assert ndimage.label(~ink)[1] == 2  # the ring is closed
    assert ink[5:33, 37:59].all() == solid


@pytest.mark.parametrize("solid", [False, True])
@pytest.mark.parametrize("size", [(100, 75), (640, 480), (4032, 3024)])
def test_lines_of_one_pixel_survive_shrinking(size, solid):
    assert_is_the_sketch(ink_of(saved(sketch(size, 1, solid=solid), "BMP")), solid)
    assert_is_the_sketch(~ink_of(saved(sketch(size, 1, 255, 0, solid), "BMP")), solid)


@pytest.mark.parametrize(("ink", "solid"), [(30, False), (30, True), (160, False)])
def test_a_sideways_phone_photo_with_a_shadow_across_it(ink, solid):
    y, x = np.ogrid[0:1:1512j, 0:1:2016j]
    light = (1 - 0.5 * special.expit((x + 0.4 * y - 0.75) / 0.02)) * (1 - 0.3 * y)
    grey = sketch((2016, 1512), 5, ink, 235, solid) * light + np.random.default_rng(0).normal(
        0, 4, light.shape
    )
    exif = Image.Exif()
    exif[274] = 6
    data = saved(Image.fromarray(np.rot90(grey.clip(0, 255).astype(np.uint8))), "JPEG", exif=exif)
    assert_is_the_sketch(ink_of(data), solid)
    note = "JPEG picture, 2016×1512, turned upright, evened out in lighting and shrunk to 64×48; "
    assert read_patterns(data, "").note == f"{note}{ink_of(data).mean():.0%} ink."


@pytest.mark.parametrize(
    "name", ["astronaut", "camera", "chelsea", "coffee", "coins", "rocket", "hubble_deep_field"]
)
def test_a_photo_is_recognisable_and_the_same_at_any_size(photos, name):
    photo = (
        Image.fromarray(getattr(photos, name)())
        .convert("L")
        .crop((0, 0, 300, 300) if name == "coins" else None)
    )
    inks = [ink_of(saved(photo.resize((side, side)), "BMP"), (32, 32)) for side in (120, 400, 512, 900)]
    tones = np.asarray(photo.resize((32, 32), Image.Resampling.BOX), float)
    for ink in inks:
        assert 0.2 < ink.mean() < 0.8
        assert np.mean(ink != inks[0]) < 0.05
        assert np.corrcoef(ink.ravel(), -tones.ravel())[0, 1] > 0.5


def test_otsus_threshold_is_that_of_scikit_image(photos):
    reference = pytest.importorskip("skimage.filters").threshold_otsu
    rng = np.random.default_rng(0)
    samples = [rng.gamma(shape, size=size) for shape in (0.3, 1, 9) for size in (2, 50, 4096)]
    for values in [*samples, photos.camera() / 3, photos.coins() - 99.5, np.full(9, 7.0)]:
        assert otsu_level(values) == pytest.approx(reference(values), rel=1e-12)


def test_a_glint_does_not_turn_a_photo_black():
    y, x = np.mgrid[:256, :256] / 256
    grey = np.where((x - 0.2) ** 2 + (y - 0.5) ** 2 < 0.002, 200, 20 + 200 * x)
    assert ink_of(saved(Image.fromarray(grey.astype("u1")))).mean() == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize("width", [384, 512, 1500])
def test_a_scanned_page_keeps_its_lines_and_loses_its_shadow(photos, width):
    ink = ink_of(saved(Image.fromarray(photos.page()).resize((width, width // 2)), "BMP"))
    assert 0.15 < ink.mean() < 0.4
    assert ink[:, :8].mean() < 0.5


@pytest.mark.parametrize("name", ["camera", "page"])
def test_a_higher_threshold_only_takes_ink_away_and_invert_swaps_it(photos, name):
    data = saved(Image.fromarray(getattr(photos, name)()), "BMP")
    low, usual, high = (read_patterns(data, "", threshold=level).patterns for level in (0.3, None, 0.7))
    assert low.sum() > usual.sum() > high.sum()
    assert np.array_equal(read_patterns(data, "", threshold=0.5, invert=True).patterns, -usual)


def test_blank_pictures_are_refused():
    empty_page = np.random.default_rng(0).normal(np.linspace(150, 220, 800), 4, (600, 800)).astype(np.uint8)
    blanks = painted(255), painted(0, 0), painted((0, 0), (255, 0)), painted(7, 7, np.uint16)
    for image in (*blanks, Image.fromarray(empty_page)):
        with pytest.raises(ValueError, match="blank"):
            read_patterns(saved(image), "")


@pytest.mark.parametrize("side", [7300, 10_000, 60_000])
def test_too_many_pixels_are_refused_from_the_header(side):
    data = SAMPLES["PNG"]
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    with pytest.raises(ValueError, match="52 megapixels"):
        read_patterns(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:], "")


def test_too_many_frames_are_refused():
    with pytest.raises(ValueError, match="201 frames"):
        read_patterns(saved(painted(), "TIFF", save_all=True, append_images=[painted()] * 200), "")


@pytest.mark.parametrize("kind", FORMATS)
def test_half_a_picture_is_refused(kind):
    with pytest.raises(ValueError, match="damaged, cut short"):
        read_patterns(SAMPLES[kind][: len(SAMPLES[kind]) // 2], "")


@pytest.mark.parametrize("kind", ["ICO", "PCX", "TGA", "EPS", "PDF"])
def test_other_formats_are_never_opened(kind, monkeypatch):
    data = saved(painted(), kind)
    monkeypatch.setattr(Image, "open", lambda *_, **__: pytest.fail("it reached Pillow"))
    with pytest.raises(ValueError, match="PNG"):
        read_patterns(data, "picture.png")


@pytest.mark.parametrize("kind", FORMATS)
@given(changes=st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_damaged_picture_raises_only_value_error(kind, changes):
    data = bytearray(SAMPLES[kind])
    for place, value in changes:
        data[place % len(data)] = value
    with contextlib.suppress(ValueError):
        read = read_patterns(data, "")
        assert set(read.patterns.flat) == {-1, 1}
        assert kind != "PNG" or np.array_equal(read.patterns > 0, [INK.ravel()])  # it alone has checksums


@given(
    st.integers(1, 400), st.integers(1, 400), st.none() | st.tuples(st.integers(1, 64), st.integers(1, 64))
)
def test_any_size_fits_any_grid(width, height, shape):
    data = saved(painted().resize((width, height)), "BMP")
    try:
        read = read_patterns(data, "", shape)
    except ValueError as error:
        assert "blank" in str(error)  # noqa: PT017
        assert min(width, height, *(shape or ())) < 20
    else:
        assert read.patterns.shape == (1, np.prod(read.shape))
        assert read.shape == shape or (shape is None and max(read.shape) == min(max(width, height), 64))
