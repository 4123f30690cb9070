"""The earthquake on halls and multi-storey buildings: the loads that act with it, and the limits of the methods."""

from dataclasses import dataclass
from functools import partial

from ostov.checks import between, check_fields
from ostov.codes.seismic import SeismicCode
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.errors import InputError
from ostov.record.steps import Trace

SPECIAL = "special, gravity part"


@dataclass(frozen=True, kw_only=True)
class Combination:
    """The factors on design loads that act with an earthquake and make its masses. By default the 1977 guide's."""

    permanent: float = 0.9
    long_term: float = 0.8
    short_term: float = 0.5
    """Snow and floor loads."""
    crane_bridge: float = 0.8
    """On a crane bridge as a mass."""

    def __post_init__(self) -> None:
        check_fields(self, "permanent long_term short_term crane_bridge", partial(between, low=0, high=2))

    def weigh(self, permanent: float, long_term: float, short_term: float) -> float:
        return self.permanent * permanent + self.long_term * long_term + self.short_term * short_term

    def note(self, code: SeismicCode) -> Trace:
        """A caution where another code runs on the guide's factors."""
        if isinstance(code, SeismicGuide1977) or self != Combination():
            return Trace()
        factors = "0.9 permanent + 0.8 long-term + 0.5 short-term"
        return Trace(notes=(f"Masses are {factors}, as in the 1977 guide. Set combination if {code.title} differs.",))


def hand_code(code: SeismicCode) -> SeismicGuide1977:
    if not isinstance(code, SeismicGuide1977):
        raise InputError(f'The hand method is the 1977 guide\'s. Use method="finite-element" with {code.title}.')
    return code
