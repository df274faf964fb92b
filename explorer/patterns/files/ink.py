"""Telling ink from paper in a grey picture, and keeping thin lines when it shrinks to the grid."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
Mask = NDArray[np.bool_]

# Separations of dark from light, in standard deviations: noise gives 2.7 and smooth shading about 3.5.
_TWO_TONE, _CLEAN = 4.5, 15.0
_PHOTO_SIDE = 1400  # averaging a photo down to this tames its grain and keeps a pen's line
_LIGHT_SIDE = 256  # at this size the edge of ink is sharp and that of a shadow is soft
_ICON_SIDE = 32  # up to here each pixel was meant as it is
_EVEN, _NEARLY_EVEN = 0.25, 0.32  # paper's roughness, and what evening the light may leave of it
_LOCAL = 0.5  # how much of its surroundings' brightness is taken off a photo's cell
_PHOTO_INK = (0.25, 0.75)  # the least and the most of a photo that is ink


class _Split(NamedTuple):
    level: int  # the lightest grey that is ink
    separation: float


class Drawing(NamedTuple):
    """Strokes on an even ground. They are found before shrinking, so that thin ones survive."""

    grey: Grey
    split: _Split
    evened: bool = False

    def ink(self, shape: tuple[int, int], threshold: float) -> Mask:
        level = _moved(self.split.level + 0.5, self.grey.min() + 0.5, self.grey.max() - 0.5, threshold)
        return to_grid(
            self.grey <= int(level), shape, keep_lines=self.evened or self.split.separation > _TWO_TONE
        )


class Photo(NamedTuple):
    """A scene of many tones. It is shrunk first, so that its size in the file cannot matter."""

    grey: Grey
    evened: bool = False

    def ink(self, shape: tuple[int, int], threshold: float) -> Mask:
        from scipy import ndimage

        cells = _shrunk(self.grey, shape)
        # Judging a cell partly by its surroundings keeps features within the light and the dark parts.
        cells -= _LOCAL * ndimage.gaussian_filter(cells, max(shape) / 12, mode="nearest")
        # Otsu's level alone can leap between two nearly equal optima, or single out a highlight.
        level = np.clip(otsu_level(cells), *np.quantile(cells, _PHOTO_INK))
        return cells <= _moved(level, cells.min(), cells.max(), threshold)


def find_tones(grey: Grey) -> Drawing | Photo | None:
    """The picture, ready to be put on any grid; None if it is blank."""
    from PIL import Image

    split = _split(grey)
    if split is None:
        return None
    if split.separation >= _CLEAN or max(grey.shape) <= _ICON_SIDE:
        return Drawing(grey, split)
    drawing: Drawing | None = Drawing(grey, split)
    is_plain = _roughness(Drawing(grey, split)) < _EVEN and split.separation > _TWO_TONE
    if max(grey.shape) > _LIGHT_SIDE // (2 if is_plain else 4):
        drawing = _cleaned(grey, split)
    if drawing is None or drawing.evened or (_roughness(drawing) < _EVEN and not _is_starry(drawing)):
        return drawing
    return Photo(np.asarray(Image.fromarray(grey).reduce(-(-max(grey.shape) // _PHOTO_SIDE))))


def _moved(level: float, darkest: float, lightest: float, threshold: float) -> float:
    """``level`` at a threshold of 0.5; towards 1 only the darkest is ink, and towards 0 nearly all."""
    return float(np.interp(threshold, [0, 0.5, 1], [lightest, level, darkest]))


def _is_starry(drawing: Drawing) -> bool:
    """Whether it is a multitude of light specks on a dark ground, which are no lines to keep."""
    from scipy import ndimage

    light = drawing.grey > drawing.split.level
    if light.mean() > 0.1 or light.size > 2 * _PHOTO_SIDE**2:
        return False
    specks = ndimage.find_objects(ndimage.label(light)[0])
    longest = max(side.stop - side.start for speck in specks for side in speck)
    return len(specks) > 50 and longest < max(light.shape) / 10


def _roughness(drawing: Drawing) -> float:
    """The interquartile range of the commoner tone, as a share of its distance from the other."""
    sample = drawing.grey.ravel()[:: drawing.grey.size // 500_000 + 1]
    dark = sample <= drawing.split.level
    ground, strokes = (sample[dark], sample[~dark]) if dark.mean() > 0.5 else (sample[~dark], sample[dark])
    if not strokes.size:
        return 0.0
    low, middle, high = np.quantile(ground, [0.25, 0.5, 0.75])
    return float((high - low) / abs(strokes.mean() - middle))


def otsu_level(values: NDArray[np.float64]) -> float:
    """Otsu's threshold: the middle of the last dark bin, in a histogram of 256 bins."""
    counts, edges = np.histogram(values, 256)
    levels = ((edges[:-1] + edges[1:]) / 2)[counts > 0]
    if len(levels) < 2:
        return float(values.max())
    _, between, _ = _otsu_curves(levels, counts[counts > 0])
    return float(levels[between.argmax()])


