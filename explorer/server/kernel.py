"""A visitor's kernel: ipykernel without its debugger, code completion and history."""

import gc
import importlib
import sys
from types import ModuleType

# Many kernels share few cores, and every thread pool and malloc arena costs memory in each of them.
ENVIRONMENT = {
    "MALLOC_ARENA_MAX": "2",
    # Without these fixed thresholds, glibc keeps up to 200 MB of a decoded photo after it is freed.
    "MALLOC_MMAP_THRESHOLD_": str(2**22),
    "MALLOC_TRIM_THRESHOLD_": str(2**23),
    "MKL_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}
# ipykernel, numba and NumPy load these if they can, and do without them when the import fails.
# They are blocked only until the kernel runs, because a notebook may need them.
UNNEEDED = ("debugpy", "jedi", "cffi", "yaml", "charset_normalizer")
COMMAND = [sys.executable, "-P", "-m", "explorer.server.kernel"]


def load() -> None:
    """Import ipykernel and bqplot. This starts no thread and opens no socket, so a fork may follow."""
    sys.modules.update(dict.fromkeys(UNNEEDED))  # type: ignore[arg-type]
    # Imports make many objects and no garbage, so collecting during them is wasted time.
    gc.disable()
    importlib.import_module("ipykernel.kernelapp")
    _import_bqplot_without_pandas()


def run(arguments: list[str]) -> None:
    """Run the kernel, after ``load``, with ipykernel's command-line ``arguments``."""
    from ipykernel.kernelapp import IPKernelApp
    from ipywidgets import register_comm_target

    kernel = IPKernelApp.instance()
    # ipykernel 6 warns that the debugger is missing.
    kernel.log.addFilter(lambda record: "debugpy_stream" not in record.getMessage())
    kernel.initialize([*arguments, "--HistoryManager.enabled=False"])
    register_comm_target()  # ipywidgets does this by itself only if it is imported in a running kernel
    _allow_imports_as_jupyter_does()
    gc.freeze()
    gc.enable()
    kernel.start()


def _allow_imports_as_jupyter_does() -> None:
    """Lift the block on modules, and let a notebook import the files in its working folder."""
    for name in UNNEEDED:
        del sys.modules[name]
    # As in IPython, such a file cannot hide a module of the standard library.
    installed = (at for at, path in enumerate(sys.path) if path.endswith(("site-packages", "dist-packages")))
    sys.path.insert(next(installed, 0), "")


def _import_bqplot_without_pandas() -> None:
    """Import bqplot, but put off importing pandas (34 MB), which it needs only for dates and radar charts."""

    def from_pandas(name: str) -> object:
        if name.startswith("__"):  # the import system looks for attributes such as __path__
            raise AttributeError(name)
        return getattr(importlib.import_module("pandas"), name)

    postponed = ModuleType("pandas")
    vars(postponed)["__getattr__"] = from_pandas
    sys.modules["pandas"], sys.modules["bqplot.plotting_widgets"] = postponed, ModuleType("radar")
    try:
        bqplot = importlib.import_module("bqplot")
    finally:
        del sys.modules["pandas"], sys.modules["bqplot.plotting_widgets"]

    def with_radar(name: str) -> object:
        if name not in ("Radar", "plotting_widgets", "__all__"):  # `import *` asks for __all__
            raise AttributeError(f"module 'bqplot' has no attribute {name!r}")
        del vars(bqplot)["__getattr__"]
        return getattr(importlib.reload(bqplot), name)

    vars(bqplot)["__getattr__"] = with_radar


if __name__ == "__main__":
    load()
    run(sys.argv[1:])
