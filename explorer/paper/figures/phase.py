"""Fig. A10.1: the α–T plane as the paper simulates it, above the solution of App. A7."""

from contextlib import closing

import numpy as np
from numpy.typing import NDArray

import explorer as ex
from explorer.charts.chart import Axis, Chart, Heatmap, Series
from explorer.paper.captions import PAPER_SIZE, PHASE_REPEATS, STRONGEST
from explorer.paper.experiments import Experiment, measure, repeats_for
from explorer.paper.figures.declaration import DENDRITIC, LINEAR, FigureData, Frames, Request
from explorer.parameters import Parameters

LOAD, TEMPERATURE = Axis("load α", 0, 0.16), Axis("temperature T", 0, 3)
_COLUMNS, _ROWS = 10, 12
_FINER = 3  # cells of theory to a simulated one, each way


def cells(finer: int = 1) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The loads and the temperatures at the centres of a grid that fills the chart."""
    loads, temperatures = (
        np.round((np.arange(count) + 0.5) * axis.high / count, 12)
        for axis, count in ((LOAD, _COLUMNS * finer), (TEMPERATURE, _ROWS * finer))
    )
    return loads, temperatures


def plane(label: str, p: Parameters) -> Experiment:
    """Every simulated cell, row by row, for App. A7."""
    loads, temperatures = cells()
    return Experiment(
        label, [p.replace(load=a, temperature=t) for t in temperatures for a in loads], ex.overlap
    )


def phase_diagrams(request: Request) -> Frames:
    networks = (("linear", STRONGEST.linear(), LINEAR), ("dendritic", STRONGEST, DENDRITIC))
    repeats = PHASE_REPEATS if request.size >= PAPER_SIZE else repeats_for(request.size)
    experiments = [plane(label, p) for label, p, _ in networks]
    snapshots = measure(experiments, request.size, repeats, request.seed, request.executor)

    def chart(title: str, index: int, values: NDArray[np.float64], finer: int = 1) -> Chart:
        loads, temperatures = cells(finer)
        grid = values.reshape(len(temperatures), len(loads))
        heatmap = Heatmap("overlap m", loads, temperatures, grid, 0, 1, "dendritic" if index else "linear")
        return Chart(title, LOAD, TEMPERATURE, [edges[index]], heatmap)

    edges, solved = [], []
    for index, (label, p, look) in enumerate(networks):
        loads = np.linspace(0, ex.capacity(p).value, 50)
        highest = ex.retrieval_boundary(p, loads)
        highest = np.where(highest <= TEMPERATURE.high, highest, np.nan)
        edges.append(
            Series("edge of retrieval, theory", [*loads, loads[-1]], [*highest, 0], "ink", look.line)
        )
        solved.append(
            chart(
                f"{'CD'[index]}  {label.title()}, theory", index, ex.phase_diagram(p, *cells(_FINER)), _FINER
            )
        )
    with closing(snapshots):
        for progress, measurements in snapshots:
            drawn = [
                chart(f"{'AB'[index]}  {found.experiment.label.title()}, simulated", index, found.overlap)
                for index, found in enumerate(measurements)
            ]
            yield FigureData([*drawn, *solved], progress, measurements)
