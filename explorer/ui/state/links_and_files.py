"""Set-ups as links and as files. Both formats are versioned; docs/dashboard.md specifies them."""

import base64
import json
import math
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from explorer.checks import check_choice
from explorer.model.branch_function import Transfer
from explorer.model.parameters import named
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.settings.album import Album, check_pixels
from explorer.ui.settings.controls import Control, Value
from explorer.ui.settings.model import MODEL
from explorer.ui.state.setup import Setup

FORMAT = "dendrite-explorer-setup"
VERSION = 1
MOST_SETUP_BYTES = 2_000_000
_MOST_NOTES = 8
_PLACE = ("panel", "figure", "tour")
# Jupyter, its hub and Voila put these into the address for themselves.
_HOST_KEYS = ("token", "redirects", "template", "reset", "clone", "voila-theme", "voila-template")
# The page's scripts read these. They choose how the page looks, and are no part of a set-up.
_PAGE_KEYS = ("theme", "embed")


def link_query(setup: Setup) -> str:
    """Return a link's query. It names even default values, so that new defaults cannot alter the view."""
    step = setup.catalogue.tour.get(setup.tour)
    shown = {*MODEL, "seed", *setup.declared.settings, *(step.values if step else ())}
    values = {
        _key(name): setup.text(name)
        for name, value in setup.values.items()
        if name not in setup.unused and (name in shown or value != setup.catalogue.defaults[name])
    }
    place = {name: getattr(setup, name) for name in _PLACE if getattr(setup, name)}
    return urlencode({"v": VERSION, **place, **_own_function(setup), **values})


def link_fragment(setup: Setup) -> str:
    """Return the part of a link after the #: the user's drawings. No server sees it or limits its length."""
    return _packed(setup.own_album, setup.cue_marks)


def read_link(
    catalogue: Catalogue, query: str, fragment: str = "", transfer: Transfer | None = None
) -> tuple[Setup, list[str]]:
    """Return the link's set-up, and a note for each part of it that could not be used.

    ``transfer`` is the notebook's own branch function. It is used if the link names it.
    """
    pairs = parse_qsl(query, keep_blank_values=True)
    fields = {key: text for key, text in pairs if key not in (*_HOST_KEYS, *_PAGE_KEYS)}
    if "pictures" in fields:  # a hub's sign-in drops the fragment, so its links carry them here
        fragment = f"pictures={fields.pop('pictures')}"
    notes: list[str] = []
    if fields.pop("v", str(VERSION)) != str(VERSION):
        notes.append("This link is from another version of Dendrite Explorer, so parts of it may be missing.")
    data: dict[str, Any] = {key: fields.pop(key) for key in (*_PLACE, "transfer") if key in fields}
    names = {_key(name): name for name in catalogue.controls}
    fields = {names.get(key, key): text for key, text in fields.items()}
    start = _start(catalogue, data, transfer, notes)
    setup = _assemble(start, data, fields, lambda control, text: control.parse(text), notes)
    with _noting_errors(notes, "The link's own pictures are left out"):
        setup = _with_drawings(setup, _unpacked(fragment))
    return _with_blank_album_if_missing(setup), notes


def write_file(setup: Setup) -> str:
    """Return the set-up as the JSON text of a set-up file."""
    values = {
        name: value if isinstance(value, int | float) and math.isfinite(value) else setup.text(name)
        for name, value in setup.values.items()
    }
    data = {
        "format": FORMAT,
        "version": VERSION,
        "panel": setup.panel,
        "figure": setup.figure,
        **({"tour": setup.tour} if setup.tour else {}),
        **_own_function(setup),
        "values": values,
    }
    return json.dumps(data | _drawings(setup.own_album, setup.cue_marks), indent=1, allow_nan=False) + "\n"


@lru_cache(maxsize=1)
def file_of_drawings(catalogue: Catalogue, album: Album | None, cue_marks: str) -> str:
    """Return a set-up file with default settings. The page fills in its own, so saving needs no kernel."""
    return write_file(Setup(catalogue, own_album=album, cue_marks=cue_marks))


def read_file(
    catalogue: Catalogue, content: bytes, transfer: Transfer | None = None
) -> tuple[Setup, list[str]]:
    """Return the file's set-up, and a note for each value that could not be used."""
    if len(content) > MOST_SETUP_BYTES:
        raise ValueError(f"a set-up file has at most {MOST_SETUP_BYTES / 1e6:g} MB")
    data = _json_object(content)
    if data.get("format") != FORMAT or not isinstance(data.get("values"), dict):
        raise ValueError("it is not a set-up saved by Dendrite Explorer")
    if data.get("version") != VERSION:
        raise ValueError(
            f"it has format version {data.get('version')!r:.20}; this release reads version {VERSION}"
        )
    notes: list[str] = []
    start = _start(catalogue, data, transfer, notes)
    setup = _assemble(
        start, data, data["values"], lambda control, v: control.check(math.inf if v == "inf" else v), notes
    )
    return _with_blank_album_if_missing(_with_drawings(setup, data)), notes


