"""``help()`` explains every public name and each of its arguments, by numpydoc's rules."""

import inspect
from functools import cache, cached_property

import pytest
from numpydoc.validate import validate

import explorer as ex
from tests.released.test_api import OBJECTS

# These ask every docstring for a longer description, a See Also and an example. Each stands where it helps.
OPTIONAL_SECTIONS = {"ES01", "SA01", "EX01"}


def is_ours(thing):
    return thing.__module__.startswith("explorer.")


def path_of(thing):
    return f"{thing.__module__}.{thing.__qualname__}"


@cache
def public_objects():
    """The public functions and classes, the classes of their results, and those classes' members, by path."""
    named = [getattr(module, name) for module in (ex, ex.charts) for name in module.__all__]
    results = [type(make()) for make in OBJECTS.values()]
    found = {path_of(one): one for one in [*named, *results] if callable(one) and is_ours(one)}
    for kind in [one for one in found.values() if inspect.isclass(one)]:
        for base in filter(is_ours, kind.__mro__):
            for name, member in vars(base).items():
                is_code = inspect.isroutine(member) or isinstance(member, property | cached_property)
                if is_code and not name.startswith("_") and not is_field(member):
                    found[f"{path_of(base)}.{name}"] = getattr(base, name)
    return found


def is_field(member):
    """A named tuple's field, which its class's docstring explains."""
    return type(member).__name__ == "_tuplegetter"


def faults(path):
    thing = public_objects()[path]
    unneeded = set(OPTIONAL_SECTIONS)
    if not callable(thing):  # a property's first line says what it holds
        unneeded |= {"RT01", "PR01"}
    found = [message for code, message in validate(path)["errors"] if code not in unneeded]
    if callable(thing) and "numpy._typing" in str(inspect.signature(thing)):
        found.append("The signature prints NumPy's typing internals")
    return found


@pytest.mark.filterwarnings("ignore:Widget.* is deprecated")  # numpydoc reads every attribute of a class
def test_every_public_docstring_is_complete():
    assert "explorer.simulation.network.Network.run" in public_objects()
    assert {path: found for path in public_objects() if (found := faults(path))} == {}
