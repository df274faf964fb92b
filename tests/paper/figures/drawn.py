from functools import cache

import numpy as np

from explorer.paper.figures.catalogue import FIGURES

SIZE = 200


@cache
def frames(name):
    return list(FIGURES[name].stream(size=SIZE))


def charts(name):
    return frames(name)[-1].charts


def series(name, chart, label):
    (found,) = (each for each in charts(name)[chart].series if each.label == label)
    return found


def drop(curve):
    """Where a falling curve last leaves a positive value."""
    last = np.flatnonzero(curve.y > 0)[-1]
    return curve.x[last], curve.y[last]


def numbers(figure):
    return [chart.to_csv() for chart in figure]
