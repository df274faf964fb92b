"""Compile a kernel with numba, with a disk cache that can never make a run fail."""

import inspect
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba

_OPTIONS: dict[str, Any] = {"nogil": True, "forceinline": True, "error_model": "numpy"}


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a helper for the kernels of the same file. numba checks only that file for changes."""
    return numba.njit(**_OPTIONS)(function)


class Kernel:
    """A compiled function that releases the GIL. It must not raise, so any error comes from the cache."""

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function
        try:
            self.compiled = self._compile(cache=True)
        except (RuntimeError, ValueError):  # no folder is writable; with ".zip" in the path it is the latter
            self.compiled = self._compile(cache=False)
        else:
            with suppress(OSError):
                self._copy_installed_cache()

    def __call__(self, *arguments: Any) -> None:
        try:
            self.compiled(*arguments)
        except Exception:  # a full disk, or a damaged file, whose unpickling can raise almost anything
            # numba writes the index first, so it may now point to the code of an older release.
            with suppress(OSError):
                for file in self._files_in(self._cache_folder()):
                    file.unlink()
            self.compiled = self._compile(cache=False)
            self.compiled(*arguments)

    def _compile(self, cache: bool) -> Any:
        return numba.njit(cache=cache, **_OPTIONS)(self._function)

    def _cache_folder(self) -> Path | None:
        return Path(folder) if (folder := self.compiled.stats.cache_path) else None

    def _files_in(self, folder: Path | None) -> list[Path]:
        name = f"{Path(inspect.getfile(self._function)).stem}.{self._function.__name__}"
        return list(folder.glob(f"{name}-*.nb[ic]")) if folder else []

    def _copy_installed_cache(self) -> None:
        """numba reads only a folder that it can write to. So copy what a read-only installation holds."""
        own, installed = self._cache_folder(), Path(inspect.getfile(self._function)).with_name("__pycache__")
        if own is None or own == installed:
            return
        for file in self._files_in(installed):
            if not (copy := own / file.name).exists() or copy.stat().st_mtime < file.stat().st_mtime:
                shutil.copyfile(file, copy)
