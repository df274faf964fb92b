"""The recall as the page plays it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.ui.actions.state import State


class FilmActions:
    def __init__(self, state: State) -> None:
        self._state = state
        self._film: Any = None
        self._data: dict[str, Any] = {}

    def page_data(self) -> dict[str, Any]:
        run = self._state.results.automatic
        if (film := run.update.get("film") if run else None) is not self._film:
            self._film, self._data = film, _for_the_page(film) if film else {}
        return self._data


def _for_the_page(film: Mapping[str, Any]) -> dict[str, Any]:
    """Both networks' states, a bit a neuron. The page plays them, at no cost to the kernel."""
    recall, target = film["recall"], film["target_index"]
    networks = {"linear": recall.linear, "dendritic": recall.dendritic}
    return {
        "shape": film["shape"],
        "picture": _bits(film["patterns"][target]),
        "time": np.round(recall.linear.time, 2).tolist(),
        "states": {name: _bits(recording.states) for name, recording in networks.items()},
        "overlaps": {
            name: np.round(rec.overlaps[:, target].astype(float), 2).tolist()
            for name, rec in networks.items()
        },
        "outcomes": film["outcomes"],
        "strayed": film["strayed"],
        "stable": film.get("stable"),
    }


def _bits(states: NDArray[Any]) -> bytes:
    return np.packbits(states > 0, axis=-1).tobytes()
