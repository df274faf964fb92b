"""Compile a kernel with numba, with a disk cache that can never make a run fail.

numba's own cache uses only the first folder that it can write to, so it ignores a cache that an
administrator filled in a read-only installation. It also raises when a file is damaged or the disk is full.

This module uses private parts of numba. tests/simulation/test_compiling.py lists them.
"""

import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "forceinline": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return the function as a numba kernel that releases the GIL and is cached on disk."""
    kernel: Any = numba.njit(**_OPTIONS)(function)
    with suppress(Exception):  # if a later numba changes its private parts, the kernel still compiles
        kernel._cache = _TolerantCache(function)
    return kernel


class _TolerantCache(caching.NullCache):
    """numba's own cache, together with the read-only folders that numba passes over.

    numba's folders are NUMBA_CACHE_DIR, the package's ``__pycache__`` and the user's cache folder.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._writable: list[Any] = []
        with suppress(RuntimeError):  # no folder is writable
            self._writable.append(caching.FunctionCache(function))
        self._read_only = list(_read_only_caches(function))

    def load_overload(self, signature: Any, context: Any) -> Any:
        for cache in self._writable + self._read_only:
            try:
                if (result := cache.load_overload(signature, context)) is not None:
                    return result
            except Exception:  # unpickling a damaged file can raise almost anything
                _remove_index(cache)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        for cache in self._writable:
            try:
                cache.save_overload(signature, result)
            except Exception:
                # numba writes the index first, so it may now point to the code of an older release.
                _remove_index(cache)


def _read_only_caches(function: Callable[..., Any]) -> Iterator[Any]:
    locators: list[Any] = caching.CompileResultCacheImpl._locator_classes
    for locator in locators:
        with suppress(RuntimeError):  # the locator does not apply, as when NUMBA_CACHE_DIR is not set
            cache = _cache_in_one_folder(locator, function)
            # A locator gives None for a folder that it cannot write to.
            if os.path.isdir(cache.cache_path) and not locator.from_function(
                function, inspect.getfile(function)
            ):
                yield cache


def _cache_in_one_folder(locator: Any, function: Callable[..., Any]) -> Any:
    """numba's cache of the function in the locator's folder, whether or not that folder is writable."""

    class UncheckedLocator(locator):
        def ensure_cache_path(self) -> None:
            pass

    class Implementation(caching.CompileResultCacheImpl):
        _locator_classes = [UncheckedLocator]  # noqa: RUF012

    class Cache(caching.FunctionCache):
        _impl_class = Implementation

    return Cache(function)


def _remove_index(cache: Any) -> None:
    """Make the cache forget its function, so that the next save starts afresh."""
    with suppress(OSError):
        Path(cache._cache_file._index_path).unlink()
