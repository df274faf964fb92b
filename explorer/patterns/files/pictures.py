"""Picture files: decode them safely, turn them upright and grey, and fit their ink into the grid."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.patterns.drawings import MOST_SIDE
from explorer.patterns.files.choices import Caveat, Choices, PatternFile, Shape, finished
from explorer.patterns.files.ink import Drawing, Grey, Mask, Photo, find_tones, to_grid

if TYPE_CHECKING:
    from PIL.Image import Image

MOST_PIXELS = 52_000_000  # over all frames; a "50-megapixel" camera has a little more than 50
MOST_FRAMES = 200

_SUBFILE_TYPE, _PHOTOMETRIC, _ORIENTATION = 254, 262, 274  # TIFF and EXIF tags
# For each EXIF orientation: whether to mirror, then how many quarter turns anticlockwise.
_UPRIGHT = {2: (1, 0), 3: (0, 2), 4: (1, 2), 5: (1, 1), 6: (0, 3), 7: (1, 3), 8: (0, 1)}


class _Frame(NamedTuple):
    size: tuple[int, ...]
    tones: Drawing | Photo | None
    steps: list[str]


class _Refusal(ValueError):
    """Ours, as opposed to a ValueError from inside a decoder."""


class PictureFile:
    """A decoded picture, with one pattern for each frame or page."""

    def __init__(self, stream: IO[bytes], kind: str) -> None:
        self._kind = kind
        self._frames = [_Frame(grey.shape, find_tones(grey), steps) for grey, steps in _decoded(stream, kind)]

    def read(self, choices: Choices) -> PatternFile:
        if choices.reading not in (None, "grid"):
            raise ValueError(f"a picture has only the reading 'grid'; got reading={choices.reading!r}")
        shape = choices.shape or within_limit(self._frames[0].size)
        if max(shape) > MOST_SIDE:
            raise ValueError(f"shape must be at most {MOST_SIDE} a side for a picture; got {shape}")
        inks, steps, blank = [], [], []
        for number, (size, tones, decoding) in enumerate(self._frames, 1):
            rows, columns = fitted = _fitted(size, shape)
            ink = (
                tones.ink(fitted, 0.5 if choices.threshold is None else choices.threshold) if tones else None
            )
            if tones is None or ink is None or not 0 < ink.sum() < ink.size:
                blank.append(str(number))
                continue
            steps += decoding
            if tones.evened:
                steps.append("evened out in lighting")
            if fitted != size:
                steps.append(f"{'shrunk' if ink.size < math.prod(size) else 'enlarged'} to {columns}×{rows}")
            if fitted != shape:
                steps.append(f"padded to {shape[1]}×{shape[0]}")
            inks.append(_padded(ink, shape).ravel())
        if not inks:
            raise ValueError(
                "the picture is blank: nothing large enough for the grid stands out from its ground"
            )
        picked = choices.picked(len(inks), ())
        ink = np.array(inks)[picked]
        note = self._note(list(dict.fromkeys(steps)))
        numbers = ", ".join(blank if len(blank) <= 5 else [*blank[:5], "…"])
        caveats = [Caveat(f"Blank frames were left out: {numbers}.")] if blank else []
        return finished(
            ink, shape, note, choices, picked=picked, total=len(inks), is_grey=True, caveats=caveats
        )

    def _note(self, steps: list[str]) -> str:
        (rows, columns), *other_sizes = {frame.size for frame in self._frames}
        note = f"{self._kind} picture, " + ("of mixed sizes" if other_sizes else f"{columns}×{rows}")
        if len(self._frames) > 1:
            note += f", {len(self._frames)} frames with one pattern each"
        *earlier, last = steps or ["kept at its size"]
        return f"{note}, {', '.join(earlier)} and {last}" if earlier else f"{note}, {last}"


def within_limit(size: tuple[int, ...]) -> Shape:
    """A picture's own size, or the largest grid of its proportions."""
    return _fitted(size, (min(size[0], MOST_SIDE), min(size[1], MOST_SIDE)))


def refitted(ink: Mask, shape: Shape) -> Mask:
    """Ink on another grid, in its own proportions and padded with paper."""
    fitted = _fitted(ink.shape, shape)
    if ink.shape[0] <= fitted[0] < 1.5 * ink.shape[0] and ink.shape[1] <= fitted[1]:
        return _padded(ink, shape)  # a slight enlargement would only double odd rows
    return _padded(to_grid(ink, fitted), shape)


def _fitted(size: tuple[int, ...], shape: Shape) -> Shape:
    scale = min(shape[0] / size[0], shape[1] / size[1])
    return max(round(size[0] * scale), 1), max(round(size[1] * scale), 1)


def _padded(ink: Mask, shape: Shape) -> Mask:
    spare = np.subtract(shape, ink.shape)
    return np.pad(ink, [(room // 2, room - room // 2) for room in spare])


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


def _decoded(stream: IO[bytes], kind: str) -> Iterator[tuple[Grey, list[str]]]:
    """Each frame, upright and grey, with what was done to it."""
    from PIL import Image

    with _decoding(kind):
        formats = ["PPM" if kind == "Netpbm" else kind.upper()]
        image = Image.open(stream, formats=formats)
        # A phone's JPEG may carry further frames, but they are previews and depth maps.
        count = 1 if kind == "JPEG" else getattr(image, "n_frames", 1)
        if count > MOST_FRAMES:
            raise _Refusal(f"the picture has {count:,} frames, past the limit of {MOST_FRAMES}")
        _check_pixels(image, image.width * image.height * (1 if kind == "TIFF" else count), count)
        if kind == "PNG":
            image.verify()  # decoding alone skips the checksums
            image = Image.open(stream, formats=formats)
    pixels = 0
    for index in range(count):
        with _decoding(kind):
            image.seek(index)
            if index and getattr(image, "tag_v2", {}).get(_SUBFILE_TYPE, 0) & 1:
                continue  # a scanner's thumbnail
            pixels += image.width * image.height
            _check_pixels(image, pixels, count)
            frame = _upright_grey(image)
            if count == 1:
                del image  # its colour planes are four times the grey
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


def _upright_grey(image: "Image") -> tuple[Grey, list[str]]:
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
    return np.rot90(grey[:, ::-1] if mirror else grey, turns).astype(np.uint8, order="C"), steps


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
