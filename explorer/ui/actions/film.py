"""The recall as the page plays it, and the one neuron that it draws."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_whole
from explorer.model.parameters import Parameters
from explorer.simulation.runs import compact_states
from explorer.ui.actions.state import Message, State

DRAWN_BRANCHES = 4
_GRAPH_POINTS = 61
_GRAPH_REACH = 1.3  # a stored picture gives a neuron the summed input ±1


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
        linear, dendritic = film["recall"].neuron_inputs(index)
        # The averaged network's branches all pass on the mean of f, which is not f of their mean input.
        shares = np.broadcast_to(dendritic.soma[:, None] / p.branches, dendritic.inputs.shape)
        outputs = shares if film["recall"].averaged else p.branch(dendritic.inputs)
        return {
            "index": index,
            "ink": bool(picture[index] > 0),
            "branches": p.branches,
            "drawn": min(p.branches, DRAWN_BRANCHES),
            "neuronThreshold": p.neuron_threshold,
            **_branch_function(p),
            "linear": {"soma": _floats(linear.soma), "chance": _floats(linear.chance)},
            "dendritic": {
                "inputs": _floats(dendritic.inputs[:, :DRAWN_BRANCHES]),
                "outputs": _floats(outputs[:, :DRAWN_BRANCHES]),
                "spiking": _floats(dendritic.spiking[:, :DRAWN_BRANCHES]),
                "spikes": _floats(dendritic.spiking.sum(axis=1)),
                "soma": _floats(dendritic.soma),
                "chance": _floats(dendritic.chance),
            },
        }


def _branch_function(p: Parameters) -> dict[str, Any]:
    """The paper's spike is drawn as a threshold on each branch, and a user's function as a small graph.

    The graph covers the inputs that a stored picture gives a branch. ``strength`` is the largest output.
    """
    if p.transfer is None:
        threshold = p.dendritic_threshold if p.dendritic_threshold < np.inf else None
        return {"threshold": threshold, "strength": p.spike_strength, "graph": None}
    inputs = np.linspace(-1, 1, _GRAPH_POINTS) * _GRAPH_REACH / p.branches
    outputs = p.branch(inputs)
    graph = {"inputs": inputs.round(4).tolist(), "outputs": outputs.round(4).tolist()}
    return {"threshold": None, "strength": float(outputs.max()), "graph": graph}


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
