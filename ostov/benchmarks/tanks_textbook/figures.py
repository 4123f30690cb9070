"""How the figures of this suite are compared."""

from ostov.benchmarks.check import Benchmark
from ostov.codes.tanks_textbook import TEXTBOOK

SLIDE_RULE = 0.02
"""The book rounds its decay lengths to two digits, by up to 0.5%, and then raises them to the fourth power."""
MESH = 0.005
"""What the automatic mesh promises."""
CONCRETE_POISSON = 1 / 6
"""For the full models: the book's own value where it does not take 0."""


class Example(Benchmark):
    def __init__(self, name: str) -> None:
        super().__init__(TEXTBOOK.title, name)

    def figure(
        self,
        quantity: str,
        printed: str,
        hand: float,
        elements: float | None,
        unit: str,
        slip: str = "",
        *,
        note: str = "",
        circular: str = "",
        element_tolerance: float = MESH,
    ) -> None:
        """`printed` is given as text, because a figure is not held closer than a unit of its last digit."""
        digit = 10.0 ** -len(printed.partition(".")[2])
        self.side_by_side(
            quantity,
            printed=float(printed),
            hand=hand,
            finite_element=elements,
            print_tolerance=max(SLIDE_RULE, digit / abs(float(printed))),
            element_tolerance=element_tolerance,
            unit=unit,
            note=note,
            slip=slip,
            circular=circular,
        )

    def full_model(self, quantity: str, hand: float, elements: float, unit: str, note: str) -> None:
        """The finite elements against the exact closed forms, both without the book's assumptions."""
        self.against(f"{quantity}, full model", hand, elements, MESH, unit, note)
