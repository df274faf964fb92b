"""Uploaded files that are not stored yet: how each is read, and which pictures are picked."""

import io
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import IO, Any, NamedTuple

import numpy as np

from explorer.checks import check_choice, check_whole
from explorer.patterns.drawings import MOST_SIDE
from explorer.patterns.files.choices import Choices, PatternFile, Shape, one_of_each
from explorer.patterns.files.layouts import smoothest_grid
from explorer.patterns.files.loading import read_opened
from explorer.patterns.files.opening import Labels, Opened, open_file
from explorer.patterns.files.pictures import PictureFile, refitted, within_limit
from explorer.patterns.files.sheet import Sheet
from explorer.patterns.files.unpacking import MOST_BYTES
from explorer.ui.settings.album import LONGEST_NAME, MOST_PICTURES, Album, as_pictures, squarest_grid

PAGE = 30  # pictures shown at a time, besides the picked ones
_FEW = 10  # picked at first from a set that is too big
_READING_CHOICES = ("shape", "reading", "invert", "transpose", "threshold")


@dataclass(frozen=True)
class Request:
    """The visitor's choices for one file. Without a ``pick``, a fitting one is made."""

    choices: Choices = field(default_factory=Choices)
    part: str | None = None
    pick: int | str | tuple[int, ...] | None = None
    start: int = 0


class Context(NamedTuple):
    """What else decides a file's view: the grid and the room that earlier pictures leave, and labels."""

    grid: Shape | None
    room: int
    labels: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class View:
    """One file as the page shows it."""

    note: str = ""
    problem: str = ""
    total: int = 0
    grid: Shape | None = None  # on which its pictures will be stored
    shape: Shape | None = None  # on which they were read
    shapes: Sequence[Shape] = ()  # the others that its values could fill
    any_shape: bool = False
    reading: str = ""
    readings: Sequence[tuple[str, str]] = ()
    parts: Sequence[str] = ()
    is_table: bool = False
    is_grey: bool = False
    has_labels: bool = False
    picked: Sequence[int] = ()
    shown: Mapping[int, tuple[str, str]] = field(default_factory=dict)  # name and pixels, by position


@dataclass(eq=False)
class UploadedFile:
    name: str
    stream: IO[bytes]
    size: int
    request: Request = field(default_factory=Request)
    view: View | None = None
    viewed_for: tuple[Request, Context] | None = None
    labels: tuple[str, ...] = ()  # if that is all it holds
    unreadable: str = ""


