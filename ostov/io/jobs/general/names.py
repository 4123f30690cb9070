"""The user's ids of nodes, elements and segments, which a model knows by their indices."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from ostov.checks import pick
from ostov.elements.model import FAMILIES
from ostov.elements.rows import Id, Ids
from ostov.errors import InputError, OstovError, OstovWarning
from ostov.quantities import Indices
from ostov.record.text import Text

ITEMS = ("node", "segment", *(family.name.removesuffix("s") for family in FAMILIES))
MENTION = re.compile(
    rf"""(?<!\w)'[^']*'  # a name of the user's, to be left alone
    | \b(?P<word>(?P<what>{"|".join(map(re.escape, ITEMS))})(?P<plural>s)?)[ ](?P<first>\d+)\b
      (?(plural) (?P<remark>[ ]\([^)]*\))? (?P<others>(?:(?:,|[ ]and)[ ]\d+\b(?![ ]more))*) )""",
    re.IGNORECASE | re.VERBOSE,
)
"""As "Node 3", "nodes 3 and 4" or "Plates 0 (nodes 1, 2, 3), 5, 6 and 9 more"."""


class ItemIds:
    """The user's ids of one kind of item, and the groups of them."""

    def __init__(self, what: str, saved: int = 0) -> None:
        self.what = what
        self.ids: dict[int, str] = {}
        self._found: dict[str, list[int]] = {}
        self.add(range(saved), range(saved))

    def add(self, ids: Iterable[Id], indices: Iterable[int]) -> None:
        for name, index in zip(ids, indices, strict=True):
            self.add_group(name, [index])
            self.ids[int(index)] = str(name)

    def add_group(self, name: Id, indices: Iterable[int]) -> None:
        if str(name) in self._found:
            raise InputError(f"Two {self.what}s, or groups of them, are called {str(name)!r}. Rename one.")
        self._found[str(name)] = list(indices)

    def __getitem__(self, ids: Ids) -> Indices:
        """Each item once, in the order given."""
        wanted = [ids] if isinstance(ids, int | str) else ids
        if not wanted:
            empty = Text("A row chooses no {what}: its list is empty, so the row does nothing.", what=self.what)
            warnings.warn(empty, OstovWarning, stacklevel=2)
        found = (index for name in wanted for index in pick(f"{self.what} or group", str(name), self._found))
        return np.array(list(dict.fromkeys(found)), dtype=np.intp)

    def one(self, name: Id) -> int:
        found = pick(self.what, str(name), self._found)
        if len(found) != 1:
            raise InputError(f"{str(name)!r} stands for {len(found)} {self.what}s, where one is needed.")
        return found[0]

    def label(self, index: int) -> str:
        """An item without an id, as in a mesh, goes by its index in the VTU file."""
        return self.ids.get(int(index), f"#{index}")


def in_ids(text: str, *kinds: ItemIds) -> str:
    """The model counts items from 0; the user knows them by their ids."""
    by_what = {names.what: names for names in kinds}

    def translated(found: re.Match[str]) -> str:
        names = by_what.get((found["what"] or "").lower())
        if names is None:
            return found[0]
        others = re.sub(r"\d+", lambda index: names.label(int(index[0])), found["others"] or "")
        remark = MENTION.sub(translated, found["remark"] or "")
        return f"{found['word']} {names.label(int(found['first']))}{remark}{others}"

    return MENTION.sub(translated, text)


@contextmanager
def speaking_in_ids(*kinds: ItemIds) -> Iterator[None]:
    """Puts the model's errors and warnings `in_ids`."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield
    except OstovError as error:
        error.args = (in_ids(str(error), *kinds),)
        raise
    for warning in caught:
        warnings.warn(in_ids(str(warning.message), *kinds), warning.category, stacklevel=3)
