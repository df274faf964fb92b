"""A hint to the processor that a loop will soon read an address. It changes no result.

It serves only the two loops that jump about in more memory than the cache holds. Without it, the run of a
million neurons in ``benchmarks/slowdown.py`` takes twice as long, and so does building the largest network
of ``benchmarks/scale.py``.
"""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

LOOKAHEAD = 16  # rounds of a loop, by which an address is fetched early


@intrinsic
def _prefetch(_typing: Any, _address: Any) -> tuple[Any, Callable[..., None]]:
    def build(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        word, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(hint, [builder.inttoptr(arguments[0], pointer), word(0), word(2), word(1)])

    return numba.void(numba.int64), build


prefetch: Any = _prefetch
