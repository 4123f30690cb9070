"""An effect over solved load cases, with the readers of their kind of model."""

from collections.abc import Callable, Iterator, Sequence
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.effects import Effect, EffectBounds, Quantity, Solved
from ostov.actions.effects_along_members import MemberBounds, member_extremes
from ostov.elements.model import Model
from ostov.elements.plain import plain_families
from ostov.model.meridian import COLUMNS, RINGS, SEGMENTS
from ostov.model.table import ids
from ostov.quantities import Floats
from ostov.record.calculation import Calculation, Series, Table
from ostov.record.notebook import NOISE
from ostov.record.text import Text
from ostov.solver import summaries
from ostov.solver.axisymmetric import summaries as shell_summaries
from ostov.solver.axisymmetric.results import ShellReaders
from ostov.solver.derived import Derived
from ostov.solver.envelope import Bounds

EITHER_SIGN = "Peaks from modes have no sign, so the values beside an extreme hold theirs in the sense that is larger."


class EffectEnvelope:
    """The bounds of every quantity over an effect's combinations. `results` holds what the effect names.

    The object made is a `FrameEffectEnvelope` or a `ShellEffectEnvelope`, as the results are.
    """

    is_concurrent = False

    def __new__(cls, effect: Effect | None = None, results: Solved | None = None, *_: Any, **__: Any) -> Any:
        if cls is not EffectEnvelope or not results:
            return super().__new__(cls)
        is_frame = isinstance(next(iter(results.values())).model, Model)
        return super().__new__(FrameEffectEnvelope if is_frame else ShellEffectEnvelope)

    def __init__(self, effect: Effect, results: Solved, name: str = "envelope") -> None:
        self.effect, self.results, self.name = effect, results, name

    def of(self, quantity: Quantity) -> EffectBounds:
        """The bounds of any number or array that `quantity` reads from a static result and that is linear in it."""
        return self.effect.bounds(self.results, quantity)

    def calculation(self) -> Calculation:
        return Calculation(summary=(), tables=[table for table in self._tables() if len(table.columns[0].values)])

    @property
    def _sources(self) -> Sequence[Any]:
        return [self.results[name] for term in self.effect.terms for name in term.names]

    def _tables(self) -> Iterator[Table]:
        raise NotImplementedError

    def _table(self, group: summaries.Group, places: Sequence[Series] = ()) -> Table:
        """The least and the greatest of each quantity, with the others at that place. `places` describe the items."""
        width = len(group.units)

        def read(result: Any) -> Floats:
            return np.reshape(group.read(result), (-1, width))

        bounds, own = self.of(read), np.arange(width)
        sizes = np.maximum(bounds.max, -bounds.min).max(axis=1)
        live = np.flatnonzero(sizes >= NOISE * sizes.max())  # the 0 of a free node is not the least reaction
        least, greatest = live[bounds.min[live].argmin(axis=0)], live[bounds.max[live].argmax(axis=0)]
        at_least = bounds[least, own].with_min(lambda result: read(result)[least])
        at_greatest = bounds[greatest, own].with_max(lambda result: read(result)[greatest])
        at_least.max[own, own], at_greatest.min[own, own] = at_least.min[own, own], at_greatest.max[own, own]
        rows = np.column_stack([least, greatest]).ravel()
        if not places:
            places = [_numbers(group.item, np.indices(np.shape(group.read(self._static))[:-1])[0].ravel())]
        chosen = [Series(each.name, np.asarray(each.values)[rows], each.unit) for each in places]
        return self._concurrent_table(group, chosen, at_least, at_greatest)

    @property
    def _static(self) -> Any:
        return next(source for source in self._sources if source.is_concurrent)

    def _concurrent_table(
        self, group: summaries.Group, places: Sequence[Series], least: Bounds, greatest: Bounds
    ) -> Table:
        """From (quantities, quantities) values: a row for each extreme. Quantities that are 0 are left out."""
        values = np.stack([least.governing, greatest.governing], axis=1)
        values[np.abs(values) <= NOISE * np.abs(values).max()] = 0.0
        acting = np.asarray(values.any(axis=(0, 1)))
        rows, values = np.repeat(acting, 2), values.reshape(-1, len(acting))
        names = [name for name, acts in zip(group.units, acting, strict=True) if acts]
        words = np.column_stack([least.min_by[:, 0], greatest.max_by[:, 0]]).ravel()
        columns = [
            Series(
                "Extreme", [Text(side, force=name) for name in names for side in ("least {force}", "greatest {force}")]
            ),
            *(Series(each.name, np.asarray(each.values)[rows].tolist(), each.unit) for each in places),
            *(Series(name, each, group.units[name]) for name, each in zip(names, values[rows].T[acting], strict=True)),
            Series("Combination", words[rows].tolist()),
        ]
        has_peaks = not all(term.signed for term in self.effect.terms)
        title = Text("{caption}, {name}", caption=group.caption, name=self.name)
        return Table(title, columns, EITHER_SIGN if has_peaks else "")

    def _repr_html_(self) -> str:
        return self.calculation()._repr_html_()


