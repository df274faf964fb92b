"""Picture files: decode them safely, turn them upright and grey, and fit their ink into the grid."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.drawings import MOST_SIDE
from explorer.patterns.files.ink import Grey, find_ink

if TYPE_CHECKING:
    from PIL.Image import Image

MOST_PIXELS = 52_000_000  # over all frames; a "50-megapixel" camera has a little more than 50
MOST_FRAMES = 200

Shape = tuple[int, int]

_SUBFILE_TYPE, _PHOTOMETRIC, _ORIENTATION = 254, 262, 274  # TIFF and EXIF tags
# For each EXIF orientation: whether to mirror, then how many quarter turns anticlockwise.
_UPRIGHT = {2: (1, 0), 3: (0, 2), 4: (1, 2), 5: (1, 1), 6: (0, 3), 7: (1, 3), 8: (0, 1)}


class _Frame(NamedTuple):
    grey: Grey
    steps: list[str]


class _Refusal(ValueError):
    """Ours, as opposed to a ValueError from inside a decoder."""


def read_picture(data: bytes, kind: str, shape: Shape | None) -> tuple[NDArray[np.int8], Shape, str]:
    """One pattern for each frame or page, their shape, and a sentence on what was done."""
    if shape and max(shape) > MOST_SIDE:
        raise ValueError(f"shape must be at most {MOST_SIDE} a side for a picture; got {shape}")
    patterns, steps, sizes, blank = [], [], [], []
    for number, (grey, decoding) in enumerate(_frames(data, kind), 1):
        sizes.append(grey.shape)
        shape = shape or _fitted(grey.shape, (min(len(grey), MOST_SIDE), min(grey.shape[1], MOST_SIDE)))
        rows, columns = fitted = _fitted(grey.shape, shape)
        ink, evened = find_ink(grey, fitted)
        if ink is None:
            blank.append(number)
            continue
        steps += decoding + ["evened out in lighting"] * evened
        if fitted != grey.shape:
            steps.append(f"{'shrunk' if ink.size < grey.size else 'enlarged'} to {columns}×{rows}")
        if fitted != shape:
            steps.append(f"padded to {shape[1]}×{shape[0]}")
        pattern = np.full(shape, -1, dtype=np.int8)
        top, left = (shape[0] - rows) // 2, (shape[1] - columns) // 2
        pattern[top : top + rows, left : left + columns][ink] = 1
        patterns.append(pattern.ravel())
    if not patterns or not shape:
        raise ValueError("the picture is blank: nothing large enough for the grid stands out from its ground")

    stack = np.array(patterns)
    note = f"{kind} picture, " + (
        f"{sizes[0][1]}×{sizes[0][0]}" if len(set(sizes)) == 1 else "of mixed sizes"
    )
    if len(sizes) > 1:
        note += f", {len(sizes)} frames with one pattern each"
    if blank:
        note += f" (left out as blank: frame {', '.join(map(str, blank[:5]))}{', …' * (len(blank) > 5)})"
    *earlier, last = list(dict.fromkeys(steps)) or ["kept at its size"]
    note += f", {', '.join(earlier)} and {last}" if earlier else f", {last}"
    percent = min(max(round(100 * np.mean(stack > 0)), 1), 99)
    return stack, shape, f"{note}; {percent}% ink."


def _fitted(size: tuple[int, ...], shape: Shape) -> Shape:
    scale = min(shape[0] / size[0], shape[1] / size[1])
    return max(round(size[0] * scale), 1), max(round(size[1] * scale), 1)


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    """Pillow's decoders raise many kinds of error on a damaged file; give them one form."""
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")  # on odd metadata, and on sizes refused below
            yield
    except _Refusal:
        raise
    except Image.DecompressionBombError:
        raise ValueError(f"the picture is past the limit of {MOST_PIXELS // 10**6} megapixels") from None
    except Exception:
        raise ValueError(
            f"the {kind} picture is damaged, cut short or of an unusual kind; save it again as PNG or JPEG"
        ) from None