class Preview:
    """``refresh`` runs in a thread, and all else on the loop; they only ever replace each other's values."""

    def __init__(self, joins: Album | None = None) -> None:
        self.joins = joins
        self._files: list[UploadedFile] = []
        self._last_opened: tuple[object, Opened] | None = None  # only one file at a time is in memory

    def add(self, name: str, stream: IO[bytes]) -> None:
        size = stream.seek(0, io.SEEK_END)
        if (
            len(self._files) == MOST_PICTURES
            or size + sum(file.size for file in self._files) > 2 * MOST_BYTES
        ):
            raise ValueError(f"the limit is {MOST_PICTURES} files and {2 * MOST_BYTES // 10**6} MB at a time")
        self._files.append(UploadedFile(name.encode(errors="replace").decode(), stream, size))

    def choose(self, index: object, changes: Mapping[str, Any]) -> None:
        file = self._files[check_whole("file", index, 0, len(self._files) - 1)]
        request, view = file.request, file.view or View()
        for name, value in changes.items():
            match check_choice("a choice", name, (*_READING_CHOICES, "part", "pick", "start")):
                case "part":
                    request = Request(part=check_choice("part", value, tuple(view.parts)))
                case "reading":
                    request = Request(replace(request.choices, reading=value, shape=None), request.part)
                case "shape":
                    choices = replace(request.choices, shape=value, reading=view.reading or None)
                    request = (
                        Request(choices, request.part)
                        if view.any_shape
                        else replace(request, choices=choices)
                    )
                case "start":
                    request = replace(request, start=check_whole("start", value, 0, view.total - 1))
                case "pick":
                    request = replace(request, pick=_checked_pick(value, view.total))
                case _:
                    request = replace(request, choices=replace(request.choices, **{name: value}))
        file.request = request

    def refresh(self) -> None:
        """Read again each file whose choices or context have changed."""
        grid = self.joins.shape if self.joins else None
        room = MOST_PICTURES - (len(self.joins.pictures) if self.joins else 0)
        labels = tuple(file.labels for file in self._files if file.labels)
        for file in list(self._files):
            wanted = file.request, Context(grid, room, labels)
            if file.viewed_for != wanted and not file.unreadable:
                file.view, file.viewed_for = self._viewed(file, *wanted), wanted
            if file.view and file.view.picked:
                grid, room = grid or file.view.grid, max(room - len(file.view.picked), 0)
        if len(labels) < sum(bool(file.labels) for file in self._files):
            self.refresh()

    def take_unreadable(self) -> list[tuple[str, str]]:
        """The name and the cause of each file that no choice would mend. They leave the preview."""
        causes = [(file.name, file.unreadable) for file in self._files if file.unreadable]
        self._files = [file for file in self._files if not file.unreadable]
        return causes

    def obstacle(self) -> str:
        """Why the picked pictures cannot be stored, if so."""
        picked, room = len(self._picked()), MOST_PICTURES - (len(self.joins.pictures) if self.joins else 0)
        if picked > room:
            return f"A set holds at most {MOST_PICTURES} pictures, so pick {picked - room} fewer."
        return "" if picked else "No picture is picked."

    def album(self) -> Album:
        """The picked pictures, with a number after any name that is taken."""
        seen = Counter(self.joins.names if self.joins else ())
        names, pictures = [], []
        for name, pixels in self._picked():
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
            pictures.append(pixels)
        grid = next(
            file.view.grid for file in self._files if file.view and file.view.picked and file.view.grid
        )
        return Album(grid, tuple(names), tuple(pictures))

    def page_data(self) -> dict[str, Any] | None:
        files = [
            {
                **vars(file.view),
                "shown": [[position, *picture] for position, picture in file.view.shown.items()],
                "name": file.name,
                "start": file.request.start,
                "choices": {name: getattr(file.request.choices, name) for name in _READING_CHOICES},
            }
            for file in self._files
            if file.view and not file.unreadable
        ]
        whole = {
            "fresh": not self.joins,
            "count": len(self._picked()),
            "obstacle": self.obstacle(),
            "page": PAGE,
        }
        return {"files": files, **whole} if files else None

    def _picked(self) -> list[tuple[str, str]]:
        return [file.view.shown[at] for file in self._files if file.view for at in file.view.picked]

    def _opened(self, file: UploadedFile, part: str | None) -> Opened:
        if not self._last_opened or self._last_opened[0] != (file, part):
            self._last_opened = None
            self._last_opened = (file, part), open_file(file.stream, file.name, part=part)
        return self._last_opened[1]

    def _viewed(self, file: UploadedFile, request: Request, context: Context) -> View:
        view = file.view or View()
        try:
            opened = self._opened(file, request.part)
            if isinstance(opened.content, Labels):
                file.labels = opened.content.names
                return View(
                    f"{len(file.labels):,} labels, for a file of as many pictures that comes with it."
                )
            view = replace(view, parts=opened.parts, is_table=not isinstance(opened.content, PictureFile))
            choices, read = _first_page(opened, request.choices, context.grid)
            view = replace(view, total=read.total, reading=read.reading, readings=read.readings)
            note = " ".join([read.note, *(caveat.fact for caveat in read.caveats)])
            view = replace(view, note=note, is_grey=read.is_grey, problem="")
            return _with_pictures(view, opened, choices, read, PurePath(file.name).stem, request, context)
        except ValueError as refusal:
            view = replace(view, is_grey=view.is_grey or "give a threshold" in str(refusal))
            if not (file.view or view.is_grey or len(view.readings) > 1 or len(view.parts) > 1):
                file.unreadable = str(refusal)
            return replace(view, problem=f"Not read: {refusal}.", picked=(), shown={})