def _otsu_curves(levels: NDArray, counts: NDArray) -> tuple[NDArray, NDArray, NDArray]:
    """For a cut above each level: the dark share, the variance between the classes, and their separation."""
    weight = counts / counts.sum()
    centred = levels - weight @ levels
    dark, moment = weight.cumsum()[:-1], (weight * centred).cumsum()[:-1]
    gap = -moment / (dark * (1 - dark))
    between = dark * (1 - dark) * gap**2
    return dark, between, gap / np.sqrt(np.maximum(weight @ centred**2 - between, 1e-6))


def _split(grey: Grey) -> _Split | None:
    """The cut between ink and paper, at a peak of Otsu's criterion; None if the picture is flat."""
    from PIL import Image

    counts = np.array(Image.fromarray(grey).histogram(), dtype=float)
    levels = np.flatnonzero(counts)
    if len(levels) < 2:
        return None
    dark, between, separation = _otsu_curves(levels, counts[levels])
    best = between.argmax()
    if separation[best] < _TWO_TONE:
        # With very little ink the highest peak splits the paper's grain, and a lower one finds the ink.
        padded = np.pad(between, 1)
        peaks = (between >= padded[:-2]) & (between >= padded[2:]) & (separation > 1.5 * _TWO_TONE)
        peaks &= np.minimum(dark, 1 - dark) > 1e-4
        best = (between * peaks).argmax() if peaks.any() else best
    return _Split(int(levels[best]), float(separation[best]))


