"""How a table stands in a saved model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ostov.model.table import Schema

Range = tuple[float, float]
POSITIVE, NON_NEGATIVE, FRACTION = (1e-300, float("inf")), (0.0, float("inf")), (0.0, 1.0)
NODE, MEMBER, PLATE = {"node": "nodes"}, {"member": "members"}, {"plate": "plates"}
MADE_OF = {"material": "materials", "section": "sections"}


@dataclass(frozen=True)
class Stored:
    schema: Schema
    refers: Mapping[str, str] = field(default_factory=dict)
    """The list or table whose rows each of these columns counts."""
    ranges: Mapping[str, Range] = field(default_factory=dict)
    may_omit: str = ""
    """The column in which -1 stands for none."""
    add: Callable[..., Any] | None = None
    """Takes the model and the columns by name, where the rows must pass the checks of the call that adds them."""
    check: Callable[[Any], object] | None = None
    """Otherwise: takes the model or the load case, once it is whole, and runs that call's checks on all the rows."""
