"""The rows of `ostov verify`, each with the basis of its reference."""

from dataclasses import dataclass, field, replace
from typing import Literal

Basis = Literal["printed", "published", "own"]
"""Printed in one of the five documents that Ostov implements, published elsewhere, or worked out by us."""


@dataclass(frozen=True, kw_only=True)
class BenchmarkRow:
    """`computed` against `reference`, in `unit`. The tolerance is relative, or absolute where the reference is 0."""

    source: str
    case: str
    quantity: str
    reference: float
    computed: float
    tolerance: float
    basis: Basis
    circular: bool = False
    """The reference gave an input or a coefficient of the computed value, so their agreement proves nothing."""
    unit: str = ""
    compares: str = "computed with reference"
    printed: float | None = None
    hand: float | None = None
    finite_element: float | None = None
    exact: float | None = None
    """The independent solution that the finite elements are held to in place of the hand method."""
    note: str = ""

    @property
    def error(self) -> float:
        return abs(self.computed - self.reference) / (abs(self.reference) or 1.0)

    @property
    def passed(self) -> bool:
        return bool(self.error <= self.tolerance)


@dataclass
class Benchmark:
    """Collects the rows of one worked example or published problem."""

    source: str
    name: str
    basis: Basis = "own"
    """Of the references given to `against`, unless a row has another."""
    checks: list[BenchmarkRow] = field(default_factory=list)

    def against(
        self,
        quantity: str,
        reference: float,
        computed: float,
        tolerance: float,
        unit: str = "",
        note: str = "",
        *,
        basis: Basis | None = None,
        circular: str = "",
    ) -> None:
        """A result against one reference. `circular` says how the reference went into the result."""
        row = self._row(quantity, reference, computed, tolerance, unit, _joined(circular=circular, note=note))
        self.checks.append(replace(row, basis=basis or self.basis, circular=bool(circular)))

    def side_by_side(
        self,
        quantity: str,
        *,
        printed: float,
        hand: float,
        finite_element: float | None = None,
        exact: float | None = None,
        print_tolerance: float = 0.0,
        element_tolerance: float = 0.0,
        unit: str = "",
        note: str = "",
        slip: str = "",
        circular: str = "",
        held: bool = True,
    ) -> None:
        """The hand method against the print, and the finite elements against the hand method, which is our own.

        `slip` says why the printed figure is wrong. It is then shown, but nothing is held to it. The same goes for one
        that is not `held`: it is for other inputs, or it gave an input. `circular` says how a figure that is held went
        into the hand method. Where the hand method is an approximation, `exact` is an independent solution of the
        finite-element model's own idealisation: the elements are held to that, and `note` says why the two differ.
        """
        held = held and not slip
        if not held and finite_element is None:
            raise ValueError(f"{quantity}: without the print, the hand method needs an independent figure.")
        row = replace(
            self._row(quantity, printed, hand, print_tolerance, unit, _joined(slip, circular, note)),
            printed=float(printed),
            hand=float(hand),
            finite_element=None if finite_element is None else float(finite_element),
            exact=None if exact is None else float(exact),
        )
        if held:
            self.checks.append(
                replace(row, compares="hand method with print", basis="printed", circular=bool(circular))
            )
        if finite_element is not None:
            name, reference = ("hand method", hand) if exact is None else ("independent solution", exact)
            self.checks.append(
                replace(
                    row,
                    compares=f"finite elements with {name}",
                    reference=float(reference),
                    computed=float(finite_element),
                    tolerance=float(element_tolerance),
                )
            )

    def _row(
        self, quantity: str, reference: float, computed: float, tolerance: float, unit: str, note: str
    ) -> BenchmarkRow:
        return BenchmarkRow(
            source=self.source,
            case=self.name,
            quantity=quantity,
            reference=float(reference),
            computed=float(computed),
            tolerance=float(tolerance),
            basis="own",
            unit=unit,
            note=note,
        )


def _joined(slip: str = "", circular: str = "", note: str = "") -> str:
    return " ".join(filter(None, (slip and f"Slip in the print: {slip}", circular and f"Circular: {circular}", note)))