def _cleaned(grey: Grey, split: _Split) -> Drawing | None:
    """A scan with less grain, and without its uneven light if that leaves strokes on a page."""
    from PIL import Image

    photo = Image.fromarray(grey).reduce(-(-max(grey.shape) // _PHOTO_SIDE))
    smooth = np.asarray(photo)
    smoothed = _split(smooth)
    plain = Drawing(grey, split)
    if smoothed and smoothed.separation > split.separation:
        plain = Drawing(smooth, smoothed)

    small = np.asarray(photo.convert("F").reduce(-(-max(photo.size) // _LIGHT_SIDE)))
    if min(small.shape) < 8:
        return plain
    light, has_edges = _light(small)
    if not has_edges:
        return plain if plain.split.separation > _TWO_TONE or np.ptp(small) > 128 else None
    ratio = (smooth + np.float32(8)) / np.asarray(Image.fromarray(light).resize(photo.size))
    even = (ratio * (255 / ratio.max())).astype(np.uint8)
    if not (evened := _split(even)):
        return plain
    unevenness, is_rough = light.max() / light.min(), _roughness(plain) >= _EVEN
    # Light marks on a ground that runs from dark to light are a scene's highlights, not chalk on a board.
    dark = np.mean(even <= evened.level)
    if dark > 0.5 and unevenness > (1.4 if is_rough else 2):
        return plain
    to_beat = max(1.2 * plain.split.separation, _TWO_TONE)
    if unevenness > 1.5:  # a shadow makes two tones of its own, which faint strokes may not outdo
        to_beat = min(to_beat, 1.5 * _TWO_TONE)
    page = Drawing(even, evened, evened=True)
    is_writing = dark < 0.25 and unevenness < 8 and is_rough
    return page if (evened.separation > to_beat or is_writing) and _roughness(page) < _NEARLY_EVEN else plain


def _light(grey: NDArray[np.float32]) -> tuple[NDArray[np.float32], bool]:
    """How brightly each place is lit, and whether anything in the picture has a sharp edge.

    Light changes gradually and ink abruptly, so the light is the integral of the gradient of log brightness
    with the sharp edges left out. Unlike a local threshold, this leaves large inked areas solid.
    """
    from scipy import fft, ndimage

    logs = np.log(grey + 8.0, dtype=float)
    detail = logs - ndimage.uniform_filter(logs, 3, mode="nearest")
    detail[[0, -1]] = detail[:, [0, -1]] = 0
    # Grain is even in brightness rather than in its logarithm; one grey level is mere rounding.
    contrast = np.abs(detail) * (grey + 8)
    edges = (np.abs(detail) > 0.012) & (contrast > max(8 * np.median(contrast), 1))
    away = ~ndimage.binary_dilation(edges, np.ones((5, 5)))

    divergence = np.zeros_like(logs)
    for axis in (0, 1):
        trusted = (np.delete(away, 0, axis) & np.delete(away, -1, axis)).astype(float)
        slope = np.diff(logs, axis=axis) * trusted
        nearby = ndimage.gaussian_filter(slope, 4) / (ndimage.gaussian_filter(trusted, 4) + 1e-3)
        divergence += np.diff(slope + (1 - trusted) * nearby, axis=axis, prepend=0, append=0)
    down, across = (2 * np.cos(np.pi * np.arange(side) / side) - 2 for side in logs.shape)
    laplacian = down[:, None] + across
    laplacian[0, 0] = np.inf
    light = ndimage.gaussian_filter(fft.idctn(fft.dctn(divergence) / laplacian), 1)
    return np.exp(light).astype(np.float32), bool(edges.any())


def to_grid(ink: Mask, shape: tuple[int, int], keep_lines: bool = True) -> Mask:
    """A cell is inked if ink covers half of it, or if a thin line runs through it."""
    if shape[0] >= ink.shape[0] and shape[1] >= ink.shape[1]:
        rows, columns = ((2 * np.arange(n) + 1) * m // (2 * n) for m, n in zip(ink.shape, shape, strict=True))
        return ink[np.ix_(rows, columns)]
    cover = _shrunk(ink, shape)
    if not keep_lines:
        return cover >= 0.5
    pixels_a_cell = max(ink.shape) / max(shape)
    if cover.mean() > 0.5:  # chalk on a blackboard: here the thin lines are the light ones
        return ~_with_lines(1 - cover, pixels_a_cell)
    return _with_lines(cover, pixels_a_cell)


def _shrunk(values: Grey | Mask, shape: tuple[int, int]) -> NDArray[np.float64]:
    return _cell_means(_cell_means(values, shape[0]).T, shape[1]).T


def _cell_means(values: NDArray, cells: int) -> NDArray[np.float64]:
    """The means of ``cells`` equal bands of rows. A row that two bands share counts in part for each."""
    bounds = np.arange(cells + 1) * len(values) / cells
    whole = bounds.astype(int)
    part = (bounds - whole)[:, None] * values[np.minimum(whole, len(values) - 1)]
    sums = np.array([values[whole[i] : whole[i + 1]].sum(0) for i in range(cells)])
    return (sums + np.diff(part, axis=0)) * cells / len(values)


def _with_lines(cover: NDArray[np.float64], pixels_a_cell: float) -> Mask:
    """Half-covered cells, and the crests of cover that lines thinner than half a cell leave."""
    cover = cover.round(9)
    solid = cover >= 0.5
    around = np.pad(cover, 1)
    crest = np.zeros_like(solid)
    for before, after in ((around[:-2, 1:-1], around[2:, 1:-1]), (around[1:-1, :-2], around[1:-1, 2:])):
        crest |= (cover > before) & (cover >= after) & (np.minimum(before, after) <= 0.75 * cover)
    # A line is at least a pixel wide, and stands out from the speckle that covers every cell.
    crest &= ~solid & (cover >= max(0.3 / pixels_a_cell, 4 * np.quantile(cover, 0.25)))
    blocks = sliding_window_view(np.pad(solid, 1), (2, 2)).all((2, 3))
    wide = sliding_window_view(blocks, (2, 2)).sum((2, 3)) > 0
    free = crest & ~_beside(wide)  # the rest are the rims of wide shapes, unless a line leads up to them
    return solid | (crest & _beside(free)) | (free & ((cover >= 0.1) | _beside(crest)))


def _beside(cells: Mask) -> Mask:
    """Where one of the eight neighbours is set."""
    windows = sliding_window_view(np.pad(cells, 1), (3, 3))
    return windows.sum((2, 3)) > cells