def _checked_pick(pick: object, total: int) -> int | str | tuple[int, ...]:
    if isinstance(pick, list):
        return tuple(
            dict.fromkeys(check_whole("each of pick", at, 0, total - 1) for at in pick[: 2 * MOST_PICTURES])
        )
    return "each label" if pick == "each label" else check_whole("pick", pick, 0, MOST_PICTURES)


def _first_page(opened: Opened, choices: Choices, grid: Shape | None) -> tuple[Choices, PatternFile]:
    """A picture is read straight onto the set's grid, and so is a table that fits it."""
    choices = replace(choices, pick=PAGE)
    on_grid = replace(choices, shape=grid or choices.shape)
    if isinstance(opened.content, PictureFile):
        return on_grid, read_opened(opened, on_grid)
    read = read_opened(opened, replace(choices, transpose=False))
    # A line can be cut to nearly any grid, so one that makes pictures of its own keeps them.
    if grid and not choices.shape and not (read.shape and (read.reading == "line" or read.total == 1)):
        with suppress(ValueError):
            return on_grid, read_opened(opened, on_grid)
    if read.shape is None:
        shape = smoothest_grid(read.patterns, squarest_grid(read.patterns.shape[1]))
        choices = replace(choices, shape=shape, reading=read.reading)
    return choices, read_opened(opened, choices) if read.shape is None or choices.transpose else read


def _with_pictures(
    view: View,
    opened: Opened,
    choices: Choices,
    read: PatternFile,
    stem: str,
    request: Request,
    context: Context,
) -> View:
    total, shape = read.total, read.shape or (1, 1)
    labels = read.labels or next((some for some in context.labels if len(some) == total), ())
    picked = _positions(request.pick, total, labels, context.room)
    page = range(request.start, min(request.start + PAGE, total))
    positions = [*(at for at in picked if at not in page), *page]
    if positions != read.picked:
        read = read_opened(opened, replace(choices, pick=positions))
    grid, inks = context.grid or within_limit(shape), read.patterns.reshape(-1, *shape) > 0
    if math.prod(grid) < 4:
        raise ValueError(f"a picture needs at least 4 pixels, and this has {math.prod(grid)}")
    if grid != shape:
        inks = np.array([refitted(ink, grid) for ink in inks])
    names = [_name(stem, at, total, labels) for at in positions]
    size, is_flat = math.prod(shape), read.reading in ("rows", "columns")
    sides = [(rows, size // rows) for rows in range(1, MOST_SIDE + 1) if size % rows == 0]
    return replace(
        view,
        grid=grid,
        shape=shape,
        shapes=[one for one in sides if one[1] <= MOST_SIDE or one == shape] if is_flat else (),
        any_shape=_takes_any_shape(opened, read.reading, context.grid),
        has_labels=bool(labels),
        picked=picked,
        shown=dict(
            zip(positions, zip(names, as_pictures(inks.reshape(len(inks), -1)), strict=True), strict=True)
        ),
    )


def _name(stem: str, position: int, total: int, labels: Sequence[str]) -> str:
    if labels and labels[position]:
        return labels[position][: LONGEST_NAME - 6]
    return stem[: LONGEST_NAME - 12] + (f" {position + 1}" if total > 1 else "")


def _takes_any_shape(opened: Opened, reading: str, grid: Shape | None) -> bool:
    if isinstance(opened.content, Sheet):
        return reading == "line" or (reading == "blocks" and not opened.content.block_height)
    return grid is None


def _positions(
    pick: int | str | tuple[int, ...] | None, total: int, labels: Sequence[str], room: int
) -> list[int]:
    if isinstance(pick, tuple):
        return [at for at in pick if at < total]
    if isinstance(pick, int):
        return list(range(min(pick, total)))
    if pick is None and total <= max(room, 1):
        return list(range(total))
    each = one_of_each(labels)
    return each[:MOST_PICTURES] if pick or 1 < len(each) <= room else list(range(min(_FEW, room, total)))
