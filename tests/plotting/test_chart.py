import csv
import io

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import explorer as ex

AXIS = ex.Axis("x", 0, 1)


def rows(chart):
    return list(csv.reader(io.StringIO(chart.to_csv())))[1:]


def test_csv_holds_every_number_at_full_precision_and_skips_gaps():
    series = ex.Series("a, b", [1 / 3, np.nan, 2], [0.1, np.nan, -4], error=[0.5, 0, np.nan])
    grid = ex.Heatmap("m", np.array([1, 2]), np.array([7]), np.array([[np.nan, 0.25]]), 0, 1)
    assert rows(ex.Chart("", AXIS, AXIS).adding(series, grid)) == [
        ["a, b", repr(1 / 3), "0.1", "0.5", ""],
        ["a, b", "2.0", "-4.0", "", ""],
        ["m", "2", "7", "", "0.25"],
    ]


def test_a_label_cannot_become_a_spreadsheet_formula():
    assert rows(ex.Chart("", AXIS, AXIS, [ex.Series("=1+1", 0, 0)]))[0][0] == "'=1+1"


@given(st.lists(st.floats(-1e12, 1e12) | st.sampled_from([np.nan, np.inf])))
def test_a_covering_axis_holds_the_finite_values_without_much_waste(values):
    axis = ex.Axis.covering("", values)
    finite = [0, *(value for value in values if np.isfinite(value))]
    slack = 1e-9 * max(1, np.abs(finite).max())
    assert axis.low - slack <= min(finite) <= max(finite) <= axis.high + slack
    assert 0 < axis.high - axis.low <= max(1, 1.5 * np.ptp(finite))
