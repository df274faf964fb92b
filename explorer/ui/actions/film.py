"""The recall as the page plays it, and the one neuron that it draws."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_whole
from explorer.simulation.runs import compact_states
from explorer.ui.actions.state import Message, State

DRAWN_BRANCHES = 4


class FilmActions:
    def __init__(self, state: State) -> None:
        self._state = state
        self._film: Any = None
        self._data: dict[str, Any] = {}
        self._neuron: dict[str, Any] = {}
        self._chosen: tuple[int, int] | None = None  # a neuron, and the size of its network

    def on_neuron(self, message: Message) -> None:
        run = self._state.results.automatic
        if self._film and run and "mechanism" in self._state.results.panel.parts:
            size = self._film["patterns"].shape[1]
            self._chosen = check_whole("neuron", message["index"], 0, size - 1), size
            if not run.stale:  # otherwise it is drawn when the new film arrives
                self._neuron = self._drawn(self._film)

    def page_data(self) -> dict[str, Any]:
        run = self._state.results.automatic
        if (film := run.update.get("film") if run else None) is not self._film:
            self._film, self._data = film, _for_the_page(film) if film else {}
            self._neuron = (
                self._drawn(film) if film and "mechanism" in self._state.results.panel.parts else {}
            )
        return self._data

    def neuron_data(self) -> dict[str, Any]:
        return self._neuron

    def _drawn(self, film: Mapping[str, Any]) -> dict[str, Any]:
        """The neuron's true values in every frame. Of many branches, the first few are drawn."""
        p, picture = film["p"], film["patterns"][film["target_index"]]
        index = self._chosen[0] if self._chosen and self._chosen[1] == picture.size else _default_neuron(film)
        networks = dict(zip(("linear", "dendritic"), film["recall"].neuron_inputs(index), strict=True))
        return {
            "index": index,
            "ink": bool(picture[index] > 0),
            "branches": p.branches,
            "drawn": min(p.branches, DRAWN_BRANCHES),
            "threshold": p.dendritic_threshold if p.dendritic_threshold < np.inf else None,
            "strength": p.spike_strength,
            "neuronThreshold": p.neuron_threshold,
            **{
                name: {
                    "inputs": _floats(seen.inputs[:, :DRAWN_BRANCHES]),
                    "spiking": _floats(seen.spiking[:, :DRAWN_BRANCHES]),
                    "spikes": _floats(seen.spiking.sum(axis=1)),
                    "soma": _floats(seen.soma),
                    "chance": _floats(seen.chance),
                }
                for name, seen in networks.items()
            },
        }


def _default_neuron(film: Mapping[str, Any]) -> int:
    """A neuron near the middle that should be on and is off in the cue, so that it is seen to switch."""
    picture, cue = film["patterns"][film["target_index"]], compact_states(film["recall"].linear)[0]
    rows, columns = np.indices(film["shape"]).reshape(2, -1) / np.array(film["shape"])[:, None]
    return int(np.argmin(np.hypot(rows - 0.33, columns - 0.5) + (cue == picture) + 2 * (picture < 0)))


def _floats(values: NDArray[Any]) -> bytes:
    return values.astype("<f4").tobytes()


def _for_the_page(film: Mapping[str, Any]) -> dict[str, Any]:
    """Both networks' states, with one bit for each neuron. The page plays them, at no cost to the kernel."""
    recall, target = film["recall"], film["target_index"]
    networks = {"linear": recall.linear, "dendritic": recall.dendritic}
    return {
        "shape": film["shape"],
        "picture": _bits(film["patterns"][target]),
        "time": np.round(recall.linear.time, 2).tolist(),
        "states": {name: _bits(compact_states(recording)) for name, recording in networks.items()},
        "overlaps": {
            name: np.round(rec.overlaps[:, target].astype(float), 2).tolist()
            for name, rec in networks.items()
        },
        "outcomes": film["outcomes"],
        "remarks": film["remarks"],
        "stable": film.get("stable"),
    }


def _bits(states: NDArray[Any]) -> bytes:
    return np.packbits(states > 0, axis=-1).tobytes()
