"""Fonts for characters that matplotlib's own font lacks, such as Chinese and Japanese ones."""

import contextlib
from functools import lru_cache

from matplotlib import font_manager
from matplotlib.font_manager import FontEntry, FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text


def missing_characters(text: str, font: FontProperties) -> frozenset[str]:
    """The visible characters of ``text`` that the font cannot draw."""
    glyphs = font_manager.get_font(font_manager.findfont(font))
    return frozenset(one for one in text if not one.isspace() and not glyphs.get_char_index(ord(one)))


def with_fonts_for(text: str, font: FontProperties) -> FontProperties:
    """The font, followed by others from which ``text`` can borrow the characters that it lacks."""
    if missing := missing_characters(text, font):
        font = font.copy()
        font.set_family([*font.get_family(), *_families_with(missing)])
    return font


def add_fonts(*texts: Text) -> None:
    for text in texts:
        text.set_fontproperties(with_fonts_for(text.get_text(), text.get_fontproperties()))


@lru_cache(maxsize=64)
def _families_with(characters: frozenset[str]) -> tuple[str, ...]:
    """Installed font families that together have as many of the characters as there are."""
    families, wanted = [], set(characters)
    for entry in _installed():
        with contextlib.suppress(OSError, RuntimeError):  # a font that was removed, or is damaged
            glyphs = FT2Font(entry.fname)
            if glyphs.scalable and (found := {one for one in wanted if glyphs.get_char_index(ord(one))}):
                families.append(entry.name)
                wanted -= found
        if not wanted:
            break
    return tuple(families)


def _installed() -> list[FontEntry]:
    """Upright fonts without serifs come first."""
    manager = font_manager.fontManager
    # matplotlib lists the system's fonts only once, and so misses those that were installed later.
    for path in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        with contextlib.suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    # The Last Resort font has a box for every character.
    usable = [entry for entry in manager.ttflist if "lastresort" not in entry.name.lower().replace(" ", "")]
    return sorted(
        usable, key=lambda one: (one.style != "normal", "Serif" in one.name, "Mono" in one.name, one.name)
    )