class FrameEffectEnvelope(EffectEnvelope, Derived[EffectBounds]):
    def member_extremes(self, members: ArrayLike) -> MemberBounds:
        """The true bounds of N Vy Vz T My Mz over the whole length of each member."""
        return member_extremes(self.effect, self.results, ids("member", members, len(self.model.members), flat=False))

    def _tables(self) -> Iterator[Table]:
        model, group = self.model, summaries.Group
        if len(model.members):
            yield self._member_table()
        if len(model.plates):
            corners = methodcaller("plate_forces", at="corners")
            yield self._table(group("Plate forces, at the corners", "Plate", summaries.PLATE, corners))
        for family in plain_families(model):
            item, forces = family.item.capitalize(), methodcaller("element_forces", family.name)
            yield self._table(group(Text("{item} forces", item=item), item, family.force_units, forces))
        yield self._table(group("Reactions", "Node", summaries.RESULTANT, lambda result: result.reactions))
        yield self._table(group("Displacements", "Node", summaries.MOTION, lambda result: result.displacements))

    def _member_table(self) -> Table:
        every, own = self.member_extremes(np.arange(len(self.model.members))), np.arange(6)
        members = np.array([every.min.argmin(axis=0), every.max.argmax(axis=0)])
        found = self.member_extremes(members)
        at = np.column_stack([found.min_at[0, own, own], found.max_at[1, own, own]]).ravel().round(4)
        return self._concurrent_table(
            summaries.Group("Member forces", "Member", summaries.MEMBER, np.asarray),
            [_numbers("Member", members.T.ravel()), Series("At", at)],
            found.forces_with_min[0, own, own],
            found.forces_with_max[1, own, own],
        )


class ShellEffectEnvelope(EffectEnvelope, ShellReaders[EffectBounds]):
    def _tables(self) -> Iterator[Table]:
        store, waves = self.model.store, self.harmonics[-1]
        angles = np.linspace(0, 2 * np.pi, min(16 * waves, 360), endpoint=False) if waves else np.zeros(1)
        along = [self.stations(segment) for segment in range(len(store[SEGMENTS]))]
        rings, columns = [np.zeros(1)] * len(store[RINGS]), [np.array([0.0, 1.0])] * len(store[COLUMNS])
        readers: list[tuple[str, str, Any, list[Floats], Callable[[Any, int, Floats], Any]]] = [
            ("Shell forces", "Segment", shell_summaries.SHELL, along, lambda r, n, at: r.shell_forces(n, at, angles)),
            ("Ring forces", "Ring", shell_summaries.RING, rings, lambda r, n, _: r.ring_forces(n, angles[None])),
            ("Column forces", "Column", shell_summaries.COLUMN, columns, lambda r, n, at: r.column_forces(n, at)),
            (
                "Displacements",
                "Segment",
                shell_summaries.MOTION,
                along,
                lambda r, n, at: r.displacements(n, at, angles),
            ),
        ]
        for caption, item, units, stations, read in readers:
            if stations:
                yield self._table(
                    *_on_stations(summaries.Group(caption, item, units, np.asarray), stations, angles, read)
                )


def _on_stations(
    group: summaries.Group, stations: list[Floats], angles: Floats, read: Callable[[Any, int, Floats], Any]
) -> tuple[summaries.Group, list[Series]]:
    def everywhere(result: Any) -> Floats:
        values = np.concatenate([np.stack(read(result, n, at[:, None]), axis=-1) for n, at in enumerate(stations)])
        return np.broadcast_to(values, (len(values), len(angles), len(group.units)))

    items, at = np.repeat(np.arange(len(stations)), list(map(len, stations))), np.concatenate(stations).round(4)
    places = [
        _numbers(group.item, items.repeat(len(angles))),
        Series("At", at.repeat(len(angles))),
        Series("Angle", np.tile(angles, len(at)), "rad"),
    ]
    return group._replace(read=everywhere), places


def _numbers(name: str, indices: ArrayLike) -> Series:
    return Series(name, np.asarray(indices).astype(str).tolist())
