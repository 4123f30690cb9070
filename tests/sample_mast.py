"""A small structure and code for the tests of job files, whose results follow from statics."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ostov.checks import positive
from ostov.codes import catalog
from ostov.codes.wind import Exposure, WindLoad
from ostov.io.jobs.catalog import STRUCTURES
from ostov.quantities import Acceleration, Angle, Force, Length, Mass, Pressure, Time
from ostov.record.calculation import Calculation, Diagram, Figure, Profile, Series, Table
from ostov.record.steps import Overrides, Standard, Working

JOB = """\
format = 1
kind = "mast"
title = "Мачта М-1"

[mast]
weight = "73 тс"
segments = [
    { length = "4 m", width = "2,5 м", name = "низ" },
    { length = "6 m", width = "1500 mm", name = "верх" },
]

[wind]
code = "flat"
pressure = "100 Pa"
"""
SEGMENTS = JOB[JOB.index("segments") : JOB.index("\n\n[wind]")]
SHEAR = 100 * 1.5 * (4 * 2.5 + 6 * 1.5)
MOMENT = 100 * 1.5 * (4 * 2.5 * 2 + 6 * 1.5 * 7)


def register(monkeypatch):
    monkeypatch.setitem(STRUCTURES, "mast", "sample_mast:Mast")
    monkeypatch.setitem(catalog.WIND_CODES, "flat", "sample_mast:FlatWind")


def write_job(folder, old="", new="", encoding="utf-8"):
    assert old in JOB
    path = folder / "job.toml"
    path.write_text(JOB.replace(old, new) if old else JOB + new, encoding=encoding)
    return path


@dataclass(frozen=True, kw_only=True)
class FlatWind:
    pressure: Pressure
    terrain: Literal["A", "B"] = "A"
    overrides: Overrides = field(default_factory=dict)
    title = "Flat wind"

    def wind_load(self, exposure):
        standard = Standard(self.title)
        working = Working(standard, self.overrides)
        q = float(working.use(standard.step("q", self.pressure, "Pa", "1.1", "printed", "Pressure")))
        c = float(working.use(standard.step("c", 1.5, "", "1.2", "reconstructed", "Drag", "c = 3 / 2")))
        mean = q * c * exposure.areas
        return WindLoad(
            exposure=exposure,
            mean=mean,
            gust=0 * mean,
            accelerations=np.zeros(1),
            load_factor=1,
            trace=working.finish(),
        )


@dataclass(frozen=True, kw_only=True)
class Segment:
    length: Length
    width: Length
    """Across the wind."""
    name: str = ""
    lined: bool = False

    def __post_init__(self):
        positive("length", self.length)


@dataclass(frozen=True, kw_only=True)
class Mast:
    weight: Force
    segments: Sequence[Segment]
    lean: Angle = 0.0
    guys: int | None = None
    anchors: Sequence[tuple[Length, Length, Length]] = ()
    spectrum: Sequence[tuple[Time, Acceleration]] = ()
    platforms: Length | Sequence[Length] = ()
    base: Literal["rigid"] | Length = "rigid"
    masses: Mapping[str, Mass] = field(default_factory=dict)

    def analyse(self, *, wind=None, seismic=None):
        lengths, widths = np.array([(each.length, each.width) for each in self.segments]).T
        levels = np.concatenate([[0], lengths.cumsum()])
        heights = levels[1:] - lengths / 2
        points = {"heights": heights, "areas": lengths * widths, "drag": 1, "diameters": 0, "masses": 1}
        load = wind.wind_load(Exposure(**points, periods=1, shapes=heights, height=levels[-1], breadth=1))
        arms = np.maximum(heights - levels[:, None], 0)
        shear, moment = (arms > 0) @ load.mean, arms @ load.mean
        names = Series("Segment", [each.name for each in self.segments])
        return MastAnalysis(
            Calculation(
                summary=[Figure("Base shear", shear[0], "N"), Figure("Base moment", moment[0], "N*m")],
                tables=[Table("Wind loads", [names, Series("Force", load.mean, "N")])],
                diagrams=[
                    Diagram("Moment", Series("Height", levels, "m"), [Series(names.values[0], moment, "N*m")] * 2)
                ],
                profiles=[
                    Profile(
                        code=wind.title,
                        action="wind",
                        heights=levels,
                        shear=shear,
                        moment=moment,
                        deflection=levels / 1e3,
                    )
                ],
                trace=load.trace,
            )
        )


@dataclass(frozen=True)
class MastAnalysis:
    result: Calculation

    def calculation(self):
        return self.result
