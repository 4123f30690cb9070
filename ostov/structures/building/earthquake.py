"""The gravity loads that act with an earthquake or a wind on halls and multi-storey buildings."""

from dataclasses import dataclass
from functools import partial

from ostov.checks import between, check_fields
from ostov.codes.seismic import SeismicCode
from ostov.record.steps import Standard, Trace
from ostov.record.text import Text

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
    against_wind: float = 0.67
    """On the permanent loads where they relieve the wind: Ostov's own choice of 0.9 over a load factor of 1.35."""

    def __post_init__(self) -> None:
        check_fields(self, "permanent long_term short_term crane_bridge", partial(between, low=0, high=2))
        check_fields(self, "against_wind", partial(between, low=0, high=1))

    def weigh(self, permanent: float, long_term: float, short_term: float) -> float:
        return self.permanent * permanent + self.long_term * long_term + self.short_term * short_term

    def wind_factor(self) -> Trace:
        """No standard gives the default, so it is listed among the unconfirmed values."""
        meaning, value = "factor on the permanent loads where they relieve the wind", self.against_wind
        if value != Combination.against_wind:
            return Trace((Standard("Combination").step("against_wind", value, "", "input", "user", meaning),))
        own = Standard("Ostov's own choice, from no standard")
        return Trace((own.step("against_wind", value, "", "0.9/1.35", "reconstructed", meaning),))

    def note(self, code: SeismicCode) -> Trace:
        """A caution where another code runs on the guide's factors."""
        own = self.permanent, self.long_term, self.short_term
        if own != (0.9, 0.8, 0.5) or own == getattr(code, "mass_factors", None):
            return Trace()
        note = (
            "Masses are 0.9 permanent + 0.8 long-term + 0.5 short-term, as in the 1977 guide. Set combination if "
            "{code} differs."
        )
        return Trace(notes=(Text(note, code=code.title),))
