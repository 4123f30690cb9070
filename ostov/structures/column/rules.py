"""What a code says about columns beyond its loads. The rest of the package knows no code by name."""

from dataclasses import dataclass, field, replace

import numpy as np

from ostov.codes import gost_24756 as gost
from ostov.codes import wind_guide_1965 as guide
from ostov.codes.gost_24756.standard import GOST
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode, WindLoad
from ostov.codes.wind_guide_1965.code import SYMBOLS
from ostov.codes.wind_guide_1965.resonance import Construction
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.quantities import Floats
from ostov.record.steps import Step, Trace, Working
from ostov.structures.column.hand_modes import Sway, gost_sway, guide_sway
from ostov.structures.column.layout import Layout
from ostov.structures.column.parts import INPUT, Platform, State
from ostov.structures.column.stick import Stick


@dataclass(frozen=True, kw_only=True, eq=False)
class CrossWind:
    """The check for resonance with shed vortices, at one diameter or in one mode."""

    label: str
    """Tells several checks apart; empty for an only one."""
    critical_speed: float
    resonant: bool
    along: Floats
    """(points,) N along the wind at the critical speed."""
    across: Floats
    """(points,) N of inertia across the wind."""
    load_factor: float = 1.0
    """Included in the forces."""
    trace: Trace

    @property
    def forces(self) -> Floats:
        """(points,) N: the resultant of the two."""
        return np.hypot(self.along, self.across)


@dataclass(frozen=True)
class Checks:
    made: tuple[CrossWind, ...] = ()
    trace: Trace = field(default_factory=Trace)


class Rules:
    """Those of any code: no hand formula, the whole wind in every state, no credit for shielding, no allowance
    for piping, and the 1965 guide's drag of platforms and posts.

    A wind code with a method `vortex_shedding(exposure, mode)`, as EN 1991-1-4 has, is asked for each mode in turn.
    """

    shields = False
    tests_under_operating_wind = False
    resonance_loads_soil = True

    def __init__(self, code: WindCode | SeismicCode) -> None:
        self.code = code

    def exposed(self, stick: Stick) -> tuple[Stick, Trace]:
        """The stick with the drag of its piping, platforms and pedestal."""
        work, areas, drag = self._working(), stick.areas.copy(), stick.drag.copy()
        if stick.piping_factor is not None and not stick.bare:
            given = INPUT.step("piping", stick.piping_factor, "", "shell", "user", "allowance for piping")
            drag[stick.lengths > 0] = float(given)
            work.include(Trace((given,)))
        elif not stick.bare:
            drag[stick.lengths > 0] = self._piping(work)
        for point, platform in zip(np.flatnonzero(stick.is_platform), stick.platforms, strict=True):
            drag[point], fill = self._platform(work, platform)
            areas[point] *= fill
        if stick.pedestal:
            drag[0] = float(work.use(guide.post_drag()))
        return replace(stick, areas=areas, drag=drag), work.finish(may_skip=getattr(self.code, "overrides", ()))

    def _working(self) -> Working:
        return Working(INPUT)

    def _piping(self, work: Working) -> float:
        work.note(
            f"No allowance for piping and ladders is made under {self.code.title}. Give piping_factor for one; the "
            "1965 guide takes 1.1."
        )
        return 1.0

    def _platform(self, work: Working, platform: Platform) -> tuple[float, float]:
        """Its drag, and the part of its outline on which that acts."""
        return float(work.use(guide.platform_drag())), _fill(work, platform)

    def hand_sway(self, layout: Layout) -> Sway | None:
        return None

    def test_share(self) -> Step:
        return INPUT.step("share_III", 1.0, "", "test", "derived", "share of the wind: no rule, so all of it")

    def cross_wind(self, layout: Layout, state: State, sway: Sway, load: WindLoad) -> Checks:
        shedding = getattr(self.code, "vortex_shedding", None)
        if shedding is None or len(layout.sticks) > 1:
            what = "a group" if shedding else "this code"
            return _unchecked(f"{self.code.title}: resonance with shed vortices is not checked for {what}.")
        checks = []
        for mode in range(len(sway.periods) if state != "test" else 0):
            found = shedding(load.exposure, mode)
            checks.append(
                CrossWind(
                    label=f"mode {mode + 1}" if mode else "",
                    critical_speed=found.critical_speed,
                    resonant=bool(found.resonant),
                    along=np.zeros_like(found.forces),
                    across=found.forces,
                    load_factor=found.load_factor,
                    trace=found.trace,
                )
            )
            if not found.resonant:  # higher modes need faster winds still
                break
        return Checks(tuple(checks))


