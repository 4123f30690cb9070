"""SciPy's BLAS, callable from Numba on the addresses of column-major blocks.

The routines are linked by name rather than through ctypes, so that compiled callers can be cached on disk.
"""

from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite.binding import add_symbol
from numba import njit, types
from numba.core.cgutils import alloca_once_value
from numba.extending import get_cython_function_address, intrinsic

DOUBLE = 8
PLAIN, TRANSPOSED, LOWER = map(ord, "NTL")
_SOURCES = sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))).hexdigest()[:8]


def compiled(function: Callable[..., Any]) -> Any:
    """Numba renews a cached kernel only when its own file changes, yet builds in code and constants of other files.

    So the name that it is cached under tells the state of them all.
    """
    function.__qualname__ += f"_{_SOURCES}"
    kernel = njit(function, nogil=True, error_model="numpy")
    with suppress(RuntimeError):  # no folder is writable, so each process compiles
        kernel.enable_caching()
    return kernel


def _link(name: str, arguments: int) -> Any:
    add_symbol(f"ostov_{name}", get_cython_function_address("scipy.linalg.cython_blas", name))
    return types.ExternalFunction(f"ostov_{name}", types.void(*[types.intp] * arguments))


_dgemm, _dsyrk = _link("dgemm", 13), _link("dsyrk", 10)


@intrinsic
def _by_reference(typing_context: Any, value: Any) -> Any:
    """The address of a copy on the stack: Fortran takes every argument by reference."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ptrtoint(alloca_once_value(builder, arguments[0]), context.get_value_type(types.intp))

    return types.intp(value), generate


@njit(inline="always")
def _char(code: int) -> int:
    return _by_reference(np.uint8(code))


@njit(inline="always")
def _int(value: int) -> int:
    return _by_reference(np.int32(value))


@compiled
def address(array: Any, offset: int) -> Any:
    return np.intp(array.ctypes.data) + DOUBLE * offset


@compiled
def gemm(op: int, m: int, n: int, k: int, a: int, lda: int, b: int, ldb: int, c: int, ldc: int) -> None:
    """C -= A·op(B), with C of m x n and A of m x k."""
    minus, one = _by_reference(-1.0), _by_reference(1.0)
    _dgemm(_char(PLAIN), _char(op), _int(m), _int(n), _int(k), minus, a, _int(lda), b, _int(ldb), one, c, _int(ldc))


@compiled
def syrk(n: int, k: int, a: int, lda: int, c: int, ldc: int) -> None:
    """C -= A·Aᵀ on the lower triangle, with A of n x k."""
    minus, one = _by_reference(-1.0), _by_reference(1.0)
    _dsyrk(_char(LOWER), _char(PLAIN), _int(n), _int(k), minus, a, _int(lda), one, c, _int(ldc))
