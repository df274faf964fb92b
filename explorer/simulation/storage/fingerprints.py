"""Recognise a user's function in a later process, since a file cannot hold its code.

A fingerprint has a digest of the function's instructions, and one of each outer variable that it reads.
Comments, docstrings and the function's place in a file do not enter it.
"""

import dis
import hashlib
import inspect
import site
import sys
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

Fingerprint = dict[str, str]
CODE = "<code>"
# Instructions differ between releases of Python, so digests can be compared only within one.
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"
_LIBRARIES = (*site.getsitepackages(), site.getusersitepackages())
_DEEPEST = 30


def fingerprint(function: Callable[..., Any]) -> Fingerprint:
    """Return a digest under ``CODE``, and one under the name of each outer variable or attribute."""
    if isinstance(function, FunctionType):
        parts = {CODE: function.__code__, **_outer_values(function)}
    elif inspect.ismethod(function):
        parts = {CODE: function.__func__, **getattr(function.__self__, "__dict__", {})}
    elif _is_users(type(function)):
        parts = {CODE: type(function), **getattr(function, "__dict__", {})}
    else:
        parts = {CODE: function}
    return {name: _digest(value, ()) for name, value in parts.items()}


def _digest(value: object, inside: tuple[int, ...]) -> str:
    """Equal for equal values in any process. ``inside`` has the objects that contain this one."""
    if id(value) in inside or len(inside) > _DEEPEST:
        return "…"
    content = _content(value)
    if not isinstance(content, bytes):
        digests = [_digest(part, (*inside, id(value))) for part in content]
        content = " ".join(sorted(digests) if isinstance(value, Set | Mapping) else digests).encode()
    return hashlib.sha256(content).hexdigest()[:16]


def _content(value: Any) -> bytes | list[Any]:
    """The bytes of a plain value, or else the parts of which the value is made."""
    if value is None or isinstance(value, int | float | complex | str | bytes):
        return repr(value).encode()
    if isinstance(value, np.ndarray) and value.dtype != object:
        return f"{value.dtype}{value.shape}".encode() + value.tobytes()
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, list | tuple | Set):
        return list(value)
    if isinstance(value, CodeType):
        return [(step.opname, step.argval) for step in dis.get_instructions(value)]
    if isinstance(value, FunctionType) and (_is_users(value) or value.__closure__):
        return [value.__code__, _outer_values(value)]
    if isinstance(value, type) and _is_users(value):
        methods = {name: part for name, part in vars(value).items() if name == "__call__" or name[:2] != "__"}
        return [methods, value.__bases__]
    if isinstance(value, type | ModuleType | FunctionType):
        return value.__name__.encode()
    if hasattr(value, "__wrapped__"):  # as by numba's njit or by a cache
        return [value.__wrapped__]
    with suppress(Exception):  # what pickle would store of it, if it can be pickled
        return [list(part) if isinstance(part, Iterator) else part for part in value.__reduce_ex__(4)]
    return str(getattr(value, "__name__", type(value).__name__)).encode()


def _outer_values(function: FunctionType) -> dict[str, Any]:
    """The default arguments and closed-over variables, and the globals of a function that a user wrote."""
    arguments = inspect.signature(function, follow_wrapped=False).parameters.values()
    values = {one.name: one.default for one in arguments if one.default is not one.empty}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # the variable has no value yet
            values[name] = cell.cell_contents
    if not _is_users(function):
        return values
    steps = list(_instructions(function.__code__))
    read = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}
    attributes = {step.argval for step in steps if step.opname in ("LOAD_ATTR", "LOAD_METHOD")}
    for name in read & function.__globals__.keys():
        value = values[name] = function.__globals__[name]
        if isinstance(value, ModuleType) and _is_users(value):
            values |= {f"{name}.{part}": vars(value)[part] for part in attributes & vars(value).keys()}
    return values


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    for step in dis.get_instructions(code):
        yield step
        if isinstance(step.argval, CodeType):
            yield from _instructions(step.argval)


def _is_users(value: type | FunctionType | ModuleType) -> bool:
    """Whether it was written outside Python, this package and other libraries, which go by their names."""
    name = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    if name.partition(".")[0] in {*sys.stdlib_module_names, "explorer"}:
        return False
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    return name == "__main__" or not file.startswith(_LIBRARIES)
