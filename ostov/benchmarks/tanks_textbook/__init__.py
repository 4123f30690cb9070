"""The worked examples of Otreshko's "Tanks and water towers", in its tonnes-force and metres.

Each figure is shown as printed, by the hand method and by finite elements, all under the book's assumptions: Poisson's
ratio 0, inextensible slabs, and a base slab that acts as a strip. Rows marked "full model" drop these assumptions.
Moments have the book's signs: positive when they stretch the inside of a wall, or the underside of a dome or a slab.
"""

from collections.abc import Iterator

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.tanks_textbook import buried, design, masonry, open_tank, shells, tower

__all__ = ["cases"]


def cases() -> Iterator[Benchmark]:
    yield shells.conical_tank()
    yield shells.stepped_wall()
    yield open_tank.example_1()
    yield buried.example_2()
    yield buried.example_3()
    yield tower.example_4()
    yield buried.example_5()
    yield masonry.example_6()
    yield from (design.open_tank(), design.columns(), design.tower(), design.slabs_and_belts())