def _key(name: str) -> str:
    """A setting's key in a link. An argument of a user's own panel may have a name that links use."""
    is_taken = name in ("v", "pictures", "transfer", *_PLACE, *_HOST_KEYS, *_PAGE_KEYS)
    return f"own-{name}" if is_taken else name


def _own_function(setup: Setup) -> dict[str, str]:
    """Links and files hold no code, so they have only the name of a user's branch function."""
    return {} if setup.transfer is None else {"transfer": named(setup.transfer)}


def _start(
    catalogue: Catalogue, data: Mapping[str, Any], transfer: Transfer | None, notes: list[str]
) -> Setup:
    """The catalogue's defaults, with the branch function that a link or a file names, if it is at hand."""
    wanted = data.get("transfer")
    if wanted == named(transfer):
        return Setup(catalogue, transfer=transfer)
    if wanted:
        notes.append(
            f"This view was made with the branch function {wanted!r:.40}, which only its own notebook has. "
            "The paper's spike is shown in its place."
        )
    return Setup(catalogue)


def _assemble(
    setup: Setup,
    data: Mapping[str, Any],
    given: Mapping[str, Any],
    read: Callable[[Control, Any], Value],
    notes: list[str],
) -> Setup:
    with _noting_errors(notes, f"The {setup.declared.title} is shown"):
        # A typed link that names only a panel opens it as the navigation does.
        setup = (setup.on_panel if given else setup.visiting)(data.get("panel", setup.panel))
    if data.get("tour"):
        with _noting_errors(notes, "The panel is shown"):
            setup = setup.on_tour(data["tour"])
    if data.get("figure"):
        with _noting_errors(notes, "The live plots are shown"):
            setup = setup.on_figure(check_choice("figure", data["figure"], setup.declared.figures))
    values = dict(setup.values)
    for name, value in given.items():
        if name in values:
            with _noting_errors(notes, f"Its default, {setup.text(name)}, is used"):
                values[name] = read(setup.catalogue.controls[name], value)
        else:
            notes.append(f"{name!r:.40} is not a setting, and is ignored.")
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"{len(notes) - _MOST_NOTES} more values could not be used."]
    return replace(setup, values=values)


def _with_drawings(setup: Setup, data: Mapping[str, Any]) -> Setup:
    if data.get("album") is not None:
        setup = replace(setup, own_album=Album.from_json(data["album"]))
    if data.get("cue_marks"):
        setup = replace(
            setup, cue_marks=check_pixels("cue_marks", data["cue_marks"], setup.album.size, "#. ")
        )
    return setup


def _with_blank_album_if_missing(setup: Setup) -> Setup:
    """Give "My pictures" a blank sheet if the pictures did not come along."""
    return setup.changing({})


def _drawings(album: Album | None, cue_marks: str) -> dict[str, Any]:
    return {"album": album.to_json() if album else None, "cue_marks": cue_marks}


@lru_cache(maxsize=1)
def _packed(album: Album | None, cue_marks: str) -> str:
    if album is None and not cue_marks:
        return ""
    packed = zlib.compress(json.dumps(_drawings(album, cue_marks)).encode())
    return "pictures=" + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def _unpacked(fragment: str) -> dict[str, Any]:
    if not fragment.startswith("pictures="):
        return {}
    reader = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(fragment.removeprefix("pictures=") + "===")
        content = reader.decompress(packed, MOST_SETUP_BYTES)
    except (ValueError, zlib.error):
        raise ValueError("The part of the link after # is damaged") from None
    if not reader.eof:
        raise ValueError("The part of the link after # is incomplete or too large")
    return _json_object(content)


def _json_object(content: bytes) -> dict[str, Any]:
    try:
        data = json.loads(content)
    except json.JSONDecodeError as error:
        raise ValueError(f"it is not valid JSON (line {error.lineno}: {error.msg})") from None
    except (ValueError, RecursionError):
        raise ValueError("it is not readable JSON text") from None
    return data if isinstance(data, dict) else {}


@contextmanager
def _noting_errors(notes: list[str], consequence: str) -> Iterator[None]:
    """Turn a ValueError in the block into a note that also says what happens instead."""
    try:
        yield
    except ValueError as error:
        notes.append(f"{error}. {consequence}.")
