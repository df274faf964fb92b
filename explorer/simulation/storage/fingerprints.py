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
from functools import cached_property, partial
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
    """Return a digest under ``CODE``, and one under a name such as "helper.gain" for each setting."""
    return {".".join(path) or CODE: digest for path, digest in _settings(function, ())}


def _settings(value: object, inside: tuple[int, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each has its own digest, so that a counter or a cache that changes hides no setting beside it."""
    parts = None if _is_too_deep(value, inside) else _named_parts(value)
    if parts is None:
        yield (), _digest(value, inside)
        return
    for name, part in parts.items():
        for path, digest in _settings(part, (*inside, id(value))):
            yield (path if name == CODE else (name, *path)), digest


def _digest(value: object, inside: tuple[int, ...]) -> str:
    """Equal for equal values in any process. ``inside`` has the objects that contain this one."""
    if _is_too_deep(value, inside):
        return "…"
    parts = _named_parts(value)
    content = _content(value) if parts is None else [parts]
    if not isinstance(content, bytes):
        digests = [_digest(part, (*inside, id(value))) for part in content]
        content = " ".join(sorted(digests) if isinstance(value, Set | Mapping) else digests).encode()
    return hashlib.sha256(content).hexdigest()[:16]


def _is_too_deep(value: object, inside: tuple[int, ...]) -> bool:
    return id(value) in inside or len(inside) > _DEEPEST


def _named_parts(value: Any) -> dict[str, Any] | None:
    """The code and the variables of a function, or of a class or object that is not a library's."""
    if isinstance(value, FunctionType):
        if not _is_users(value) and not value.__closure__:
            return None
        return {CODE: value.__code__, **vars(value), **_outer_values(value)}
    if inspect.ismethod(value):
        return {CODE: value.__func__, "self": value.__self__}
    if isinstance(value, partial):
        given = {f"<argument {at}>": one for at, one in enumerate(value.args)} | value.keywords
        return {CODE: value.func, "<arguments>": set(given), **given}
    if isinstance(value, property | cached_property):
        return {CODE: value.fget if isinstance(value, property) else value.func}
    if isinstance(value, type):
        if not _is_users(value):
            return None
        methods = {name: part for name, part in vars(value).items() if name == "__call__" or name[:2] != "__"}
        return {CODE: set(methods), **methods, **{f"<{base.__name__}>": base for base in value.__bases__}}
    if _is_users(type(value)) or type(value).__module__.startswith("explorer."):
        return _attributes(value)
    if not isinstance(value, ModuleType) and hasattr(value, "__wrapped__"):  # as by njit or by a cache
        return {CODE: value.__wrapped__}
    return None


def _attributes(value: object) -> dict[str, Any] | None:
    """What pickle would store of an object, without what a cached property has left there."""
    try:
        _, arguments, state, items, pairs = (*value.__reduce_ex__(4), None, None, None)[:5]
        if isinstance(state, tuple):  # of a class with __slots__
            state = (state[0] or {}) | state[1]
        stored = dict(state or {})
    except Exception:
        return None
    kind = type(value)
    parts = {f"<{at}>": one for at, one in enumerate(arguments or ()) if one is not kind}
    parts |= {"<class>": kind, CODE: [list(items or ()), dict(pairs or ())]}
    for name, one in stored.items():
        if not isinstance(getattr(kind, str(name), None), cached_property):
            parts[str(name)] = one
    return parts


def _content(value: Any) -> bytes | list[Any]:
    """The bytes of a plain value, or else the parts of which the value is made."""
    if value is None or isinstance(value, int | float | complex | str | bytes):
        return repr(value).encode()
    if isinstance(value, np.ndarray) and value.dtype != object:
        return f"{value.dtype}{value.shape}".encode() + value.tobytes()
    if type(value).__module__.startswith("scipy.sparse") and hasattr(value, "nnz"):
        entries = value.tocoo(copy=True)  # merely reading a sparse matrix can sort it, or set its flags
        entries.sum_duplicates()
        return [entries.shape, entries.coords, entries.data]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, list | tuple | Set):
        return list(value)
    if isinstance(value, CodeType):
        return [(step.opname, step.argval) for step in dis.get_instructions(value)]
    if isinstance(value, type | ModuleType | FunctionType):
        return value.__name__.encode()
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