def _frames(data: bytes, kind: str) -> Iterator[_Frame]:
    from PIL import Image

    with _decoding(kind):
        image = Image.open(io.BytesIO(data), formats=[kind.upper()])
        # A phone's JPEG may carry further frames, but they are previews and depth maps.
        count = 1 if kind == "JPEG" else getattr(image, "n_frames", 1)
        if count > MOST_FRAMES:
            raise _Refusal(f"the picture has {count:,} frames, past the limit of {MOST_FRAMES}")
        _check_pixels(image, image.width * image.height * (1 if kind == "TIFF" else count), count)
        if kind == "PNG":
            Image.open(io.BytesIO(data), formats=["PNG"]).verify()  # decoding alone skips the checksums
    pixels = 0
    for index in range(count):
        with _decoding(kind):
            image.seek(index)
            if index and getattr(image, "tag_v2", {}).get(_SUBFILE_TYPE, 0) & 1:
                continue  # a scanner's thumbnail
            pixels += image.width * image.height
            _check_pixels(image, pixels, count)
            frame = _upright_grey(image)
        yield frame


def _check_pixels(image: "Image", pixels: int, frames: int) -> None:
    if pixels > MOST_PIXELS:
        size = f"{image.width}×{image.height}" + (f" in {frames} frames" if frames > 1 else "")
        raise _Refusal(
            f"the picture is {size}, past the limit of {MOST_PIXELS // 10**6} megapixels; shrink it"
        )


def _orientation(image: "Image") -> tuple[int, int]:
    try:
        return _UPRIGHT.get(image.getexif().get(_ORIENTATION, 1), (0, 0))
    except (SyntaxError, ValueError, TypeError):  # viewers, too, show a picture whose EXIF block is damaged
        return 0, 0


def _upright_grey(image: "Image") -> _Frame:
    # Pillow itself turns a TIFF while loading it, and then drops the tag.
    turned = image.format == "TIFF" and any(_orientation(image))
    image.load()
    mirror, turns = _orientation(image)
    grey, opacity = _grey(image)
    steps = ["turned upright"] if turned or mirror or turns else []
    if opacity is not None and opacity.min() < 255:
        light = _is_light_ink(grey, opacity)
        steps.append(f"read with {'its light strokes as ink' if light else 'transparent parts as paper'}")
        grey = 255 - opacity if light else 255 - ((255 - grey) * opacity.astype(np.uint16) // 255)
    return _Frame(np.rot90(grey[:, ::-1] if mirror else grey, turns).astype(np.uint8, order="C"), steps)


def _grey(image: "Image") -> tuple[Grey, Grey | None]:
    """Brightness, and opacity if there is any, from 0 to 255."""
    if image.mode.startswith(("I", "F")):
        return _stretched(image)
    if image.mode == "LAB":
        return np.asarray(image.getchannel("L")), None
    if not image.has_transparency_data:
        return np.asarray(image.convert("L")), None
    coloured = image if image.mode == "RGBA" else image.convert("RGBA")
    return np.asarray(coloured.convert("L")), np.asarray(coloured.getchannel("A"))


def _stretched(image: "Image") -> tuple[Grey, Grey | None]:
    """16-bit and float pictures, which Pillow's own conversion would clip at 255."""
    values = np.array(image, dtype=np.float32)
    visible = np.isfinite(values) & (values != image.info.get("transparency", np.nan))
    if not visible.any():
        return np.zeros(values.shape, np.uint8), None
    low, high = (float(f(values, where=visible, initial=s * np.inf)) for f, s in ((np.min, 1), (np.max, -1)))
    values[~visible] = low
    if high > low:
        values /= max(abs(low), abs(high))  # first, so that the difference cannot overflow
        values -= values.min()
        values *= 255 / values.max()
    grey = np.rint(values, out=values).astype(np.uint8) if high > low else np.zeros(values.shape, np.uint8)
    if high > low and getattr(image, "tag_v2", {}).get(_PHOTOMETRIC) == 0:
        grey = 255 - grey  # zero is white here, which Pillow heeds only up to 8 bits
    return grey, None if visible.all() else visible * np.uint8(255)


def _is_light_ink(grey: Grey, opacity: Grey) -> bool:
    """Whether the strokes are light ones on a transparent ground, which would vanish on white paper."""
    most = int(opacity.max())
    if opacity.min() > most // 2:
        return False
    shown = grey[opacity >= 0.9 * most]
    shown = shown[:: shown.size // 1_000_000 + 1]
    marks = shown < np.quantile(shown, 0.9) - 4
    is_drawn_on = np.mean(opacity > most // 2) > 0.5 and marks.mean() > 0.001  # a card, not strokes
    return bool(most and np.mean(shown < 128) < 0.01 and not is_drawn_on)
