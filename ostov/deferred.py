"""Fields of a result that are worked out when first read, so that a sweep pays only for what it reads."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

Value = TypeVar("Value")


def later(work: Callable[..., Value], *arguments: object) -> Value:
    """Stands for the result of this call, as the value of a `deferred` field."""
    return cast(Value, partial(work, *arguments))


def deferred() -> Any:
    """Declares such a field of a dataclass. Unlike a property, it takes part in `replace`, `fields` and `repr`."""
    return _Deferred()


class _Deferred:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, instance: object, value: object) -> None:
        vars(instance)[self._name] = value

    def __get__(self, instance: object, owner: type | None = None) -> object:
        if instance is None:
            raise AttributeError(self._name)  # so the field has no default
        value = vars(instance)[self._name]
        if isinstance(value, partial):
            value = vars(instance)[self._name] = value()
        return value
