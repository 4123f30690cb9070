"""What a dataclass says of its fields: their types, units, defaults and docstrings."""

import ast
import dataclasses
import inspect
import textwrap
import types
from collections import abc
from functools import cache
from importlib import import_module
from itertools import pairwise
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from ostov.quantities import Unit
from ostov.record.steps import Overrides

Form = Literal["number", "int", "bool", "str", "choice", "record", "list", "tuple", "map", "overrides", "union"]
PLAIN: dict[Any, Form] = {float: "number", int: "int", bool: "bool", str: "str"}


@dataclasses.dataclass(frozen=True)
class FieldType:
    """A type as a job file sees it. `parts` are the items of a container or the members of a union."""

    form: Form
    unit: str = ""
    parts: tuple["FieldType", ...] = ()
    choices: tuple[Any, ...] = ()
    record: Any = None


@dataclasses.dataclass(frozen=True)
class Slot:
    name: str
    shape: FieldType
    default: Any
    """`dataclasses.MISSING` where the field must be given."""
    doc: str

    @property
    def required(self) -> bool:
        return self.default is dataclasses.MISSING


def load_class(reference: str) -> Any:
    """The class that a catalog names as "module:Class"."""
    module, name = reference.split(":")
    return getattr(import_module(module), name)


@cache
def slots(record: Any) -> tuple[Slot, ...]:
    hints = get_type_hints(record, include_extras=True)
    docs = {name: doc for base in reversed(record.__mro__) for name, doc in _docstrings(base).items()}
    return tuple(
        Slot(field.name, shape_of(hints[field.name]), _default(field), docs.get(field.name, ""))
        for field in dataclasses.fields(record)
        if field.init
    )


def shape_of(hint: Any, unit: str = "") -> FieldType:
    origin, arguments = get_origin(hint), get_args(hint)
    if hint == Overrides:
        return FieldType("overrides")
    if origin is Annotated:
        return shape_of(arguments[0], next((mark.symbol for mark in arguments if isinstance(mark, Unit)), unit))
    if origin is Literal:
        return FieldType("choice", choices=arguments)
    if dataclasses.is_dataclass(hint):
        return FieldType("record", record=hint)
    if hint in PLAIN:
        return FieldType(PLAIN[hint], unit if hint is float else "")
    parts = tuple(shape_of(part, unit) for part in arguments if part not in (types.NoneType, ...))
    if origin in (Union, types.UnionType):
        return parts[0] if len(parts) == 1 else FieldType("union", parts=parts)
    if origin in (abc.Mapping, dict):
        return FieldType("map", parts=parts[1:])
    if origin in (abc.Sequence, list, tuple):
        return FieldType("tuple" if origin is tuple and ... not in arguments else "list", parts=parts)
    raise TypeError(f"A job file cannot hold a field of the type {hint!r}.")


def _default(field: dataclasses.Field[Any]) -> Any:
    return field.default if field.default_factory is dataclasses.MISSING else field.default_factory()


def _docstrings(record: type) -> dict[str, str]:
    """The strings that follow the fields in a class's source, where the source is at hand."""
    try:
        body = ast.parse(textwrap.dedent(inspect.getsource(record))).body[0].body  # type: ignore[attr-defined]
    except (OSError, TypeError, SyntaxError):
        return {}
    inherited = _docstrings(record.__bases__[0]) if dataclasses.is_dataclass(record.__bases__[0]) else {}
    return inherited | {
        ast.unparse(field.target): " ".join(str(text.value.value).split())
        for field, text in pairwise(body)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr) and isinstance(text.value, ast.Constant)
    }
