"""Fig. A10.1: the α–T plane as the paper simulates it, above the solution of App. A7."""

from contextlib import closing
from dataclasses import replace

from explorer.charts.phase import LOAD, centres, phase_map
from explorer.model.parameters import Parameters
from explorer.paper.captions import PAPER_SIZE, PHASE_REPEATS, STRONGEST
from explorer.paper.experiments import Experiment, Measurement, measure, repeats_for
from explorer.paper.figures.declaration import FigureData, Frames, Request
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.theory.retrieval import overlap

_TEMPERATURE = Axis("temperature T", 0, 3)
_LOADS, _TEMPERATURES = centres(LOAD, 10), centres(_TEMPERATURE, 12)
_FINER = 3  # cells of theory to a simulated one, each way


def plane(label: str, p: Parameters) -> Experiment:
    """Every simulated cell, row by row, for App. A7."""
    return Experiment(
        label, [p.replace(load=a, temperature=t) for t in _TEMPERATURES for a in _LOADS], overlap
    )


def phase_diagrams(request: Request) -> Frames:
    networks = {"linear": STRONGEST.linear(), "dendritic": STRONGEST}
    repeats = PHASE_REPEATS if request.size >= PAPER_SIZE else repeats_for(request.size)
    snapshots = measure(
        [plane(*one) for one in networks.items()], request.size, repeats, request.seed, request.executor
    )
    cells = _FINER * _LOADS.size, _FINER * _TEMPERATURES.size
    solved = [
        replace(
            phase_map(p, cells=cells, highest_temperature=_TEMPERATURE.high),
            title=f"{letter}  {name.title()}, theory",
        )
        for letter, (name, p) in zip("CD", networks.items(), strict=True)
    ]

    def simulated(letter: str, theory: Chart, found: Measurement) -> Chart:
        values = found.overlap.reshape(_TEMPERATURES.size, _LOADS.size)
        grid = theory.heatmap and replace(
            theory.heatmap, x=_LOADS, y=_TEMPERATURES, values=values, outline=None
        )
        about = {**theory.about, "size": request.size, "seed": request.seed}
        title = f"{letter}  {found.experiment.label.title()}, simulated with N = {request.size}"
        return replace(theory, title=title, heatmap=grid, about=about)

    with closing(snapshots):
        for progress, measurements in snapshots:
            yield FigureData([*map(simulated, "AB", solved, measurements), *solved], progress, measurements)
