"""Changing a result in place never changes what a later call returns, and no result has a narrow type."""

import inspect
from collections.abc import Iterator, Mapping

import numpy as np
import pytest

from tests.public_calls import FUNCTIONS, arguments_of


def arrays_in(result, depth=6):
    """Every array of numbers that a user reaches through a result's public parts."""
    if isinstance(result, np.ndarray):
        return [result] if result.dtype.kind in "biuf" else []
    if isinstance(result, Mapping):
        parts = list(result.values())
    elif isinstance(result, list | tuple | Iterator):
        parts = list(result)
    elif type(result).__module__.startswith("explorer."):
        parts = [getattr(result, name) for name in dir(result) if not name.startswith("_")]
    else:
        parts = []
    return [
        array
        for part in parts
        if depth and not inspect.isroutine(part)
        for array in arrays_in(part, depth - 1)
    ]


def calls():
    for name, function in FUNCTIONS.items():
        yield pytest.param(name, {}, id=name)
        if "theory" in inspect.signature(function).parameters:
            yield pytest.param(name, {"theory": "refined"}, id=f"{name}-refined")


@pytest.mark.parametrize(("name", "options"), list(calls()))
def test_overwriting_a_result_leaves_the_next_one_right(name, options):
    def call():
        return arrays_in(FUNCTIONS[name](**arguments_of(name), **options))

    first = call()
    assert first or not name.startswith("charts.")
    # A product of whole numbers overflows in a narrow type without a warning.
    assert not [array.dtype for array in first if array.dtype.kind in "iu" and array.itemsize < 4]
    expected = [array.copy() for array in first]
    for array in first:
        if array.flags.writeable:
            array[...] = array == 0
    for again, right in zip(call(), expected, strict=True):
        np.testing.assert_array_equal(again, right)
