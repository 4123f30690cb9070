"""One line of `ostov verify`."""

from dataclasses import dataclass, field, replace


@dataclass(frozen=True, kw_only=True)
class Check:
    """`computed` against `reference`, in `unit`. The tolerance is relative, or absolute where the reference is 0."""

    source: str
    case: str
    quantity: str
    reference: float
    computed: float
    tolerance: float
    unit: str = ""
    compares: str = "computed with reference"
    printed: float | None = None
    hand: float | None = None
    finite_element: float | None = None
    note: str = ""

    @property
    def error(self) -> float:
        return abs(self.computed - self.reference) / (abs(self.reference) or 1.0)

    @property
    def passed(self) -> bool:
        return bool(self.error <= self.tolerance)


@dataclass
class Case:
    """Collects the checks of one worked example or published problem."""

    source: str
    name: str
    checks: list[Check] = field(default_factory=list)

    def against(
        self, quantity: str, reference: float, computed: float, tolerance: float, unit: str = "", note: str = ""
    ) -> None:
        """A result against a closed form, a published value or a peer."""
        self.checks.append(self._check(quantity, reference, computed, tolerance, unit, note))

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
        held: bool = True,
    ) -> None:
        """The hand method against the print, and the finite elements against the hand method.

        `slip` says why the printed figure is wrong. It is then shown, but nothing is held to it. The same goes for one
        that is not `held`: it is for other inputs, or it gave an input. Where the hand method is an approximation,
        `exact` is an independent solution of the finite-element model's own idealisation: the elements are held to
        that, and `note` says why the hand method differs.
        """
        held = held and not slip
        if not held and finite_element is None:
            raise ValueError(f"{quantity}: without the print, the hand method needs an independent figure.")
        remark = " ".join(filter(None, (slip and f"Slip in the print: {slip}", note)))
        pairs = [("hand method with print", printed, hand, print_tolerance)] if held else []
        if finite_element is not None:
            finite_element = float(finite_element)
            against = ("hand method", hand) if exact is None else ("independent solution", exact)
            pairs.append((f"finite elements with {against[0]}", against[1], finite_element, element_tolerance))
        for compares, reference, computed, tolerance in pairs:
            check = self._check(quantity, reference, computed, tolerance, unit, remark)
            self.checks.append(
                replace(
                    check, compares=compares, printed=float(printed), hand=float(hand), finite_element=finite_element
                )
            )

    def _check(self, quantity: str, reference: float, computed: float, tolerance: float, unit: str, note: str) -> Check:
        return Check(
            source=self.source,
            case=self.name,
            quantity=quantity,
            reference=float(reference),
            computed=float(computed),
            tolerance=float(tolerance),
            unit=unit,
            note=note,
        )