class GostRules(Rules):
    code: gost.Gost24756Wind | gost.Gost24756Seismic

    def _working(self) -> Working:
        return Working(GOST, self.code.overrides)

    def _platform(self, work: Working, platform: Platform) -> tuple[float, float]:
        """Formula 14 where the area of the profiles is known, and otherwise formula 15."""
        if platform.fill is None:
            return float(work.use(gost.platform_drag("outline"))), 1.0
        return float(work.use(gost.platform_drag("profiles"))), _fill(work, platform)

    def hand_sway(self, layout: Layout) -> Sway | None:
        return gost_sway(layout, self.code.overrides)

    def test_share(self) -> Step:
        share = gost.design_moment("test", wind=1.0)
        return replace(share, symbol="share_III", unit="", meaning="share of the wind", formula="", operands=())


class GuideRules(Rules):
    code: guide.WindGuide1965
    shields = True
    tests_under_operating_wind = True  # 1.8 takes 60% of the design wind, and 2.1 finds that with operating masses
    resonance_loads_soil = False  # 1.8

    def _working(self) -> Working:
        return Working(GUIDE, self.code.overrides)

    def _piping(self, work: Working) -> float:
        return float(work.use(guide.piping_factor()))

    def hand_sway(self, layout: Layout) -> Sway | None:
        return guide_sway(layout, self.code.overrides)

    def test_share(self) -> Step:
        return self._working().use(guide.wind_share("III"))

    def cross_wind(self, layout: Layout, state: State, sway: Sway, load: WindLoad) -> Checks:
        stick = layout.sticks[0]
        if state != "operating":
            return Checks()
        if len(layout.sticks) > 1 or layout.sheltered_height >= stick.top:
            what = "a tied group" if len(layout.sticks) > 1 else "a column no higher than the building beside it"
            return _unchecked(f"{GUIDE.title}, 3.7: {what} is not checked for resonance.")
        work, shell = self._working(), slice(int(stick.has_shaft), None)
        sections = guide.design_sections(np.diff(stick.edges)[shell], stick.outer_diameters[shell])
        diameters, heights = (work.use(step).array for step in sections)
        checks = [
            self._resonance(layout, sway, load, d, stick.foot + h, f"d = {d:.4g} m" * (len(diameters) > 1))
            for d, h in zip(diameters, heights, strict=True)
        ]
        return Checks(tuple(checks), work.finish(SYMBOLS))

    def _resonance(
        self, layout: Layout, sway: Sway, load: WindLoad, diameter: float, top: float, label: str
    ) -> CrossWind:
        stick, shape = layout.sticks[0], sway.shapes[0][0]
        found = self.code.resonance(diameter, sway.periods[0], _construction(stick))
        low = np.maximum(stick.levels - stick.lengths / 2, layout.sheltered_height or -np.inf)
        driven = np.maximum(np.minimum(stick.levels + stick.lengths / 2, top) - low, 0)
        at_top = np.interp(top, np.append(stick.levels, stick.top), np.append(shape, sway.tops[0][0]))
        return CrossWind(
            label=label,
            critical_speed=found.critical_speed,
            resonant=found.required,
            along=found.wind_ratio * load.forces,
            across=found.inertia_load * shape / at_top * driven,
            trace=found.trace,
        )


def _fill(work: Working, platform: Platform) -> float:
    if platform.fill is None:
        return float(work.use(guide.platform_fill(platform.railing_height, platform.deck_depth)))
    work.include(Trace((INPUT.step("phi_platform", platform.fill, "", "platform", "user", "fill of a platform"),)))
    return platform.fill


def _construction(stick: Stick) -> Construction:
    if stick.material == "concrete":
        return "concrete"
    return "steel-on-pedestal" if stick.pedestal else "steel-on-foundation"


def _unchecked(reason: str) -> Checks:
    return Checks(trace=Trace(notes=(reason,)))


def rules_of(code: WindCode | SeismicCode) -> Rules:
    if isinstance(code, guide.WindGuide1965):
        return GuideRules(code)
    return GostRules(code) if isinstance(code, gost.Gost24756Wind | gost.Gost24756Seismic) else Rules(code)
