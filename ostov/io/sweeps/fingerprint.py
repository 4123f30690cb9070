"""A digest of all that a case depends on. It is the same in every process, which that of a plain pickle is not."""

import hashlib
import io
import pickle
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

import ostov
from ostov.errors import InputError
from ostov.model.table import RowTable

PACKAGE = Path(ostov.__file__).parent
INSTALLED = (str(PACKAGE / "_")[:-1], *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")))


def fingerprint(value: Any) -> str:
    stream = io.BytesIO()
    try:
        _Canonical(stream).dump((ostov.__version__, sys.version, _own_source(), value))
    except (pickle.PickleError, TypeError, AttributeError, ValueError, RecursionError):
        raise InputError(
            "A checkpoint must tell whether a case has changed, but this one uses something that cannot be pickled, "
            "such as an open file or a lock. Make that inside the function."
        ) from None
    return hashlib.sha256(stream.getbuffer()).hexdigest()


@cache
def _own_source() -> bytes:
    """A checkout changes while its version number stays."""
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(PACKAGE.rglob("*.py")))).digest()


class _Canonical(pickle.Pickler):
    """What it writes is only hashed. The user's own functions, classes and modules count by their content."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream, protocol=4)
        self._seen: dict[Any, int] = {}

    def persistent_id(self, value: Any) -> Any:
        if type(value) is str:  # as a number, since pickle tells equal texts apart by their identity
            return int.from_bytes(b"\1" + value.encode(errors="surrogatepass"))
        if isinstance(value, set | frozenset):
            return sorted(map(fingerprint, value))
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return [str(value.dtype), *value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
        if isinstance(value, RowTable):  # its buffers are longer than its rows
            return {column: value[column] for column in value.schema.columns}
        if isinstance(value, MappingProxyType):
            return dict(value)
        if isinstance(value, CodeType):
            return [value.co_code.hex(), list(value.co_consts), list(value.co_names), list(value.co_varnames)]
        if isinstance(value, staticmethod | classmethod) or hasattr(type(value), "cache_info"):
            return [value.__wrapped__]
        if isinstance(value, property | cached_property):
            return [value.fget if isinstance(value, property) else value.func]
        if isinstance(value, FunctionType | type | ModuleType):
            if value in self._seen:
                return [self._seen[value]]
            self._seen[value] = len(self._seen)
            return [value.__name__, *_content(value)]
        return None


def _content(value: Any) -> list[Any]:
    home = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    file = getattr(sys.modules.get(home), "__file__", None) or ""
    cells = [cell.cell_contents for cell in getattr(value, "__closure__", None) or ()]
    if file.startswith(INSTALLED) or home.partition(".")[0] in sys.stdlib_module_names:
        version = getattr(sys.modules.get(home.partition(".")[0]), "__version__", "")
        return [home, str(version), *(cells if hasattr(value, "__wrapped__") else ())]
    if isinstance(value, FunctionType):
        used = {name: value.__globals__[name] for name in _names(value.__code__) if name in value.__globals__}
        return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]
    if isinstance(value, ModuleType):
        return [Path(file).read_bytes() if Path(file).is_file() else b"", _members(value)]
    return [list(value.__bases__), _members(value)]


def _members(owner: Any) -> dict[str, Any]:
    """Without what Python itself keeps in a class or a module."""
    return {
        name: member
        for name, member in vars(owner).items()
        if isinstance(member, FunctionType) or not (name.startswith(("__", "_abc_")) or hasattr(member, "__objclass__"))
    }


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
